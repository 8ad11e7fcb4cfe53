/** Ties an entity to a table: finds each property's codec, and checks the two against each other. */
import { invalid } from '../../cql/errors';
import { quoteName } from '../../cql/syntax/quoting';
import { bareTypeName } from '../../cql/types/names';
import { named } from '../../worker-engine/schema/lookup';
import { Codec } from '../codecs/codec';
import type { TableMetadata } from '../metadata/schema';
import type { Session } from '../session';
import type { Entity, Property } from './entity';

export interface Mapped extends Property {
  readonly codec: Codec;
}

export interface Mapping {
  readonly entity: Entity;
  readonly keyspace: string;
  readonly table: string;
  /** Keyspace and table, as CQL. */
  readonly target: string;
  readonly properties: readonly Mapped[];
  /** The partition key, then the clustering columns. */
  readonly key: readonly Mapped[];
  /** Those that are neither in the key nor computed. */
  readonly regular: readonly Mapped[];
}

export const selectorOf = ({ selector, column }: Property): string =>
  selector === undefined ? quoteName(column) : `${selector} AS ${quoteName(column)}`;

function mismatches({ entity, properties }: Mapping, table: TableMetadata): string[] {
  const stored = properties.filter(({ selector }) => selector === undefined);
  const ofColumns = stored.flatMap(({ name, column, codec }) => {
    const type = named(table.columns, column)?.type;
    if (!type) return `${name} needs a column ${quoteName(column)}`;
    if (codec.acceptsType(type)) return [];
    const wanted = bareTypeName(codec.type);
    const actual = bareTypeName(type);
    return `${name} is ${wanted}, but its column is ${actual}${wanted === actual ? ' with other fields' : ''}`;
  });
  const ofKeys = (['partitionKey', 'clusteringKey'] as const).flatMap((part) => {
    const own = entity[part].map((name) => named(stored, name)?.column).join(', ');
    return own === table[part].join(', ')
      ? []
      : `the ${part} is (${own}), but the table's is (${table[part].join(', ')})`;
  });
  return [...ofColumns, ...ofKeys];
}

async function check(session: Session, mapping: Mapping): Promise<void> {
  const { entity, keyspace, target } = mapping;
  const table = named((await session.schema(keyspace))?.tables ?? [], mapping.table);
  if (!table) throw invalid(`The entity ${entity.name} needs a table ${target}, and there is none.`);
  const found = mismatches(mapping, table);
  if (found.length > 0)
    throw invalid(`The entity ${entity.name} does not fit the table ${target}: ${found.join('; ')}.`);
}

function registerUserTypes(session: Session, codec: Codec): void {
  if (codec.type.kind === 'udt') session.codecs.register(codec);
  for (const part of codec.parts) registerUserTypes(session, part);
}

export async function mapEntity(
  session: Session,
  entity: Entity,
  { keyspace, table }: Pick<Mapping, 'keyspace' | 'table'>,
  checksSchema: boolean,
): Promise<Mapping> {
  const target = `${quoteName(keyspace)}.${quoteName(table)}`;
  async function codecOf(property: Property): Promise<Codec> {
    const { type } = property;
    if (type instanceof Codec) return type;
    const { columns } = await session.prepare(`SELECT ${selectorOf(property)} FROM ${target}`);
    return session.codecs.forType(columns[0].type, type.registered);
  }
  const properties = await Promise.all(entity.properties.map(async (it) => ({ ...it, codec: await codecOf(it) })));
  const key = [...entity.partitionKey, ...entity.clusteringKey].flatMap((name) => named(properties, name) ?? []);
  const regular = properties.filter((it) => !key.includes(it) && it.selector === undefined);
  const mapping = { entity, keyspace, table, target, properties, key, regular };
  if (checksSchema) await check(session, mapping);
  for (const { codec } of properties) registerUserTypes(session, codec);
  return mapping;
}
