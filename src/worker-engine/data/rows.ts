/**
 * What Cassandra stores. Nothing is changed in place: a write, a delete and an expiry are each a fact with a
 * timestamp, and a read merges the facts of every memtable and SSTable. All these objects are immutable.
 */
import type { Bytes } from '../../cql/bytes';
import type { Long } from '../../cql/long';
import type { PartitionKey } from './keys';
import type { RunSource } from './runs';

/** Microseconds, chosen by the writer. */
export type Timestamp = Long;

/** The `localDeletionTime` of what never expires. */
export const NEVER = Infinity;

/** The TTL that marks a view row's liveness as expired from the start. It wins a tie of timestamps. */
export const EXPIRED_TTL = 0x7fffffff;

/** A tombstone over a partition, a range, a row or a collection: it hides all written at or before `timestamp`. */
export interface Deletion {
  readonly timestamp: Timestamp;
  /** Seconds; `gc_grace_seconds` counts from here. */
  readonly localDeletionTime: number;
}

export interface Liveness {
  readonly timestamp: Timestamp;
  /** Seconds, or 0. */
  readonly ttl: number;
  /** The second at which it expires or was deleted, or NEVER. */
  readonly localDeletionTime: number;
}

export interface Cell extends Liveness {
  /** Null in a tombstone. A counter's is its shards (see counters.ts); a set element's is empty. */
  readonly value: Bytes | null;
  /** Which element or field of a multi-cell column; otherwise null. */
  readonly path: Bytes | null;
}

/** A collection or user type that is not frozen. Its cells are in path order. */
export interface MultiCell {
  readonly deletion: Deletion | null;
  readonly cells: readonly Cell[];
}

export type ColumnData = Cell | MultiCell;

/** The values of the clustering columns, or of the first few. */
export type Clustering = readonly Bytes[];

export const BEFORE = -1;
export const AT = 0;
export const AFTER = 1;

/** A point on a partition's clustering axis: a row, or the gap just before or after all rows with a prefix. */
export interface Position {
  readonly clustering: Clustering;
  readonly side: typeof BEFORE | typeof AT | typeof AFTER;
}

/** A gap. As a start, BEFORE is inclusive and AFTER exclusive; as an end, the other way round. */
export interface Bound extends Position {
  readonly side: typeof BEFORE | typeof AFTER;
}

export interface Row extends Position {
  readonly side: typeof AT;
  /** Set by INSERT, so that a row outlives its cells. */
  readonly liveness: Liveness | null;
  readonly deletion: Deletion | null;
  /** By `Column.position`. It may have holes, and be shorter than the table is wide. */
  readonly cells: readonly (ColumnData | undefined)[];
}

/** Where range tombstones begin, end or meet: the deletion in force on either side, in clustering order. */
export interface Marker extends Bound {
  readonly before: Deletion | null;
  readonly after: Deletion | null;
}

export type Unfiltered = Row | Marker;

/**
 * The one iterator shape; `next` gives null at the end. Each call does a bounded amount of work. One that has
 * nothing to show for it returns an empty row or an empty partition, meaning "nothing yet", so that the consumer
 * can pause in the middle of a million shadowed rows.
 */
export interface Cursor<T> {
  next(): T | null;
}

export interface RowCursor extends Cursor<Unfiltered>, RunSource {}

/**
 * A partition as one source holds it. `rows` come in the direction asked for, and only from within the slices asked
 * for: a range tombstone that crosses a slice's bound is cut there, so every marker that opens is closed. Cursors
 * are independent, and `rows` stays valid after the scan that gave the partition has moved on.
 */
export interface Partition {
  readonly key: PartitionKey;
  readonly deletion: Deletion | null;
  readonly staticRow: Row | null;
  readonly rows: RowCursor;
}

export interface RangeTombstone {
  readonly start: Bound;
  readonly end: Bound;
  readonly deletion: Deletion;
}

/** What a write does to one partition. Rows and ranges may be in any order, and may repeat or overlap. */
export interface Mutation {
  readonly tableId: string;
  readonly key: PartitionKey;
  readonly deletion: Deletion | null;
  readonly staticRow: Row | null;
  readonly rows: readonly Row[];
  readonly ranges: readonly RangeTombstone[];
}

// Cells and rows are the most numerous objects by far, and are class instances for V8's sake. Having seen a memtable
// keep what an object literal made, it would put all that reads make there straight into its old generation too; and it
// would give each cell a box of its own for each number, where a declared field shares the one it was given.

class StoredLiveness implements Liveness {
  readonly timestamp: Timestamp;
  readonly ttl: number;
  readonly localDeletionTime: number;

  constructor(timestamp: Timestamp, ttl: number, localDeletionTime: number) {
    this.timestamp = timestamp;
    this.ttl = ttl;
    this.localDeletionTime = localDeletionTime;
  }
}

class StoredCell implements Cell {
  readonly timestamp: Timestamp;
  readonly ttl: number;
  readonly localDeletionTime: number;
  readonly value: Bytes | null;
  readonly path: Bytes | null;

  constructor(value: Bytes | null, timestamp: Timestamp, ttl: number, localDeletionTime: number, path: Bytes | null) {
    this.timestamp = timestamp;
    this.ttl = ttl;
    this.localDeletionTime = localDeletionTime;
    this.value = value;
    this.path = path;
  }
}

class StoredRow implements Row {
  readonly clustering: Clustering;
  readonly side = AT;
  readonly liveness: Liveness | null;
  readonly deletion: Deletion | null;
  readonly cells: Row['cells'];

  constructor(clustering: Clustering, liveness: Liveness | null, deletion: Deletion | null, cells: Row['cells']) {
    this.clustering = clustering;
    this.liveness = liveness;
    this.deletion = deletion;
    this.cells = cells;
  }
}

export const makeLiveness = (timestamp: Timestamp, ttl = 0, localDeletionTime = NEVER): Liveness =>
  new StoredLiveness(timestamp, ttl, localDeletionTime);

export const makeCell = (
  value: Bytes | null,
  timestamp: Timestamp,
  ttl: number,
  localDeletionTime: number,
  path: Bytes | null,
): Cell => new StoredCell(value, timestamp, ttl, localDeletionTime, path);

export const makeRow = (
  clustering: Clustering,
  liveness: Liveness | null,
  deletion: Deletion | null,
  cells: Row['cells'],
): Row => new StoredRow(clustering, liveness, deletion, cells);

export const makeMarker = (bound: Bound, before: Deletion | null, after: Deletion | null): Marker => ({
  clustering: bound.clustering,
  side: bound.side,
  before,
  after,
});

export const NO_CELLS: Row['cells'] = [];
export const emptyRow = (clustering: Clustering): Row => makeRow(clustering, null, null, NO_CELLS);

/** The empty row that has no place in the order, so that a merge can pass it straight on. */
export const NOTHING_YET: Row = emptyRow([]);

export const isRow = (item: Unfiltered): item is Row => item.side === AT;
export const isMultiCellData = (data: ColumnData): data is MultiCell => 'cells' in data;

/** A collection's cells, or a plain column's one cell. */
export const cellsOf = (data: ColumnData): readonly Cell[] => (isMultiCellData(data) ? data.cells : [data]);

export const isEmptyRow = (row: Row): boolean =>
  row.liveness === null && row.deletion === null && !row.cells.some((data) => data !== undefined);

export const isLiveCell = (cell: Cell, nowSeconds: number): boolean =>
  cell.value !== null && nowSeconds < cell.localDeletionTime;

export const isLive = (liveness: Liveness | null, nowSeconds: number): boolean =>
  liveness !== null && nowSeconds < liveness.localDeletionTime && liveness.ttl !== EXPIRED_TTL;

export const NOTHING: Cursor<never> = { next: (): null => null };

export const emptyPartition = (key: PartitionKey): Partition => ({
  key,
  deletion: null,
  staticRow: null,
  rows: NOTHING,
});

export function cursorOver<T>(items: readonly T[]): Cursor<T> {
  let at = 0;
  return { next: (): T | null => (at < items.length ? items[at++] : null) };
}

/** For code that reads best as a generator, off the hottest paths. */
export const cursorFrom = <T>(iterator: Iterator<T, void>): Cursor<T> => ({
  next: (): T | null => iterator.next().value ?? null,
});

export function* itemsOf<T>(cursor: Cursor<T>): Generator<T, void> {
  for (let item = cursor.next(); item !== null; item = cursor.next()) yield item;
}
