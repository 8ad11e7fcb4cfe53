import type { PartitionKey } from '../data/keys';
import type { Mutation, Row } from '../data/rows';

const NO_RANGES: Mutation['ranges'] = [];

/**
 * One table's writes in the order in which they came. Most are a single row, which the memtable holds anyway; for
 * those only the key and the row are kept, since the mutation around them would add nearly half to its memory.
 */
export class WriteList {
  private readonly tableId: string;
  private readonly keys: PartitionKey[] = [];
  private readonly entries: (Row | Mutation)[] = [];

  constructor(tableId: string) {
    this.tableId = tableId;
  }

  get length(): number {
    return this.entries.length;
  }

  /** `key` equals the mutation's, and is the copy that is kept. */
  push(key: PartitionKey, mutation: Mutation): void {
    const { deletion, staticRow, rows, ranges } = mutation;
    this.keys.push(key);
    this.entries.push(rows.length === 1 && ranges.length === 0 && !deletion && !staticRow ? rows[0] : mutation);
  }

  /** As an array's `slice`. */
  slice(from = 0): Mutation[] {
    const { tableId } = this;
    const keys = this.keys.slice(from);
    return this.entries
      .slice(from)
      .map((entry, at) =>
        'tableId' in entry
          ? entry
          : { tableId, key: keys[at], deletion: null, staticRow: null, rows: [entry], ranges: NO_RANGES },
      );
  }
}
