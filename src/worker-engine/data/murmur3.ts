/**
 * MurmurHash3 (x64, 128 bits, seed 0) as Cassandra computes it. It departs from the published hash in one way that
 * every token depends on: the bytes after the last whole block are sign-extended before they are mixed in.
 *
 * A 64-bit word is two 32-bit halves of one Int32Array, high half first, which is many times faster than BigInt.
 */
import type { Bytes } from '../../cql/bytes';

const [H1, H2, K1, K2] = [0, 2, 4, 6];
const words = new Int32Array(8);

function multiply(word: number, high: number, low: number): void {
  const own = words[word + 1];
  const ownTop = own >>> 16;
  const ownBottom = own & 0xffff;
  // The upper half of own × low, from 16-bit pieces, so that no step needs more than 32 bits.
  const first = (Math.imul(ownTop, low & 0xffff) + (Math.imul(ownBottom, low & 0xffff) >>> 16)) | 0;
  const second = (Math.imul(ownBottom, low >>> 16) + (first & 0xffff)) | 0;
  const carried = (Math.imul(ownTop, low >>> 16) + (first >>> 16) + (second >>> 16)) | 0;
  words[word] = Math.imul(words[word], low) + Math.imul(own, high) + carried;
  words[word + 1] = Math.imul(own, low);
}

function add(word: number, high: number, low: number): void {
  const sum = (words[word + 1] >>> 0) + (low >>> 0);
  words[word] += high + (sum > 0xffffffff ? 1 : 0);
  words[word + 1] = sum;
}

function rotateLeft(word: number, bits: number): void {
  const swapped = bits >> 5;
  const high = words[word + swapped];
  const low = words[word + 1 - swapped];
  words[word] = (high << bits) | (low >>> -bits);
  words[word + 1] = (low << bits) | (high >>> -bits);
}

function xor(word: number, high: number, low: number): void {
  words[word] ^= high;
  words[word + 1] ^= low;
}

function mixFirst(): void {
  multiply(K1, 0x87c37b91, 0x114253d5);
  rotateLeft(K1, 31);
  multiply(K1, 0x4cf5ad43, 0x2745937f);
  xor(H1, words[K1], words[K1 + 1]);
}

function mixSecond(): void {
  multiply(K2, 0x4cf5ad43, 0x2745937f);
  rotateLeft(K2, 33);
  multiply(K2, 0x87c37b91, 0x114253d5);
  xor(H2, words[K2], words[K2 + 1]);
}

function stir(word: number, other: number, bits: number, constant: number): void {
  rotateLeft(word, bits);
  add(word, words[other], words[other + 1]);
  multiply(word, 0, 5);
  add(word, 0, constant);
}

function avalanche(word: number): void {
  words[word + 1] ^= words[word] >>> 1;
  multiply(word, 0xff51afd7, 0xed558ccd);
  words[word + 1] ^= words[word] >>> 1;
  multiply(word, 0xc4ceb9fe, 0x1a85ec53);
  words[word + 1] ^= words[word] >>> 1;
}

function addToEachOther(): void {
  add(H1, words[H2], words[H2 + 1]);
  add(H2, words[H1], words[H1 + 1]);
}

/** Reads up to eight bytes, least significant first. */
function load(word: number, bytes: Bytes, from: number, signed: boolean): void {
  let high = 0;
  let low = 0;
  for (let n = 0; n < 8 && from + n < bytes.length; n++) {
    const byte = signed ? (bytes.charCodeAt(from + n) << 24) >> 24 : bytes.charCodeAt(from + n);
    if (n < 4) low ^= byte << (8 * n);
    high ^= n < 4 ? byte >> 31 : byte << (8 * n);
  }
  words[word] = high;
  words[word + 1] = low;
}

/** The first four entries are the hash: h1 high, h1 low, h2 high, h2 low. The next call overwrites them. */
export function murmur3(bytes: Bytes): Int32Array {
  words[H1] = words[H1 + 1] = words[H2] = words[H2 + 1] = 0;
  let at = 0;
  for (; at + 16 <= bytes.length; at += 16) {
    load(K1, bytes, at, false);
    load(K2, bytes, at + 8, false);
    mixFirst();
    stir(H1, H2, 27, 0x52dce729);
    mixSecond();
    stir(H2, H1, 31, 0x38495ab5);
  }
  load(K1, bytes, at, true);
  mixFirst();
  if (at + 8 < bytes.length) {
    load(K2, bytes, at + 8, true);
    mixSecond();
  }
  xor(H1, 0, bytes.length);
  xor(H2, 0, bytes.length);
  addToEachOther();
  avalanche(H1);
  avalanche(H2);
  addToEachOther();
  return words;
}
