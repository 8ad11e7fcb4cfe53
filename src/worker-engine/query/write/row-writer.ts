import { type Bytes, fromInt64 } from '../../../cql/bytes';
import { addLongs, type Long, longAt, subtractLongs } from '../../../cql/long';
import { liveRow } from '../../data/live';
import { mergeRows } from '../../data/merge-rows';
import {
  type Cell,
  type Clustering,
  type ColumnData,
  type Deletion,
  type Liveness,
  makeCell,
  makeRow,
  type MultiCell,
  type Row,
} from '../../data/rows';
import { shapeOf } from '../../data/shape';
import type { Column, Table } from '../../schema/model';

type Cells = (ColumnData | undefined)[];

function rowWith(slot: number, data: ColumnData | undefined): Row {
  const cells: Cells = [];
  cells[slot] = data;
  return makeRow([], null, null, cells);
}

/** Gathers the cells that one statement writes to one row. */
export class RowWriter {
  private readonly cells: Cells;
  private isEmpty = true;
  private readonly table: Table;
  private readonly stamp: Liveness;
  private readonly nowSeconds: number;
  private readonly stored: Row | null;

  /** `stored` is the row as it was, if the statement had to read it. */
  constructor(table: Table, stamp: Liveness, nowSeconds: number, stored: Row | null) {
    // Sized exactly, since the memtable keeps it, and an array that grows takes room for 17.
    this.cells = new Array<ColumnData | undefined>(shapeOf(table).slots.length);
    this.table = table;
    this.stamp = stamp;
    this.nowSeconds = nowSeconds;
    this.stored = stored;
  }

  /** A null value makes a tombstone. */
  cell(value: Bytes | null, path: Bytes | null): Cell {
    const { timestamp, ttl, localDeletionTime } = this.stamp;
    if (value === null) return makeCell(null, timestamp, 0, this.nowSeconds, path);
    return makeCell(value, timestamp, ttl, localDeletionTime, path);
  }

  set(column: Column, value: Bytes | null): void {
    this.put(column, this.cell(value, null));
  }

  /** `cells` are in path order. */
  addElements(column: Column, cells: readonly Cell[]): void {
    if (cells.length > 0) this.put(column, { deletion: null, cells });
  }

  /** The old elements are not read. A tombstone one microsecond older than the new ones hides them. */
  replaceElements(column: Column, cells: readonly Cell[]): void {
    const timestamp = subtractLongs(this.stamp.timestamp, 1);
    this.put(column, { deletion: { timestamp, localDeletionTime: this.nowSeconds }, cells });
  }

  deleteElements(column: Column): void {
    const deletion: Deletion = { timestamp: this.stamp.timestamp, localDeletionTime: this.nowSeconds };
    this.put(column, { deletion, cells: [] });
  }

  increment(column: Column, amount: Long): void {
    const earlier = (this.cells[column.position] as Cell | undefined)?.value;
    this.isEmpty = false;
    this.cells[column.position] = this.cell(fromInt64(earlier ? addLongs(longAt(earlier), amount) : amount), null);
  }

  /** The live elements, with what this statement has done to them so far. */
  currentElements({ position }: Column): readonly Cell[] {
    const merged = this.merge(position, this.stored?.cells[position], this.cells[position]);
    return (liveRow(merged, this.nowSeconds)?.cells[position] as MultiCell | undefined)?.cells ?? [];
  }

  /** Null when there is nothing to write. */
  finish(clustering: Clustering, liveness: Liveness | null): Row | null {
    return liveness || !this.isEmpty ? makeRow(clustering, liveness, null, this.cells) : null;
  }

  private put({ position }: Column, data: ColumnData): void {
    const earlier = this.cells[position];
    this.isEmpty = false;
    this.cells[position] = earlier ? this.merge(position, earlier, data).cells[position] : data;
  }

  private merge(slot: number, a: ColumnData | undefined, b: ColumnData | undefined): Row {
    return mergeRows(shapeOf(this.table), rowWith(slot, a), rowWith(slot, b));
  }
}
