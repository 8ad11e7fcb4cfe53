/** `nodetool tablestats` and `tablehistograms`, under Cassandra's labels. What Cassette does not measure is left out. */
import type { Database } from '../../query/statement';
import { named } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import { strategyName } from '../../storage/compaction/options';
import { gcBeforeOf } from '../../storage/compaction/snapshot';
import type { TableStore } from '../../storage/contracts';
import { sum } from '../../storage/sizes';
import { Component } from '../../storage/sstable/descriptor';
import {
  droppableTombstoneRatio,
  type Histogram,
  maximum,
  mean,
  mergeHistograms,
  minimum,
  percentile,
} from '../../storage/sstable/histograms';
import type { SSTable } from '../../storage/sstable/sstable';
import { summaryBytes } from '../../storage/sstable/summary';
import { labelOf } from '../../storage/table-read';
import { perNode, tablesNamed } from './targets';
import { reporting, type Tool } from './tool';

const NO_VALUES: Histogram = { limits: [0], counts: [0, 0] };

const merged = ({ sstables }: TableStore, pick: 'partitionSizes' | 'cellsPerPartition'): Histogram =>
  sstables.length === 0 ? NO_VALUES : mergeHistograms(sstables.map((sstable) => sstable.statistics[pick]));

const ratio = (part: number, whole: number): string => (whole === 0 ? 0 : part / whole).toFixed(5);

function statisticsOf(store: TableStore, nowSeconds: number): string[] {
  const { table, sstables, memtable } = store;
  const total = (amount: (sstable: SSTable) => number): number => sum(sstables, amount);
  const sizes = merged(store, 'partitionSizes');
  const falsePositives = total(({ lookups }) => lookups.falsePositives);
  const gcBefore = gcBeforeOf(store, nowSeconds);
  const levels = Array.from({ length: 9 }, (_, level) => total(({ statistics }) => Number(statistics.level === level)));
  const isLeveled = strategyName(table.options.compaction) === 'LeveledCompactionStrategy';
  const facts = {
    Table: table.name,
    'SSTable count': sstables.length,
    ...(isLeveled && { 'SSTables in each level': `[${levels.join(', ')}]` }),
    'Space used (live)': total((sstable) => sstable.diskSize),
    'SSTable Compression Ratio': ratio(
      total((file) => file.dataSize),
      total((file) => file.dataLength),
    ),
    'Number of partitions (summed over sources)':
      total((file) => file.statistics.partitionCount) + memtable.partitionCount,
    'Memtable data size': memtable.bytes,
    'Local read count': sum(store.filesPerRead, (count) => count ?? 0),
    'Bloom filter false positives': falsePositives,
    'Bloom filter false ratio': ratio(
      falsePositives,
      falsePositives + total(({ lookups }) => lookups.reads + lookups.bloomRejections),
    ),
    'Bloom filter space used': total(({ components }) => components.get(Component.filter)?.length ?? 0),
    'Index summary off heap memory used': total(({ summary }) => summaryBytes(summary)),
    'Compacted partition minimum bytes': minimum(sizes),
    'Compacted partition maximum bytes': maximum(sizes),
    'Compacted partition mean bytes': Math.ceil(mean(sizes)),
    'Droppable tombstone ratio': ratio(
      total(({ statistics }) => droppableTombstoneRatio(statistics, gcBefore) * statistics.columnCount),
      total(({ statistics }) => statistics.columnCount),
    ),
  };
  return Object.entries(facts).map(([label, value]) => `\t\t${label}: ${value}`);
}

function tableStats(stores: readonly TableStore[], nowSeconds: number): string {
  const lines = [`Total number of tables: ${stores.length}`];
  stores.forEach((store, at) => {
    const { keyspace } = store.table;
    if (keyspace !== stores[at - 1]?.table.keyspace) lines.push('----------------', `Keyspace: ${keyspace}`);
    lines.push(...statisticsOf(store, nowSeconds), '');
  });
  return lines.join('\n').trimEnd();
}

function histogramsOf(store: TableStore): string {
  const counts = Array.from(store.filesPerRead, (count) => count ?? 0);
  const files = counts.length === 0 ? NO_VALUES : { limits: [...counts.keys()], counts: [...counts, 0] };
  const histograms = [files, merged(store, 'partitionSizes'), merged(store, 'cellsPerPartition')];
  const rows = [
    ['Percentile', 'SSTables', 'Partition Size', 'Cell Count'],
    ['', '', '(bytes)', ''],
    ...[50, 75, 95, 98, 99].map((share) => [`${share}%`, ...histograms.map((each) => percentile(each, share / 100))]),
    ['Min', ...histograms.map(minimum)],
    ['Max', ...histograms.map(maximum)],
  ];
  const lines = rows.map(
    ([label, ...values]) => String(label).padEnd(10) + values.map((v) => String(v).padStart(18)).join(''),
  );
  return [`${labelOf(store.table)} histograms`, ...lines.map((line) => line.trimEnd())].join('\n');
}

/** `KEYSPACE TABLE...`, or else a list of keyspaces and of `KEYSPACE.TABLE`. A table may have a keyspace's name. */
function tablesMeant(database: Database, args: readonly string[]): readonly Table[] {
  const { keyspaces } = database.storage.schema;
  const [first, ...rest] = args;
  const namesTables = rest.every((word) => named(named(keyspaces, first)?.tables ?? [], word));
  const isList = args.some((word) => word.includes('.')) || args.every((word) => named(keyspaces, word));
  return isList && !namesTables ? args.flatMap((word) => tablesNamed(database, [word])) : tablesNamed(database, args);
}

const report = (usage: string, summary: string, write: (stores: TableStore[], nowSeconds: number) => string): Tool => ({
  usage,
  summary,
  arity: [0, Infinity],
  prepare: reporting(function* (args, context) {
    const { database, moment } = context;
    const tables = tablesMeant(database, args);
    return perNode(context, (node) =>
      write(
        tables.map((table) => node.table(table.id)),
        moment.seconds,
      ),
    );
  }),
});

export const REPORT_TOOLS: Readonly<Record<string, Tool>> = {
  tablestats: report('[KEYSPACE[.TABLE]...]', 'Print the sizes and counts of each table.', tableStats),
  tablehistograms: report('[KEYSPACE TABLE]', 'Print files per read, and the sizes of partitions.', (stores) =>
    stores.map(histogramsOf).join('\n\n'),
  ),
  statusautocompaction: report('[KEYSPACE [TABLE...]]', 'Say whether compaction runs by itself.', (stores) => {
    const running = stores.filter((store) => store.autoCompaction).length;
    return running === stores.length ? 'running' : running === 0 ? 'not running' : 'partially running';
  }),
};
