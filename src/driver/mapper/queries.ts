/** The CQL that a DAO sends. Every value is bound to a marker that has its column's name. */
import { invalid } from '../../cql/errors';
import { closestName } from '../../cql/suggest';
import { quoteName } from '../../cql/syntax/quoting';
import { named } from '../../worker-engine/schema/lookup';
import { checkedDirection, type Direction } from '../builders/select';
import { clause, joined, type Piece } from '../builders/terms';
import { oneOf, type Rule } from '../options';
import { type Mapped, type Mapping, selectorOf } from './mapping';

type Values = Readonly<Record<string, unknown>>;

export interface Query {
  readonly cql: string;
  readonly values: Values;
  readonly idempotent: boolean;
}

/** `unset` leaves the column of a null property as it is. `null` deletes its value, and so writes a tombstone. */
export type NullSaving = 'unset' | 'null';

export const NULL_SAVING: Rule = oneOf(['unset', 'null']);

interface Custom {
  /** In place of the key, as CQL with named markers. */
  readonly where?: string;
  /** For the markers of `where` and `if`. */
  readonly values?: Values;
}

export interface SelectParts<Name extends string = string> extends Custom {
  readonly groupBy?: readonly Name[];
  readonly orderBy?: Readonly<Partial<Record<Name, Direction>>>;
  readonly perPartitionLimit?: number;
  readonly limit?: number;
  readonly allowFiltering?: boolean;
}

interface Saving {
  readonly ttl?: number;
  readonly nulls?: NullSaving;
}

export interface InsertParts extends Saving {
  readonly ifNotExists?: boolean;
}

export type DeleteParts = Custom &
  ({ readonly ifExists?: boolean; readonly if?: never } | { readonly if: string; readonly ifExists?: never });
export type UpdateParts = DeleteParts & Saving;

const columnOf = ({ column }: Mapped): string => quoteName(column);
const equals = (property: Mapped): string => `${columnOf(property)}=:${columnOf(property)}`;
const valueOf = (object: object, { name }: Mapped): unknown => (object as Values)[name];

function propertyNamed({ entity, properties }: Mapping, name: string): Mapped {
  const property = named(properties, name);
  if (!property) throw invalid(`The entity ${entity.name} has no property ${name}.`);
  return property;
}

/** A comment at its end must not swallow the clauses that follow. */
const closed = (cql: string): string => (/--|\/\//.test(cql) ? `${cql}\n` : cql);

/** It collects the values while the text is put together. */
class Draft {
  readonly #mapping: Mapping;
  readonly #values = new Map<string, unknown>();

  constructor(mapping: Mapping, custom: Values = {}) {
    this.#mapping = mapping;
    for (const [name, value] of Object.entries(custom)) this.bind(name, value);
  }

  bind(marker: string, value: unknown): void {
    if (this.#values.has(marker))
      throw invalid(`The mapper has a marker :${marker} of its own. Give yours another name.`);
    this.#values.set(marker, value);
  }

  /** A clause such as `LIMIT :"[limit]"`, if there is a value for it. One text then serves for all values. */
  number(keywords: string, value: number | undefined): Piece {
    if (value === undefined) return undefined;
    const marker = `[${keywords.toLowerCase()}]`;
    this.bind(marker, value);
    return `${keywords} :${quoteName(marker)}`;
  }

  save(properties: readonly Mapped[], object: object, nulls?: NullSaving): void {
    for (const property of properties) {
      const plain = property.codec.toPlain(valueOf(object, property));
      this.bind(property.column, plain === null && nulls !== 'null' ? undefined : plain);
    }
  }

  /** Binds the partition key, and the clustering columns that `object` has, or must have. */
  key(object: object, needs: 'whole' | 'prefix'): readonly Mapped[] {
    const { entity, key } = this.#mapping;
    const given = key.findLastIndex((property) => valueOf(object, property) !== undefined) + 1;
    const used = needs === 'whole' ? key : key.slice(0, Math.max(given, entity.partitionKey.length));
    const missing = used.find((property) => valueOf(object, property) == null);
    if (missing) throw invalid(`This key of ${entity.name} has no value for ${missing.name}.`);
    this.save(used, object);
    return used;
  }

  where(object: object, needs: 'whole' | 'prefix', custom?: string): string {
    return `WHERE ${custom == null ? this.key(object, needs).map(equals).join(' AND ') : closed(custom)}`;
  }

  finish(pieces: readonly Piece[], idempotent: boolean): Query {
    return { cql: joined(pieces).cql, values: Object.fromEntries(this.#values), idempotent };
  }
}

function refuseBoth(key: object | null, { where }: Custom): void {
  if (key && where) throw invalid('A where takes the place of the key, so give null for the key.');
}

function condition({ ifExists, if: custom }: DeleteParts): Piece {
  if (ifExists && custom) throw invalid('A write can have ifExists or if, but not both.');
  return ifExists ? 'IF EXISTS' : custom && `IF ${custom}`;
}

export function selectQuery(
  mapping: Mapping,
  key: object | null,
  needs: 'whole' | 'prefix',
  parts: SelectParts,
): Query {
  const draft = new Draft(mapping, parts.values);
  const column = (name: string): string => columnOf(propertyNamed(mapping, name));
  const orderBy = Object.entries(parts.orderBy ?? {}).map(
    ([name, way]) => way && `${column(name)} ${checkedDirection(way)}`,
  );
  refuseBoth(key, parts);
  return draft.finish(
    [
      `SELECT ${mapping.properties.map(selectorOf).join(',')} FROM ${mapping.target}`,
      key || parts.where || needs === 'whole' ? draft.where(key ?? {}, needs, parts.where) : undefined,
      clause('GROUP BY', parts.groupBy?.map(column) ?? [], ','),
      clause('ORDER BY', orderBy, ','),
      draft.number('PER PARTITION LIMIT', parts.perPartitionLimit),
      draft.number('LIMIT', parts.limit),
      parts.allowFiltering && 'ALLOW FILTERING',
    ],
    true,
  );
}

export function insertQuery(mapping: Mapping, row: object, { ifNotExists, ttl, nulls }: InsertParts): Query {
  const draft = new Draft(mapping);
  const columns = [...draft.key(row, 'whole'), ...mapping.regular].map(columnOf);
  draft.save(mapping.regular, row, nulls);
  const head = `INSERT INTO ${mapping.target} (${columns.join(',')}) VALUES (:${columns.join(',:')})`;
  return draft.finish([head, ifNotExists && 'IF NOT EXISTS', draft.number('USING TTL', ttl)], !ifNotExists);
}

export function updateQuery(mapping: Mapping, row: object, parts: UpdateParts): Query {
  const { entity, regular, target } = mapping;
  if (regular.length === 0) throw invalid(`${entity.name} is all key, so there is nothing to update. Insert it.`);
  const draft = new Draft(mapping, parts.values);
  draft.save(regular, row, parts.nulls);
  const set = `SET ${regular.map(equals).join(',')}`;
  const guard = condition(parts);
  return draft.finish(
    ['UPDATE', target, draft.number('USING TTL', parts.ttl), set, draft.where(row, 'whole', parts.where), guard],
    !guard,
  );
}

/** The shorter a key, the more it deletes, so it must not be short by a misspelling. Other stray properties are allowed. */
function refuseMisspelling({ entity, properties, key }: Mapping, object: object): void {
  const open = key.filter(
    (property) => entity.clusteringKey.includes(property.name) && valueOf(object, property) === undefined,
  );
  for (const stray of Object.keys(object).filter((name) => !named(properties, name))) {
    const meant = open.find(({ name, column }) => closestName(stray, [name, column]) !== undefined);
    if (!meant) continue;
    throw invalid(`Nothing was deleted: this key of ${entity.name} has ${stray}, but no ${meant.name}.`, {
      hint: `Did you mean ${meant.name}? To delete every row that begins with the key, leave ${stray} out.`,
    });
  }
}

export function deleteQuery(mapping: Mapping, key: object | null, parts: DeleteParts): Query {
  refuseBoth(key, parts);
  if (key) refuseMisspelling(mapping, key);
  const draft = new Draft(mapping, parts.values);
  const guard = condition(parts);
  return draft.finish(['DELETE FROM', mapping.target, draft.where(key ?? {}, 'prefix', parts.where), guard], !guard);
}

export function incrementQuery(mapping: Mapping, key: object, deltas: object): Query {
  const draft = new Draft(mapping);
  const counters = Object.entries(deltas).map(([name, delta]) => {
    const property = propertyNamed(mapping, name);
    if (property.codec.type.kind !== 'counter') throw invalid(`${name} is not a counter of ${mapping.entity.name}.`);
    draft.bind(property.column, delta ?? undefined);
    return `${columnOf(property)}=${columnOf(property)}+:${columnOf(property)}`;
  });
  if (counters.length === 0) throw invalid('An increment needs at least one counter.');
  return draft.finish(['UPDATE', mapping.target, `SET ${counters.join(',')}`, draft.where(key, 'whole')], false);
}
