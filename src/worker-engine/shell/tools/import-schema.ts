/** Whether files from outside fit a table, and the statements that make one which they do. */
import { invalid } from '../../../cql/errors';
import { quoteName } from '../../../cql/syntax/quoting';
import { typeName } from '../../../cql/types/names';
import { type CqlType, isMultiCell, type UserType } from '../../../cql/types/type';
import { findColumn, fullName, named } from '../../schema/lookup';
import { allColumns, type Column, type Table } from '../../schema/model';
import { freeze, innerTypes } from '../../schema/nested-types';
import { Component } from '../../storage/sstable/descriptor';
import { tableFromHeaders } from '../../storage/sstable/header-table';
import type { SSTable } from '../../storage/sstable/sstable';

/** User types are compared by their fields' types alone, and may have gained fields since the file was written. */
function readsAs(stored: CqlType, wanted: CqlType): boolean {
  if (stored.kind !== wanted.kind) return stored.kind === 'ascii' && wanted.kind === 'text';
  if (stored.kind === 'custom') return typeName(stored) === typeName(wanted);
  if (stored.kind === 'vector' && wanted.kind === 'vector' && stored.dimension !== wanted.dimension) return false;
  const inner = innerTypes(wanted);
  return innerTypes(stored).every((type, at) => at < inner.length && readsAs(type, inner[at]));
}

const keyText = (columns: readonly Column[]): string =>
  `(${columns.map(({ type, descending }) => typeName(type) + (descending ? ' DESC' : '')).join(', ')})`;

const declaration = ({ name, type, kind }: Column): string =>
  `${quoteName(name)} ${typeName(type)}${kind === 'static' ? ' STATIC' : ''}`;

export function checkFits(sstable: SSTable, table: Table): void {
  const stored = tableFromHeaders([sstable.statistics.header], table.keyspace, table.name);
  const refuse = (problem: string, hint = 'Name a table that does not exist, and it is made to fit.'): Error =>
    invalid(`${sstable.files.name(Component.data)} does not fit ${fullName(table)}: ${problem}.`, { hint });

  for (const [part, label] of [
    ['partitionKey', 'partition key'],
    ['clustering', 'clustering key'],
  ] as const) {
    const wanted = table[part];
    const fits = (column: Column, at: number): boolean =>
      readsAs(column.type, wanted[at].type) && column.descending === wanted[at].descending;
    if (stored[part].length !== wanted.length || !stored[part].every(fits)) {
      throw refuse(`its ${label} is ${keyText(stored[part])}, and the table's is ${keyText(wanted)}`);
    }
  }
  for (const column of [...stored.statics, ...stored.regulars]) {
    const live = findColumn(table, column.name);
    const wanted = live ?? named(table.dropped, column.name);
    if (!wanted) {
      const hint = `Add it first: ALTER TABLE ${fullName(table)} ADD ${declaration(column)};`;
      throw refuse(`it has a column ${quoteName(column.name)}, and the table does not`, hint);
    }
    // Cassandra 3.0 does not mark a user type as frozen.
    const mayBeFrozen = column.type.kind === 'udt' && !sstable.files.features.since4;
    const sameCells =
      isMultiCell(column.type) === isMultiCell(wanted.type) || (mayBeFrozen && !isMultiCell(wanted.type));
    if (wanted.kind !== column.kind || (live && !(sameCells && readsAs(column.type, wanted.type)))) {
      throw refuse(`it has ${declaration(column)}, and the table has ${declaration(wanted)}`);
    }
  }
}

/** Those inside come before those that use them. */
function userTypesIn(type: CqlType): UserType[] {
  const inside = innerTypes(type).flatMap(userTypesIn);
  return type.kind === 'udt' ? [...inside, type] : inside;
}

/** What is already there is left alone. */
export function creationScript(table: Table): string[] {
  const { keyspace, partitionKey, clustering } = table;
  const names = (columns: readonly Column[]): string[] => columns.map(({ name }) => quoteName(name));
  const types = new Map(
    allColumns(table).flatMap((column) => userTypesIn(column.type).map((type) => [type.name, type])),
  );
  const createType = ({ name, fields }: UserType): string => {
    const members = fields.map((field) => `${quoteName(field.name)} ${typeName(freeze(field.type))}`);
    return `CREATE TYPE IF NOT EXISTS ${fullName({ keyspace, name })} (${members.join(', ')})`;
  };
  const key = `PRIMARY KEY (${[`(${names(partitionKey).join(', ')})`, ...names(clustering)].join(', ')})`;
  const order = clustering.map(({ name, descending }) => `${quoteName(name)} ${descending ? 'DESC' : 'ASC'}`);
  const ordered = clustering.some((column) => column.descending)
    ? ` WITH CLUSTERING ORDER BY (${order.join(', ')})`
    : '';
  return [
    `CREATE KEYSPACE IF NOT EXISTS ${quoteName(keyspace)} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`,
    ...[...types.values()].map(createType),
    `CREATE TABLE ${fullName(table)} (${[...allColumns(table).map(declaration), key].join(', ')})${ordered}`,
  ];
}
