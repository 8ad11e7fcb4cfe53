/**
 * A slice is a stretch of a partition's clustering axis, between two bounds. With clustering columns (day, hour):
 *
 *     day = 3                 from BEFORE (3)    to AFTER (3)
 *     day = 3 AND hour > 9    from AFTER (3, 9)  to AFTER (3)
 *     everything              from BEFORE ()     to AFTER ()
 *
 * Start and end are always in the table's clustering order, so on a descending column `> 9` is an end.
 */
import { AFTER, BEFORE, type Bound, type Clustering, type Position } from './rows';
import type { TableShape } from './shape';

export interface Slice {
  readonly start: Bound;
  readonly end: Bound;
}

export const before = (clustering: Clustering): Bound => ({ clustering, side: BEFORE });
export const after = (clustering: Clustering): Bound => ({ clustering, side: AFTER });

/** All rows that start with these values. */
export const sliceAround = (prefix: Clustering): Slice => ({ start: before(prefix), end: after(prefix) });

export const WHOLE_PARTITION: readonly Slice[] = [sliceAround([])];

export const isWholePartition = (slices: readonly Slice[]): boolean =>
  slices.length === 1 && slices[0].start.clustering.length === 0 && slices[0].end.clustering.length === 0;

const isEmptySlice = (shape: TableShape, slice: Slice): boolean => shape.compare(slice.start, slice.end) >= 0;

export const sliceContains = (shape: TableShape, slice: Slice, position: Position): boolean =>
  shape.compare(slice.start, position) <= 0 && shape.compare(position, slice.end) <= 0;

export const slicesIntersect = (shape: TableShape, a: Slice, b: Slice): boolean =>
  shape.compare(a.start, b.end) < 0 && shape.compare(b.start, a.end) < 0;

/** Sorts slices, drops the empty ones and joins those that overlap or touch. */
export function normalizeSlices(shape: TableShape, slices: readonly Slice[]): readonly Slice[] {
  if (slices.length === 1) return isEmptySlice(shape, slices[0]) ? [] : slices;
  const sorted = slices.filter((slice) => !isEmptySlice(shape, slice)).sort((a, b) => shape.compare(a.start, b.start));
  const joined: Slice[] = [];
  for (const slice of sorted) {
    const last = joined.at(-1);
    if (!last || shape.compare(last.end, slice.start) < 0) joined.push(slice);
    else if (shape.compare(last.end, slice.end) < 0) joined[joined.length - 1] = { start: last.start, end: slice.end };
  }
  return joined;
}

/** What is left of the slices for a reader who has got as far as `bound`, going forwards or backwards. */
export function slicesBeyond(shape: TableShape, slices: readonly Slice[], bound: Bound, reversed: boolean): Slice[] {
  if (reversed) {
    return slices
      .filter(({ start }) => shape.compare(start, bound) < 0)
      .map((slice) => (shape.compare(slice.end, bound) > 0 ? { start: slice.start, end: bound } : slice));
  }
  return slices
    .filter(({ end }) => shape.compare(end, bound) > 0)
    .map((slice) => (shape.compare(slice.start, bound) < 0 ? { start: bound, end: slice.end } : slice));
}
