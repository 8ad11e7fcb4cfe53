/**
 * Within a block, the only way to a row is over all the rows before it. A point read spends most of its time here, so
 * this works straight on the bytes in hand and builds nothing. Whatever is unusual, it leaves to the row reader.
 */
import type { Bytes } from '../../../cql/bytes';
import { comparatorFor, signBitOf } from '../../../cql/types/compare';
import type { Column } from '../../schema/model';
import type { Input } from './input';
import { END_OF_PARTITION, HAS_MORE_FLAGS, IS_MARKER, VALUES_PER_HEADER, VARIABLE } from './row-format';

const NOT_A_PLAIN_ROW = END_OF_PARTITION | IS_MARKER | HAS_MORE_FLAGS;
/** A vint below the first is one byte long, and one below the second is two. */
const [TWO_BYTES, THREE_BYTES] = [0x80, 0xc0];

/** Steps over rows for as long as their first clustering value alone puts them before `wanted`. Returns how many. */
export type RowSkipper = (input: Input, wanted: Bytes) => number;

type CompareInPlace = (text: Bytes, at: number, length: number, wanted: Bytes) => number;

function inPlaceComparator({ type }: Column): CompareInPlace {
  const compare = comparatorFor(type);
  const signBit = signBitOf(type);
  if (signBit === null) return (text, at, length, wanted) => compare(text.substring(at, at + length), wanted);
  return (text, at, length, wanted) => {
    for (let n = 0, flip = signBit; n < length && n < wanted.length; n++, flip = 0) {
      const difference = (text.charCodeAt(at + n) ^ flip) - (wanted.charCodeAt(n) ^ flip);
      if (difference !== 0) return difference;
    }
    return length - wanted.length;
  };
}

export function rowSkipper(first: Column | undefined, widths: readonly number[]): RowSkipper {
  if (!first || widths.length === 0 || widths.length > VALUES_PER_HEADER) return () => 0;
  const compare = inPlaceComparator(first);
  const direction = first.descending ? -1 : 1;
  // The rest of a row comes after its size, just as a value of no fixed width does.
  const parts = [...widths, VARIABLE];

  /** Where the row at `start` ends; -1 unless it is plain, wholly in hand, and before `wanted`. */
  function endOfEarlierRow(text: Bytes, start: number, wanted: Bytes): number {
    if (start + 2 > text.length || text.charCodeAt(start) & NOT_A_PLAIN_ROW || text.charCodeAt(start + 1)) return -1;
    let at = start + 2;
    for (let part = 0; part < parts.length; part++) {
      let length = parts[part];
      if (length === VARIABLE) {
        if (at + 2 > text.length) return -1;
        length = text.charCodeAt(at++);
        if (length >= THREE_BYTES) return -1;
        if (length >= TWO_BYTES) length = ((length - TWO_BYTES) << 8) | text.charCodeAt(at++);
      }
      if (at + length > text.length || (part === 0 && direction * compare(text, at, length, wanted) >= 0)) return -1;
      at += length;
    }
    return at;
  }

  return (input, wanted) => {
    const { text, at: from } = input;
    for (let at = from, skipped = 0; ; skipped++) {
      const end = endOfEarlierRow(text, at, wanted);
      if (end < 0) {
        input.skip(at - from);
        return skipped;
      }
      at = end;
    }
  };
}
