/** Encodes rows and range tombstone markers: the reverse of row-reader.ts. */
import { subtractLongs } from '../../../cql/long';
import type { Cell, Deletion, Liveness, Marker, MultiCell, Row, Timestamp } from '../../data/rows';
import type { ColumnSet, StoredColumn } from './column-set';
import type { Layout } from './layout';
import { Output, vintSize } from './output';
import * as Format from './row-format';

/** The deletion time of a collection that is not deleted: Java's largest long, cut to 32 bits. */
const LIVE_COLLECTION_TIME = -1;

export class RowWriter {
  private readonly out: Output;
  private readonly layout: Layout;
  /** An item's size comes before it, so it is put together here first. */
  private readonly body = new Output();

  constructor(out: Output, layout: Layout) {
    this.out = out;
    this.layout = layout;
  }

  writeStaticRow(row: Row): void {
    const flags = this.encodeRow(row, this.layout.statics);
    this.out.byte(flags | Format.HAS_MORE_FLAGS).byte(Format.IS_STATIC);
    this.writeBody(0);
  }

  writeRow(row: Row, previousSize: number): void {
    this.out.byte(this.encodeRow(row, this.layout.regulars));
    Format.writeClustering(this.out, row.clustering, this.layout.clusteringWidths);
    this.writeBody(previousSize);
  }

  writeMarker(marker: Marker, previousSize: number): void {
    this.out.byte(Format.IS_MARKER);
    Format.writePosition(this.out, marker, this.layout.clusteringWidths);
    if (marker.before) this.encodeDeletion(marker.before);
    if (marker.after) this.encodeDeletion(marker.after);
    this.writeBody(previousSize);
  }

  private writeBody(previousSize: number): void {
    const { out, body } = this;
    out.vint(body.length + vintSize(previousSize)).vint(previousSize);
    out.take(body);
  }

  /** Returns the row's flags. */
  private encodeRow({ liveness, deletion, cells }: Row, columns: ColumnSet): number {
    const { all } = columns;
    let flags = 0;
    if (liveness) {
      flags |= Format.HAS_TIMESTAMP;
      this.encodeTimestamp(liveness.timestamp);
      if (liveness.ttl !== 0) {
        flags |= Format.HAS_TTL;
        this.body.vint(liveness.ttl - this.layout.minTtl);
        this.encodeDeletionTime(liveness.localDeletionTime);
      }
    }
    if (deletion) {
      flags |= Format.HAS_DELETION;
      this.encodeDeletion(deletion);
    }
    const present: number[] = [];
    for (let place = 0; place < all.length; place++) {
      const data = cells[all[place].slot];
      if (data === undefined) continue;
      present.push(place);
      if (all[place].multiCell && (data as MultiCell).deletion) flags |= Format.HAS_COLLECTION_DELETION;
    }
    if (present.length === all.length) flags |= Format.HAS_ALL_COLUMNS;
    else columns.writeSubset(this.body, present);

    for (const place of present) {
      const column = all[place];
      if (!column.multiCell) {
        this.encodeCell(cells[column.slot] as Cell, column, liveness);
        continue;
      }
      const data = cells[column.slot] as MultiCell;
      if (flags & Format.HAS_COLLECTION_DELETION) this.encodeDeletion(data.deletion);
      this.body.vint(data.cells.length);
      for (const cell of data.cells) this.encodeCell(cell, column, liveness);
    }
    return flags;
  }

  private encodeCell(cell: Cell, column: StoredColumn, row: Liveness | null): void {
    const { body } = this;
    const { value, ttl, localDeletionTime } = cell;
    const expiring = value !== null && ttl !== 0;
    let flags = value === null ? Format.CELL_DELETED : expiring ? Format.CELL_EXPIRING : 0;
    if (!value) flags |= Format.CELL_EMPTY;
    if (cell.timestamp === row?.timestamp) flags |= Format.CELL_HAS_ROW_TIMESTAMP;
    if (expiring && ttl === row?.ttl && localDeletionTime === row.localDeletionTime) flags |= Format.CELL_HAS_ROW_TTL;
    body.byte(flags);

    if (!(flags & Format.CELL_HAS_ROW_TIMESTAMP)) this.encodeTimestamp(cell.timestamp);
    if (!(flags & Format.CELL_HAS_ROW_TTL)) {
      if (value === null || expiring) this.encodeDeletionTime(localDeletionTime);
      if (expiring) body.vint(ttl - this.layout.minTtl);
    }
    if (cell.path !== null) body.sized(cell.path);
    if (value) Format.writeValue(body, value, column.width);
  }

  private encodeDeletion(deletion: Deletion | null): void {
    this.encodeTimestamp(deletion?.timestamp ?? Format.LIVE_TIMESTAMP);
    this.encodeDeletionTime(deletion?.localDeletionTime ?? LIVE_COLLECTION_TIME);
  }

  private encodeTimestamp(timestamp: Timestamp): void {
    this.body.vint(subtractLongs(timestamp, this.layout.minTimestamp));
  }

  private encodeDeletionTime(seconds: number): void {
    this.body.vint((seconds - this.layout.minLocalDeletionTime) | 0);
  }
}
