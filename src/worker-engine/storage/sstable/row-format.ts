/** The pieces that Data.db and the row index are both made of. docs/sstables.md draws the whole. */
import type { Bytes } from '../../../cql/bytes';
import { AFTER, AT, BEFORE, type Clustering, type Deletion, type Position, type Unfiltered } from '../../data/rows';
import type { Features } from './descriptor';
import type { Input } from './input';
import type { Output } from './output';

// The first byte of a row or a marker.
export const END_OF_PARTITION = 0x01;
export const IS_MARKER = 0x02;
export const HAS_TIMESTAMP = 0x04;
export const HAS_TTL = 0x08;
export const HAS_DELETION = 0x10;
export const HAS_ALL_COLUMNS = 0x20;
export const HAS_COLLECTION_DELETION = 0x40;
export const HAS_MORE_FLAGS = 0x80;
// Its second byte, if it has one.
export const IS_STATIC = 0x01;

// The first byte of a cell.
export const CELL_DELETED = 0x01;
export const CELL_EXPIRING = 0x02;
export const CELL_EMPTY = 0x04;
export const CELL_HAS_ROW_TIMESTAMP = 0x08;
export const CELL_HAS_ROW_TTL = 0x10;

/** How "not deleted" is written where a deletion must stand. */
export const LIVE_TIMESTAMP = -(2n ** 63n);
const LIVE_DELETION_TIME = 0x7fffffff;
const LIVE_IN_ONE_BYTE = 0x80;

/** Cassandra's kinds of position, by their number in a file: our side, and whether a range ends or starts there. */
const KINDS = [
  { side: BEFORE, closes: true, opens: false },
  { side: BEFORE, closes: false, opens: true },
  { side: BEFORE, closes: true, opens: true },
  undefined,
  { side: AT, closes: false, opens: false },
  { side: AFTER, closes: true, opens: true },
  { side: AFTER, closes: true, opens: false },
  { side: AFTER, closes: false, opens: true },
] as const;
export type Kind = NonNullable<(typeof KINDS)[number]>;

export const VALUES_PER_HEADER = 32;
/** The width of a value that is written after its length. */
export const VARIABLE = -1;

export function writeValue(out: Output, value: Bytes, width: number): void {
  if (width === VARIABLE) out.vint(value.length);
  else if (value.length !== width) throw new Error(`A value of ${value.length} bytes cannot be stored in ${width}.`);
  out.bytes(value);
}

export const readValue = (input: Input, width: number): Bytes => input.bytes(width === VARIABLE ? input.size() : width);

/** Each run of 32 values follows a number with two bits for each of them: one for empty, one for null. */
export function writeClustering(out: Output, values: Clustering, widths: readonly number[]): void {
  for (let start = 0; start < values.length; start += VALUES_PER_HEADER) {
    const end = Math.min(values.length, start + VALUES_PER_HEADER);
    let empty: bigint | 0 = 0;
    for (let n = start; n < end; n++) if (values[n] === '') empty = BigInt(empty) | (1n << BigInt(2 * (n - start)));
    out.vint(empty);
    for (let n = start; n < end; n++) if (values[n] !== '') writeValue(out, values[n], widths[n]);
  }
}

/** Only compact tables, which CQL can no longer make, have null here. It is read as empty. */
export function readClustering(input: Input, count: number, widths: readonly number[]): Clustering {
  const values = new Array<Bytes>(count);
  for (let start = 0; start < count; start += VALUES_PER_HEADER) {
    const absent = input.vint();
    for (let n = start; n < count && n < start + VALUES_PER_HEADER; n++) {
      const present = absent === 0 || ((BigInt(absent) >> BigInt(2 * (n - start))) & 3n) === 0n;
      values[n] = present ? readValue(input, widths[n]) : '';
    }
  }
  return values;
}

/** A kind, then a count of values unless it is a row, then the values. */
export function writePosition(out: Output, item: Unfiltered, widths: readonly number[]): void {
  const closes = item.side !== AT && item.before !== null;
  const opens = item.side !== AT && item.after !== null;
  out.byte(KINDS.findIndex((kind) => kind?.side === item.side && kind.closes === closes && kind.opens === opens));
  if (item.side !== AT) out.int16(item.clustering.length);
  writeClustering(out, item.clustering, widths);
}

export function readKind(input: Input): Kind {
  const kind = KINDS[input.byte()];
  if (kind === undefined) throw input.damaged('a clustering bound is of no known kind');
  return kind;
}

export function readPosition(input: Input, kind: Kind, widths: readonly number[]): Position {
  const count = kind.side === AT ? widths.length : input.uint16();
  if (count > widths.length) throw input.damaged('a clustering bound has too many values');
  return { clustering: readClustering(input, count, widths), side: kind.side };
}

/** In full, not as a difference from the header's minimum: for partitions, and in the row index. */
export function writeFullDeletion(out: Output, deletion: Deletion | null): void {
  if (deletion === null) out.int32(LIVE_DELETION_TIME).int32(0x80000000).int32(0);
  else out.int32(deletion.localDeletionTime).int64(deletion.timestamp);
}

export function readFullDeletion(input: Input, features: Features): Deletion | null {
  if (features.since5) {
    if (input.byte() === LIVE_IN_ONE_BYTE) return null;
    input.skip(-1);
    return { timestamp: input.int64(), localDeletionTime: input.int32() >>> 0 };
  }
  const localDeletionTime = input.int32() >>> 0;
  if (localDeletionTime !== LIVE_DELETION_TIME) return { timestamp: input.int64(), localDeletionTime };
  input.skip(8);
  return null;
}
