/** `"discover": ".*"` maps the columns of a table that is already there. */
import { typeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import { allColumns, type Column, isKeyColumn, type Table } from '../../schema/model';
import { badMapping } from '../errors';
import { QUERY_COLUMN } from '../hooks';
import { type JsonObject, objectWith } from '../json';
import { COLUMN_KINDS } from './model';
import { compileNamePattern } from './name-pattern';

export const OPTIONS_COLUMN = 'es_options';

/** The first type that can index it: text and uuids are keywords. */
const fieldTypeFor = ({ kind }: CqlType): string | undefined =>
  Object.entries(COLUMN_KINDS).find(([, kinds]) => (kinds as readonly string[]).includes(kind))?.[0];

function definitionOf(whole: CqlType, path: string, isColumn: boolean): JsonObject {
  const isMany = whole.kind === 'list' || whole.kind === 'set';
  const type = isMany ? whole.element : whole;
  const cql_collection = isMany ? whole.kind : 'singleton';
  if (type.kind === 'udt') {
    const properties = new Map(
      type.fields.map(({ name, type }) => [name, definitionOf(type, `${path}.${name}`, false)]),
    );
    return objectWith({ type: 'nested', cql_collection, cql_udt_name: type.name, properties });
  }
  if (isColumn && type.kind === 'map' && type.key.kind === 'text' && fieldTypeFor(type.value)) {
    return objectWith({ type: 'nested', cql_collection, cql_struct: 'map' });
  }
  const found = fieldTypeFor(type);
  if (found) return objectWith({ type: found, cql_collection });
  throw badMapping(
    `[${path}] is of CQL type ${typeName(whole)}, which no field can index. Leave it out of [discover].`,
  );
}

function columnDefinition(table: Table, column: Column): JsonObject {
  const definition = definitionOf(column.type, column.name, true);
  const order = column.position + (column.kind === 'clustering' ? table.partitionKey.length : 0);
  if (isKeyColumn(column)) definition.set('cql_primary_key_order', BigInt(order));
  if (column.kind === 'partition') definition.set('cql_partition_key', true);
  if (column.descending) definition.set('cql_clustering_key_desc', true);
  if (column.kind === 'static') definition.set('cql_static_column', true);
  return definition;
}

/** The `properties` of the columns whose whole name matches. */
export function discover(table: Table, pattern: string): JsonObject {
  const isWanted = compileNamePattern(pattern);
  const isOurs = (name: string): boolean => name.startsWith('_') || name === QUERY_COLUMN || name === OPTIONS_COLUMN;
  return new Map(
    allColumns(table)
      .filter(({ name }) => !isOurs(name) && isWanted(name))
      .map((column) => [column.name, columnDefinition(table, column)]),
  );
}
