import type { KeyView, Place, PositionView } from './views';

export interface DeletionView {
  /** Microseconds, in decimal. */
  readonly timestamp: string;
  readonly localDeletionTime: number;
}

/** `expired` won the merge, and then had run out. `summed` is a counter's shard. The rest after `won` lost. */
export type CellFate =
  | 'won'
  | 'expired'
  | 'summed'
  | 'overwritten'
  | 'lost-tie'
  | 'cell-deleted'
  | 'collection-replaced'
  | 'row-deleted'
  | 'range-deleted'
  | 'partition-deleted'
  | 'column-dropped';

export interface CellVersion {
  readonly column: string;
  readonly path: string | null;
  /** Null for a tombstone. */
  readonly value: string | null;
  readonly timestamp: string;
  /** Seconds, negative once it has expired; null without a TTL. */
  readonly expiresIn: number | null;
  readonly fate: CellFate;
}

export interface RowVersion {
  /** An index into the event's `sources`. */
  readonly source: number;
  readonly liveness: { readonly timestamp: string; readonly expired: boolean } | null;
  readonly deletion: DeletionView | null;
  /** The first two dozen. */
  readonly cells: readonly CellVersion[];
}

/** The range tombstone in force on either side of a bound, in clustering order. */
export interface MarkerView {
  readonly before: DeletionView | null;
  readonly after: DeletionView | null;
}

/** One position on the clustering axis, with the rows or the markers that the sources had there. */
export interface MergeStep {
  readonly position: PositionView;
  readonly place: Place;
  readonly rows: RowVersion[];
  readonly markers: (MarkerView & { readonly source: number })[];
  /** Whether anything, if only a tombstone, came out of the merge. */
  readonly survives: boolean;
  merged?: MarkerView;
}

/** It fills up as the partition is read, so it shows only as much as the request consumed. */
export interface PartitionMerged {
  readonly type: 'partition-merged';
  readonly keyspace: string;
  readonly table: string;
  readonly key: KeyView;
  readonly keyPlace: Place;
  readonly reversed: boolean;
  readonly sources: { readonly name: string; readonly deletion: DeletionView | null; rows: number; markers: number }[];
  readonly statics: RowVersion[];
  /** The first 200, in the order read. */
  readonly steps: MergeStep[];
  stepCount: number;
  /** How far the read got. */
  readonly last: Place | null;
  /** Rows that a partition or range tombstone hid altogether. */
  rowsShadowed: number;
  /** The same, in the later partitions for which the trace had no room. */
  laterRowsShadowed: number;
}
