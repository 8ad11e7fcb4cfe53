/** Writes one SSTable in Cassandra's BIG format, version `nb`, from partitions given in key order. */
import { keyBytes, type PartitionKey } from '../../data/keys';
import { AT, emptyRow, isEmptyRow, type Partition, type Unfiltered } from '../../data/rows';
import type { Pacer, Task } from '../../host/task';
import type { Table } from '../../schema/model';
import type { SSTableObserver } from '../contracts';
import { emptyFilter } from './bloom-filter';
import type { ReadCaches } from './caches';
import { ChunkWriter } from './chunk-writer';
import { type Contents, headerFor } from './contents';
import { Component, featuresOf, tableOfContents, WRITTEN_VERSION } from './descriptor';
import { BASE_SAMPLING_LEVEL, Sampling } from './downsampling';
import type { Header } from './header';
import { inputOver } from './input';
import { type Layout, layoutOf } from './layout';
import { Output } from './output';
import { skipAfterKey } from './partition-index';
import { END_OF_PARTITION, writeFullDeletion } from './row-format';
import { DEFAULT_BLOCK_BYTES, RowIndexBuilder } from './row-index';
import { RowWriter } from './row-writer';
import { openSSTable, type SSTable } from './sstable';
import { MURMUR3_PARTITIONER, NO_PROVENANCE } from './statistics';
import { StatisticsCollector } from './statistics-collector';
import { writeStatistics } from './statistics-file';
import { SummaryBuilder, writeSummary } from './summary';

export interface WriterOptions {
  readonly generation: number;
  readonly contents: Contents;
  readonly level?: number;
  readonly observers?: readonly SSTableObserver[];
  readonly caches?: ReadCaches;
  /** The size of a block in the row index: Cassandra's `column_index_size`. */
  readonly blockBytes?: number;
}

const isEmptyItem = (item: Unfiltered): boolean =>
  item.side === AT ? isEmptyRow(item) : item.before === null && item.after === null;

export class SSTableWriter {
  private readonly options: WriterOptions;
  private readonly observers: readonly SSTableObserver[];
  private readonly header: Header;
  private readonly layout: Layout;
  private readonly data: ChunkWriter;
  private readonly rows: RowWriter;
  private readonly index = new Output();
  private readonly rowIndex: RowIndexBuilder;
  private readonly summary: SummaryBuilder;
  private readonly statistics: StatisticsCollector;
  private lastKey: PartitionKey = '';

  constructor(table: Table, options: WriterOptions) {
    this.options = options;
    this.observers = options.observers ?? [];
    this.header = headerFor(table, options.contents);
    this.layout = layoutOf(table, this.header, featuresOf(WRITTEN_VERSION));
    this.data = new ChunkWriter(table.options.compression, this.layout.features);
    this.rows = new RowWriter(this.data.out, this.layout);
    this.rowIndex = new RowIndexBuilder(this.layout, options.blockBytes ?? DEFAULT_BLOCK_BYTES);
    this.summary = new SummaryBuilder(new Sampling(BASE_SAMPLING_LEVEL, table.options.min_index_interval));
    this.statistics = new StatisticsCollector(this.layout.shape);
  }

  /** Of Data.db so far, as stored. */
  get size(): number {
    return this.data.size;
  }

  get partitionCount(): number {
    return this.statistics.partitionCount;
  }

  /** Empty rows are left out, and so is a partition that holds nothing else. */
  *append(partition: Partition, pacer: Pacer): Task<void> {
    const { data, statistics } = this;
    const { key, deletion, rows } = partition;
    let first = rows.next();
    for (; first !== null && isEmptyItem(first); first = rows.next()) if (pacer.due()) yield;
    const hasStaticRow = partition.staticRow !== null && !isEmptyRow(partition.staticRow);
    if (first === null && deletion === null && !hasStaticRow) return;

    const start = data.offset;
    this.startPartition(hasStaticRow ? partition : { ...partition, staticRow: null });
    const rowsStart = data.offset - start;
    let previous = 0;
    let last = first;
    for (let item = first; item !== null; item = rows.next()) {
      if (pacer.due()) yield;
      if (isEmptyItem(item)) continue;
      const at = data.offset - start;
      this.addItem(item, at - previous);
      this.rowIndex.add(item, at, data.offset - start);
      previous = at;
      last = item;
    }
    data.out.byte(END_OF_PARTITION);
    data.drain();

    const size = data.offset - start;
    this.summary.add(key, this.index.length);
    this.rowIndex.finish(this.index.shortSized(keyBytes(key)).vint(start), rowsStart, size, deletion);
    statistics.endPartition(key, size, first, last);
  }

  private startPartition({ key, deletion, staticRow }: Partition): void {
    if (key <= this.lastKey) throw new Error('Partitions must be written to an SSTable in the order of their keys.');
    this.lastKey = key;
    writeFullDeletion(this.data.out.shortSized(keyBytes(key)), deletion);
    this.statistics.addDeletion(deletion);
    if (this.header.statics.length > 0) this.rows.writeStaticRow(staticRow ?? emptyRow([]));
    if (staticRow) this.statistics.addRow(staticRow);
    for (const observer of this.observers) observer.startPartition(key, staticRow);
  }

  private addItem(item: Unfiltered, previousSize: number): void {
    if (item.side === AT) {
      this.rows.writeRow(item, previousSize);
      this.statistics.addRow(item);
      for (const observer of this.observers) observer.addRow(item);
    } else {
      this.rows.writeMarker(item, previousSize);
      this.statistics.addMarker(item);
    }
    this.data.drain();
  }

  /** Null if nothing was written. */
  *finish(pacer: Pacer): Task<SSTable | null> {
    if (this.partitionCount === 0) return null;
    const { generation, level = 0, caches } = this.options;
    const chance = this.layout.table.options.bloom_filter_fp_chance;
    const components = this.data.finish();
    const statistics = {
      ...this.statistics.finish(),
      partitioner: MURMUR3_PARTITIONER,
      bloomFilterFpChance: chance,
      header: this.header,
      compressionRatio: this.data.compressionRatio,
      level,
      provenance: NO_PROVENANCE,
    };
    components.set(Component.index, this.index.finish());
    components.set(Component.summary, writeSummary(this.summary.finish()));
    components.set(Component.statistics, writeStatistics(statistics, this.layout.features));
    if (chance < 1) components.set(Component.filter, yield* this.buildFilter(chance, pacer));
    for (const observer of this.observers) {
      for (const [name, bytes] of yield* observer.finish(pacer)) components.set(name, bytes);
    }
    components.set(Component.contents, tableOfContents(components));
    return openSSTable({ version: WRITTEN_VERSION, generation }, components, caches);
  }

  /** Last of all, since its size follows from the number of keys. */
  private *buildFilter(chance: number, pacer: Pacer): Task<Uint8Array> {
    const filter = emptyFilter(this.partitionCount, chance);
    const input = inputOver(this.index.view(), Component.index);
    while (input.remaining > 0) {
      if (pacer.due()) yield;
      filter.add(input.shortSized());
      skipAfterKey(input);
    }
    return filter.bytes;
  }
}
