/**
 * Cassandra's variable-length integers. The count of leading one bits in the first byte is the count of bytes that
 * follow: 5 is 0x05, 300 is 0x81 0x2c. A signed one is zigzag-encoded first, so that small negatives stay short.
 */
import { type Bytes, fromInt64 } from './bytes';
import { type Long, toLong } from './long';

/** The length in bytes of the integer that starts with this byte. */
export const vintLength = (firstByte: number): number => Math.clz32(~(firstByte << 24)) + 1;

/** A negative value is written as its 64 bits, which takes nine bytes. */
export function fromUnsignedVint(value: Long): Bytes {
  if (value >= 0 && value < 0x80) return String.fromCharCode(Number(value));
  if (value < 0 || value >= 2 ** 56) return '\xff' + fromInt64(value);
  let length = 2;
  while (value >= 2 ** (7 * length)) length++;
  const bytes = fromInt64(value).slice(8 - length);
  return String.fromCharCode(bytes.charCodeAt(0) | ((0xff00 >> (length - 1)) & 0xff)) + bytes.slice(1);
}

/** The 64 bits are read as signed, as Java reads them. The caller checks that `vintLength` bytes are there. */
export function unsignedVintAt(bytes: Bytes, at: number): Long {
  const first = bytes.charCodeAt(at);
  if (first < 0x80) return first;
  const length = vintLength(first);
  let value = first & (0xff >> length);
  for (let n = 1; n < length; n++) value = value * 256 + bytes.charCodeAt(at + n);
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  let exact = BigInt(first & (0xff >> length));
  for (let n = 1; n < length; n++) exact = (exact << 8n) | BigInt(bytes.charCodeAt(at + n));
  return toLong(BigInt.asIntN(64, exact));
}

export function fromSignedVint(value: Long): Bytes {
  const wide = BigInt(value);
  return fromUnsignedVint(toLong(BigInt.asIntN(64, (wide << 1n) ^ (wide >> 63n))));
}

export function signedVintAt(bytes: Bytes, at: number): Long {
  const zigzag = BigInt.asUintN(64, BigInt(unsignedVintAt(bytes, at)));
  return toLong((zigzag >> 1n) ^ -(zigzag & 1n));
}
