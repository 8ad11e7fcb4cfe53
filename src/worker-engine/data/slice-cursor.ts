import { AT, type Bound, type Cursor, type Deletion, makeMarker, type Marker, NOTHING, type Unfiltered } from './rows';
import type { Slice } from './slices';
import type { RowSelection } from './source';

export interface OpenedSlice {
  /** The range tombstone that is in force just inside the bound at which the reader enters. */
  readonly deletion: Deletion | null;
  /** What lies strictly between the slice's bounds, in the direction of the read. */
  readonly items: Cursor<Unfiltered>;
}

/** Reads slice after slice, and cuts range tombstones at their bounds so that each one that opens also closes. */
export function slicedCursor(
  { slices, reversed }: RowSelection,
  open: (slice: Slice) => OpenedSlice,
): Cursor<Unfiltered> {
  if (slices.length === 0) return NOTHING;
  let opened = 0;
  let slice = slices[0];
  let items: Cursor<Unfiltered> | null = null;
  let inForce: Deletion | null = null;

  function cross(bound: Bound, ahead: Deletion | null): Marker {
    const behind = inForce;
    inForce = ahead;
    return reversed ? makeMarker(bound, ahead, behind) : makeMarker(bound, behind, ahead);
  }

  return {
    next(): Unfiltered | null {
      for (;;) {
        if (items === null) {
          if (opened === slices.length) return null;
          slice = slices[reversed ? slices.length - ++opened : opened++];
          const entered = open(slice);
          items = entered.items;
          if (entered.deletion) return cross(reversed ? slice.end : slice.start, entered.deletion);
        }
        const item = items.next();
        if (item !== null) {
          if (item.side !== AT) inForce = reversed ? item.before : item.after;
          return item;
        }
        items = null;
        if (inForce) return cross(reversed ? slice.start : slice.end, null);
      }
    },
  };
}
