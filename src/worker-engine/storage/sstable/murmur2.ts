import type { Bytes } from '../../../cql/bytes';

const MULTIPLIER = 0xc6a4a7935bd1e995n;

const multiply = (value: bigint): bigint => BigInt.asUintN(64, value * MULTIPLIER);
const fold = (value: bigint): bigint => value ^ (value >> 47n);

function littleWord(bytes: Bytes, at: number): bigint {
  let word = 0;
  for (let n = 3; n >= 0; n--) word = word * 256 + bytes.charCodeAt(at + n);
  return BigInt(word);
}

/** MurmurHash64A with seed 0, as high and low halves. As in Cassandra's Murmur3, the last few bytes are signed. */
export function murmur2(bytes: Bytes): [number, number] {
  let hash = multiply(BigInt(bytes.length));
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const word = (littleWord(bytes, at + 4) << 32n) | littleWord(bytes, at);
    hash = multiply(hash ^ multiply(fold(multiply(word))));
  }
  if (at < bytes.length) {
    for (let n = 0; at + n < bytes.length; n++) hash ^= BigInt((bytes.charCodeAt(at + n) << 24) >> 24) << BigInt(8 * n);
    hash = multiply(hash);
  }
  hash = fold(multiply(fold(hash)));
  return [Number(hash >> 32n), Number(hash & 0xffffffffn)];
}
