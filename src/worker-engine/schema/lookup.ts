/** Finding things in a schema, and making a new schema with one thing replaced. */
import { type CqlError, invalid } from '../../cql/errors';
import { didYouMean } from '../../cql/suggest';
import type { Name, QualifiedName } from '../../cql/syntax/ast';
import { quoteName } from '../../cql/syntax/quoting';
import { type Column, type Keyspace, type Schema, type Table, allColumns } from './model';

interface Named {
  readonly name: string;
}

const columnsByName = new WeakMap<Table, Map<string, Column>>();
const tablesById = new WeakMap<Schema, Map<string, Table>>();

export const named = <T extends Named>(items: readonly T[], name: string): T | undefined =>
  items.find((item) => item.name === name);

export const namesOf = (items: readonly Named[]): string[] => items.map((item) => item.name);

/** `a, b, "C"`, as CQL spells them. */
export const commaList = (items: readonly Named[]): string => items.map(({ name }) => quoteName(name)).join(', ');

export const without = <T extends Named>(items: readonly T[], name: string): T[] =>
  items.filter((item) => item.name !== name);

/** Replaces the item of the same name where it stands, or else adds it at the end. */
export const including = <T extends Named>(items: readonly T[], item: T): T[] =>
  named(items, item.name) ? items.map((old) => (old.name === item.name ? item : old)) : [...items, item];

/** `keyspace.name`, as CQL spells it. */
export const fullName = (item: Named & { readonly keyspace: string }): string =>
  `${quoteName(item.keyspace)}.${quoteName(item.name)}`;

/** The keyspace in which a name is to be found: its own, or else the one in use. */
export function keyspaceNameOf(name: QualifiedName, current: string | undefined): string {
  const keyspace = name.keyspace?.name ?? current;
  if (keyspace !== undefined) return keyspace;
  throw invalid(`No keyspace is in use, and ${quoteName(name.name.name)} names none.`, {
    span: name.span,
    hint: `Run USE first, or write my_keyspace.${quoteName(name.name.name)}.`,
  });
}

export const notFound = (what: string, keyspace: string, name: Name, others: readonly Named[]): CqlError =>
  invalid(`${what} ${fullName({ keyspace, name: name.name })} does not exist.`, didYouMean(name, namesOf(others)));

export function findColumn(table: Table, name: string): Column | undefined {
  let columns = columnsByName.get(table);
  if (!columns) {
    columns = new Map(allColumns(table).map((column) => [column.name, column]));
    columnsByName.set(table, columns);
  }
  return columns.get(name);
}

export function requireColumn(table: Table, name: Name): Column {
  const column = findColumn(table, name.name);
  if (column) return column;
  const message = `Table ${fullName(table)} has no column ${quoteName(name.name)}.`;
  throw invalid(message, didYouMean(name, namesOf(allColumns(table))));
}

export function tableById(schema: Schema, id: string): Table | undefined {
  let tables = tablesById.get(schema);
  if (!tables) {
    tables = new Map(schema.keyspaces.flatMap((keyspace) => keyspace.tables.map((table) => [table.id, table])));
    tablesById.set(schema, tables);
  }
  return tables.get(id);
}

export const viewsOf = (keyspace: Keyspace, base: Table): Table[] =>
  keyspace.tables.filter((table) => table.view?.baseId === base.id);

export const withKeyspace = (schema: Schema, keyspace: Keyspace): Schema => ({
  ...schema,
  keyspaces: including(schema.keyspaces, keyspace),
});

/** Adds the table to its keyspace, or replaces the one of its name. */
export function withTable(schema: Schema, table: Table): Schema {
  const keyspace = named(schema.keyspaces, table.keyspace);
  if (!keyspace) throw invalid(`Keyspace ${quoteName(table.keyspace)} does not exist.`);
  return withKeyspace(schema, { ...keyspace, tables: including(keyspace.tables, table) });
}
