/** One table's commit log, memtable and SSTables, the files grouped as its compaction strategy sees them. */
import { describeKey } from '../data/describe';
import { itemsOf } from '../data/rows';
import { WHOLE_RING } from '../data/keys';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { strategyOf } from '../storage/compaction/choose';
import { type StrategyName, strategyName } from '../storage/compaction/options';
import { snapshotOf } from '../storage/compaction/snapshot';
import type { LogUsage, TableStore, Work } from '../storage/contracts';
import { sum } from '../storage/sizes';
import type { SSTable } from '../storage/sstable/sstable';
import { onlyDeletes } from '../storage/weight';
import type { KeyView } from '../trace/views';
import { type StoreAddress, storeAt } from './support/store-at';

const SAMPLE = 12;

export interface FileLayout {
  readonly name: string;
  readonly generation: number;
  /** Data.db as stored, and before compression. */
  readonly bytes: number;
  readonly uncompressedBytes: number;
  readonly partitions: number;
  readonly rows: number;
  /** As in Cassandra's statistics, `rows` then counts each partition's static row too. */
  readonly hasStatics: boolean;
  /** Tombstones, and all that has a TTL. */
  readonly mortal: number;
  readonly hasTtl: boolean;
  /** All its partition keys, if they are few; otherwise none. */
  readonly keys: readonly string[];
  readonly first: KeyView;
  readonly last: KeyView;
  readonly components: readonly { readonly name: string; readonly bytes: number }[];
}

export interface StorageLayout {
  readonly strategy: StrategyName;
  readonly autoCompaction: boolean;
  /** Of the whole database. */
  readonly log: LogUsage | null;
  readonly memtable: {
    readonly writes: number;
    readonly partitions: number;
    readonly bytes: number;
    /** Of all memtables together, which is what the limit is on. */
    readonly allBytes: number;
    readonly limit: number;
    /** The last few writes, oldest first. */
    readonly latest: readonly { readonly key: KeyView; readonly deletes: boolean }[];
    /** The first few partitions, in token order. */
    readonly keys: readonly KeyView[];
  };
  readonly groups: readonly { readonly label: string; readonly files: readonly FileLayout[] }[];
  readonly problems: readonly string[];
}

function layoutOf({ table }: TableStore, sstable: SSTable): FileLayout {
  const { statistics } = sstable;
  return {
    name: sstable.name,
    generation: sstable.generation,
    bytes: sstable.dataSize,
    uncompressedBytes: sstable.dataLength,
    partitions: statistics.partitionCount,
    rows: statistics.rowCount,
    hasStatics: statistics.header.statics.length > 0,
    mortal: sum(statistics.tombstoneTimes, (bin) => bin.count),
    hasTtl: statistics.maxTtl > 0,
    keys:
      statistics.partitionCount > SAMPLE
        ? []
        : [...itemsOf(sstable.keys(WHOLE_RING))].map((key) => describeKey(table, key).text),
    first: describeKey(table, sstable.first),
    last: describeKey(table, sstable.last),
    components: [...sstable.components].map(([name, bytes]) => ({ name, bytes: bytes.length })),
  };
}

function firstKeys({ table, memtable }: TableStore): KeyView[] {
  const keys: KeyView[] = [];
  for (const { key } of itemsOf(memtable.scan(WHOLE_RING, () => ({ slices: [], reversed: false })))) {
    if (keys.push(describeKey(table, key)) === SAMPLE) break;
  }
  return keys;
}

export default function* storageLayout({ storage }: Database, address: StoreAddress, work: Work): Task<StorageLayout> {
  const store = storeAt(storage, address);
  const { table, memtable } = store;
  const snapshot = snapshotOf(store, work.moment.seconds);
  const files = new Map(store.sstables.map((sstable) => [sstable.generation, layoutOf(store, sstable)]));
  return {
    strategy: strategyName(table.options.compaction),
    autoCompaction: store.autoCompaction,
    log: storage.logUsage,
    memtable: {
      writes: memtable.writes.length,
      partitions: memtable.partitionCount,
      bytes: memtable.bytes,
      allBytes: sum(
        storage.nodes.flatMap((node) => node.tables),
        (each) => each.memtable.bytes,
      ),
      limit: storage.settings.memtableSpace,
      latest: memtable.writes
        .slice(-SAMPLE)
        .map((write) => ({ key: describeKey(table, write.key), deletes: onlyDeletes(write) })),
      keys: firstKeys(store),
    },
    groups: strategyOf(snapshot.options)
      .groups(snapshot)
      .map((group) => ({
        label: group.label,
        files: group.files.flatMap(({ generation }) => files.get(generation) ?? []),
      })),
    problems: storage.problems,
  };
}

declare module './inspectors' {
  interface Inspectors {
    'storage-layout': typeof storageLayout;
  }
}
