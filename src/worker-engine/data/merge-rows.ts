/**
 * Which version of a row wins. Each cell is judged alone, and the highest timestamp wins, whichever write came last.
 * A tie goes to a tombstone, then to what expires, then to the greater bytes, so every replica picks the same one.
 */
import type { Bytes } from '../../cql/bytes';
import { mergeCounters } from './counters';
import {
  type Cell,
  type ColumnData,
  type Deletion,
  EXPIRED_TTL,
  isMultiCellData,
  type Liveness,
  makeCell,
  makeRow,
  type MultiCell,
  NEVER,
  type Row,
  type Timestamp,
} from './rows';
import type { Slot, TableShape } from './shape';
import { mergeSorted } from './sorted';

export function supersedes(a: Deletion | null, b: Deletion | null): boolean {
  if (a === null || b === null) return a !== null;
  return a.timestamp > b.timestamp || (a.timestamp === b.timestamp && a.localDeletionTime > b.localDeletionTime);
}

export const laterDeletion = (a: Deletion | null, b: Deletion | null): Deletion | null => (supersedes(b, a) ? b : a);
export const sameDeletion = (a: Deletion | null, b: Deletion | null): boolean => !supersedes(a, b) && !supersedes(b, a);

/** Positive if `a` wins on its expiry alone, negative if `b` does. */
function compareExpiry(a: Liveness, b: Liveness): number {
  if (a.localDeletionTime === b.localDeletionTime) return b.ttl - a.ttl;
  if (a.localDeletionTime === NEVER || b.localDeletionTime === NEVER) return a.localDeletionTime === NEVER ? -1 : 1;
  return a.localDeletionTime - b.localDeletionTime;
}

function mergeLiveness(a: Liveness | null, b: Liveness | null): Liveness | null {
  if (a === null || b === null) return a ?? b;
  if (a.timestamp !== b.timestamp) return a.timestamp > b.timestamp ? a : b;
  if ((a.ttl === EXPIRED_TTL) !== (b.ttl === EXPIRED_TTL)) return a.ttl === EXPIRED_TTL ? a : b;
  return compareExpiry(a, b) >= 0 ? a : b;
}

export function winningCell(a: Cell, b: Cell): Cell {
  if (a.timestamp !== b.timestamp) return a.timestamp > b.timestamp ? a : b;
  if ((a.value === null) !== (b.value === null)) return a.value === null ? a : b;
  const byExpiry = compareExpiry(a, b);
  if (byExpiry !== 0) return byExpiry > 0 ? a : b;
  return (a.value ?? '') >= (b.value ?? '') ? a : b;
}

/** A deleted counter stays deleted, whatever the timestamps: its shards can no longer be trusted. */
function mergeCounterCells(a: Cell, b: Cell): Cell {
  if (a.value === null || b.value === null) return a.value !== null ? b : b.value !== null ? a : winningCell(a, b);
  return makeCell(
    mergeCounters(a.value, b.value),
    a.timestamp > b.timestamp ? a.timestamp : b.timestamp,
    0,
    NEVER,
    null,
  );
}

function mergeMultiCells(comparePaths: (a: Bytes, b: Bytes) => number, a: MultiCell, b: MultiCell): MultiCell {
  const deletion = laterDeletion(a.deletion, b.deletion);
  const cells = mergeSorted(a.cells, b.cells, (x, y) => comparePaths(x.path ?? '', y.path ?? ''), winningCell);
  return { deletion, cells: deletion ? cells.filter((cell) => cell.timestamp > deletion.timestamp) : cells };
}

function mergeColumn({ column, comparePaths }: Slot, a: ColumnData, b: ColumnData): ColumnData {
  if (comparePaths) return mergeMultiCells(comparePaths, a as MultiCell, b as MultiCell);
  return column.type.kind === 'counter' ? mergeCounterCells(a as Cell, b as Cell) : winningCell(a as Cell, b as Cell);
}

export function mergeRows(shape: TableShape, a: Row, b: Row): Row {
  const deletion = laterDeletion(a.deletion, b.deletion);
  if (deletion) {
    // First, since a counter's deleted shards must not be added to its new ones.
    a = purgeShadowed(shape, a, deletion);
    b = purgeShadowed(shape, b, deletion);
  }
  const cells: (ColumnData | undefined)[] = [];
  for (let slot = 0; slot < Math.max(a.cells.length, b.cells.length); slot++) {
    const ours = a.cells[slot];
    const theirs = b.cells[slot];
    cells.push(ours && theirs ? mergeColumn(shape.slots[slot], ours, theirs) : (ours ?? theirs));
  }
  return makeRow(a.clustering, mergeLiveness(a.liveness, b.liveness), deletion, cells);
}

function writtenAfter(data: ColumnData, cutoff: Timestamp): ColumnData | undefined {
  if (!isMultiCellData(data)) return data.timestamp > cutoff ? data : undefined;
  const deletion = data.deletion && data.deletion.timestamp > cutoff ? data.deletion : null;
  const cells = data.cells.filter((cell) => cell.timestamp > cutoff);
  return deletion || cells.length > 0 ? { deletion, cells } : undefined;
}

/** The row without what `deletion` covers, and without the cells of dropped columns. It may come out empty. */
export function purgeShadowed(shape: TableShape, row: Row, deletion: Deletion | null): Row {
  if (deletion === null && shape.table.dropped.length === 0) return row;
  const cutoff = deletion?.timestamp ?? -Infinity;
  const cells = row.cells.map((data, slot) => {
    if (!data) return undefined;
    const { droppedAt } = shape.slots[slot];
    return writtenAfter(data, droppedAt > cutoff ? droppedAt : cutoff);
  });
  const liveness = row.liveness && row.liveness.timestamp > cutoff ? row.liveness : null;
  return makeRow(row.clustering, liveness, supersedes(row.deletion, deletion) ? row.deletion : null, cells);
}
