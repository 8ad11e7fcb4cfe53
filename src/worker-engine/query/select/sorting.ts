/** A merge sort that can pause, which the built-in sort cannot, and that drops early what LIMIT would cut. */
import type { Pacer, Task } from '../../host/task';

const RUN_LENGTH = 1024;

type Compare<T> = (a: T, b: T) => number;

function* merge<T>(a: readonly T[], b: readonly T[], compare: Compare<T>, limit: number, pacer: Pacer): Task<T[]> {
  const merged: T[] = [];
  for (let inA = 0, inB = 0; merged.length < Math.min(limit, a.length + b.length);) {
    const takesA = inB === b.length || (inA < a.length && compare(a[inA], b[inB]) <= 0);
    merged.push(takesA ? a[inA++] : b[inB++]);
    if (pacer.due()) yield;
  }
  return merged;
}

/** The first `limit` items in order. Those that compare equal stay as they came. */
export function* firstInOrder<T>(items: readonly T[], compare: Compare<T>, limit: number, pacer: Pacer): Task<T[]> {
  function* sort(from: number, to: number): Task<T[]> {
    if (to - from > RUN_LENGTH) {
      const middle = (from + to) >>> 1;
      return yield* merge(yield* sort(from, middle), yield* sort(middle, to), compare, limit, pacer);
    }
    if (from > 0 && pacer.overdue()) yield;
    return items.slice(from, to).sort(compare).slice(0, limit);
  }
  return yield* sort(0, items.length);
}
