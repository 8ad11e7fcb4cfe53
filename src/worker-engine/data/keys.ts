/**
 * Partitions are ordered by the hash of their key, the token, and then by the key's bytes. A PartitionKey here is
 * one byte string: eight bytes of token with the sign bit flipped, then the key. So `<` is ring order, and a place
 * on the ring between keys is a string too.
 */
import { type Bytes, fromHalves, fromInt16, fromInt64, toInt32, toInt64, toUint16 } from '../../cql/bytes';
import type { Table } from '../schema/model';
import { murmur3 } from './murmur3';

export type PartitionKey = string;

/** Eight bytes that sort as the signed token does. */
export type Token = string;

/** A PartitionKey, or a place between two. */
export type RingPosition = string;

/** `from` is included and `to` is not. It never wraps around. */
export interface KeyRange {
  readonly from: RingPosition;
  readonly to: RingPosition;
}

export const MAX_KEY_BYTES = 0xffff;
export const TOKEN_BYTES = 8;
const ABOVE_ANY_BYTE = '\u0100';
export const WHOLE_RING: KeyRange = { from: '', to: ABOVE_ANY_BYTE };

const flipSign = (bytes: Bytes): Bytes => fromHalves(toInt32(bytes) ^ 0x80000000, toInt32(bytes, 4));

export const tokenFromBigint = (value: bigint): Token => flipSign(fromInt64(value));
/** Of a token, or of a key or position that starts with one. */
export const tokenToBigint = (token: Token): bigint => toInt64(flipSign(token));

export const MIN_TOKEN: Token = '\0'.repeat(TOKEN_BYTES);
export const MAX_TOKEN: Token = '\xff'.repeat(TOKEN_BYTES);

export function hashToToken(key: Bytes): Token {
  if (key === '') return MIN_TOKEN;
  const hash = murmur3(key);
  const token = fromHalves(hash[0] ^ 0x80000000, hash[1]);
  // The lowest token stands for the ring's start, so no key may have it.
  return token === MIN_TOKEN ? MAX_TOKEN : token;
}

const SHORT_KEY_BYTES = 64;

/** `token + key`. V8 would keep the two as a pair, and join them by a slow call when the key is first looked up. */
function inOnePiece(token: Token, key: Bytes): PartitionKey {
  if (key.length > SHORT_KEY_BYTES) return token + key;
  const codes = new Array<number>(TOKEN_BYTES + key.length);
  for (let n = 0; n < TOKEN_BYTES; n++) codes[n] = token.charCodeAt(n);
  for (let n = 0; n < key.length; n++) codes[TOKEN_BYTES + n] = key.charCodeAt(n);
  return String.fromCharCode.apply(null, codes);
}

/** From the serialized key. A table that is ordered by key gives all its keys one token. */
export const decorate = (table: Table, key: Bytes): PartitionKey =>
  inOnePiece(table.orderedByKey ? MIN_TOKEN : hashToToken(key), key);

export const tokenOf = (key: PartitionKey): Token => key.slice(0, TOKEN_BYTES);
export const keyBytes = (key: PartitionKey): Bytes => key.slice(TOKEN_BYTES);

export const beforeToken = (token: Token): RingPosition => token;
export const afterToken = (token: Token): RingPosition => token + ABOVE_ANY_BYTE;
export const afterKey = (key: PartitionKey): RingPosition => key + '\0';
export const rangeOfKey = (key: PartitionKey): KeyRange => ({ from: key, to: afterKey(key) });
export const inRange = (range: KeyRange, key: PartitionKey): boolean => key >= range.from && key < range.to;

/** A composite key is, for each part, a 16-bit length, the bytes and a zero. The caller checks MAX_KEY_BYTES. */
export function joinKey(parts: readonly Bytes[]): Bytes {
  return parts.length === 1 ? parts[0] : parts.map((part) => fromInt16(part.length) + part + '\0').join('');
}

export const makeKey = (table: Table, parts: readonly Bytes[]): PartitionKey => decorate(table, joinKey(parts));

export function splitKey(table: Table, key: PartitionKey): Bytes[] {
  if (table.partitionKey.length === 1) return [keyBytes(key)];
  const parts: Bytes[] = [];
  for (let at = TOKEN_BYTES; at < key.length;) {
    const end = at + 2 + toUint16(key, at);
    parts.push(key.slice(at + 2, end));
    at = end + 1;
  }
  return parts;
}
