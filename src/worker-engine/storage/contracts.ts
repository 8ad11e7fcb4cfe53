/** What the layers above see of storage. */
import type { Bytes } from '../../cql/bytes';
import type { PartitionKey } from '../data/keys';
import type { CellValues } from '../data/row-slab';
import type { Clustering, Mutation, Row } from '../data/rows';
import type { PartitionSource } from '../data/source';
import type { Moment } from '../host/moment';
import type { Pacer, Task } from '../host/task';
import type { Schema, Table } from '../schema/model';
import type { FlushCause } from '../trace/storage-events';
import type { Trace } from '../trace/trace';
import type { Memtable } from './memtable';
import type { RowCache } from './row-cache';
import type { Settings } from './settings';
import type { ReadCaches } from './sstable/caches';
import type { SSTable } from './sstable/sstable';

/** What any piece of work is given. */
export interface Work {
  readonly moment: Moment;
  readonly pacer: Pacer;
  readonly trace: Trace | null;
  warn(message: string): void;
}

/** Files by component name: `Data.db`, `Index.db`, `SI_name.db`. */
export type Components = Map<string, Uint8Array>;

/** Watches one SSTable being written, and adds components of its own. */
export interface SSTableObserver {
  startPartition(key: PartitionKey, staticRow: Row | null): void;
  addRow(row: Row): void;
  finish(pacer: Pacer): Task<Components>;
}

/** Watches what goes into one memtable. It is dropped with that memtable. */
export interface MemtableObserver {
  /** Called for replayed writes too. It must not throw: writes are validated before they are logged. */
  written(mutation: Mutation, trace: Trace | null): void;
}

/** How an index plugs into a table's storage. */
export interface Attachment {
  /** Called for each new memtable; on attaching, the observer is first told of all that the memtable holds. */
  observeMemtable(): MemtableObserver;
  /** Called for each file that a flush or a compaction writes. */
  observeSSTable(): SSTableObserver;
}

/** One table on one node. As a PartitionSource it merges the memtable and the SSTables that matter. */
export interface TableStore extends PartitionSource {
  readonly table: Table;
  readonly memtable: Memtable;
  /** Oldest generation first. */
  readonly sstables: readonly SSTable[];
  /** The second at which each was written; 0 for one that was imported. */
  readonly createdAt: ReadonlyMap<SSTable, number>;
  /** The size of the Data.db that the last flush wrote. */
  readonly flushBytes: number;
  /** How many reads of one partition, since opening, found it in no file, in one, in two and so on. */
  readonly filesPerRead: readonly (number | undefined)[];
  readonly attachments: ReadonlyMap<string, Attachment>;
  /**
   * Writes a row that is only its values, under a key that has no token yet. False, with nothing changed, if the write
   * needs more than the memtable's slab: an index or the row cache to keep up, a refusal, or a flush after it.
   */
  insert(key: Bytes, clustering: Clustering, cells: CellValues, timestamp: number): boolean;
  attach(name: string, attachment: Attachment): void;
  detach(name: string): void;
  /** Adds, replaces or (with null) removes a component of a live SSTable, to be saved with it. */
  setComponent(sstable: SSTable, component: string, bytes: Uint8Array | null): void;
  /** Takes in an SSTable from outside, which `open` makes the next generation. */
  adopt(open: (generation: number, caches: ReadCaches) => SSTable): SSTable;
  flush(work: Work, cause?: FlushCause): Task<void>;
  /** A major compaction. */
  compact(work: Work): Task<void>;
  /** Rewrites each file with only the keys that `keeps` accepts. */
  cleanup(keeps: (key: PartitionKey) => boolean, work: Work): Task<void>;
  /** Rewrites each file without what tombstones in the others hide. */
  collectGarbage(work: Work): Task<void>;
  truncate(): void;
  /** Whether files are compacted without being asked. */
  readonly autoCompaction: boolean;
  setAutoCompaction(enabled: boolean): void;
}

export interface NodeStore {
  readonly id: number;
  table(tableId: string): TableStore;
  readonly tables: readonly TableStore[];
  /** Logs the mutations as one record, so that all or none survive, and puts them in the memtables. */
  apply(mutations: readonly Mutation[], trace: Trace | null): void;
}

/** Small named values that are saved with the database. They hold only what JSON can. */
export interface Documents {
  get<T>(name: string): T | undefined;
  /** `undefined` removes it. */
  set(name: string, value: unknown): void;
}

/** An append-only list of texts that is saved with the database. */
export interface AppendLog {
  readonly entries: readonly string[];
  append(entry: string): void;
  clear(): void;
}

/** How much of the commit log is on the disk. */
export interface LogUsage {
  readonly segments: number;
  readonly bytes: number;
}

/** A whole database. Changes show at once in memory, and reach the disk together at the next `commit`. */
export interface Storage {
  readonly schema: Schema;
  /** Makes, alters and drops the tables' stores, on every node, to match. */
  setSchema(schema: Schema): void;
  /** A new database has one, with id 1. */
  readonly nodes: readonly NodeStore[];
  addNode(id: number): NodeStore;
  removeNode(id: number): void;
  readonly documents: Documents;
  log(name: string): AppendLog;
  /** What could not be opened, and was left in place. */
  readonly problems: readonly string[];
  /** Null when the database has no disk. */
  readonly logUsage: LogUsage | null;
  readonly settings: Settings;
  configure(settings: Partial<Settings>): void;
  readonly caches: ReadCaches;
  readonly rowCache: RowCache;
  /** The running statement has moved the clock on: the next `maintain` looks for what has expired or fallen due. */
  timePassed(millis: number): void;
  /** Whether `maintain` has anything to do. Cheap: it is asked after every change. */
  needsMaintenance(): boolean;
  /** Automatic flushes, compactions and resampling. It runs only between statements. */
  maintain(work: Work): Task<void>;
  /** Gets the changes so far ready for the next commit. Nothing reaches the disk. */
  stage(): void;
  /** Undefined when there is nothing to wait for. After a failure, the next commit tries the same changes again. */
  commit(): Promise<void> | undefined;
  close(): Promise<void>;
}
