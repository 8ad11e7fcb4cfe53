/** Integers of any size, as Java's BigInteger writes them: two's complement, big-endian, in the fewest bytes. */
import { type Bytes, fromHex, toHex, toInt8 } from '../bytes';

const MAX_EXACT_BYTES = 6;

export function toVarint(bytes: Bytes): bigint {
  if (bytes.length > MAX_EXACT_BYTES) return BigInt.asIntN(8 * bytes.length, BigInt(`0x${toHex(bytes)}`));
  let value = toInt8(bytes);
  for (let at = 1; at < bytes.length; at++) value = value * 256 + bytes.charCodeAt(at);
  return BigInt(value);
}

export function fromVarint(value: bigint): Bytes {
  const magnitude = (value < 0n ? ~value : value).toString(16);
  const needsSignByte = magnitude.length % 2 === 0 && magnitude[0] >= '8';
  const length = Math.ceil(magnitude.length / 2) + (needsSignByte ? 1 : 0);
  const hex = BigInt.asUintN(8 * length, value).toString(16);
  return fromHex(hex.padStart(2 * length, '0'));
}
