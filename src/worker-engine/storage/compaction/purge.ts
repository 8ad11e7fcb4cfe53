/**
 * A tombstone cannot be dropped as soon as it has been merged with what it hides. It must stay:
 *
 * - for `gc_grace_seconds`, so that a replica that missed the delete can still learn of it;
 * - while a memtable, or a file outside this compaction, may hold older data under the same key.
 *
 * An expired cell is a tombstone too, as of the second at which it was written, and loses its value here.
 */
import {
  type Cell,
  type ColumnData,
  type Deletion,
  emptyRow,
  isEmptyRow,
  isLive,
  isLiveCell,
  isMultiCellData,
  isRow,
  makeCell,
  makeMarker,
  makeRow,
  type Partition,
  type Row,
  type Timestamp,
  type Unfiltered,
} from '../../data/rows';
import type { PurgeCounts } from '../../trace/storage-events';

export interface PurgeRules {
  readonly nowSeconds: number;
  readonly gcBefore: number;
  /** The oldest timestamp that sources outside the compaction may hold for this key, or Infinity. */
  oldestElsewhere(key: Partition['key']): Timestamp;
}

/** Why a tombstone stays, or that it may go. */
export function fateOf(tombstone: Deletion, gcBefore: number, oldestElsewhere: () => Timestamp): keyof PurgeCounts {
  if (tombstone.localDeletionTime >= gcBefore) return 'keptForGrace';
  return tombstone.timestamp < oldestElsewhere() ? 'purged' : 'keptForOverlap';
}

export const asTombstone = (cell: Cell): Cell =>
  cell.value === null ? cell : makeCell(null, cell.timestamp, 0, cell.localDeletionTime - cell.ttl, cell.path);

export function purgePartition(partition: Partition, rules: PurgeRules, counts: PurgeCounts): Partition {
  const { nowSeconds, gcBefore } = rules;
  let oldest: Timestamp | undefined;
  const oldestElsewhere = (): Timestamp => (oldest ??= rules.oldestElsewhere(partition.key));

  function keep<T extends Deletion>(tombstone: T | null, isCounted = true): T | null {
    if (tombstone === null) return null;
    const fate = fateOf(tombstone, gcBefore, oldestElsewhere);
    if (isCounted) counts[fate]++;
    return fate === 'purged' ? null : tombstone;
  }

  const purgeCell = (cell: Cell): Cell | null => (isLiveCell(cell, nowSeconds) ? cell : keep(asTombstone(cell)));

  function purgeColumn(data: ColumnData | undefined): ColumnData | undefined {
    if (data === undefined) return undefined;
    if (!isMultiCellData(data)) return purgeCell(data) ?? undefined;
    const deletion = keep(data.deletion);
    const cells = data.cells.map(purgeCell).filter((cell) => cell !== null);
    return deletion === null && cells.length === 0 ? undefined : { deletion, cells };
  }

  function purgeRow(row: Row): Row {
    const isAlive = row.deletion === null && (row.liveness === null || isLive(row.liveness, nowSeconds));
    if (isAlive && row.cells.every((data) => !data || (!isMultiCellData(data) && isLiveCell(data, nowSeconds))))
      return row;
    const liveness = isLive(row.liveness, nowSeconds) ? row.liveness : keep(row.liveness, false);
    return makeRow(row.clustering, liveness, keep(row.deletion), row.cells.map(purgeColumn));
  }

  function next(): Unfiltered | null {
    const item = partition.rows.next();
    if (item === null) return null;
    if (isRow(item)) return purgeRow(item);
    const marker = makeMarker(item, keep(item.before, false), keep(item.after));
    return marker.before || marker.after ? marker : emptyRow(item.clustering);
  }

  const staticRow = partition.staticRow && purgeRow(partition.staticRow);
  return {
    key: partition.key,
    deletion: keep(partition.deletion),
    staticRow: staticRow && isEmptyRow(staticRow) ? null : staticRow,
    rows: { next },
  };
}
