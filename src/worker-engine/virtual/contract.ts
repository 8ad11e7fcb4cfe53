/**
 * A virtual table stores nothing: its rows are made when a query asks for them. Values are plain JavaScript, as the
 * driver gives and takes them.
 *
 * The easy way to write one is to list all its rows, and let the engine pick. But every page of a query then lists
 * them all again, so reading N rows costs N². A large table is instead told where each page starts, and is asked for
 * rows one at a time until the page is full.
 */

/** Values by column name. A column that is left out is null. */
export type Values = Readonly<Record<string, unknown>>;

/**
 * The stretch of keys that a request needs. A table may start early, and need not stop: the engine skips what comes
 * before `from`, and asks for nothing more once it has seen a key beyond `to`.
 */
export interface KeyStretch {
  /** The first few key columns of the place to start at; empty to start at the very beginning. */
  readonly from: Values;
  /** Whether keys that begin with the values in `from` are themselves wanted. */
  readonly includesFrom: boolean;
  readonly to: Values;
  readonly includesTo: boolean;
  /** The id of the node that answers. */
  readonly node: number;
}

/** Here `from` and `to` hold clustering columns, and are in the direction of travel. */
export interface RowRequest extends KeyStretch {
  /** The partition key. It comes from the query, so it may be one that the table does not have. */
  readonly key: Values;
  /** Rows are wanted against the clustering order. */
  readonly reversed: boolean;
  /** The columns outside the primary key that the query selects or tests. The others need not be computed. */
  readonly columns: ReadonlySet<string>;
}

export interface ListRequest extends Pick<RowRequest, 'columns' | 'node'> {
  /** Given when only this partition is wanted. Rows of others are ignored. */
  readonly key?: Values;
}

interface Defined {
  /** A CREATE TABLE that names its keyspace. The keyspace is virtual too, and is made with its first table. */
  readonly definition: string;
}

/** A small table. */
export interface ListedTable extends Defined {
  /** Whole rows, in any order. */
  list(request: ListRequest): Iterable<Values>;
}

/** A table of any size. */
export interface SeekableTable extends Defined {
  /** Partition keys, in ascending order of their columns' types. */
  partitions(request: KeyStretch): Iterable<Values>;
  /** The rows of one partition, in the order asked for. They need not repeat the partition key. */
  rows(request: RowRequest): Iterable<Values>;
}

export type VirtualTable = ListedTable | SeekableTable;
