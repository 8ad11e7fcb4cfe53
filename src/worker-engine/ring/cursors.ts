/** Ways of putting the replicas' cursors together. */
import { type Cursor, emptyPartition, NOTHING, type Partition } from '../data/rows';

/** One cursor after another. `open` is called only once the one before has run out, and gives null at the end. */
export function chained<T>(open: () => Cursor<T> | null): Cursor<T> {
  let current: Cursor<T> | null = NOTHING;
  return {
    next(): T | null {
      for (; current !== null; current = open()) {
        const item = current.next();
        if (item !== null) return item;
      }
      return null;
    },
  };
}

export function mapped<From, To>(cursor: Cursor<From>, change: (item: From) => To): Cursor<To> {
  return {
    next(): To | null {
      const item = cursor.next();
      return item === null ? null : change(item);
    },
  };
}

/** Goes through scans side by side, giving each one's version of the next key. Where it has none, an empty one. */
export function sideBySide(scans: readonly Cursor<Partition>[]): Cursor<Partition[]> {
  const heads: (Partition | null | undefined)[] = scans.map(() => undefined);
  return {
    next(): Partition[] | null {
      const present = scans.map((scan, at) => (heads[at] === undefined ? (heads[at] = scan.next()) : heads[at]));
      const [key] = present.flatMap((head) => (head ? [head.key] : [])).sort();
      if (key === undefined) return null;
      return present.map((head, at) => {
        if (head?.key !== key) return emptyPartition(key);
        heads[at] = undefined;
        return head;
      });
    },
  };
}
