/** A result carries no write times, so they are read when a cell is opened, with WRITETIME and TTL. */
import { type Bytes, fromInt64, toInt32, toInt64 } from '../../cql/bytes';
import { quoteName } from '../../cql/syntax/quoting';
import { unpackCollection } from '../../cql/types/composite';
import { formatText } from '../../cql/types/text';
import { type CqlType, NATIVE } from '../../cql/types/type';
import { formatSeconds } from '../design/numbers';
import { referenceTo } from '../schema/tables';
import type { Session } from '../state/session';
import type { CellAddress } from './grid-layout';
import { keyLiterals, type Sheet } from './sheet';

/** Names and values, or why there are none. */
export type CellFacts = string | readonly (readonly [string, string])[];

/** A multi-cell column has a list of them, one for each cell. */
function distinct(type: CqlType, bytes: Bytes | null, describe: (item: Bytes) => string, none: string): string {
  const items = bytes !== null && type.kind === 'list' ? unpackCollection(type, bytes) : [bytes];
  const texts = [...new Set(items.map((item) => (item ? describe(item) : none)))];
  return texts.slice(0, 3).join('; ') + (texts.length > 3 ? `; and ${texts.length - 3} more` : '');
}

function describeWriteTime(bytes: Bytes): string {
  const micros = toInt64(bytes);
  return `${formatText(NATIVE.timestamp, fromInt64(micros / 1000n))} (${micros})`;
}

export async function fetchCellFacts(session: Session, sheet: Sheet, cell: CellAddress): Promise<CellFacts> {
  const { table, columns, rows } = sheet;
  const { column } = columns[cell.column];
  const row = rows[cell.row];
  if (!table || !column) return 'This value is computed, so it has no write time.';
  if (table.generated) return "This table's rows are made on request, so they have no write times.";
  if (column.kind === 'partition' || column.kind === 'clustering')
    return 'A key is not a cell, so it has no write time or TTL of its own.';
  if (row[cell.column] === null) return 'No live cell: it was never written, or was deleted, or has expired.';

  const key = column.kind === 'static' ? table.partitionKey : [...table.partitionKey, ...table.clustering];
  const literals = keyLiterals(sheet, row, key);
  if (literals.length < key.length) return "Select the whole primary key to see this cell's write time and TTL.";
  const where = key.map(({ name }, at) => `${quoteName(name)} = ${literals[at]}`).join(' AND ');
  const name = quoteName(column.name);
  const from = referenceTo(table.keyspace, table.name);
  const { result, error } = await session.query(
    `SELECT ${name}, writetime(${name}), ttl(${name}) FROM ${from} WHERE ${where} LIMIT 1`,
  );
  if (result?.kind !== 'rows') return `The write time could not be read. ${error?.message ?? ''}`;

  const [value, written, ttl] = result.rows[0] ?? [];
  if (value !== row[cell.column])
    return 'The stored cell now holds another value, so its write time is not that of this one.';
  return [
    ['written', distinct(result.columns[1].type, written, describeWriteTime, 'never')],
    [
      'TTL',
      distinct(
        result.columns[2].type,
        ttl,
        (bytes) => `${formatSeconds(toInt32(bytes))} left (${toInt32(bytes)})`,
        'none',
      ),
    ],
  ];
}
