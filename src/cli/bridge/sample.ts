/** Writes a script that makes a cluster's table again, with its first rows. It only reads from the cluster. */
import type { Sample } from '../../cql/bridge';
import type { Bytes } from '../../cql/bytes';
import type { ColumnSpec, Executor, RowsResult } from '../../cql/requests';
import { quoteName } from '../../cql/syntax/quoting';
import { formatLiteral } from '../../cql/types/format';
import { typeName } from '../../cql/types/names';
import type { UserType } from '../../cql/types/type';
import { fullName, named } from '../../worker-engine/schema/lookup';
import { allColumns, isCounterTable, type Keyspace, type Table } from '../../worker-engine/schema/model';
import { usesUserType } from '../../worker-engine/schema/nested-types';
import { readRecords } from './records';

const MOST_ROWS = 500;
/** The script travels in a link, and browsers take up to a megabyte of that once it is escaped. */
const MOST_LINK_LENGTH = 800_000;

function createType(type: UserType): string {
  const fields = type.fields.map((field) => `${quoteName(field.name)} ${typeName(field.type)}`);
  return `CREATE TYPE ${fullName(type)} (${fields.join(', ')});`;
}

function writeRow(table: Table, columns: readonly ColumnSpec[], row: readonly (Bytes | null)[]): string[] {
  const cells = columns
    .map(({ name, type }, n) => ({ name: quoteName(name), type, bytes: row[n] }))
    .filter(({ bytes }) => bytes !== null)
    .map(({ name, type, bytes }) => ({
      name,
      literal: formatLiteral(type, bytes),
      isCounter: type.kind === 'counter',
    }));
  if (!isCounterTable(table)) {
    const [names, literals] = [cells.map(({ name }) => name), cells.map(({ literal }) => literal)];
    return [`INSERT INTO ${fullName(table)} (${names.join(', ')}) VALUES (${literals.join(', ')});`];
  }
  const key = cells.filter(({ isCounter }) => !isCounter).map(({ name, literal }) => `${name} = ${literal}`);
  const sums = cells.filter(({ isCounter }) => isCounter).map(({ name, literal }) => `${name} = ${name} + ${literal}`);
  return sums.length > 0 ? [`UPDATE ${fullName(table)} SET ${sums.join(', ')} WHERE ${key.join(' AND ')};`] : [];
}

/** Each row of a partition shows its static values. A counter that was written with each would add up. */
function withStaticsOnce(table: Table, { columns, rows }: RowsResult): RowsResult['rows'] {
  const isStatic = columns.map(({ name }) => named(table.statics, name) !== undefined);
  // SELECT * gives the partition key first.
  const continues = (at: number): boolean =>
    at > 0 && table.partitionKey.every((_, n) => rows[at][n] === rows[at - 1][n]);
  return rows.map((row, at) => (continues(at) ? row.map((cell, n) => (isStatic[n] ? null : cell)) : row));
}

export async function sampleOf(executor: Executor, keyspace: Keyspace, wanted: Table): Promise<Sample> {
  const table = (wanted.view && named(keyspace.tables, wanted.view.baseName)) ?? wanted;
  const name = fullName(table);
  const described = await readRecords<{ create_statement: string }>(executor, `DESCRIBE TABLE ${name}`);
  const page = (await executor.execute({ cql: `SELECT * FROM ${name} LIMIT ${MOST_ROWS}` })).result as RowsResult;
  const types = keyspace.types.filter((type) => allColumns(table).some((it) => usesUserType(it.type, type.name)));
  const lines = [
    `CREATE KEYSPACE ${quoteName(keyspace.name)} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};`,
    `USE ${quoteName(keyspace.name)};`,
    ...types.map(createType),
    ...new Set(described.map((row) => row.create_statement)),
  ];
  let rows = 0;
  let room = MOST_LINK_LENGTH;
  for (const row of withStaticsOnce(table, page)) {
    const written = writeRow(table, page.columns, row);
    room -= encodeURIComponent(written.join()).length;
    if (room < 0) break;
    lines.push(...written);
    rows++;
  }
  return { script: [...lines, 'nodetool flush', ''].join('\n'), table: name, rows };
}
