import { type Bytes, toInt32, toInt64 } from './bytes';

/**
 * A 64-bit integer that costs nothing in the common case: a number whenever that is exact, and a bigint only
 * beyond 2^53. Each value has one form, so `===`, `<` and `>` all work on a mix.
 */
export type Long = number | bigint;

export function toLong(value: bigint): Long {
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

export function longAt(bytes: Bytes, at = 0): Long {
  const high = toInt32(bytes, at);
  const low = toInt32(bytes, at + 4);
  // The sum would be the same number, but V8 would box it, and every offset worked out from it.
  if (high === 0 && low >= 0) return low;
  const value = high * 2 ** 32 + (low >>> 0);
  return Number.isSafeInteger(value) ? value : toInt64(bytes, at);
}

/** Wraps around at 64 bits. */
export function addLongs(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  return toLong(BigInt.asIntN(64, BigInt(a) + BigInt(b)));
}

export const subtractLongs = (a: Long, b: Long): Long => addLongs(a, -b);
