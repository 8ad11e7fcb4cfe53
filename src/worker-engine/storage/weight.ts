/** Estimates of the memory that data takes. They follow from the data alone, so a replay flushes at the same points. */
import type { CellValues } from '../data/row-slab';
import { type Cell, type Clustering, isMultiCellData, type Mutation, type Row, type Timestamp } from '../data/rows';

const MUTATION_BYTES = 20;
const ROW_BYTES = 260;
const VALUE_BYTES = 20;
const CELL_BYTES = 120;
const RANGE_BYTES = 600;
export const PARTITION_BYTES = 200;

const cellWeight = ({ value, path }: Cell): number => CELL_BYTES + (value?.length ?? 0) + (path?.length ?? 0);

function rowWeight(row: Row): number {
  let bytes = ROW_BYTES;
  for (const value of row.clustering) bytes += VALUE_BYTES + value.length;
  for (const data of row.cells) {
    if (data === undefined) continue;
    if (!isMultiCellData(data)) bytes += cellWeight(data);
    else for (const cell of data.cells) bytes += cellWeight(cell);
  }
  return bytes;
}

export function mutationWeight({ deletion, staticRow, rows, ranges }: Mutation): number {
  let bytes = MUTATION_BYTES + ranges.length * RANGE_BYTES + (staticRow ? rowWeight(staticRow) : 0);
  if (deletion) bytes += ROW_BYTES;
  for (const row of rows) bytes += rowWeight(row);
  return bytes;
}

/** The weight of the mutation that would write this row. */
export function insertWeight(clustering: Clustering, cells: CellValues): number {
  let bytes = MUTATION_BYTES + ROW_BYTES;
  for (let n = 0; n < clustering.length; n++) bytes += VALUE_BYTES + clustering[n].length;
  for (let n = 0; n < cells.length; n++) {
    const value = cells[n];
    if (value !== undefined) bytes += CELL_BYTES + value.length;
  }
  return bytes;
}

/** The oldest timestamp of anything that the mutation writes, or Infinity if it only deletes. */
export function oldestWrite({ staticRow, rows }: Mutation): Timestamp {
  let oldest: Timestamp = Infinity;
  for (const row of staticRow ? [staticRow, ...rows] : rows) {
    if (row.liveness && row.liveness.timestamp < oldest) oldest = row.liveness.timestamp;
    for (const data of row.cells) {
      for (const cell of data === undefined ? [] : isMultiCellData(data) ? data.cells : [data]) {
        if (cell.value !== null && cell.timestamp < oldest) oldest = cell.timestamp;
      }
    }
  }
  return oldest;
}

export const onlyDeletes = (mutation: Mutation): boolean => oldestWrite(mutation) === Infinity;
