import { type ColumnData, isLive, isLiveCell, isMultiCellData, makeRow, type Row } from './rows';

function liveData(data: ColumnData, nowSeconds: number): ColumnData | undefined {
  if (!isMultiCellData(data)) return isLiveCell(data, nowSeconds) ? data : undefined;
  if (data.cells.length > 0 && data.cells.every((cell) => isLiveCell(cell, nowSeconds))) return data;
  const cells = data.cells.filter((cell) => isLiveCell(cell, nowSeconds));
  return cells.length > 0 ? { deletion: null, cells } : undefined;
}

/**
 * A merged row as a client sees it, without dead and expired cells: the same object if it has none, and null if
 * nothing keeps it alive.
 */
export function liveRow(row: Row, nowSeconds: number): Row | null {
  const liveness = isLive(row.liveness, nowSeconds) ? row.liveness : null;
  let alive = liveness !== null;
  let cells: (ColumnData | undefined)[] | undefined;
  for (let slot = 0; slot < row.cells.length; slot++) {
    const data = row.cells[slot];
    if (data === undefined) continue;
    const live = liveData(data, nowSeconds);
    if (live) alive = true;
    if (live !== data) (cells ??= row.cells.slice())[slot] = live;
  }
  if (!alive) return null;
  return cells || liveness !== row.liveness ? makeRow(row.clustering, liveness, null, cells ?? row.cells) : row;
}
