/**
 * An SSTable is an immutable, sorted run of partitions. To find one key, each step is cheaper than the next and may
 * spare it:
 *
 *     key range -> bloom filter -> key cache -> summary -> Index.db -> row index -> Data.db
 *
 * All of it is read from the bytes of Cassandra's own files. Only the summary and the statistics are held decoded.
 */
import { keyBytes, type KeyRange, type PartitionKey, type RingPosition } from '../../data/keys';
import { type Cursor, type Deletion, NOTHING, type Partition, type Row, type RowCursor } from '../../data/rows';
import { slicedCursor } from '../../data/slice-cursor';
import { isWholePartition } from '../../data/slices';
import type { RowSelection } from '../../data/source';
import type { Table } from '../../schema/model';
import type { ChunkCounts } from '../../trace/sstable-events';
import type { Trace } from '../../trace/trace';
import type { Components } from '../contracts';
import { type BloomFilter, readFilter } from './bloom-filter';
import { ReadCaches } from './caches';
import { CachedChunks, decompressLz4, LZ4_COMPRESSOR, plainChunks } from './chunks';
import { ComponentFiles } from './component-files';
import { Component, type Descriptor, shortName } from './descriptor';
import { describeSearch, lookupEvent, rowsEvent, scanEvent } from './events';
import { Input, type PagedFile } from './input';
import { type Layout, layoutOf } from './layout';
import { type IndexEntry, PartitionIndex } from './partition-index';
import { RowIndex } from './row-index';
import { RowReader } from './row-reader';
import { SliceReader } from './slice-reader';
import type { Statistics } from './statistics';
import { readStatistics } from './statistics-file';
import { type IndexSummary, readSummary } from './summary';

/** About what V8 spends on an entry of the key cache, beside its key. */
const CACHED_KEY_BYTES = 160;

export class SSTable {
  readonly descriptor: Descriptor;
  readonly generation: number;
  /** `nb-3`. */
  readonly name: string;
  /** Replacing Summary.db or Statistics.db here takes effect at once. */
  readonly components: Components;
  readonly files: ComponentFiles;
  readonly first: PartitionKey;
  readonly last: PartitionKey;
  /** Null if `bloom_filter_fp_chance` was 1. */
  readonly filter: BloomFilter | null;
  /** Data.db, uncompressed. */
  readonly data: PagedFile;
  /** Since it was opened: partitions found by key, keys that the filter turned away, and keys it wrongly let by. */
  readonly lookups = { reads: 0, bloomRejections: 0, falsePositives: 0 };
  private readonly caches: ReadCaches;
  private readonly cachedKeys = new Map<PartitionKey, IndexEntry>();
  private readonly currentStatistics: () => Statistics;
  private readonly currentIndex: () => PartitionIndex;
  private layout: Layout | undefined;

  constructor(descriptor: Descriptor, components: Components, caches: ReadCaches) {
    const files = new ComponentFiles(descriptor, components);
    this.descriptor = descriptor;
    this.generation = descriptor.generation;
    this.name = shortName(descriptor);
    this.components = components;
    this.files = files;
    this.caches = caches;
    this.data = new CachedChunks(
      files.dataChunks((compressor) => (compressor === LZ4_COMPRESSOR ? decompressLz4 : undefined)),
      caches.chunks,
    );
    const index = new CachedChunks(
      plainChunks(files.name(Component.index), files.bytes(Component.index)),
      caches.chunks,
    );
    this.currentIndex = files.decoded(Component.summary, (input) => new PartitionIndex(index, readSummary(input)));
    this.currentStatistics = files.decoded(Component.statistics, (input) => readStatistics(input, files.features));
    const filter = components.get(Component.filter);
    this.filter = filter?.length ? readFilter(filter, files.name(Component.filter), files.features) : null;
    ({ first: this.first, last: this.last } = this.summary);
  }

  get statistics(): Statistics {
    return this.currentStatistics();
  }

  get index(): PartitionIndex {
    return this.currentIndex();
  }

  get summary(): IndexSummary {
    return this.currentIndex().summary;
  }

  /** Of Data.db, uncompressed. */
  get dataLength(): number {
    return this.data.length;
  }

  /** Of Data.db, as stored. */
  get dataSize(): number {
    return this.files.bytes(Component.data).length;
  }

  get diskSize(): number {
    return [...this.components.values()].reduce((sum, bytes) => sum + bytes.length, 0);
  }

  layoutFor(table: Table): Layout {
    if (this.layout?.table !== table) this.layout = layoutOf(table, this.statistics.header, this.files.features);
    return this.layout;
  }

  /** By the key range and the bloom filter alone. */
  mayContain(key: PartitionKey): boolean {
    return key >= this.first && key <= this.last && (this.filter?.mayContain(keyBytes(key)) ?? true);
  }

  contains(key: PartitionKey): boolean {
    return this.mayContain(key) && this.index.near(key).find(key) !== null;
  }

  /** The keys of a range, from Index.db alone. */
  keys(range: KeyRange): Cursor<PartitionKey> {
    const entries = this.index.from(range.from);
    const next = (): PartitionKey | null => {
      const key = entries.next()?.key;
      return key !== undefined && key < range.to ? key : null;
    };
    return { next };
  }

  /** Which partition, counted from 0, is the first at or after the position. */
  ordinalOf(position: RingPosition): number {
    return this.index.from(position).ordinal;
  }

  keyAt(ordinal: number): PartitionKey {
    return this.entryAt(ordinal).key;
  }

  readAt(table: Table, ordinal: number, selection: RowSelection, trace: Trace | null): Partition {
    return this.open(table, this.entryAt(ordinal), selection, trace, null);
  }

  read(table: Table, key: PartitionKey, selection: RowSelection, trace: Trace | null): Partition | null {
    const entry = this.locate(table, key, trace);
    if (entry === null) return null;
    this.lookups.reads++;
    return this.open(table, entry, selection, trace, null);
  }

  scan(
    table: Table,
    range: KeyRange,
    selectionFor: (key: PartitionKey) => RowSelection,
    trace: Trace | null,
  ): Cursor<Partition> {
    if (range.from > this.last || range.to <= this.first) {
      trace?.add(scanEvent(this, table, true, null));
      return NOTHING;
    }
    const probed: number[] = [];
    const searching = range.from > this.first;
    const entries = searching ? this.index.from(range.from, probed) : this.index.at(0);
    const search = trace && searching ? describeSearch(table, this.summary, range.from, probed, entries) : null;
    const event = trace?.add(scanEvent(this, table, false, search)) ?? null;
    const next = (): Partition | null => {
      const entry = entries.next();
      if (entry === null || entry.key >= range.to) return null;
      if (event) event.partitionsRead++;
      return this.open(table, entry, selectionFor(entry.key), entry.rowIndexSize > 0 ? trace : null, event);
    };
    return { next };
  }

  entryAt(ordinal: number): IndexEntry {
    const entry = this.index.at(ordinal).next();
    if (entry === null) throw this.files.damaged(Component.index, `it has no partition number ${ordinal}`);
    return entry;
  }

  private locate(table: Table, key: PartitionKey, trace: Trace | null): IndexEntry | null {
    if (key < this.first || key > this.last) {
      trace?.add(lookupEvent(this, table, key, 'outside-key-range'));
      return null;
    }
    // A cached key is sure to pass the filter, so asking the cache first changes nothing but the cost.
    const caching = table.options.caching.keys !== 'NONE';
    const cached = caching ? this.cachedKeys.get(key) : undefined;
    if (cached) {
      this.caches.keys.hits++;
      trace?.add(lookupEvent(this, table, key, 'key-cache', cached));
      return cached;
    }
    if (this.filter && !this.filter.mayContain(keyBytes(key))) {
      this.lookups.bloomRejections++;
      trace?.add(lookupEvent(this, table, key, 'bloom-filter'));
      return null;
    }
    const probed: number[] = [];
    const cursor = this.index.near(key, probed);
    const entry = cursor.find(key);
    if (caching) this.caches.keys.misses++;
    if (entry === null) this.lookups.falsePositives++;
    else if (caching) this.caches.keys.put(this.cachedKeys, key, entry, CACHED_KEY_BYTES + key.length);
    if (trace) {
      const search = describeSearch(table, this.summary, key, probed, cursor);
      trace.add(lookupEvent(this, table, key, entry ? 'found' : 'false-positive', entry, search));
    }
    return entry;
  }

  private open(
    table: Table,
    entry: IndexEntry,
    selection: RowSelection,
    trace: Trace | null,
    scanCounts: ChunkCounts | null,
  ): Partition {
    const { key } = entry;
    const { slices, reversed } = selection;
    const layout = this.layoutFor(table);
    const straight = trace === null && !reversed && isWholePartition(slices);
    const index = entry.rowIndexSize > 0 && !straight ? new RowIndex(this.index.file, entry, layout) : null;
    const event = trace?.add(rowsEvent(this, table, key, reversed, index?.count ?? 0)) ?? null;
    const input = new Input(this.data, entry.dataOffset, event ?? scanCounts);
    const reader = new RowReader(input, layout);

    let deletion: Deletion | null;
    let staticRow: Row | null = null;
    if (index && layout.statics.all.length === 0) {
      // The row index repeats the deletion, so the chunk that the partition starts in need not be unpacked.
      deletion = index.deletion;
      input.seek(index.rowsStart);
    } else {
      deletion = reader.readHead(key);
      staticRow = reader.readStaticRow();
    }

    let rows: RowCursor = reader;
    if (!straight) {
      const sliced = new SliceReader(reader, layout, index, event);
      rows = slicedCursor(selection, (slice) => (reversed ? sliced.backwards(slice) : sliced.forwards(slice)));
    }
    return { key, deletion, staticRow, rows };
  }
}

/** Reads the small components, and throws DamagedFile if one is unsound. Chunks are checked as they are read. */
export function openSSTable(descriptor: Descriptor, components: Components, caches = new ReadCaches()): SSTable {
  return new SSTable(descriptor, components, caches);
}
