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

/** The same from `from` on, by strides that double: the cost follows the distance, and not the length. */
function firstIndexNear(from: number, length: number, isReached: (index: number) => boolean): number {
  let low = from;
  let stride = 1;
  for (; low + stride <= length && !isReached(low + stride - 1); stride *= 2) low += stride;
  return low + firstIndex(Math.min(stride - 1, length - low), (n) => isReached(low + n));
}

/** Merges two sorted lists, joining the items that compare equal. It is quickest when `b` is the shorter. */
export function mergeSorted<T>(
  a: readonly T[],
  b: readonly T[],
  compare: (a: T, b: T) => number,
  join: (a: T, b: T) => T,
): T[] {
  const merged: T[] = [];
  let at = 0;
  for (const item of b) {
    const end = firstIndexNear(at, a.length, (n) => compare(a[n], item) >= 0);
    while (at < end) merged.push(a[at++]);
    merged.push(at < a.length && compare(a[at], item) === 0 ? join(a[at++], item) : item);
  }
  while (at < a.length) merged.push(a[at++]);
  return merged;
}
