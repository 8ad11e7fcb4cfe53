/**
 * How values nest, as the native protocol and frozen cells lay them out:
 *
 *     list, set     a 32-bit count, then each element as a 32-bit length and its bytes
 *     map           the same, with a key and a value for each of the count
 *     tuple, udt    each field as a length and its bytes; -1 is null, and fields may be missing at the end
 *     vector        the elements alone; those of no fixed size each follow a variable-length integer
 *
 * Unpacking trusts no length, so it serves to check bytes from outside too.
 */
import { type Bytes, fromInt32, toInt32 } from '../bytes';
import { type CqlError, invalid } from '../errors';
import { fromUnsignedVint, unsignedVintAt, vintLength } from '../vint';
import { fixedLength } from './layout';
import type { CollectionType, CqlType, TupleType, UserType, VectorType } from './type';

const NULL_LENGTH = fromInt32(-1);

const malformed = (what: string, why: string): CqlError => invalid(`These bytes are not a ${what}: ${why}.`);

export function packFields(values: readonly (Bytes | null)[]): Bytes {
  let bytes = '';
  for (const value of values) bytes += value === null ? NULL_LENGTH : fromInt32(value.length) + value;
  return bytes;
}

/** Gives only the fields that are there, which may be fewer than the type has. */
export const unpackFields = (bytes: Bytes): (Bytes | null)[] => unpackSized(bytes, 0, 'tuple or user type');

function unpackSized(bytes: Bytes, from: number, what: string): (Bytes | null)[] {
  const values: (Bytes | null)[] = [];
  for (let at = from; at < bytes.length;) {
    const length = toInt32(bytes, at);
    at += 4;
    if (at + Math.max(length, 0) > bytes.length) throw malformed(what, 'they end in the middle of an element');
    values.push(length < 0 ? null : bytes.slice(at, (at += length)));
  }
  return values;
}

/** A map's items alternate key and value. They are packed in the order given. */
export function packCollection(type: CollectionType, items: readonly (Bytes | null)[]): Bytes {
  return fromInt32(type.kind === 'map' ? items.length / 2 : items.length) + packFields(items);
}

/** No stored collection holds null, but one in a result may: `[a, b]` of a null b, or the TTLs of a list. */
export function unpackWithNulls(type: CollectionType | VectorType, bytes: Bytes): (Bytes | null)[] {
  if (type.kind === 'vector') return unpackVector(type, bytes);
  if (bytes === '') return [];
  const items = unpackSized(bytes, 4, type.kind);
  if (bytes.length < 4 || items.length !== toInt32(bytes) * (type.kind === 'map' ? 2 : 1)) {
    throw malformed(type.kind, 'the count at their start is not the number of elements');
  }
  return items;
}

export function unpackCollection(type: CollectionType, bytes: Bytes): Bytes[] {
  const items = unpackWithNulls(type, bytes);
  if (items.includes(null)) throw invalid(`A ${type.kind} cannot hold null.`);
  return items as Bytes[];
}

export function packVector(type: VectorType, items: readonly Bytes[]): Bytes {
  if (fixedLength(type.element) !== undefined) return items.join('');
  return items.map((item) => fromUnsignedVint(item.length) + item).join('');
}

function unpackVector(type: VectorType, bytes: Bytes): Bytes[] {
  const fixed = fixedLength(type.element);
  const what = `vector of ${type.dimension}`;
  const items: Bytes[] = [];
  let at = 0;
  while (items.length < type.dimension) {
    if (at >= bytes.length) throw malformed(what, `they end after ${items.length} elements`);
    const length = fixed ?? Number(unsignedVintAt(bytes, at));
    if (fixed === undefined) at += vintLength(bytes.charCodeAt(at));
    if (!(length >= 0 && at + length <= bytes.length)) throw malformed(what, 'they end in the middle of an element');
    items.push(bytes.slice(at, (at += length)));
  }
  if (at < bytes.length) throw malformed(what, `${bytes.length - at} bytes are left over`);
  return items;
}

/** The type of the item at `index` of an unpacked collection or vector. */
export function itemType(type: CollectionType | VectorType, index: number): CqlType {
  if (type.kind !== 'map') return type.element;
  return index % 2 === 0 ? type.key : type.value;
}

export const fieldTypes = (type: TupleType | UserType): readonly CqlType[] =>
  type.kind === 'tuple' ? type.elements : type.fields.map((field) => field.type);

export const unpackItems = (type: CollectionType | VectorType, bytes: Bytes): Bytes[] =>
  type.kind === 'vector' ? unpackVector(type, bytes) : unpackCollection(type, bytes);

/** A map's alternating items, as pairs. */
export function pairsOf<T>(items: readonly T[]): [T, T][] {
  return Array.from({ length: items.length / 2 }, (_, n) => [items[2 * n], items[2 * n + 1]]);
}
