import type { Span } from '../../cql/errors';
import type { PartitionMerged } from './merge-events';
import type { FilterView, KeyView, Place } from './views';

/** One end of a stretch of the ring. With a `key` it is at that key; without, at the token's edge. */
export interface RingEdgeView {
  readonly token: string;
  readonly key?: string;
  readonly inclusive: boolean;
}

export type PartitionsView = { readonly cql: string } & (
  | { readonly kind: 'keys'; readonly keys: readonly KeyView[]; readonly keyCount: number }
  /** Null is the ring's own start or end. */
  | { readonly kind: 'range'; readonly from: RingEdgeView | null; readonly to: RingEdgeView | null }
);

export interface CommandView {
  readonly partitions: PartitionsView;
  readonly filter: FilterView;
  /** The narrower filter for the one partition in which the page before ended. */
  readonly resume?: { readonly key: KeyView; readonly filter: FilterView };
}

export interface CursorView {
  readonly hex: string;
  /** All of its bytes, in order. */
  readonly fields: readonly { readonly name: string; readonly hex: string; readonly meaning: string }[];
  readonly key: KeyView | null;
  readonly clustering: readonly string[] | null;
  readonly remaining: number;
  readonly remainingInPartition: number;
}

export interface ReadCounts {
  partitions: number;
  /** Those that failed a predicate on their key or static row, so that none of their rows was read. */
  partitionsFiltered: number;
  /** Live rows that came out of the merge. */
  rowsRead: number;
  /** Rows that held only tombstones or expired cells. */
  rowsDead: number;
  /** Live rows that failed a predicate. */
  rowsFiltered: number;
  rowsKept: number;
  tombstones: number;
}

export type PageEnd = 'page-full' | 'limit-reached' | 'no-more-data';

export type ReadEvent =
  | PartitionMerged
  | {
      /** The whole query, before any cursor narrows it. */
      readonly type: 'read-planned';
      readonly keyspace: string;
      readonly table: string;
      readonly command: CommandView;
      readonly clustering: readonly { readonly name: string; readonly descending: boolean }[];
      readonly clusteringSpans: readonly {
        readonly column: string;
        readonly bound: 'start' | 'end' | 'both';
        readonly span: Span;
      }[];
      /** As CQL. */
      readonly predicates: readonly string[];
      readonly index: string | null;
      readonly limit: number | null;
      readonly perPartitionLimit: number | null;
      readonly distinct: boolean;
      /** The columns that make a group; none when all rows are one group; null when nothing is grouped. */
      readonly groupBy: readonly string[] | null;
      /** 0 when the query is not paged. */
      readonly pageSize: number;
      readonly resumedFrom: CursorView | null;
    }
  | {
      /** One request to the replicas: a page, or a sub-page of an aggregate. It counts on as it is read. */
      readonly type: 'page-fetched';
      readonly command: CommandView;
      /** It goes on with a group that the sub-page before left open. */
      readonly carriesGroup: boolean;
      rows: number;
      groupsStarted: number;
    }
  | {
      /** The first 200 partitions have one, and so does the last. */
      readonly type: 'partition-read';
      readonly key: KeyView;
      readonly counts: ReadCounts;
      /** The clusterings of the first and last rows kept. */
      first: readonly string[] | null;
      last: readonly string[] | null;
      /** Whether the reader came to the end of its slices. */
      finished: boolean;
    }
  | {
      readonly type: 'row-judged';
      readonly key: KeyView;
      /** Null when the verdict is on the whole partition, or on its static row. */
      readonly clustering: readonly string[] | null;
      readonly keyPlace: Place;
      readonly place: Place | null;
      readonly verdict: 'kept' | 'filtered' | 'dead';
      /** The predicate that it failed, and the value that it had. */
      readonly failed?: { readonly predicate: string; readonly column: string; readonly value: string };
    }
  | {
      readonly type: 'page-closed';
      readonly end: PageEnd;
      readonly counts: ReadCounts;
      /** Rows, or groups. */
      readonly results: number;
      readonly subPages: number;
      /** The first and last partitions that were read. */
      readonly firstKey: KeyView | null;
      readonly lastKey: KeyView | null;
      readonly cursor: CursorView | null;
      /** What the next page will ask for. */
      readonly next: CommandView | null;
    };
