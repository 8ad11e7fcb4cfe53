/** Builds what an SSTable tells a trace. None of this runs for an untraced read. */
import { describeKey } from '../../data/describe';
import type { PartitionKey, RingPosition } from '../../data/keys';
import type { Table } from '../../schema/model';
import type { IndexSearch, LookupOutcome, SSTableLookup, SSTableRows, SSTableScan } from '../../trace/sstable-events';
import type { IndexCursor, IndexEntry } from './partition-index';
import type { SSTable } from './sstable';
import type { IndexSummary } from './summary';

const inFile = (sstable: SSTable, table: Table): Pick<SSTableScan, 'tableId' | 'generation' | 'file'> => ({
  tableId: table.id,
  generation: sstable.generation,
  file: sstable.name,
});

export function describeSearch(
  table: Table,
  { keys, offsets, sampling }: IndexSummary,
  wanted: RingPosition,
  probed: readonly number[],
  cursor: IndexCursor,
): IndexSearch {
  return {
    samplingLevel: sampling.level,
    summaryEntries: keys.length,
    probes: probed.map((entry) => ({
      entry,
      key: describeKey(table, keys[entry]),
      wanted: wanted === keys[entry] ? 'at' : wanted < keys[entry] ? 'before' : 'after',
    })),
    entry: cursor.start,
    ordinal: sampling.ordinalOf(cursor.start),
    effectiveInterval: sampling.intervalAfter(cursor.start),
    indexOffset: offsets[cursor.start],
    entriesScanned: cursor.scanned,
  };
}

export function lookupEvent(
  sstable: SSTable,
  table: Table,
  key: PartitionKey,
  outcome: LookupOutcome,
  entry: IndexEntry | null = null,
  search: IndexSearch | null = null,
): SSTableLookup {
  return {
    type: 'sstable-lookup',
    ...inFile(sstable, table),
    key: describeKey(table, key),
    first: describeKey(table, sstable.first),
    last: describeKey(table, sstable.last),
    partitions: sstable.statistics.partitionCount,
    outcome,
    search,
    dataOffset: entry?.dataOffset ?? null,
  };
}

export function rowsEvent(
  sstable: SSTable,
  table: Table,
  key: PartitionKey,
  reversed: boolean,
  blocks: number,
): SSTableRows {
  return {
    type: 'sstable-rows',
    ...inFile(sstable, table),
    key: describeKey(table, key),
    reversed,
    blocks,
    blocksRead: 0,
    blockViews: [],
    rowsRead: 0,
    rowsSkipped: 0,
    chunksRead: 0,
    chunkCacheHits: 0,
  };
}

export function scanEvent(
  sstable: SSTable,
  table: Table,
  outsideKeyRange: boolean,
  search: IndexSearch | null,
): SSTableScan {
  const counts = { partitionsRead: 0, chunksRead: 0, chunkCacheHits: 0 };
  return { type: 'sstable-scan', ...inFile(sstable, table), search, outsideKeyRange, ...counts };
}
