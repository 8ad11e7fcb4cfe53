import { laterDeletion, sameDeletion } from './merge-rows';
import { type Bound, type Deletion, makeMarker, type Marker, type RangeTombstone } from './rows';
import type { TableShape } from './shape';
import { firstIndex } from './sorted';

/**
 * Lays a range tombstone over a sorted list of markers. Where ranges overlap the later deletion holds, so the list
 * always cuts the axis into stretches that each have one deletion or none.
 */
export function addRangeTombstone(
  shape: TableShape,
  markers: Marker[],
  { start, end, deletion }: RangeTombstone,
): void {
  if (shape.compare(start, end) >= 0) return;
  const from = firstIndex(markers.length, (n) => shape.compare(markers[n], start) >= 0);
  const to = firstIndex(markers.length, (n) => shape.compare(markers[n], end) > 0);
  const outside = markers[from - 1]?.after ?? null;
  const replaced: Marker[] = [];
  const mark = (bound: Bound, before: Deletion | null, after: Deletion | null): void => {
    if (!sameDeletion(before, after)) replaced.push(makeMarker(bound, before, after));
  };

  const covered = markers.slice(from, to);
  const atStart = covered.length > 0 && shape.compare(covered[0], start) === 0 ? covered.shift() : undefined;
  const atEnd = covered.length > 0 && shape.compare(covered[covered.length - 1], end) === 0 ? covered.pop() : undefined;
  let underneath = atStart ? atStart.after : outside;
  mark(start, outside, laterDeletion(underneath, deletion));
  for (const marker of covered) {
    mark(marker, laterDeletion(marker.before, deletion), laterDeletion(marker.after, deletion));
    underneath = marker.after;
  }
  mark(end, laterDeletion(underneath, deletion), atEnd ? atEnd.after : underneath);

  for (const marker of markers.splice(from).slice(to - from)) replaced.push(marker);
  for (const marker of replaced) markers.push(marker);
}
