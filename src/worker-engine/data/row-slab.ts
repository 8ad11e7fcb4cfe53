/**
 * Most rows are written whole by one INSERT: one timestamp, no TTL, no tombstone and no collection. Such a row says no
 * more than its values do, yet as objects it is a dozen small things for the garbage collector to move. So, much as
 * Cassandra's memtables copy cells into slabs, these rows are kept side by side in long arrays:
 *
 *     | timestamp | number of cells | clustering values... | cell values... | timestamp | ...
 *
 * A row is known by its address, and is made into objects again for each read. Rows that are overwritten, or that
 * arrive out of order, end up as objects all the same (see partition-buffer.ts).
 */
import type { Bytes } from '../../cql/bytes';
import { type Cell, type Clustering, isMultiCellData, makeCell, makeLiveness, makeRow, NEVER, type Row } from './rows';

export type RowAddress = number;

/** By `Column.position`; undefined where the row has no cell. */
export type CellValues = readonly (Bytes | undefined)[];

type Field = Bytes | number | undefined;

const PAGE_BITS = 10;
const PAGE_FIELDS = 1 << PAGE_BITS;
const HEADER_FIELDS = 2;

function isPlain({ liveness, deletion, cells }: Row): boolean {
  if (liveness === null || deletion !== null || liveness.ttl !== 0 || liveness.localDeletionTime !== NEVER)
    return false;
  for (let slot = 0; slot < cells.length; slot++) {
    const data = cells[slot];
    if (data === undefined) continue;
    if (isMultiCellData(data) || data.value === null) return false;
    if (data.timestamp !== liveness.timestamp || data.ttl !== 0 || data.localDeletionTime !== NEVER) return false;
  }
  return true;
}

export class RowSlab {
  private readonly clusteringColumns: number;
  private readonly pages: Field[][] = [];
  /** How much of the last page is taken. */
  private used = PAGE_FIELDS;
  /** Timestamps are kept as differences from the first, since V8 stores a small integer in place. */
  private firstTimestamp = 0;

  constructor(clusteringColumns: number) {
    this.clusteringColumns = clusteringColumns;
  }

  /** Null for a row that says more than its values. */
  addRow(row: Row): RowAddress | null {
    const timestamp = row.liveness?.timestamp;
    if (typeof timestamp !== 'number' || !isPlain(row)) return null;
    const cells = row.cells.map((cell) => (cell as Cell | undefined)?.value ?? undefined);
    return this.add(row.clustering, cells, timestamp);
  }

  /** Null for a row that is too wide, or whose timestamp is too far from the others. */
  add(clustering: Clustering, cells: CellValues, timestamp: number): RowAddress | null {
    const size = HEADER_FIELDS + clustering.length + cells.length;
    if (size > PAGE_FIELDS) return null;
    if (this.pages.length === 0) this.firstTimestamp = timestamp;
    const difference = timestamp - this.firstTimestamp;
    if (!Number.isSafeInteger(difference)) return null;
    if (this.used + size > PAGE_FIELDS) {
      this.pages.push(new Array<Field>(PAGE_FIELDS));
      this.used = 0;
    }
    const last = this.pages.length - 1;
    const page = this.pages[last];
    const address = (last << PAGE_BITS) + this.used;
    let at = this.used;
    page[at++] = difference;
    page[at++] = cells.length;
    for (let n = 0; n < clustering.length; n++) page[at++] = clustering[n];
    for (let n = 0; n < cells.length; n++) page[at++] = cells[n];
    this.used = at;
    return address;
  }

  clusteringAt(address: RowAddress): Clustering {
    const page = this.pages[address >> PAGE_BITS];
    const start = (address & (PAGE_FIELDS - 1)) + HEADER_FIELDS;
    const clustering = new Array<Bytes>(this.clusteringColumns);
    for (let n = 0; n < clustering.length; n++) clustering[n] = page[start + n] as Bytes;
    return clustering;
  }

  rowAt(address: RowAddress): Row {
    const page = this.pages[address >> PAGE_BITS];
    const at = address & (PAGE_FIELDS - 1);
    const timestamp = this.firstTimestamp + (page[at] as number);
    const cells = new Array<Cell | undefined>(page[at + 1] as number);
    const start = at + HEADER_FIELDS + this.clusteringColumns;
    for (let n = 0; n < cells.length; n++) {
      const value = page[start + n] as Bytes | undefined;
      if (value !== undefined) cells[n] = makeCell(value, timestamp, 0, NEVER, null);
    }
    return makeRow(this.clusteringAt(address), makeLiveness(timestamp), null, cells);
  }
}
