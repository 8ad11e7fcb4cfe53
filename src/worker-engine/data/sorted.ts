/** Binary search: the first index below `length` at which `isReached` holds, or `length`. */
export function firstIndex(length: number, isReached: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Merges two sorted lists, joining the items that compare equal. */
export function mergeSorted<T>(
  a: readonly T[],
  b: readonly T[],
  compare: (a: T, b: T) => number,
  join: (a: T, b: T) => T,
): T[] {
  const merged: T[] = [];
  let [inA, inB] = [0, 0];
  while (inA < a.length || inB < b.length) {
    const order = inA === a.length ? 1 : inB === b.length ? -1 : compare(a[inA], b[inB]);
    merged.push(order < 0 ? a[inA++] : order > 0 ? b[inB++] : join(a[inA++], b[inB++]));
  }
  return merged;
}
