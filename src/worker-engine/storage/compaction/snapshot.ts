/** The facts about a store that strategies and purging go by. */
import type { PartitionKey } from '../../data/keys';
import type { Timestamp } from '../../data/rows';
import type { TableStore } from '../contracts';
import { droppableTombstoneRatio } from '../sstable/histograms';
import type { SSTable } from '../sstable/sstable';
import { isTrue, withDefaults } from './options';
import type { Snapshot } from './policy';

/** No file is ever marked as repaired here, so `only_purge_repaired_tombstones` keeps every tombstone. */
export function gcBeforeOf({ table }: Pick<TableStore, 'table'>, nowSeconds: number): number {
  const { compaction, gc_grace_seconds } = table.options;
  return isTrue(compaction.only_purge_repaired_tombstones) ? -Infinity : nowSeconds - gc_grace_seconds;
}

export function snapshotOf(store: TableStore, nowSeconds: number): Snapshot {
  const gcBefore = gcBeforeOf(store, nowSeconds);
  const files = store.sstables.map((sstable) => {
    const { statistics } = sstable;
    return {
      generation: sstable.generation,
      bytes: sstable.dataSize,
      partitions: statistics.partitionCount,
      level: statistics.level,
      firstKey: sstable.first,
      lastKey: sstable.last,
      minTimestamp: statistics.minTimestamp,
      maxTimestamp: statistics.maxTimestamp,
      maxLocalDeletionTime: statistics.maxLocalDeletionTime,
      droppableRatio: droppableTombstoneRatio(statistics, gcBefore),
      createdAt: store.createdAt.get(sstable) ?? 0,
    };
  });
  return {
    files,
    options: withDefaults(store.table.options.compaction),
    nowSeconds,
    gcBefore,
    get memtableMinTimestamp(): Timestamp {
      return store.memtable.minTimestamp;
    },
    flushBytes: store.flushBytes,
  };
}

/** Goes by bloom filters, as Cassandra does: a false positive keeps a tombstone a little longer, and loses nothing. */
export function oldestOutside(store: TableStore, inputs: readonly SSTable[]): (key: PartitionKey) => Timestamp {
  const others = store.sstables.filter((sstable) => !inputs.includes(sstable));
  return (key) => {
    let oldest = store.memtable.has(key) ? store.memtable.minTimestamp : Infinity;
    for (const sstable of others) {
      const { minTimestamp } = sstable.statistics;
      if (minTimestamp < oldest && sstable.mayContain(key)) oldest = minTimestamp;
    }
    return oldest;
  };
}
