/**
 * A row that lacks some of the header's columns says which. Below 64 columns that is one number, with a bit for each
 * missing column. From 64 it is a count of the missing, and a list of the present or of the missing, whichever is shorter.
 */
import { type Long, toLong } from '../../../cql/long';
import type { Input } from './input';
import type { Output } from './output';

export interface StoredColumn {
  readonly name: string;
  /** In `Row.cells`. */
  readonly slot: number;
  readonly width: number;
  readonly multiCell: boolean;
}

const BITMAP_LIMIT = 64;
const REMEMBERED_SUBSETS = 256;

export class ColumnSet {
  readonly all: readonly StoredColumn[];
  /** How long `Row.cells` must be. */
  readonly slots: number;
  private readonly subsets = new Map<Long, readonly StoredColumn[]>();

  constructor(all: readonly StoredColumn[]) {
    this.all = all;
    this.slots = all.reduce((slots, column) => Math.max(slots, column.slot + 1), 0);
  }

  private listsPresent(present: number): boolean {
    return present < this.all.length >> 1;
  }

  /** `present` holds places in `all`, rising. */
  writeSubset(out: Output, present: readonly number[]): void {
    const { all } = this;
    if (all.length < 31) {
      out.vint(present.reduce((missing, place) => missing ^ (1 << place), (1 << all.length) - 1));
    } else if (all.length < BITMAP_LIMIT) {
      const everything = (1n << BigInt(all.length)) - 1n;
      out.vint(toLong(present.reduce((missing, place) => missing ^ (1n << BigInt(place)), everything)));
    } else {
      out.vint(all.length - present.length);
      const listPresent = this.listsPresent(present.length);
      for (let place = 0, next = 0; place < all.length; place++) {
        const isPresent = present[next] === place;
        if (isPresent) next++;
        if (isPresent === listPresent) out.vint(place);
      }
    }
  }

  readSubset(input: Input): readonly StoredColumn[] {
    const { all, subsets } = this;
    if (all.length >= BITMAP_LIMIT) {
      const missing = input.size();
      const listPresent = this.listsPresent(all.length - missing);
      const listed = new Set(input.list(listPresent ? all.length - missing : missing, 1, () => input.size()));
      return all.filter((_, place) => listed.has(place) === listPresent);
    }
    const missing = input.vint();
    let subset = subsets.get(missing);
    if (subset === undefined) {
      subset = all.filter((_, place) => ((BigInt(missing) >> BigInt(place)) & 1n) === 0n);
      if (subsets.size < REMEMBERED_SUBSETS) subsets.set(missing, subset);
    }
    return subset;
  }
}
