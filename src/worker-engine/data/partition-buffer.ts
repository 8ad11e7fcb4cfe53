import type { PartitionKey } from './keys';
import { reconcile } from './merge';
import { laterDeletion, mergeRows } from './merge-rows';
import { addRangeTombstone } from './range-tombstones';
import type { RowAddress, RowSlab } from './row-slab';
import {
  AFTER,
  AT,
  BEFORE,
  type Clustering,
  type Cursor,
  type Deletion,
  type Marker,
  type Mutation,
  type Partition,
  type Position,
  type Row,
  type Unfiltered,
} from './rows';
import type { TableShape } from './shape';
import { type OpenedSlice, slicedCursor } from './slice-cursor';
import type { Slice } from './slices';
import { firstIndex, mergeSorted } from './sorted';
import type { RowSelection } from './source';

/** Up to this many strays, rows that came out of order, are put in place one by one; more are sorted and merged in. */
const FEW_ROWS = 16;
/** A sort cannot pause, so it is never left more than this. */
const MOST_WAITING = 4096;

interface Stretch {
  readonly from: number;
  /** Not included. */
  readonly to: number;
}

/** The indexes of the items strictly inside a slice. */
function indexesWithin(shape: TableShape, count: number, positionAt: (n: number) => Position, slice: Slice): Stretch {
  const { start, end } = slice;
  return {
    from:
      start.clustering.length === 0 && start.side === BEFORE
        ? 0
        : firstIndex(count, (n) => shape.compare(positionAt(n), start) > 0),
    to:
      end.clustering.length === 0 && end.side === AFTER
        ? count
        : firstIndex(count, (n) => shape.compare(positionAt(n), end) >= 0),
  };
}

function stretch<T>(itemAt: (n: number) => T, { from, to }: Stretch, reversed: boolean): Cursor<T> {
  return { next: (): T | null => (from >= to ? null : itemAt(reversed ? --to : from++)) };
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
 * One partition in memory, as a memtable holds it. Rows wait in the order of their arrival until someone reads or there
 * are many, so a plain insert compares nothing, and filling a partition backwards costs no more than filling it forwards. A
 * cursor is good until the partition has been written and then read again.
 */
export class PartitionBuffer {
  readonly key: PartitionKey;
  private readonly slab: RowSlab | undefined;
  private deletion: Deletion | null = null;
  private staticRow: Row | null = null;
  private rows: (Row | RowAddress)[] = [];
  /** How many of the first rows are known to be in order. The rest are waiting. */
  private ordered = 0;
  private markers: Marker[] | null = null;

  constructor(key: PartitionKey, slab?: RowSlab) {
    this.key = key;
    this.slab = slab;
  }

  apply(shape: TableShape, { deletion, staticRow, rows, ranges }: Omit<Mutation, 'tableId' | 'key'>): void {
    if (deletion) this.deletion = laterDeletion(this.deletion, deletion);
    if (staticRow) this.staticRow = this.staticRow ? mergeRows(shape, this.staticRow, staticRow) : staticRow;
    for (const range of ranges) addRangeTombstone(shape, (this.markers ??= []), range);
    for (const row of rows) this.addRow(shape, row);
  }

  addRow(shape: TableShape, row: Row | RowAddress): void {
    const { rows } = this;
    const last = rows.length - 1;
    if (last < 0) {
      // An array that grows takes room for 17, and many partitions have one row.
      this.rows = [row];
      this.ordered = 1;
    } else if (
      typeof row !== 'number' &&
      shape.compareClusterings(row.clustering, this.clusteringOf(rows[last])) === 0
    ) {
      // Additions to one collection are slow to merge, so they are not left to be merged all at once.
      rows[last] = mergeRows(shape, this.unpack(rows[last]), row);
    } else if (rows.push(row) - this.ordered === MOST_WAITING) this.settle(shape);
  }

  read(shape: TableShape, selection: RowSelection): Partition {
    if (this.ordered < this.rows.length) this.settle(shape);
    const { key, deletion, staticRow } = this;
    const rows = slicedCursor(selection, (slice) => this.open(shape, slice, selection.reversed));
    const partition = { key, deletion, staticRow, rows };
    return deletion || this.markers ? reconcile(shape, [partition], selection.reversed) : partition;
  }

  private clusteringOf(kept: Row | RowAddress): Clustering {
    return typeof kept === 'number' ? this.slab!.clusteringAt(kept) : kept.clustering;
  }

  private unpack(kept: Row | RowAddress): Row {
    return typeof kept === 'number' ? this.slab!.rowAt(kept) : kept;
  }

  private open(shape: TableShape, slice: Slice, reversed: boolean): OpenedSlice {
    const { rows: kept, markers } = this;
    const rowAt = (n: number): Row => this.unpack(kept[n]);
    const positionAt = (n: number): Position => ({ clustering: this.clusteringOf(kept[n]), side: AT });
    const rows = stretch(rowAt, indexesWithin(shape, kept.length, positionAt, slice), reversed);
    if (!markers) return { deletion: null, items: rows };
    const markerAt = (n: number): Marker => markers[n];
    const within = indexesWithin(shape, markers.length, markerAt, slice);
    const deletion = markers[(reversed ? within.to : within.from) - 1]?.after ?? null;
    return { deletion, items: interleave(shape, rows, stretch(markerAt, within, reversed), reversed) };
  }

  private settle(shape: TableShape): void {
    const strays = this.takeStrays(shape);
    if (strays.length > 0) this.place(shape, strays);
    this.ordered = this.rows.length;
  }

  /** Leaves the waiting rows that came in order, and takes out the others. */
  private takeStrays(shape: TableShape): Row[] {
    const { rows } = this;
    const strays: Row[] = [];
    let kept = this.ordered;
    let highest = this.clusteringOf(rows[kept - 1]);
    for (let at = kept; at < rows.length; at++) {
      const clustering = this.clusteringOf(rows[at]);
      if (shape.compareClusterings(clustering, highest) > 0) {
        rows[kept++] = rows[at];
        highest = clustering;
      } else strays.push(this.unpack(rows[at]));
    }
    rows.length = kept;
    return strays;
  }

  private place(shape: TableShape, strays: Row[]): void {
    const compare = (a: Row, b: Row): number => shape.compareClusterings(a.clustering, b.clustering);
    const join = (a: Row, b: Row): Row => mergeRows(shape, a, b);
    const distinct: Row[] = [];
    for (const row of strays.sort(compare)) {
      const last = distinct.length - 1;
      if (last >= 0 && compare(distinct[last], row) === 0) distinct[last] = join(distinct[last], row);
      else distinct.push(row);
    }
    const { rows } = this;
    if (distinct.length > FEW_ROWS) {
      const inOrder = rows.map((kept) => this.unpack(kept));
      this.rows = mergeSorted(inOrder, distinct, compare, join);
      return;
    }
    for (const row of distinct) {
      const at = firstIndex(
        rows.length,
        (n) => shape.compareClusterings(this.clusteringOf(rows[n]), row.clustering) >= 0,
      );
      const found = this.unpack(rows[at]);
      if (compare(found, row) === 0) rows[at] = join(found, row);
      else rows.splice(at, 0, row);
    }
  }
}
