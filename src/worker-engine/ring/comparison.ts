/**
 * Merges the replicas' versions of one partition, and notes what each of them lacks. It works as the rows are read,
 * so a read with a LIMIT compares, and repairs, only as far as it went.
 *
 * Cassandra's replicas send a hash of their answer, and the data follows if the hashes differ. Here the answers are
 * at hand, so they are compared directly, to the same effect.
 */
import { reconcile } from '../data/merge';
import { sameDeletion } from '../data/merge-rows';
import {
  type Bound,
  type Cell,
  type ColumnData,
  type Deletion,
  isEmptyRow,
  isMultiCellData,
  isRow,
  type Liveness,
  makeRow,
  type Marker,
  type MultiCell,
  type Mutation,
  NOTHING_YET,
  type Partition,
  type RangeTombstone,
  type Row,
  type Unfiltered,
} from '../data/rows';
import type { TableShape } from '../data/shape';
import { after, before } from '../data/slices';
import { purgePartition } from '../storage/compaction/purge';
import { gcBeforeOf } from '../storage/compaction/snapshot';

/** A replica leaves out of its answer the tombstones that it may purge, whether or not a compaction has run. */
export function withoutPurgeable(shape: TableShape, partition: Partition, nowSeconds: number): Partition {
  const rules = { nowSeconds, gcBefore: gcBeforeOf(shape, nowSeconds), oldestElsewhere: () => Infinity };
  return purgePartition(partition, rules, { purged: 0, keptForGrace: 0, keptForOverlap: 0 });
}

const sameStamp = (a: Liveness, b: Liveness | null | undefined): boolean =>
  a.timestamp === b?.timestamp && a.localDeletionTime === b.localDeletionTime && a.ttl === b.ttl;

const sameCell = (a: Cell, b: Cell | undefined): boolean => sameStamp(a, b) && a.value === b?.value;

const unlessHeld = (merged: Deletion | null, held: Deletion | null = null): Deletion | null =>
  sameDeletion(merged, held) ? null : merged;

function missingData(merged: ColumnData, held: ColumnData | undefined): ColumnData | undefined {
  if (!held) return merged;
  if (!isMultiCellData(merged)) return sameCell(merged, held as Cell) ? undefined : merged;
  const byPath = new Map((held as MultiCell).cells.map((cell) => [cell.path, cell]));
  const cells = merged.cells.filter((cell) => !sameCell(cell, byPath.get(cell.path)));
  const deletion = unlessHeld(merged.deletion, (held as MultiCell).deletion);
  return deletion || cells.length > 0 ? { deletion, cells } : undefined;
}

function missingPart(merged: Row, held: Row | null): Row | null {
  if (merged === held) return null;
  const liveness = merged.liveness && (sameStamp(merged.liveness, held?.liveness) ? null : merged.liveness);
  const cells = merged.cells.map((data, slot) => data && missingData(data, held?.cells[slot]));
  const missing = makeRow(merged.clustering, liveness, unlessHeld(merged.deletion, held?.deletion), cells);
  return isEmptyRow(missing) ? null : missing;
}

/** One replica's answer as the merge goes through it, and what it turns out to lack. */
interface Version {
  /** The item that the merge took last. */
  head: Unfiltered | null;
  /** The last two markers that the merge took. */
  markers: readonly Marker[];
  readonly deletion: Deletion | null;
  readonly staticRow: Row | null;
  readonly rows: Row[];
  readonly ranges: RangeTombstone[];
}

export class Comparison {
  readonly merged: Partition;
  private readonly shape: TableShape;
  private readonly reversed: boolean;
  private readonly versions: readonly Version[];
  /** The marker at which the range tombstone now in force began, and the last row under it. */
  private opening: Marker | null = null;
  private lastRow: Row | null = null;

  constructor(shape: TableShape, answers: readonly Partition[], reversed: boolean) {
    this.shape = shape;
    this.reversed = reversed;
    const watched = answers.map((answer, at) => ({ ...answer, rows: { next: () => this.take(answer, at) } }));
    const { key, deletion, staticRow, rows } = reconcile(shape, watched, reversed);
    this.merged = { key, deletion, staticRow, rows: { next: () => this.compare(rows.next()) } };
    this.versions = answers.map((answer) => ({
      head: null,
      markers: [],
      deletion: unlessHeld(deletion, answer.deletion),
      staticRow: staticRow && missingPart(staticRow, answer.staticRow),
      rows: [],
      ranges: [],
    }));
  }

  /** For each replica, what would bring it up to date as far as the rows have been read, or null. */
  finish(): (Mutation | null)[] {
    if (this.lastRow) this.closeRange((this.reversed ? before : after)(this.lastRow.clustering));
    const address = { tableId: this.shape.table.id, key: this.merged.key };
    return this.versions.map(({ deletion, staticRow, rows, ranges }) =>
      deletion || staticRow || rows.length + ranges.length > 0
        ? { ...address, deletion, staticRow, rows, ranges }
        : null,
    );
  }

  private take(answer: Partition, at: number): Unfiltered | null {
    const version = this.versions[at];
    const item = answer.rows.next();
    if (item && isRow(item) && isEmptyRow(item)) return NOTHING_YET;
    if (item && !isRow(item)) version.markers = [...version.markers.slice(-1), item];
    return (version.head = item);
  }

  private compare(item: Unfiltered | null): Unfiltered | null {
    if (item === null || item === NOTHING_YET) return item;
    if (!isRow(item)) {
      this.closeRange(item);
      this.opening = this.ahead(item) && item;
      return item;
    }
    if (this.opening) this.lastRow = item;
    for (const { head, rows } of this.versions) {
      const missing = missingPart(item, head && isRow(head) && this.shape.compare(head, item) === 0 ? head : null);
      if (missing) rows.push(missing);
    }
    return item;
  }

  private ahead(marker: Marker): Deletion | null {
    return this.reversed ? marker.before : marker.after;
  }

  /** A replica has the range tombstone if its own last marker before the end opened just that. */
  private closeRange(closing: Bound): void {
    const { opening, shape, reversed } = this;
    const deletion = opening && this.ahead(opening);
    this.opening = this.lastRow = null;
    if (!opening || !deletion) return;
    const [start, end] = reversed ? [closing, opening] : [opening, closing];
    for (const { markers, ranges } of this.versions) {
      const own = markers.findLast((marker) => shape.compare(marker, closing) * (reversed ? -1 : 1) < 0);
      const isHeld = own && shape.compare(own, opening) === 0 && sameDeletion(this.ahead(own), deletion);
      if (!isHeld) ranges.push({ start, end, deletion });
    }
  }
}
