/**
 * The order of each type, which is the order of rows in a partition and of elements in a set. It works on the
 * bytes, and decodes only where it must. In every type the empty value, of zero bytes, comes first.
 *
 * Values with different bytes may tie: the decimals 1.0 and 1.00, or the tuples (1) and (1, null).
 */
import { type Bytes, compareBytes, toDouble, toFloat, toInt8, toInt32, toInt64 } from '../bytes';
import { fieldTypes, packCollection, pairsOf, unpackFields, unpackItems } from './composite';
import { compareDecimals, signOf, toDecimal } from './decimal';
import type { CollectionType, CqlType, TupleType, UserType, VectorType } from './type';
import { toVarint } from './varint';

/** Negative, zero or positive. */
export type Comparator = (a: Bytes, b: Bytes) => number;

/** Two's complement of one width: the first byte is signed, and the rest are not. */
function compareSigned(a: Bytes, b: Bytes): number {
  if (a.length === 0 || b.length === 0) return a.length - b.length;
  let difference = (a.charCodeAt(0) ^ 0x80) - (b.charCodeAt(0) ^ 0x80);
  for (let at = 1; difference === 0 && at < a.length; at++) difference = a.charCodeAt(at) - b.charCodeAt(at);
  return difference;
}

const emptyFirst =
  (compare: Comparator): Comparator =>
  (a, b) =>
    a.length === 0 || b.length === 0 ? a.length - b.length : compare(a, b);

/** A total order, unlike `<`: -0 is below 0, and NaN is above all. */
function compareFloats(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  if (a === b) return Number(Object.is(b, -0)) - Number(Object.is(a, -0));
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** A version 1 uuid holds its time low part first. These are its bytes from the most significant down. */
const TIME_BYTES = [6, 7, 4, 5, 0, 1, 2, 3];

function compareUuidTimes(a: Bytes, b: Bytes): number {
  let difference = 0;
  for (let n = 0; difference === 0 && n < 8; n++)
    difference = a.charCodeAt(TIME_BYTES[n]) - b.charCodeAt(TIME_BYTES[n]);
  return difference;
}

/** By version; then by time, for version 1; then by unsigned bytes. */
const compareUuids = emptyFirst((a, b) => {
  const version = a.charCodeAt(6) >> 4;
  return version - (b.charCodeAt(6) >> 4) || (version === 1 && compareUuidTimes(a, b)) || compareBytes(a, b);
});

/** By time, then by signed bytes: an old accident, which is why minTimeuuid ends in 8080 and maxTimeuuid in 7f7f. */
const compareTimeuuids = emptyFirst((a, b) => {
  let difference = toInt8(a, 6) - toInt8(b, 6) || compareUuidTimes(a, b);
  for (let at = 8; difference === 0 && at < 16; at++) difference = toInt8(a, at) - toInt8(b, at);
  return difference;
});

const SCALAR_ORDERS: Partial<Record<CqlType['kind'], Comparator>> = {
  tinyint: compareSigned,
  smallint: compareSigned,
  int: compareSigned,
  bigint: compareSigned,
  counter: compareSigned,
  timestamp: compareSigned,
  boolean: emptyFirst((a, b) => Number(a !== '\0') - Number(b !== '\0')),
  float: emptyFirst((a, b) => compareFloats(toFloat(a), toFloat(b))),
  double: emptyFirst((a, b) => compareFloats(toDouble(a), toDouble(b))),
  varint: emptyFirst((a, b) => (a.length === b.length ? compareSigned(a, b) : signOf(toVarint(a) - toVarint(b)))),
  decimal: emptyFirst((a, b) =>
    a.length === b.length && toInt32(a) === toInt32(b)
      ? compareSigned(a.slice(4), b.slice(4))
      : compareDecimals(toDecimal(a), toDecimal(b)),
  ),
  uuid: compareUuids,
  timeuuid: compareTimeuuids,
};

/** For a type whose order is that of its bytes: what to flip in the first of them. Otherwise null. */
export function signBitOf(type: CqlType): number | null {
  const compare = comparatorFor(type);
  return compare === compareSigned ? 0x80 : compare === compareBytes ? 0 : null;
}

const compareLexicalUuids = emptyFirst((a, b) => signOf(toInt64(a) - toInt64(b) || toInt64(a, 8) - toInt64(b, 8)));

function itemOrder(type: CollectionType | VectorType): Comparator {
  const orders = (type.kind === 'map' ? [type.key, type.value] : [type.element]).map(comparatorFor);
  return emptyFirst((a, b) => {
    if (a === b) return 0;
    const left = unpackItems(type, a);
    const right = unpackItems(type, b);
    for (let n = 0; n < left.length && n < right.length; n++) {
      const difference = orders[n % orders.length](left[n], right[n]);
      if (difference !== 0) return difference;
    }
    return left.length - right.length;
  });
}

/** Field by field, null first. A field that is missing at the end is null. */
function fieldOrder(type: TupleType | UserType): Comparator {
  const orders = fieldTypes(type).map(comparatorFor);
  return emptyFirst((a, b) => {
    if (a === b) return 0;
    const left = unpackFields(a);
    const right = unpackFields(b);
    for (let n = 0; n < orders.length; n++) {
      const x = left[n] ?? null;
      const y = right[n] ?? null;
      const difference = x === null || y === null ? Number(x !== null) - Number(y !== null) : orders[n](x, y);
      if (difference !== 0) return difference;
    }
    return 0;
  });
}

/** Types that are ordered by their bytes all get `compareBytes` itself, so a caller can tell. */
export function comparatorFor(type: CqlType): Comparator {
  switch (type.kind) {
    case 'list':
    case 'set':
    case 'map':
    case 'vector':
      return itemOrder(type);
    case 'tuple':
    case 'udt':
      return fieldOrder(type);
    case 'custom':
      return type.className.endsWith('.LexicalUUIDType') ? compareLexicalUuids : compareBytes;
    default:
      return SCALAR_ORDERS[type.kind] ?? compareBytes;
  }
}

/** Packs a set or map in order and without repeats, as a stored one always is. A key's last value wins. */
export function packSorted(type: CollectionType, items: readonly (Bytes | null)[]): Bytes {
  if (type.kind === 'list') return packCollection(type, items);
  const compare = comparatorFor(type.kind === 'map' ? type.key : type.element);
  const entries: (Bytes | null)[][] = type.kind === 'map' ? pairsOf(items) : items.map((item) => [item]);
  const distinct: typeof entries = [];
  for (const entry of entries.sort((a, b) => compare(a[0] ?? '', b[0] ?? ''))) {
    const last = distinct.at(-1);
    if (!last || compare(last[0] ?? '', entry[0] ?? '') !== 0) distinct.push(entry);
    else if (type.kind === 'map') last[1] = entry[1];
  }
  return packCollection(type, distinct.flat());
}
