/** The SSTables of the node that answers, and what is in their Index.db and Summary.db, as tables of `system_views`. */
import { describeKey } from '../../data/describe';
import { type PartitionKey, tokenToBigint } from '../../data/keys';
import type { Table } from '../../schema/model';
import type { SSTable } from '../../storage/sstable/sstable';
import type { SystemSources } from '../catalog';
import type { RowRequest, SeekableTable, Values, VirtualTable } from '../contract';
import { positionsFor } from './positions';
import { storesOn } from './stores';

const FILE_COLUMNS = 'keyspace_name text, table_name text, generation int';

const fileKey = (table: Table, { generation }: SSTable): Values => ({
  keyspace_name: table.keyspace,
  table_name: table.name,
  generation,
});

const keyValues = (table: Table, key: PartitionKey, { columns }: RowRequest): Values => ({
  partition_key: columns.has('partition_key') ? describeKey(table, key).text : null,
  token_value: tokenToBigint(key),
});

function describeFile(table: Table, sstable: SSTable): Values {
  const { statistics, summary } = sstable;
  return {
    ...fileKey(table, sstable),
    version: sstable.descriptor.version,
    level: statistics.level,
    size_on_disk: sstable.diskSize,
    data_size: sstable.dataLength,
    partitions: statistics.partitionCount,
    rows: statistics.rowCount,
    first_token: tokenToBigint(sstable.first),
    last_token: tokenToBigint(sstable.last),
    min_timestamp: statistics.minTimestamp,
    max_timestamp: statistics.maxTimestamp,
    summary_entries: summary.keys.length,
    sampling_level: summary.sampling.level,
  };
}

/** A table with a partition for each file, whose rows are numbered from 0. */
function numberedTable(
  sources: SystemSources,
  definition: string,
  count: (sstable: SSTable) => number,
  rowAt: (table: Table, sstable: SSTable, position: number, request: RowRequest) => Values,
): SeekableTable {
  return {
    definition,
    partitions: ({ node }) =>
      storesOn(sources, node).flatMap(({ table, sstables }) =>
        sstables.toSorted((a, b) => a.generation - b.generation).map((sstable) => fileKey(table, sstable)),
      ),
    *rows(request): Iterable<Values> {
      const { key, node } = request;
      const [store] = storesOn(sources, node, key);
      const sstable = store?.sstables.find(({ generation }) => generation === key.generation);
      if (!sstable) return;
      for (const position of positionsFor(request, count(sstable)))
        yield { position, ...rowAt(store.table, sstable, position, request) };
    },
  };
}

function describePartition(table: Table, sstable: SSTable, position: number, request: RowRequest): Values {
  const entries = sstable.index.at(position);
  const indexOffset = entries.offset;
  const entry = entries.next();
  if (!entry) return {};
  const end = entries.next()?.dataOffset ?? sstable.dataLength;
  return {
    ...keyValues(table, entry.key, request),
    index_offset: indexOffset,
    data_offset: entry.dataOffset,
    data_size: end - entry.dataOffset,
    row_index_size: entry.rowIndexSize,
  };
}

const describeSample = (table: Table, { summary }: SSTable, position: number, request: RowRequest): Values => ({
  ...keyValues(table, summary.keys[position], request),
  index_offset: summary.offsets[position],
  partition_position: summary.sampling.ordinalOf(position),
  interval_after: summary.sampling.intervalAfter(position),
});

export const sstableTables = (sources: SystemSources): VirtualTable[] => [
  {
    definition: `CREATE TABLE sstables (${FILE_COLUMNS}, version text, level int, size_on_disk bigint, data_size bigint,
      partitions bigint, rows bigint, first_token bigint, last_token bigint, min_timestamp bigint, max_timestamp bigint,
      summary_entries int, sampling_level int, PRIMARY KEY (keyspace_name, table_name, generation))
      WITH comment = 'The live SSTables of each table'`,
    list: ({ node, key }) =>
      storesOn(sources, node, key).flatMap(({ table, sstables }) =>
        sstables.map((sstable) => describeFile(table, sstable)),
      ),
  },
  numberedTable(
    sources,
    `CREATE TABLE sstable_partitions (${FILE_COLUMNS}, position int, partition_key text, token_value bigint,
      index_offset bigint, data_offset bigint, data_size bigint, row_index_size int,
      PRIMARY KEY ((keyspace_name, table_name, generation), position))
      WITH comment = 'The partitions of each SSTable, in token order, as Index.db lists them'`,
    (sstable) => sstable.statistics.partitionCount,
    describePartition,
  ),
  numberedTable(
    sources,
    `CREATE TABLE summary_entries (${FILE_COLUMNS}, position int, partition_key text, token_value bigint,
      index_offset bigint, partition_position int, interval_after int,
      PRIMARY KEY ((keyspace_name, table_name, generation), position))
      WITH comment = 'The keys that each index summary samples from Index.db'`,
    (sstable) => sstable.summary.keys.length,
    describeSample,
  ),
];
