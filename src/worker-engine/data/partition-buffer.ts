import type { PartitionKey } from './keys';
import { reconcile } from './merge';
import { laterDeletion, mergeRows } from './merge-rows';
import { addRangeTombstone } from './range-tombstones';
import {
  type Cursor,
  type Deletion,
  type Marker,
  type Mutation,
  type Partition,
  type Row,
  type Unfiltered,
} from './rows';
import type { TableShape } from './shape';
import { type OpenedSlice, slicedCursor } from './slice-cursor';
import type { Slice } from './slices';
import { firstIndex, mergeSorted } from './sorted';
import type { RowSelection } from './source';

/** Up to this many stray rows are put in place one by one; more are sorted and merged in. */
const FEW_ROWS = 16;
/** A sort cannot pause, so it is never left more than this. */
const MOST_STRAYS = 4096;

/** The indexes of the items strictly inside a slice; `to` is not included. */
function indexesWithin(
  shape: TableShape,
  items: readonly Unfiltered[],
  { start, end }: Slice,
): { from: number; to: number } {
  return {
    from: firstIndex(items.length, (n) => shape.compare(items[n], start) > 0),
    to: firstIndex(items.length, (n) => shape.compare(items[n], end) >= 0),
  };
}

function stretch<T>(items: readonly T[], { from, to }: { from: number; to: number }, reversed: boolean): Cursor<T> {
  return { next: (): T | null => (from >= to ? null : items[reversed ? --to : from++]) };
}

function interleave(
  shape: TableShape,
  rows: Cursor<Row>,
  markers: Cursor<Marker>,
  reversed: boolean,
): Cursor<Unfiltered> {
  let row = rows.next();
  let marker = markers.next();
  return {
    next(): Unfiltered | null {
      const item = row && (!marker || shape.compare(row, marker) < 0 !== reversed) ? row : marker;
      if (item === row) row = rows.next();
      else marker = markers.next();
      return item;
    },
  };
}

/**
 * One partition in memory, as a memtable holds it. Rows that arrive out of order wait as strays until
 * someone reads or there are many, so filling a partition backwards costs no more than filling it forwards. A cursor is good until the
 * partition has been written and then read again.
 */
export class PartitionBuffer {
  readonly key: PartitionKey;
  private deletion: Deletion | null = null;
  private staticRow: Row | null = null;
  private rows: Row[] = [];
  private strays: Row[] | null = null;
  private markers: Marker[] | null = null;

  constructor(key: PartitionKey) {
    this.key = key;
  }

  apply(shape: TableShape, { deletion, staticRow, rows, ranges }: Omit<Mutation, 'tableId' | 'key'>): void {
    if (deletion) this.deletion = laterDeletion(this.deletion, deletion);
    if (staticRow) this.staticRow = this.staticRow ? mergeRows(shape, this.staticRow, staticRow) : staticRow;
    for (const range of ranges) addRangeTombstone(shape, (this.markers ??= []), range);
    for (const row of rows) {
      const last = this.rows.length - 1;
      const order = last < 0 ? 1 : shape.compareClusterings(row.clustering, this.rows[last].clustering);
      if (last < 0) this.rows = [row];
      else if (order > 0) this.rows.push(row);
      else if (order === 0) this.rows[last] = mergeRows(shape, this.rows[last], row);
      else if ((this.strays ??= []).push(row) === MOST_STRAYS) this.settle(shape, this.strays);
    }
  }

  read(shape: TableShape, selection: RowSelection): Partition {
    if (this.strays) this.settle(shape, this.strays);
    const { key, deletion, staticRow } = this;
    const rows = slicedCursor(selection, (slice) => this.open(shape, slice, selection.reversed));
    const partition = { key, deletion, staticRow, rows };
    return deletion || this.markers ? reconcile(shape, [partition], selection.reversed) : partition;
  }

  private open(shape: TableShape, slice: Slice, reversed: boolean): OpenedSlice {
    const rows = stretch(this.rows, indexesWithin(shape, this.rows, slice), reversed);
    if (!this.markers) return { deletion: null, items: rows };
    const within = indexesWithin(shape, this.markers, slice);
    const deletion = this.markers[(reversed ? within.to : within.from) - 1]?.after ?? null;
    return { deletion, items: interleave(shape, rows, stretch(this.markers, within, reversed), reversed) };
  }

  private settle(shape: TableShape, strays: Row[]): void {
    const compare = (a: Row, b: Row): number => shape.compareClusterings(a.clustering, b.clustering);
    const join = (a: Row, b: Row): Row => mergeRows(shape, a, b);
    this.strays = null;
    if (strays.length <= FEW_ROWS) {
      for (const row of strays) {
        const at = firstIndex(this.rows.length, (n) => compare(this.rows[n], row) >= 0);
        if (compare(this.rows[at], row) === 0) this.rows[at] = join(this.rows[at], row);
        else this.rows.splice(at, 0, row);
      }
      return;
    }
    const distinct: Row[] = [];
    for (const row of strays.sort(compare)) {
      const last = distinct.length - 1;
      if (last >= 0 && compare(distinct[last], row) === 0) distinct[last] = join(distinct[last], row);
      else distinct.push(row);
    }
    this.rows = mergeSorted(this.rows, distinct, compare, join);
  }
}
