import { invalid } from '../../cql/errors';
import { checked, ofType, type Rule } from '../options';
import type { Session } from '../session';
import { Dao, type DaoSettings } from './dao';
import type { Entity, Shape } from './entity';
import { mapEntity } from './mapping';
import { NULL_SAVING } from './queries';

export interface MapperOptions extends DaoSettings {
  readonly keyspace?: string;
  /** Whether a new DAO compares its entity with the table. True unless given. */
  readonly checkSchema?: boolean;
}

/** They win over the mapper's. */
export interface DaoOptions extends MapperOptions {
  readonly table?: string;
}

const RULES: Record<keyof DaoOptions, Rule> = {
  keyspace: ofType('string'),
  table: ofType('string'),
  checkSchema: ofType('boolean'),
  nulls: NULL_SAVING,
  options: ofType('object'),
  log: ofType('function'),
};

interface Made {
  readonly entity: Entity;
  readonly options: DaoOptions;
  readonly dao: Promise<unknown>;
}

export class Mapper {
  readonly #session: Session;
  readonly #options: MapperOptions;
  readonly #made = new Set<Made>();

  constructor(session: Session, options: MapperOptions = {}) {
    this.#session = session;
    this.#options = checked(options, RULES);
  }

  /** The same arguments give the same DAO. */
  async dao<S extends Shape>(entity: Entity<S>, given: DaoOptions = {}): Promise<Dao<S>> {
    const options = { ...this.#options, ...checked(given, RULES) };
    const { table = entity.table, keyspace = entity.keyspace ?? this.#session.keyspace } = options;
    if (keyspace === undefined) {
      throw invalid(`The entity ${entity.name} has no keyspace.`, {
        hint: 'Give one to the DAO, to the mapper or to the entity, or run USE first.',
      });
    }
    const resolved = { ...options, keyspace, table };
    const isSame = (made: Made): boolean =>
      made.entity === entity &&
      (Object.keys(RULES) as (keyof DaoOptions)[]).every((it) => made.options[it] === resolved[it]);
    const made = [...this.#made].find(isSame) ?? { entity, options: resolved, dao: this.#make(entity, resolved) };
    this.#made.add(made);
    try {
      return (await made.dao) as Dao<S>;
    } catch (error) {
      // The table may be there next time.
      this.#made.delete(made);
      throw error;
    }
  }

  async #make<S extends Shape>(
    entity: Entity<S>,
    options: DaoOptions & Record<'keyspace' | 'table', string>,
  ): Promise<Dao<S>> {
    const mapping = await mapEntity(this.#session, entity, options, options.checkSchema ?? true);
    options.log?.(`${entity.name} is mapped to ${mapping.target}`);
    return new Dao(this.#session, mapping, options);
  }
}

export const createMapper = (session: Session, options?: MapperOptions): Mapper => new Mapper(session, options);
