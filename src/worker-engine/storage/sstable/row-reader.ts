/**
 * Decodes the rows and range tombstone markers of one partition. Each starts with flags, its clustering and its size,
 * so a reader can `peek` at where it lies, and then `take` it or `skip` it without looking at its cells.
 */
import { addLongs } from '../../../cql/long';
import { keyBytes, type PartitionKey } from '../../data/keys';
import {
  AT,
  type Bound,
  type Cell,
  type Clustering,
  type ColumnData,
  type Deletion,
  isEmptyRow,
  type Liveness,
  makeCell,
  makeLiveness,
  makeMarker,
  makeRow,
  type Marker,
  type MultiCell,
  NEVER,
  type Position,
  type Row,
  type RowCursor,
  type Timestamp,
  type Unfiltered,
} from '../../data/rows';
import type { Run } from '../../data/runs';
import type { Column } from '../../schema/model';
import type { ColumnSet, StoredColumn } from './column-set';
import type { Input } from './input';
import { type Layout, NO_SLOT } from './layout';
import * as Format from './row-format';

export class RowReader implements RowCursor {
  readonly input: Input;
  protected readonly layout: Layout;
  protected flags = 0;
  /** Of the marker that was peeked at. */
  private kind: Format.Kind | null = null;

  constructor(input: Input, layout: Layout) {
    this.input = input;
    this.layout = layout;
  }

  next(): Unfiltered | null {
    const flags = this.readFlags();
    if (flags & Format.END_OF_PARTITION) return null;
    if (flags & Format.IS_MARKER) return this.readMarker(this.readBound());
    return this.readRow(this.readRowClustering(), this.layout.regulars);
  }

  nextRun(columns: readonly Column[], most: number): Run | null {
    return this.layout.plainRows.read(this.input, columns, most, undefined);
  }

  /** Null at the end of the partition. Otherwise `take` or `skip` comes next. */
  peek(): Position | null {
    const flags = this.readFlags();
    if (flags & Format.END_OF_PARTITION) return null;
    return flags & Format.IS_MARKER ? this.readBound() : { clustering: this.readRowClustering(), side: AT };
  }

  take(peeked: Position): Unfiltered {
    return peeked.side === AT
      ? this.readRow(peeked.clustering, this.layout.regulars)
      : this.readMarker(peeked as Bound);
  }

  skip(): void {
    this.input.skip(this.input.size());
  }

  /** A partition starts with its key and its deletion. */
  readHead(key: PartitionKey): Deletion | null {
    if (this.input.shortSized() !== keyBytes(key)) throw this.input.damaged('a partition is not where Index.db says');
    return Format.readFullDeletion(this.input, this.layout.features);
  }

  /** Then, in a file with static columns, comes a static row, empty or not. */
  readStaticRow(): Row | null {
    const { statics } = this.layout;
    if (statics.all.length === 0) return null;
    this.readFlags();
    const row = this.readRow([], statics);
    return isEmptyRow(row) ? null : row;
  }

  protected readFlags(): number {
    this.flags = this.input.byte();
    // The end stays in place, so that a finished cursor stays finished.
    if (this.flags & Format.END_OF_PARTITION) this.input.skip(-1);
    else if (this.flags & Format.HAS_MORE_FLAGS) this.input.byte();
    return this.flags;
  }

  protected readRowClustering(): Clustering {
    const widths = this.layout.clusteringWidths;
    return Format.readClustering(this.input, widths.length, widths);
  }

  protected readBound(): Bound {
    this.kind = Format.readKind(this.input);
    if (this.kind.side === AT) throw this.input.damaged('a range tombstone has a row for its bound');
    return Format.readPosition(this.input, this.kind, this.layout.clusteringWidths) as Bound;
  }

  /** Reads the item's size and that of the item before it, and returns where the item ends. */
  protected readSizes(): number {
    const { input } = this;
    const size = input.size();
    const end = input.offset + size;
    input.vint();
    return end;
  }

  private expectEnd(end: number): void {
    if (this.input.offset !== end) throw this.input.damaged('a row is not as long as it says');
  }

  private readMarker(bound: Bound): Marker {
    const end = this.readSizes();
    const before = this.kind?.closes ? this.readDeletion() : null;
    const after = this.kind?.opens ? this.readDeletion() : null;
    this.expectEnd(end);
    return makeMarker(bound, before, after);
  }

  private readRow(clustering: Clustering, columns: ColumnSet): Row {
    const { flags, input } = this;
    const end = this.readSizes();
    const liveness = flags & Format.HAS_TIMESTAMP ? this.readLiveness() : null;
    const deletion = flags & Format.HAS_DELETION ? this.readDeletion() : null;
    const present = flags & Format.HAS_ALL_COLUMNS ? columns.all : columns.readSubset(input);
    const cells = new Array<ColumnData | undefined>(columns.slots);
    for (let n = 0; n < present.length; n++) {
      const column = present[n];
      const data = column.multiCell ? this.readMultiCell(column, liveness) : this.readCell(column, liveness);
      if (column.slot !== NO_SLOT) cells[column.slot] = data;
    }
    this.expectEnd(end);
    return makeRow(clustering, liveness, deletion, cells);
  }

  protected readLiveness(): Liveness {
    const timestamp = this.readTimestamp();
    if (!(this.flags & Format.HAS_TTL)) return makeLiveness(timestamp);
    return makeLiveness(timestamp, this.readTtl(), this.readDeletionTime());
  }

  protected readMultiCell(column: StoredColumn, row: Liveness | null): MultiCell {
    const { input } = this;
    const deletion = this.flags & Format.HAS_COLLECTION_DELETION ? this.readDeletion() : null;
    const cells: Cell[] = [];
    for (let left = input.count(input.size(), 2); left > 0; left--) cells.push(this.readCell(column, row));
    return { deletion, cells };
  }

  protected readCell(column: StoredColumn, row: Liveness | null): Cell {
    const { input } = this;
    const flags = input.byte();
    // Most cells were written with their row, and last for ever.
    if (flags === Format.CELL_HAS_ROW_TIMESTAMP && row !== null && !column.multiCell) {
      return makeCell(Format.readValue(input, column.width), row.timestamp, 0, NEVER, null);
    }
    if (row === null && flags & (Format.CELL_HAS_ROW_TIMESTAMP | Format.CELL_HAS_ROW_TTL)) {
      throw input.damaged('a cell takes its timestamp from a row that has none');
    }
    const timestamp = flags & Format.CELL_HAS_ROW_TIMESTAMP ? row!.timestamp : this.readTimestamp();
    let localDeletionTime = NEVER;
    let ttl = 0;
    if (flags & Format.CELL_HAS_ROW_TTL) {
      ({ localDeletionTime, ttl } = row!);
      if (ttl === 0) throw input.damaged('a cell takes its TTL from a row that has none');
    } else if (flags & (Format.CELL_DELETED | Format.CELL_EXPIRING)) {
      localDeletionTime = this.readDeletionTime();
      if (flags & Format.CELL_EXPIRING) ttl = this.readTtl();
    }
    const path = column.multiCell ? input.sized() : null;
    const value = flags & Format.CELL_EMPTY ? '' : Format.readValue(input, column.width);
    return makeCell(flags & Format.CELL_DELETED ? null : value, timestamp, ttl, localDeletionTime, path);
  }

  protected readDeletion(): Deletion | null {
    const timestamp = this.readTimestamp();
    const localDeletionTime = this.readDeletionTime();
    return timestamp === Format.LIVE_TIMESTAMP ? null : { timestamp, localDeletionTime };
  }

  private readTimestamp(): Timestamp {
    return addLongs(this.layout.minTimestamp, this.input.vint());
  }

  private readDeletionTime(): number {
    return (this.layout.minLocalDeletionTime + Number(this.input.vint())) >>> 0;
  }

  private readTtl(): number {
    return (this.layout.minTtl + Number(this.input.vint())) | 0;
  }
}
