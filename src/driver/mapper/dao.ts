import { quoteName } from '../../cql/syntax/quoting';
import type { Values } from '../binding';
import { checked, type ExecuteOptions } from '../options';
import type { ResultSet, Row } from '../result-set';
import type { Session } from '../session';
import { Statement } from '../statement';
import type { Shape } from './entity';
import type { Mapping } from './mapping';
import {
  type DeleteParts,
  deleteQuery,
  incrementQuery,
  type InsertParts,
  insertQuery,
  NULL_SAVING,
  type NullSaving,
  type Query,
  type SelectParts,
  selectQuery,
  type UpdateParts,
  updateQuery,
} from './queries';

export interface DaoSettings {
  /** `unset` unless given. */
  readonly nulls?: NullSaving;
  /** For all of its statements. Those of a call win. */
  readonly options?: ExecuteOptions;
  /** Told which table each entity is mapped to, and each statement the first time it is used. */
  readonly log?: (message: string) => void;
}

export interface Outcome<R> {
  /** False only when a condition failed. */
  readonly applied: boolean;
  /** What stood in the way: the columns that the condition tested, or for `ifNotExists` the whole row. */
  readonly current: Partial<R> | null;
}

/** Strings and comments are matched too, to be left alone. So is other quoted text, whose apostrophes open no string. */
const PLACEHOLDER = /'[^']*'|"[^"{]*"|\$\$[^{]*?\$\$|\/\*[^]*?\*\/|(?:--|\/\/).*|\{(keyspace|table|qualifiedTable)\}/g;

type Name<S extends Shape> = keyof S['row'] & string;

/** Reads and writes the rows of one table as objects. */
export class Dao<S extends Shape> {
  readonly #session: Session;
  readonly #mapping: Mapping;
  readonly #settings: DaoSettings;
  readonly #logged = new Set<string>();

  constructor(session: Session, mapping: Mapping, settings: DaoSettings) {
    this.#session = session;
    this.#mapping = mapping;
    this.#settings = settings;
  }

  async get(key: S['key'], options?: ExecuteOptions): Promise<S['row'] | null> {
    return (await this.#run('get', selectQuery(this.#mapping, key, 'whole', {}), options)).rows[0] ?? null;
  }

  /** By the partition key and any leading clustering columns. With no key, the whole table, or what `where` says. */
  async select(
    key: S['keyPrefix'] | null = null,
    options: SelectParts<Name<S>> & ExecuteOptions = {},
  ): Promise<ResultSet<S['row']>> {
    const { where, values, groupBy, orderBy, perPartitionLimit, limit, allowFiltering, ...others } = options;
    const parts = { where, values, groupBy, orderBy, perPartitionLimit, limit, allowFiltering };
    return this.#run('select', selectQuery(this.#mapping, key, 'prefix', parts), others);
  }

  async insert(row: S['written'], options: InsertParts & ExecuteOptions = {}): Promise<Outcome<S['row']>> {
    const { ifNotExists, ttl, nulls, ...others } = options;
    const parts = { ifNotExists, ttl, nulls: this.#nulls(nulls) };
    return this.#write('insert', insertQuery(this.#mapping, row, parts), others);
  }

  async update(row: S['written'], options: UpdateParts & ExecuteOptions = {}): Promise<Outcome<S['row']>> {
    const { nulls, ttl: _ttl, ...rest } = options;
    const parts = { ...options, nulls: this.#nulls(nulls) };
    return this.#write('update', updateQuery(this.#mapping, row, parts), withoutClauses(rest));
  }

  /** A row, or all the rows that begin with this key. */
  async delete(key: S['keyPrefix'] | null, options: DeleteParts & ExecuteOptions = {}): Promise<Outcome<S['row']>> {
    return this.#write('delete', deleteQuery(this.#mapping, key, options), withoutClauses(options));
  }

  /** A delta may be negative. One that is null leaves its counter alone. */
  async increment(key: S['key'], deltas: S['deltas'], options?: ExecuteOptions): Promise<void> {
    await this.#run('increment', incrementQuery(this.#mapping, key, deltas), options);
  }

  /**
   * Any CQL, in which `{keyspace}`, `{table}` and `{qualifiedTable}` stand for the DAO's own. Its rows have the
   * properties whose columns it selects.
   */
  async query<R = Partial<S['row']>>(
    cql: string,
    values?: Values,
    options: ExecuteOptions & Pick<DaoSettings, 'nulls'> = {},
  ): Promise<ResultSet<R>> {
    const { keyspace, table, target } = this.#mapping;
    const { nulls, ...others } = options;
    const names = { keyspace: quoteName(keyspace), table: quoteName(table), qualifiedTable: target };
    const text = cql.replace(PLACEHOLDER, (match, name?: keyof typeof names) => (name ? names[name] : match));
    const bound = this.#nulls(nulls) === 'null' ? values : values && unsetNulls(values);
    return this.#run<R>('query', { cql: text, values: bound }, others);
  }

  #nulls(nulls: NullSaving | undefined): NullSaving | undefined {
    return checked({ nulls }, { nulls: NULL_SAVING }).nulls ?? this.#settings.nulls;
  }

  #run<R = S['row']>(
    method: string,
    { cql, values, idempotent }: Pick<Query, 'cql'> & { values?: Values; idempotent?: boolean },
    options: ExecuteOptions | undefined,
  ): Promise<ResultSet<R>> {
    const { log } = this.#settings;
    if (log && !this.#logged.has(cql)) {
      this.#logged.add(cql);
      log(`${this.#mapping.entity.name}.${method}: ${cql}`);
    }
    const own = { idempotent, mapRow: (row: Row) => this.#objectOf(row), ...this.#settings.options };
    return this.#session.execute<R>(new Statement(cql, values, own), null, options);
  }

  async #write(method: string, query: Query, options: ExecuteOptions): Promise<Outcome<S['row']>> {
    const { wasApplied, rows } = await this.#run(method, query, options);
    return { applied: wasApplied, current: wasApplied || Object.keys(rows[0]).length === 0 ? null : rows[0] };
  }

  #objectOf(row: Row): object {
    const present = this.#mapping.properties.filter(({ column }) => Object.hasOwn(row, column));
    return Object.fromEntries(present.map(({ name, column, codec }) => [name, codec.fromPlain(row[column])]));
  }
}

function withoutClauses(options: Partial<Record<keyof DeleteParts, unknown>> & ExecuteOptions): ExecuteOptions {
  const { where: _where, values: _values, if: _if, ifExists: _ifExists, ...others } = options;
  return others;
}

function unsetNulls(values: Values): Values {
  if (Array.isArray(values)) return values.map((value) => value ?? undefined);
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value ?? undefined]));
}
