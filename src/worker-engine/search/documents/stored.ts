/** A row read as a document. No JSON is stored: `_source` and each field's values are worked out from the cells. */
import { type Bytes, toDouble, toFloat, toInt64, toText } from '../../../cql/bytes';
import { CqlError } from '../../../cql/errors';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { pairsOf, unpackCollection, unpackFields } from '../../../cql/types/composite';
import { toDate } from '../../../cql/types/date';
import { formatJavaFloat } from '../../../cql/types/floats';
import { formatLiteral } from '../../../cql/types/format';
import { formatInet } from '../../../cql/types/inet';
import { isIntegerKind } from '../../../cql/types/integers';
import { formatText, isScalar } from '../../../cql/types/text';
import type { CqlType } from '../../../cql/types/type';
import { timeuuidMillis } from '../../../cql/types/uuid';
import { toVarint } from '../../../cql/types/varint';
import { type PartitionKey, splitKey } from '../../data/keys';
import type { Row } from '../../data/rows';
import { columnValue } from '../../data/values';
import { findColumn } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import { illegal, SearchError } from '../errors';
import { type Json, type JsonObject, readJson } from '../json';
import { type Field, isTextType, type Leaf, type Mapping, type Value } from '../mapping/model';
import { valueOf } from '../mapping/values';

/** Its cells are all live. */
export interface StoredRow {
  readonly table: Table;
  readonly key: PartitionKey;
  readonly staticRow: Row | null;
  readonly row: Row;
}

export interface Held {
  readonly type: CqlType;
  readonly bytes: Bytes;
}

/** What a field is looked for in: a row, or one of the objects in it. */
export type Holder = StoredRow | Held;

export function fromBase64(text: string): Bytes {
  try {
    return atob(text);
  } catch {
    throw illegal('Binary data is written in Base64.');
  }
}

export function bytesOf({ table, key, staticRow, row }: StoredRow, column: Column): Bytes | null {
  if (column.kind === 'partition') return splitKey(table, key)[column.position];
  if (column.kind === 'clustering') return row.clustering[column.position] ?? null;
  return columnValue(column, (column.kind === 'static' ? staticRow : row)?.cells[column.position]);
}

function membersOf({ type, bytes }: Held): [string, Held][] {
  if (type.kind === 'map') {
    return pairsOf(unpackCollection(type, bytes)).map(([key, value]) => [
      toText(key),
      { type: type.value, bytes: value },
    ]);
  }
  if (type.kind !== 'udt') return [];
  return unpackFields(bytes).flatMap((value, n): [string, Held][] =>
    value === null || !type.fields[n] ? [] : [[type.fields[n].name, { type: type.fields[n].type, bytes: value }]],
  );
}

function columnOf(stored: StoredRow, name: string): Held | undefined {
  const column = findColumn(stored.table, name);
  const bytes = column ? bytesOf(stored, column) : null;
  return column && bytes !== null ? { type: column.type, bytes } : undefined;
}

/** CQL lets a number be empty, which for a document is no value. */
function itemsOf(held: Held | undefined): Held[] {
  if (!held || (held.bytes === '' && held.type.kind !== 'text' && held.type.kind !== 'blob')) return [];
  const { type, bytes } = held;
  if (type.kind !== 'list' && type.kind !== 'set') return [held];
  return unpackCollection(type, bytes).flatMap((item) => itemsOf({ type: type.element, bytes: item }));
}

/** An object is unpacked once, and not again for each of its fields. */
const unpacked = new WeakMap<Holder, Map<string, Held[]>>();

function itemsIn(holder: Holder, name: string): Held[] {
  let members = unpacked.get(holder);
  if (!members) {
    members = new Map('bytes' in holder ? membersOf(holder).map(([key, held]) => [key, itemsOf(held)]) : []);
    unpacked.set(holder, members);
  }
  if (!('bytes' in holder || members.has(name))) members.set(name, itemsOf(columnOf(holder, name)));
  return members.get(name) ?? [];
}

/** All that lies at the end of these names, through any lists on the way. */
export function heldAt(holder: Holder, steps: readonly string[]): Held[] {
  if (steps.length === 1 && !('bytes' in holder)) return itemsOf(columnOf(holder, steps[0]));
  let found = itemsIn(holder, steps[0]);
  for (let n = 1; n < steps.length; n++) found = found.flatMap((held) => itemsIn(held, steps[n]));
  return found;
}

function plainValue({ type, bytes }: Held, field: Field | undefined): Value {
  if (isIntegerKind(type.kind) || type.kind === 'time') return toVarint(bytes);
  switch (type.kind) {
    case 'text':
      return toText(bytes);
    case 'timestamp':
      return Number(toInt64(bytes));
    case 'date':
      return toDate(bytes).days * MILLIS_PER_DAY;
    case 'float':
      return toFloat(bytes);
    case 'double':
      return toDouble(bytes);
    case 'boolean':
      return bytes !== '\0';
    case 'blob':
      return btoa(bytes);
    case 'inet':
      return formatInet(bytes);
    default:
      if (type.kind === 'timeuuid' && field?.type === 'date') return Number(timeuuidMillis(bytes));
      return isScalar(type) ? formatText(type, bytes) : formatLiteral(type, bytes);
  }
}

/** Undefined for what the field cannot take, such as a word in a variant that is mapped as a number. */
function leafValue(held: Held, leaf: Leaf): Value | undefined {
  const value = plainValue(held, leaf);
  if (isTextType(leaf.type) ? typeof value === 'string' : !leaf.isVariant) {
    return typeof value === 'string' && value.length > leaf.ignoreAbove ? undefined : value;
  }
  try {
    return valueOf(jsonOf(held, undefined), leaf);
  } catch (error) {
    if (error instanceof SearchError || error instanceof CqlError) return undefined;
    throw error;
  }
}

/** What is searched, sorted and counted. `depth` is how many of the leaf's steps have already led to `holder`. */
export function valuesOf(holder: Holder, leaf: Leaf, depth = 0): Value[] {
  const found = heldAt(holder, depth === 0 ? leaf.steps : leaf.steps.slice(depth));
  if (found.length === 0) return leaf.nullValue === undefined ? [] : [leaf.nullValue];
  return found.map((held) => leafValue(held, leaf)).filter((value) => value !== undefined);
}

/** The shortest decimal that is this 32-bit float. */
export const shortFloat = (value: number): number => Number(formatJavaFloat(value, 'float'));

function storedJson(text: string): Json {
  try {
    return readJson(text);
  } catch {
    return text;
  }
}

/** A list of one comes back as its item. A date with no field to give it a format is in milliseconds. */
export function jsonOf(held: Held, field: Field | undefined): Json {
  const { kind } = held.type;
  if (kind === 'list' || kind === 'set') {
    const items = itemsOf(held).map((item) => jsonOf(item, field));
    return items.length === 1 ? items[0] : items;
  }
  if (kind === 'udt' || kind === 'map') {
    const members = membersOf(held).filter(([, member]) => itemsOf(member).length > 0);
    return new Map(members.map(([name, member]) => [name, jsonOf(member, field?.properties.get(name))]));
  }
  const value = plainValue(held, field);
  if (typeof value === 'string' && field?.enabled === false) return storedJson(value);
  if (typeof value !== 'number' || kind === 'double') return value;
  if (kind === 'float') return shortFloat(value);
  return field?.type === 'date' ? field.format.print(value) : BigInt(value);
}

export function sourceOf(stored: StoredRow, { properties }: Mapping): JsonObject {
  const source: JsonObject = new Map();
  for (const field of properties.values()) {
    const held = columnOf(stored, field.name);
    if (held && itemsOf(held).length > 0) source.set(field.name, jsonOf(held, field));
  }
  return source;
}
