/** A document's `_id` is its row's primary key as text: the bare value of one column, or a JSON array of several. */
import { type Bytes, fromInt64 } from '../../../cql/bytes';
import { fromDate, LocalDate } from '../../../cql/types/date';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { isScalar, parseText } from '../../../cql/types/text';
import type { CqlType } from '../../../cql/types/type';
import { splitKey } from '../../data/keys';
import type { Moment } from '../../host/moment';
import type { Column, Table } from '../../schema/model';
import { failingAs, illegal, unsupported } from '../errors';
import { type Json, listOf, printJson, readJson, shown, textOf } from '../json';
import { fromBase64, jsonOf, type StoredRow } from './stored';

const MAX_ID_LENGTH = 512;

/** Twenty characters that need no escaping in a URL. */
export const randomId = ({ random }: Moment): string =>
  btoa(random.bytes(15)).replaceAll('+', '-').replaceAll('/', '_');

export const keyColumns = (table: Table): Column[] => [...table.partitionKey, ...table.clustering];

export function idOfKey(table: Table, values: readonly Bytes[]): string {
  const columns = keyColumns(table);
  const parts = values.map((bytes, n) => jsonOf({ type: columns[n].type, bytes }, undefined));
  return parts.length === 1 && typeof parts[0] === 'string'
    ? parts[0]
    : printJson(parts.length === 1 ? parts[0] : parts);
}

export const idOf = ({ table, key, row }: StoredRow): string =>
  idOfKey(table, [...splitKey(table, key), ...row.clustering]);

function keyValue(type: CqlType, json: Json): Bytes {
  if (!isScalar(type)) throw unsupported('An _id for a key column that is not of a plain type');
  const text = textOf(json, '_id');
  if (type.kind === 'blob') return fromBase64(text);
  if (!/^-?\d{1,19}$/.test(text)) return parseText(type, text);
  if (type.kind === 'date') return fromDate(new LocalDate(Math.floor(Number(text) / MILLIS_PER_DAY)));
  return type.kind === 'time' ? fromInt64(BigInt(text)) : parseText(type, text);
}

/** The values of the first key columns. There may be fewer than the key has. */
export function keyOfId(table: Table, id: string): Bytes[] {
  if (id === '' || id.length > MAX_ID_LENGTH) throw illegal(`An _id has 1 to ${MAX_ID_LENGTH} characters.`);
  const columns = keyColumns(table);
  return failingAs('illegal_argument_exception', `The _id ${shown(id)} does not fit ${describeKey(table)}. `, () => {
    const parts = columns.length > 1 && id.startsWith('[') ? listOf(readJson(id)) : [id];
    if (parts.length > columns.length) throw illegal(`It has ${parts.length} values.`);
    return parts.map((part, n) => keyValue(columns[n].type, part));
  });
}

export const describeKey = (table: Table): string =>
  `the primary key (${keyColumns(table)
    .map(({ name }) => name)
    .join(', ')})`;

export function wholeKeyOfId(table: Table, id: string): Bytes[] {
  const values = keyOfId(table, id);
  if (values.length === keyColumns(table).length) return values;
  throw illegal(`The _id ${shown(id)} must be a JSON array with a value for each column of ${describeKey(table)}.`);
}
