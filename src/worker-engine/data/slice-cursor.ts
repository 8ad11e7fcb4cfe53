import type { Column } from '../schema/model';
import {
  AT,
  type Bound,
  type Deletion,
  makeMarker,
  type Marker,
  NOTHING,
  type RowCursor,
  type Unfiltered,
} from './rows';
import type { Run } from './runs';
import type { Slice } from './slices';
import type { RowSelection } from './source';

export interface OpenedSlice {
  /** The range tombstone that is in force just inside the bound at which the reader enters. */
  readonly deletion: Deletion | null;
  /** What lies strictly between the slice's bounds, in the direction of the read. */
  readonly items: RowCursor;
}

class SlicedCursor implements RowCursor {
  private readonly selection: RowSelection;
  private readonly open: (slice: Slice) => OpenedSlice;
  private opened = 0;
  private slice: Slice;
  private items: RowCursor | null = null;
  private inForce: Deletion | null = null;

  constructor(selection: RowSelection, open: (slice: Slice) => OpenedSlice) {
    this.selection = selection;
    this.open = open;
    this.slice = selection.slices[0];
  }

  next(): Unfiltered | null {
    const { slices, reversed } = this.selection;
    for (;;) {
      if (this.items === null) {
        if (this.opened === slices.length) return null;
        this.slice = slices[reversed ? slices.length - ++this.opened : this.opened++];
        const { items, deletion } = this.open(this.slice);
        this.items = items;
        if (deletion) return this.cross(reversed ? this.slice.end : this.slice.start, deletion);
      }
      const item = this.items.next();
      if (item !== null) {
        if (item.side !== AT) this.inForce = reversed ? item.before : item.after;
        return item;
      }
      this.items = null;
      if (this.inForce) return this.cross(reversed ? this.slice.start : this.slice.end, null);
    }
  }

  nextRun(columns: readonly Column[], most: number): Run | null {
    return this.items?.nextRun?.(columns, most) ?? null;
  }

  private cross(bound: Bound, ahead: Deletion | null): Marker {
    const behind = this.inForce;
    this.inForce = ahead;
    return this.selection.reversed ? makeMarker(bound, ahead, behind) : makeMarker(bound, behind, ahead);
  }
}

/** Reads slice after slice, and cuts range tombstones at their bounds so that each one that opens also closes. */
export const slicedCursor = (selection: RowSelection, open: (slice: Slice) => OpenedSlice): RowCursor =>
  selection.slices.length === 0 ? NOTHING : new SlicedCursor(selection, open);
