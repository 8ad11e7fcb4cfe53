/**
 * A bloom filter answers "is this key in the file?" with "no" or "maybe". Each key sets a few bits, chosen by its
 * hash; if any of a key's bits is clear, it was never added, and the file is skipped without reading its index.
 */
import type { Bytes } from '../../../cql/bytes';
import { murmur3 } from '../../data/murmur3';
import { DamagedFile } from './damage';
import type { Features } from './descriptor';

const HEADER_BYTES = 8;
const SPARE_BITS = 20;
const MAX_BITS_PER_KEY = 20;
const MAX_HASHES = 64;

/** The chance of a false "maybe", to the three digits that Cassandra goes by. */
const falsePositiveChance = (bitsPerKey: number, hashes: number): number =>
  Number(((1 - Math.exp(-hashes / bitsPerKey)) ** hashes).toPrecision(3));

/** The fewest bits a key, and then the fewest hashes, that keep to the chance. */
function filterSize(chance: number): { bitsPerKey: number; hashes: number } {
  if (chance >= falsePositiveChance(2, 1)) return { bitsPerKey: 1, hashes: 2 };
  for (let bitsPerKey = 2; bitsPerKey <= MAX_BITS_PER_KEY; bitsPerKey++) {
    for (let hashes = 1; hashes <= bitsPerKey; hashes++) {
      if (falsePositiveChance(bitsPerKey, hashes) <= chance) return { bitsPerKey, hashes };
    }
  }
  return { bitsPerKey: MAX_BITS_PER_KEY, hashes: Math.round(MAX_BITS_PER_KEY * Math.LN2) };
}

/** The size of a signed 64-bit number, modulo `modulus`, 16 bits at a time so that doubles stay exact. */
function absoluteModulo(signedHigh: number, signedLow: number, modulus: number): number {
  const low = signedHigh < 0 ? -signedLow : signedLow;
  const high = (signedHigh < 0 ? ~signedHigh + (signedLow === 0 ? 1 : 0) : signedHigh) >>> 0;
  const upper = (high % modulus) * 0x10000 + (low >>> 16);
  const lower = (upper - Math.floor(upper / modulus) * modulus) * 0x10000 + (low & 0xffff);
  return lower - Math.floor(lower / modulus) * modulus;
}

export class BloomFilter {
  /** All of Filter.db: the number of hashes, the number of 64-bit words, and the bits. */
  readonly bytes: Uint8Array;
  readonly hashes: number;
  readonly bits: number;
  /** Cassandra 3 wrote each word big-endian. */
  private readonly byteFlip: number;

  constructor(bytes: Uint8Array, hashes: number, bigEndianWords: boolean) {
    this.bytes = bytes;
    this.hashes = hashes;
    this.bits = 8 * (bytes.length - HEADER_BYTES);
    this.byteFlip = bigEndianWords ? 7 : 0;
  }

  add(key: Bytes): void {
    this.visit(key, true);
  }

  mayContain(key: Bytes): boolean {
    return this.visit(key, false);
  }

  /** A key's bits are h2, h2 + h1, h2 + 2 h1 ..., where h1 and h2 are the halves of its 128-bit hash. */
  private visit(key: Bytes, set: boolean): boolean {
    const hash = murmur3(key);
    let high = hash[2];
    let low = hash[3];
    for (let n = 0; n < this.hashes; n++) {
      const bit = absoluteModulo(high, low, this.bits);
      const at = HEADER_BYTES + ((bit >>> 3) ^ this.byteFlip);
      if (set) this.bytes[at] |= 1 << (bit & 7);
      else if ((this.bytes[at] & (1 << (bit & 7))) === 0) return false;
      const sum = (low >>> 0) + (hash[1] >>> 0);
      high = (high + hash[0] + (sum > 0xffffffff ? 1 : 0)) | 0;
      low = sum | 0;
    }
    return true;
  }
}

export function emptyFilter(keys: number, chance: number): BloomFilter {
  const { bitsPerKey, hashes } = filterSize(chance);
  const words = Math.ceil((keys * bitsPerKey + SPARE_BITS) / 64);
  const bytes = new Uint8Array(HEADER_BYTES + 8 * words);
  const view = new DataView(bytes.buffer);
  view.setInt32(0, hashes);
  view.setInt32(4, words);
  return new BloomFilter(bytes, hashes, false);
}

export function readFilter(bytes: Uint8Array, name: string, features: Features): BloomFilter {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const hashes = bytes.length > HEADER_BYTES ? view.getInt32(0) : 0;
  if (hashes < 1 || hashes > MAX_HASHES || HEADER_BYTES + 8 * view.getInt32(4) !== bytes.length) {
    throw new DamagedFile(name, 'its header does not match its size');
  }
  return new BloomFilter(bytes, hashes, !features.since4);
}
