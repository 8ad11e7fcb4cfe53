/** One table on one node: a memtable that takes the writes, and the SSTables that earlier memtables became. */
import type { Bytes } from '../../cql/bytes';
import { type CqlError, invalid } from '../../cql/errors';
import { describeKey } from '../data/describe';
import type { KeyRange, PartitionKey } from '../data/keys';
import type { CellValues } from '../data/row-slab';
import type { Clustering, Cursor, Mutation, Partition } from '../data/rows';
import type { RowSelection } from '../data/source';
import { type Task, wait } from '../host/task';
import type { Table } from '../schema/model';
import type { FlushCause } from '../trace/storage-events';
import type { Trace } from '../trace/trace';
import type { Attachment, Components, MemtableObserver, TableStore, Work } from './contracts';
import { Memtable } from './memtable';
import { rowsToCache } from './row-cache';
import type { FileEntry } from './saving/manifest';
import type { Shared } from './shared';
import { formatSize, sum } from './sizes';
import type { ReadCaches } from './sstable/caches';
import { Component, tableOfContents } from './sstable/descriptor';
import type { SSTable } from './sstable/sstable';
import { labelOf, readPartition, scanPartitions } from './table-read';

/** What a store remembers across a restart, beside its files. */
export interface StoreState {
  readonly memtableId: number;
  readonly nextGeneration: number;
  /** Set by nodetool; null leaves it to the table's `enabled` option. */
  readonly autoCompaction: boolean | null;
  readonly flushBytes: number;
}

export const databaseFull = ({ settings }: Shared): CqlError =>
  invalid(`The database has reached its limit of ${formatSize(settings.sizeLimit)} of files, and takes no more data.`, {
    hint: 'Cassette keeps every file in memory. Reads and deletes still work: TRUNCATE or DROP a table, or delete rows and run nodetool compact.',
  });

/** Summaries are left out: their size hangs on reads, and a read must not decide whether a write is taken. */
const countedBytes = (components: Components): number =>
  sum([...components], ([name, bytes]) => (name === Component.summary ? 0 : bytes.length));

export class Store implements TableStore {
  readonly shared: Shared;
  readonly nodeId: number;
  readonly attachments = new Map<string, Attachment>();
  table: Table;
  memtable: Memtable;
  sstables: readonly SSTable[] = [];
  newestFirst: readonly SSTable[] = [];
  /** The second at which each live file was written. */
  readonly createdAt = new Map<SSTable, number>();
  /** Files that could not be opened. They stay on the disk and in the manifest. */
  setAside: readonly FileEntry[] = [];
  nextGeneration: number;
  readonly filesPerRead: number[] = [];
  needsReview = false;
  flushBytes: number;
  private compactionOverride: boolean | null;
  private readonly observers = new Map<string, MemtableObserver>();
  private readonly cacheName: string;
  private cachesRows: boolean;
  private fileBytes = 0;

  constructor(shared: Shared, nodeId: number, table: Table, state?: StoreState) {
    this.shared = shared;
    this.nodeId = nodeId;
    this.table = table;
    this.memtable = new Memtable(state?.memtableId ?? shared.nextMemtableId++, table);
    this.nextGeneration = state?.nextGeneration ?? 1;
    this.flushBytes = state?.flushBytes ?? 0;
    this.compactionOverride = state?.autoCompaction ?? null;
    this.cacheName = `${this.memtable.id}:`;
    this.cachesRows = rowsToCache(table) > 0;
  }

  get state(): StoreState {
    const { memtable, nextGeneration, compactionOverride, flushBytes } = this;
    return { memtableId: memtable.id, nextGeneration, autoCompaction: compactionOverride, flushBytes };
  }

  get autoCompaction(): boolean {
    return this.compactionOverride ?? this.table.options.compaction.enabled?.toLowerCase() !== 'false';
  }

  setAutoCompaction(enabled: boolean): void {
    this.compactionOverride = enabled;
    this.changed();
  }

  alter(table: Table): void {
    if (table === this.table) return;
    if (table.options.compaction.enabled !== this.table.options.compaction.enabled) this.compactionOverride = null;
    this.table = table;
    this.memtable.alter(table);
    this.cachesRows = rowsToCache(table) > 0;
    this.shared.rowCache.clear(this.cacheName);
    this.changed();
  }

  apply(mutation: Mutation, trace: Trace | null): void {
    const { memtable, shared, table } = this;
    const bytesBefore = memtable.bytes;
    memtable.apply(mutation);
    shared.memtableBytes += memtable.bytes - bytesBefore;
    shared.writeCount++;
    if (trace?.wants('memtable-write')) {
      const { bytes, partitionCount: partitions } = memtable;
      const key = describeKey(table, mutation.key);
      trace.add({ type: 'memtable-write', table: labelOf(table), key, rows: mutation.rows.length, partitions, bytes });
    }
    if (this.cachesRows) shared.rowCache.invalidate(this.cacheName, table, mutation.key, trace);
    if (this.observers.size > 0) for (const observer of this.observers.values()) observer.written(mutation, trace);
  }

  insert(key: Bytes, clustering: Clustering, cells: CellValues, timestamp: number): boolean {
    const { memtable, shared } = this;
    const { memtableSpace, sizeLimit } = shared.settings;
    if (this.cachesRows || this.observers.size > 0 || shared.needsReview || shared.fileBytes > sizeLimit) return false;
    const bytesBefore = memtable.bytes;
    if (!memtable.insert(key, clustering, cells, timestamp, memtableSpace - shared.memtableBytes)) return false;
    shared.memtableBytes += memtable.bytes - bytesBefore;
    shared.writeCount++;
    return true;
  }

  read(key: PartitionKey, selection: RowSelection, trace: Trace | null): Partition | null {
    if (this.cachesRows) return this.shared.rowCache.read(this.cacheName, this, key, selection, trace);
    return readPartition(this, key, selection, trace);
  }

  scan(range: KeyRange, selectionFor: (key: PartitionKey) => RowSelection, trace: Trace | null): Cursor<Partition> {
    return scanPartitions(this, range, selectionFor, trace);
  }

  attach(name: string, attachment: Attachment): void {
    const observer = attachment.observeMemtable();
    for (const mutation of this.memtable.writes.slice()) observer.written(mutation, null);
    this.attachments.set(name, attachment);
    this.observers.set(name, observer);
  }

  detach(name: string): void {
    this.attachments.delete(name);
    this.observers.delete(name);
  }

  setComponent({ components }: SSTable, component: string, bytes: Uint8Array | null): void {
    const wasListed = components.has(component);
    if (bytes) components.set(component, bytes);
    else components.delete(component);
    if (wasListed !== components.has(component)) components.set(Component.contents, tableOfContents(components));
    this.recount();
  }

  adopt(open: (generation: number, caches: ReadCaches) => SSTable): SSTable {
    const { shared } = this;
    const sstable = open(this.nextGeneration, shared.caches);
    if (shared.fileBytes + countedBytes(sstable.components) > shared.settings.sizeLimit) throw databaseFull(shared);
    this.replace([], [sstable], 0);
    shared.rowCache.clear(this.cacheName);
    return sstable;
  }

  *flush(work: Work, cause: FlushCause = 'requested'): Task<void> {
    if (this.memtable.partitionCount > 0) yield* (yield* wait(import('./maintenance'))).flush(this, work, cause);
  }

  *compact(work: Work): Task<void> {
    yield* (yield* wait(import('./compaction/run'))).compactAll(this, work);
  }

  *cleanup(keeps: (key: PartitionKey) => boolean, work: Work): Task<void> {
    yield* (yield* wait(import('./compaction/run'))).cleanUp(this, keeps, work);
  }

  *collectGarbage(work: Work): Task<void> {
    yield* (yield* wait(import('./compaction/run'))).collectGarbage(this, work);
  }

  truncate(): void {
    this.replace(this.sstables, [], 0);
    this.setAside = [];
    this.startMemtable();
    this.shared.rowCache.clear(this.cacheName);
  }

  /** The one place where the set of files changes, all at once. */
  replace(removed: readonly SSTable[], added: readonly SSTable[], nowSeconds: number): void {
    for (const sstable of removed) this.createdAt.delete(sstable);
    for (const sstable of added) {
      this.createdAt.set(sstable, nowSeconds);
      this.nextGeneration = Math.max(this.nextGeneration, sstable.generation + 1);
    }
    this.sstables = [...this.createdAt.keys()];
    const newest = (sstable: SSTable): number | bigint => sstable.statistics.maxTimestamp;
    this.newestFirst = this.sstables.toReversed().sort((a, b) => +(newest(a) < newest(b)) - +(newest(a) > newest(b)));
    this.recount();
    this.changed();
  }

  startMemtable(): void {
    this.shared.memtableBytes -= this.memtable.bytes;
    this.memtable = new Memtable(this.shared.nextMemtableId++, this.table);
    for (const [name, attachment] of this.attachments) this.observers.set(name, attachment.observeMemtable());
  }

  private recount(): void {
    const bytes = sum(this.sstables, (sstable) => countedBytes(sstable.components));
    this.shared.fileBytes += bytes - this.fileBytes;
    this.fileBytes = bytes;
    this.shared.manifestVersion++;
  }

  private changed(): void {
    this.shared.manifestVersion++;
    if (this.sstables.length > 0) this.needsReview = this.shared.needsReview = true;
  }
}
