/** What a SELECT comes down to, once its values are bound: which partitions, which rows, and how many. */
import type { Bytes } from '../../cql/bytes';
import type { Span } from '../../cql/errors';
import type { KeyRange, PartitionKey } from '../data/keys';
import type { Clustering, Cursor, Partition, Row } from '../data/rows';
import type { Run } from '../data/runs';
import type { Slice } from '../data/slices';
import type { Task } from '../host/task';
import type { Column, Table } from '../schema/model';

/** Whole clusterings that were named one by one, or ranges of them. Both are sorted and free of overlaps. */
export type ClusteringFilter =
  | { readonly kind: 'names'; readonly names: readonly Clustering[]; readonly reversed: boolean }
  | { readonly kind: 'slices'; readonly slices: readonly Slice[]; readonly reversed: boolean };

export type LikeOperator = 'LIKE_PREFIX' | 'LIKE_SUFFIX' | 'LIKE_CONTAINS' | 'LIKE_MATCHES';
export type PredicateOperator =
  '=' | '<' | '<=' | '>' | '>=' | 'IN' | 'CONTAINS' | 'CONTAINS KEY' | 'ENTRY' | 'ANN' | LikeOperator;

/** A restriction that the key cannot answer: an index serves it, or rows are read and tested. */
export interface Predicate {
  readonly column: Column;
  readonly operator: PredicateOperator;
  /** One value; but any number for IN, and the key and the value for ENTRY (`m[k] = v`). A LIKE has lost its `%`. */
  readonly values: readonly Bytes[];
  /** Replaces the plain comparison, where an index analyzes text. It is given the column's whole value. */
  readonly matches?: (value: Bytes) => boolean;
}

export type Partitions =
  /** In the order in which they are to be returned. */
  | { readonly kind: 'keys'; readonly keys: readonly PartitionKey[] }
  | { readonly kind: 'range'; readonly range: KeyRange };

/** A request for stored data, tombstones included, as a replica gets it. */
export interface ReadCommand {
  readonly table: Table;
  readonly partitions: Partitions;
  readonly filter: ClusteringFilter;
  /** A later page narrows the filter for the one partition in which the page before it ended. */
  readonly resume?: { readonly key: PartitionKey; readonly filter: ClusteringFilter };
  /** The static and regular columns that are selected or tested. A source may give more. */
  readonly columns: readonly Column[];
  /** Every row is tested against all of these after the merge, whether or not an index found it. */
  readonly predicates: readonly Predicate[];
  /** `expr(index, value)` */
  readonly custom?: { readonly index: string; readonly value: Bytes };
  /** The name of the index that finds the rows. */
  readonly index?: string;
  readonly nowSeconds: number;
}

/** Rows fall in one group while their partition and first `clusteringColumns` values are equal. */
export type Grouping =
  | { readonly kind: 'everything' }
  | {
      readonly kind: 'prefix';
      readonly clusteringColumns: number;
      /** For `GROUP BY k, floor(c, 1h)`: applied to the last of those values before they are compared. */
      readonly bucket?: (value: Bytes) => Bytes | null;
    };

export const NO_LIMIT = 0x7fffffff;

export interface ReadQuery extends ReadCommand {
  /** With a grouping, both limits count groups. */
  readonly limit: number;
  readonly perPartitionLimit: number;
  readonly distinct: boolean;
  readonly grouping?: Grouping;
  /** Whether a partition with live static cells and no rows is a result. A restriction on rows makes it none. */
  readonly returnsStaticOnly: boolean;
  /** The WHERE relations on each clustering column, so that the Slices panel can tie a bound to its text. */
  readonly clusteringSpans?: readonly {
    readonly column: string;
    readonly bound: 'start' | 'end' | 'both';
    readonly span: Span;
  }[];
}

/** Receives results in order. The rows hold only what is live. */
export interface RowSink {
  /** Called before the first row of each group, when the query has a grouping. */
  startGroup(): void;
  /** `row` is null for a partition that has only static cells. */
  add(key: PartitionKey, staticRow: Row | null, row: Row | null): void;
  /** Present if all that it needs of a row is the values of these columns. */
  readonly runColumns?: readonly Column[];
  /** More rows of the same partition and group as the row last added. */
  addRun?(run: Run): void;
}

/** How the pager gets data, merged across replicas. It calls this for each page and sub-page. */
export type Fetch = (command: ReadCommand) => Task<Cursor<Partition>>;
