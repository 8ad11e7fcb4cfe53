/** `nodetool garbagecollect`: one file's rows, less what the tombstones of other files hide. */
import { laterDeletion, purgeShadowed } from '../../data/merge-rows';
import { type Deletion, emptyRow, isEmptyRow, isRow, type Partition, type Unfiltered } from '../../data/rows';
import type { TableShape } from '../../data/shape';

/** `others` is the same partition, merged from the other files. Their tombstones are not copied. */
export function withoutHidden(shape: TableShape, own: Partition, others: Partition): Partition {
  let item: Unfiltered | null | undefined;
  let other = others.rows.next();
  let range: Deletion | null = null;

  function next(): Unfiltered | null {
    item ??= own.rows.next();
    if (item === null) return null;
    if (
      isRow(item) &&
      !isEmptyRow(item) &&
      other &&
      ((isRow(other) && isEmptyRow(other)) || shape.compare(other, item) < 0)
    ) {
      // One step at a time, with "nothing yet" in between, since the others may be far longer.
      if (!isRow(other)) range = other.after;
      other = others.rows.next();
      return emptyRow(item.clustering);
    }
    const current = item;
    item = undefined;
    if (!isRow(current)) return current;
    const ofRow = other && isRow(other) && shape.compare(other, current) === 0 ? other.deletion : null;
    return purgeShadowed(shape, current, laterDeletion(laterDeletion(others.deletion, range), ofRow));
  }

  const staticRow = own.staticRow && purgeShadowed(shape, own.staticRow, others.deletion);
  return { ...own, staticRow: staticRow && isEmptyRow(staticRow) ? null : staticRow, rows: { next } };
}
