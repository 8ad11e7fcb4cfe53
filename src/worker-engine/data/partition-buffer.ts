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

/** Up to this many stray rows are put in place one by one; more are sorted and merged in. */
const FEW_ROWS = 16;
/** A sort cannot pause, so it is never left more than this. */
const MOST_STRAYS = 4096;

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
 * One partition in memory, as a memtable holds it. Rows that arrive out of order wait as strays until someone reads or
 * there are many, so filling a partition backwards costs no more than filling it forwards. A cursor is good until the
 * partition has been written and then read again.
 */
export class PartitionBuffer {
  readonly key: PartitionKey;
  private readonly slab: RowSlab | undefined;
  private deletion: Deletion | null = null;
  private staticRow: Row | null = null;
  private rows: (Row | RowAddress)[] = [];
  private strays: Row[] | null = null;
  private markers: Marker[] | null = null;

  constructor(key: PartitionKey, slab?: RowSlab) {
    this.key = key;
    this.slab = slab;
  }

  apply(shape: TableShape, { deletion, staticRow, rows, ranges }: Omit<Mutation, 'tableId' | 'key'>): void {
    if (deletion) this.deletion = laterDeletion(this.deletion, deletion);
    if (staticRow) this.staticRow = this.staticRow ? mergeRows(shape, this.staticRow, staticRow) : staticRow;
    for (const range of ranges) addRangeTombstone(shape, (this.markers ??= []), range);
    for (const row of rows) this.addRow(shape, row.clustering, row);
  }

  addRow(shape: TableShape, clustering: Clustering, row: Row | RowAddress): void {
    const { rows } = this;
    if (rows.length === 0) {
      // An array that grows takes room for 17, and many partitions have one row.
      this.rows = [row];
      return;
    }
    const order = shape.compareClusterings(clustering, this.clusteringOf(rows[rows.length - 1]));
    if (order > 0) rows.push(row);
    else this.addEarlierRow(shape, this.unpack(row), order === 0);
  }

  read(shape: TableShape, selection: RowSelection): Partition {
    if (this.strays) this.settle(shape, this.strays);
    const { key, deletion, staticRow } = this;
    const rows = slicedCursor(selection, (slice) => this.open(shape, slice, selection.reversed));
    const partition = { key, deletion, staticRow, rows };
    return deletion || this.markers ? reconcile(shape, [partition], selection.reversed) : partition;
  }

  private addEarlierRow(shape: TableShape, row: Row, isLast: boolean): void {
    const last = this.rows.length - 1;
    if (isLast) this.rows[last] = mergeRows(shape, this.unpack(this.rows[last]), row);
    else if ((this.strays ??= []).push(row) === MOST_STRAYS) this.settle(shape, this.strays);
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

  private settle(shape: TableShape, strays: Row[]): void {
    const compare = (a: Row, b: Row): number => shape.compareClusterings(a.clustering, b.clustering);
    const join = (a: Row, b: Row): Row => mergeRows(shape, a, b);
    this.strays = null;
    if (strays.length <= FEW_ROWS) {
      for (const row of strays) {
        const at = firstIndex(
          this.rows.length,
          (n) => shape.compareClusterings(this.clusteringOf(this.rows[n]), row.clustering) >= 0,
        );
        const found = this.unpack(this.rows[at]);
        if (compare(found, row) === 0) this.rows[at] = join(found, row);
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
    const inOrder = this.rows.map((kept) => this.unpack(kept));
    this.rows = mergeSorted(inOrder, distinct, compare, join);
  }
}
