/** Keys, clusterings and bounds as events and inspectors show them. Values are CQL literals. */

export interface KeyView {
  /** `'ada'`, or `('ada', 7)` for a composite key. */
  readonly text: string;
  /** In decimal. */
  readonly token: string;
}

export interface PositionView {
  readonly values: readonly string[];
  /** -1 is just before the rows with these values, 0 is the row, 1 is just after them. */
  readonly side: -1 | 0 | 1;
}

export interface SliceView {
  readonly start: PositionView;
  readonly end: PositionView;
}

/** A partition key or a position, exactly, in a form that only an inspector reads. */
export type Place = string;

export interface FilterView {
  readonly kind: 'names' | 'slices';
  readonly reversed: boolean;
  /** The first hundred. A name is a slice around one row. */
  readonly slices: readonly (SliceView & { readonly from: Place; readonly to: Place })[];
  readonly sliceCount: number;
  /** As a WHERE clause would say it; empty for the whole partition. */
  readonly cql: string;
}
