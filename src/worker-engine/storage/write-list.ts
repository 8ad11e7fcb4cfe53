import type { PartitionKey } from '../data/keys';
import type { RowAddress, RowSlab } from '../data/row-slab';
import type { Mutation, Row } from '../data/rows';

const NO_RANGES: Mutation['ranges'] = [];

/** A write of one row and nothing else needs only that row kept, or its address in the slab. */
type Entry = Mutation | Row | RowAddress;

/** One table's writes in the order in which they came. */
export class WriteList {
  private readonly tableId: string;
  private readonly slab: RowSlab;
  private readonly keys: PartitionKey[] = [];
  private readonly entries: Entry[] = [];

  constructor(tableId: string, slab: RowSlab) {
    this.tableId = tableId;
    this.slab = slab;
  }

  get length(): number {
    return this.entries.length;
  }

  push(key: PartitionKey, entry: Entry): void {
    this.keys.push(key);
    this.entries.push(entry);
  }

  /** As an array's `slice`. */
  slice(from = 0): Mutation[] {
    const { tableId } = this;
    const keys = this.keys.slice(from);
    return this.entries.slice(from).map((entry, at) => {
      if (typeof entry !== 'number' && 'tableId' in entry) return entry;
      const rows = [typeof entry === 'number' ? this.slab.rowAt(entry) : entry];
      return { tableId, key: keys[at], deletion: null, staticRow: null, rows, ranges: NO_RANGES };
    });
  }
}
