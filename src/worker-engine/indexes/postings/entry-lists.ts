/** Inside a segment the postings are numbered in ring order, so its lists are sorted numbers. */
import { firstIndex } from '../../data/sorted';
import type { Numbers } from './packing';
import { skippedBy } from './postings';

export const END = 0x7fffffff;

export interface EntryList {
  /** The first number that is at least `target`, or END. Targets never go backwards. */
  seek(target: number): number;
  skipped(): number;
}

/** A stretch of stored numbers. */
export interface Run {
  readonly numbers: Pick<Numbers, 'at'>;
  readonly from: number;
  readonly to: number;
}

function listOver({ numbers, from, to }: Run): EntryList {
  let at = from;
  let unread = from;
  let skipped = 0;
  return {
    seek(target) {
      if (at < to && numbers.at(at) < target && ++at < to && numbers.at(at) < target) {
        const base = at;
        at += firstIndex(to - base, (n) => numbers.at(base + n) >= target);
      }
      if (at >= unread) skipped += at - unread;
      unread = at + 1;
      return at < to ? numbers.at(at) : END;
    },
    skipped: () => skipped,
  };
}

/** Sorts numbers below `limit` and drops repeats, in place. When they are many, ticking them off beats comparing. */
export function sortDistinct(values: Int32Array, limit: number): Int32Array {
  let count = 0;
  if (values.length * 32 < limit) {
    values.sort();
    for (let n = 0; n < values.length; n++) if (n === 0 || values[n] !== values[n - 1]) values[count++] = values[n];
  } else {
    const seen = new Uint8Array(limit);
    for (let n = 0; n < values.length; n++) seen[values[n]] = 1;
    for (let value = 0; value < limit; value++) if (seen[value]) values[count++] = value;
  }
  return values.subarray(0, count);
}

/** Runs laid end to end, sorted, with no repeats. */
function mergeRuns(runs: readonly Run[], limit: number): Int32Array {
  const values = new Int32Array(runs.reduce((sum, { from, to }) => sum + to - from, 0));
  let count = 0;
  for (const { numbers, from, to } of runs) for (let at = from; at < to; at++) values[count++] = numbers.at(at);
  return sortDistinct(values, limit);
}

/** Past this many lists, asking each at every step costs more than merging them once. */
export const MOST_LAZY_LISTS = 16;

/** The union of runs that are each sorted. Nothing is read before it is sought. */
export function lazyUnion(runs: readonly Run[]): EntryList {
  const lists = runs.map(listOver);
  if (lists.length === 1) return lists[0];
  return {
    seek: (target) => lists.reduce((lowest, list) => Math.min(lowest, list.seek(target)), END),
    skipped: () => skippedBy(lists),
  };
}

/** The union of runs in any order. */
export function mergedUnion(runs: readonly Run[], limit: number): EntryList {
  const merged = mergeRuns(runs, limit);
  return listOver({ numbers: { at: (index) => merged[index] }, from: 0, to: merged.length });
}
