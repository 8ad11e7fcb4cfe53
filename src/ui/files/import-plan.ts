/** What the user has chosen in the import dialog, and the script that it comes to. */
import { quoteName, quoteString } from '../../cql/syntax/quoting';
import type { Schema } from '../../worker-engine/schema/model';
import type { Preview } from '../../worker-engine/shell/copy/preview';
import { referenceTo, tablesOf } from '../schema/tables';

export interface Key {
  readonly partition: readonly string[];
  readonly clustering: readonly string[];
}

export interface Plan {
  /** A table that exists, as a statement names it; undefined for a new one. */
  readonly table: string | undefined;
  readonly keyspace: string;
  readonly name: string;
  readonly types: ReadonlyMap<string, string>;
  /** Undefined until the user has chosen. */
  readonly key: Key | undefined;
  readonly options: Readonly<Record<string, string>>;
}

const LONGEST_NAME = 48;

export function firstPlan(file: string, schema: Schema, keyspace: string | undefined): Plan {
  const stem = file
    .replace(/\.\w+$/, '')
    .normalize('NFKD')
    .toLowerCase();
  const name =
    stem
      .replace(/\p{M}/gu, '')
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/^_|_$/g, '')
      .slice(0, LONGEST_NAME) || 'imported';
  const home = (schema.keyspaces.find((it) => it.name === keyspace) ?? schema.keyspaces.at(0))?.name ?? 'imported';
  const table = tablesOf(schema).find(({ reference, isView }) => !isView && reference === referenceTo(home, name));
  return { table: table?.reference, keyspace: home, name, types: new Map(), key: undefined, options: {} };
}

/** Until the user chooses, it is a column that tells all rows apart, if one suits. */
export function keyOf({ key }: Plan, { columns }: Preview): Key {
  const fitting = columns.filter(
    ({ isUnique, type }) => isUnique && /^(int|bigint|varint|uuid|text|date|timestamp)$/.test(type),
  );
  const best = fitting.find(({ name }) => /(^|_)id$/.test(name)) ?? fitting.at(0);
  return key ?? { partition: best ? [best.name] : [], clustering: [] };
}

/** Why a new table cannot be made as planned. */
export function obstacleTo(plan: Plan, preview: Preview, schema: Schema): string | undefined {
  if (plan.table !== undefined) return undefined;
  const { partition, clustering } = keyOf(plan, preview);
  const isValid = (name: string): boolean => /^\w+$/.test(name) && name.length <= LONGEST_NAME;
  if (!isValid(plan.keyspace) || !isValid(plan.name))
    return `A name has 1 to ${LONGEST_NAME} letters, digits and underscores.`;
  if (/^system(_|$)/.test(plan.keyspace)) return 'That keyspace belongs to Cassandra.';
  if (tablesOf(schema).some(({ reference }) => reference === referenceTo(plan.keyspace, plan.name)))
    return `There is a table ${plan.name} already. Choose another name, or import into it.`;
  if (partition.length === 0) return 'Choose a partition key: the column by which rows will be looked up.';
  const collection = preview.columns.find(
    ({ name, type }) => type.includes('<') && [...partition, ...clustering].includes(name),
  );
  return collection && `${collection.name} is a collection, so it cannot be part of the key.`;
}

const listOf = (names: readonly string[]): string => names.map(quoteName).join(', ');

function createStatements(plan: Plan, preview: Preview, schema: Schema): string[] {
  const { partition, clustering } = keyOf(plan, preview);
  const key = [partition.length === 1 ? listOf(partition) : `(${listOf(partition)})`, ...clustering.map(quoteName)];
  const lines = [
    ...preview.columns.map(({ name, type }) => `${quoteName(name)} ${type}`),
    `PRIMARY KEY (${key.join(', ')})`,
  ];
  const table = `CREATE TABLE ${referenceTo(plan.keyspace, plan.name)} (\n  ${lines.join(',\n  ')}\n);`;
  if (schema.keyspaces.some(({ name }) => name === plan.keyspace)) return [table];
  const replication = "{'class': 'SimpleStrategy', 'replication_factor': 1}";
  return [`CREATE KEYSPACE ${quoteName(plan.keyspace)} WITH replication = ${replication};`, table];
}

export function scriptOf(plan: Plan, preview: Preview, schema: Schema, file: string): string {
  const table = plan.table ?? referenceTo(plan.keyspace, plan.name);
  const columns = plan.table === undefined ? ` (${listOf(preview.columns.map(({ name }) => name))})` : '';
  const options = Object.entries(plan.options)
    .filter(([name]) => name !== 'header')
    .map(([name, value]) => `${name.toUpperCase()} = ${quoteString(value)}`);
  if (preview.format === 'csv') options.unshift(`HEADER = ${preview.hasHeader}`);
  return [
    ...(plan.table === undefined ? createStatements(plan, preview, schema) : []),
    `COPY ${table}${columns}\n  FROM ${quoteString(file)}${options.length > 0 ? ` WITH ${options.join(' AND ')}` : ''};`,
    `SELECT * FROM ${table};`,
  ].join('\n');
}
