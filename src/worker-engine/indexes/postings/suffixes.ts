/**
 * Sorted terms can only be searched by their start. But every substring is the start of a suffix, so to find "ill"
 * anywhere, sort all suffixes too:
 *
 *     hill  ill  l  ll          "ill%" among these finds ill, which leads back to hill.
 *
 * A suffix is kept as its offset into the terms' text, where a zero ends each term.
 */
import type { Bytes } from '../../../cql/bytes';
import { firstIndex } from '../../data/sorted';
import type { Pacer, Task } from '../../host/task';
import type { Numbers, Strings } from './packing';

/** Suffixes are ordered by this many bytes and no more, which keeps sorting linear whatever the text. */
const SORTED_BYTES = 24;
const SMALL_BUCKET = 24;

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

function listSuffixes({ text, starts, length }: Strings, isUtf8: boolean): Int32Array {
  const offsets = new Int32Array(text.length);
  let count = 0;
  for (let term = 0; term < length; term++) {
    for (let at = starts.at(term), end = starts.at(term + 1) - 1; at < end; at++) {
      if (!(isUtf8 && isContinuation(text[at]))) offsets[count++] = at;
    }
  }
  return offsets.subarray(0, count);
}

function insertionSort(text: Uint8Array, offsets: Int32Array, from: number, to: number, depth: number): void {
  for (let n = from + 1; n < to; n++) {
    const moved = offsets[n];
    let place = n;
    for (; place > from; place--) {
      const other = offsets[place - 1];
      let at = depth;
      while (at < SORTED_BYTES - 1 && text[other + at] === text[moved + at] && text[moved + at] !== 0) at++;
      if (text[other + at] <= text[moved + at]) break;
      offsets[place] = other;
    }
    offsets[place] = moved;
  }
}

/** A radix sort from the first byte on: deal a bucket out by one byte, then each new bucket by the next. */
class SuffixSorter {
  /** Buckets still to sort: from, to and depth of each. */
  readonly pending: number[];
  private readonly text: Uint8Array;
  private readonly offsets: Int32Array;
  private readonly dealt: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly places = new Int32Array(256);

  constructor(text: Uint8Array, offsets: Int32Array) {
    this.text = text;
    this.offsets = offsets;
    this.dealt = new Int32Array(offsets.length);
    this.bytes = new Uint8Array(offsets.length);
    this.pending = [0, offsets.length, 0];
  }

  /** Goes on until about so many suffixes have been dealt. */
  work(budget: number): void {
    const { pending } = this;
    while (budget > 0 && pending.length > 0) {
      const depth = pending.pop() as number;
      const to = pending.pop() as number;
      const from = pending.pop() as number;
      if (to - from <= SMALL_BUCKET) insertionSort(this.text, this.offsets, from, to, depth);
      else this.deal(from, to, depth);
      budget -= to - from;
    }
  }

  private deal(from: number, to: number, depth: number): void {
    const { text, offsets, dealt, bytes, places } = this;
    let lowest = 255;
    let highest = 0;
    for (let n = from; n < to; n++) {
      const byte = (bytes[n] = text[offsets[n] + depth]);
      places[byte]++;
      if (byte < lowest) lowest = byte;
      if (byte > highest) highest = byte;
    }
    for (let byte = lowest, start = from; byte <= highest; byte++) {
      const size = places[byte];
      if (size > 1 && byte !== 0 && depth + 1 < SORTED_BYTES) this.pending.push(start, start + size, depth + 1);
      places[byte] = start;
      start += size;
    }
    if (lowest < highest) {
      for (let n = from; n < to; n++) dealt[places[bytes[n]]++] = offsets[n];
      for (let n = from; n < to; n++) offsets[n] = dealt[n];
    }
    for (let byte = lowest; byte <= highest; byte++) places[byte] = 0;
  }
}

export function* sortSuffixes(terms: Strings, isUtf8: boolean, pacer: Pacer): Task<Int32Array> {
  const offsets = listSuffixes(terms, isUtf8);
  for (const sorter = new SuffixSorter(terms.text, offsets); sorter.pending.length > 0;) {
    sorter.work(100_000);
    if (pacer.overdue()) yield;
  }
  return offsets;
}

/** The part of a sought text that the order can answer for. If it is shorter, the terms found must be checked. */
export function sortedPart(sought: Bytes): Bytes {
  const zero = sought.indexOf('\0');
  return sought.slice(0, Math.min(SORTED_BYTES, zero < 0 ? sought.length : zero + 1));
}

/** The run of suffixes that start with `prefix`, which is a `sortedPart`. */
export function suffixesStartingWith(text: Uint8Array, suffixes: Numbers, prefix: Bytes): [number, number] {
  const compare = (index: number): number => {
    const offset = suffixes.at(index);
    for (let at = 0; at < prefix.length; at++) {
      const order = text[offset + at] - prefix.charCodeAt(at);
      if (order !== 0) return order;
    }
    return 0;
  };
  const from = firstIndex(suffixes.length, (n) => compare(n) >= 0);
  if (from === suffixes.length || compare(from) > 0) return [from, from];
  return [from, firstIndex(suffixes.length, (n) => compare(n) > 0)];
}
