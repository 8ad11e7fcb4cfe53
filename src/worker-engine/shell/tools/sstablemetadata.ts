/** `sstablemetadata KEYSPACE.TABLE [SSTABLE...]`: what Statistics.db holds, under the labels of Cassandra's tool. */
import { invalid } from '../../../cql/errors';
import { formatJavaFloat } from '../../../cql/types/floats';
import { formatUuid } from '../../../cql/types/uuid';
import { type PartitionKey, splitKey, tokenToBigint } from '../../data/keys';
import { BEFORE, NEVER, type Timestamp } from '../../data/rows';
import { isWholePartition, type Slice } from '../../data/slices';
import { bareStatement, type PrepareContext, type PreparedStatement } from '../../query/statement';
import { COMPRESSION_PACKAGE } from '../../schema/defaults';
import type { Column, Table } from '../../schema/model';
import { Component } from '../../storage/sstable/descriptor';
import { instantText } from '../../storage/sstable/dump';
import type { HeaderColumn } from '../../storage/sstable/header';
import { tableFromHeaders } from '../../storage/sstable/header-table';
import {
  droppableTombstoneRatio,
  type Histogram,
  maximum,
  minimum,
  percentile,
} from '../../storage/sstable/histograms';
import type { LogPosition } from '../../storage/sstable/statistics';
import { toolText } from '../../storage/sstable/stored-cells';
import { printed } from '../printed';
import { type NamedSSTable, sstablesNamed } from './sstable-targets';

const BAR_WIDTH = 30;
const PERCENTILES = [50, 75, 95, 98, 99];

const dateText = (seconds: bigint): string => instantText(seconds).replace(/^\+?(.*)-(..)-(..)T(.*)Z$/, '$2/$3/$1 $4');
const timestampText = (micros: Timestamp): string =>
  `${micros === 0 ? '--' : dateText(BigInt(micros) / 1_000_000n)} (${micros})`;
const secondText = (second: number): string =>
  second === NEVER ? `no tombstones (${2n ** 63n - 1n})` : `${dateText(BigInt(Math.round(second)))} (${second})`;
const doubleText = (value: number): string => formatJavaFloat(value, 'double');

function timeParts(seconds: number): [string, number][] {
  const parts = [seconds / 86400, (seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  return ['Day', 'Hour', 'Minute', 'Second'].map((unit, at) => [unit, parts[at]]);
}

function ttlText(ttl: number): string {
  const words = timeParts(ttl).flatMap(([unit, n]) =>
    n > 0 ? [`${n} ${unit.toLowerCase()}${n === 1 ? '' : 's'}`] : [],
  );
  return words.length > 0 ? `${ttl} (${words.join(' ')})` : String(ttl);
}

const valuesText = (columns: readonly Column[], values: readonly string[]): string =>
  values.map((value, at) => toolText(columns[at].type, value)).join(':');

/** As `sstabledump -k` takes it. */
function keyText(table: Table, key: PartitionKey): string {
  const parts = splitKey(table, key).map((part, at) => toolText(table.partitionKey[at].type, part));
  return parts.length === 1 ? parts[0] : parts.map((part) => part.replaceAll(':', '\\:')).join(':');
}

function coveredText({ clustering }: Table, covered: Slice): string {
  if (isWholePartition([covered])) return 'ALL';
  const { start, end } = covered;
  const bounds = `${valuesText(clustering, start.clustering)}, ${valuesText(clustering, end.clustering)}`;
  return `${start.side === BEFORE ? '[' : '('}${bounds}${end.side === BEFORE ? ')' : ']'}`;
}

function bars(heading: string, bins: readonly { readonly label: string; readonly count: number }[]): string[] {
  const all = bins.reduce((sum, bin) => sum + bin.count, 0);
  const most = Math.max(...bins.map((bin) => bin.count));
  const width = Math.max(heading.length, ...bins.map((bin) => bin.label.length));
  const countWidth = Math.max('Count'.length, String(most).length);
  const lines = bins.map(({ label, count }) => {
    const share = String(Math.floor((100 * count) / all)).padStart(3);
    const bar = 'O'.repeat(Math.floor((BAR_WIDTH * count) / most));
    return `   ${label.padEnd(width)} | ${String(count).padStart(countWidth)} (${share}) ${bar || '.'}`;
  });
  return [`   ${heading.padEnd(width)} | ${'Count'.padEnd(countWidth)}  (%)  Histogram`, ...lines];
}

function distribution(heading: string, histogram: Histogram): string[] {
  const bins = histogram.counts.map((count, bucket) => ({ label: String(histogram.limits[bucket] ?? 'more'), count }));
  const marks = PERCENTILES.map((rank) => [`${rank}th`, percentile(histogram, rank / 100)] as const);
  const lines = [...marks, ['Min', minimum(histogram)] as const, ['Max', maximum(histogram)] as const];
  return [
    ...bars(
      heading,
      bins.filter((bin) => bin.count > 0),
    ),
    '   Percentiles',
    ...lines.map(([label, value]) => `   ${label.padEnd(10)}${value}`),
  ];
}

function describe({ sstable, path }: NamedSSTable, gcBefore: number): string {
  const { statistics } = sstable;
  const { header, provenance } = statistics;
  const table = tableFromHeaders([header], '', sstable.name);
  const compressor = sstable.files.compression()?.compressor;
  const tokenText = (key: PartitionKey): string => `${tokenToBigint(key)} (${keyText(table, key)})`;
  const columnsText = (columns: readonly HeaderColumn[]): string =>
    columns.map(({ name, type }) => `${name}:${type}`).join(', ');
  const logText = ({ segment, position }: LogPosition): string =>
    `CommitLogPosition(segmentId=${segment}, position=${position})`;
  const span = Number((BigInt(statistics.maxTimestamp) - BigInt(statistics.minTimestamp)) / 1_000_000n);
  const dropTimes = statistics.tombstoneTimes.map(({ second, count }) => ({ label: secondText(second), count }));
  return [
    `SSTable: ${path.slice(0, -Component.data.length - 1)}`,
    `Partitioner: ${statistics.partitioner}`,
    `Bloom Filter FP chance: ${doubleText(statistics.bloomFilterFpChance)}`,
    `Minimum timestamp: ${timestampText(statistics.minTimestamp)}`,
    `Maximum timestamp: ${timestampText(statistics.maxTimestamp)}`,
    `Duration: ${timeParts(span)
      .map(([unit, count]) => `${unit}s: ${count}`)
      .join(' ')}`,
    `SSTable min local deletion time: ${secondText(statistics.minLocalDeletionTime)}`,
    `SSTable max local deletion time: ${secondText(statistics.maxLocalDeletionTime)}`,
    `Compressor: ${compressor ? COMPRESSION_PACKAGE + compressor : '-'}`,
    ...(compressor ? [`Compression ratio: ${doubleText(statistics.compressionRatio)}`] : []),
    `TTL min: ${ttlText(statistics.minTtl)}`,
    `TTL max: ${ttlText(statistics.maxTtl)}`,
    `First token: ${tokenText(sstable.first)}`,
    `Last token: ${tokenText(sstable.last)}`,
    `Covered clusterings: ${coveredText(table, statistics.covered)}`,
    `Estimated droppable tombstones: ${doubleText(droppableTombstoneRatio(statistics, gcBefore))}`,
    `SSTable Level: ${statistics.level}`,
    `Repaired at: ${provenance.repairedAt}`,
    `Originating host id: ${provenance.hostId && formatUuid(provenance.hostId)}`,
    `Pending repair: ${provenance.pendingRepair ? formatUuid(provenance.pendingRepair) : '--'}`,
    `Replay positions covered: {${provenance.logIntervals.map((interval) => interval.map(logText).join('=')).join(', ')}}`,
    `totalColumnsSet: ${statistics.columnCount}`,
    `totalRows: ${statistics.rowCount}`,
    'Estimated tombstone drop times:',
    ...bars('Drop Time', dropTimes),
    'Partition Size:',
    ...distribution('Size (bytes)', statistics.partitionSizes),
    'Column Count:',
    ...distribution('Columns', statistics.cellsPerPartition),
    `Local token space coverage: ${doubleText(provenance.tokenSpaceCoverage)}`,
    `Partitions: ${statistics.partitionCount}`,
    `EncodingStats minTTL: ${ttlText(header.minTtl)}`,
    `EncodingStats minLocalDeletionTime: ${secondText(header.minLocalDeletionTime)}`,
    `EncodingStats minTimestamp: ${timestampText(header.minTimestamp)}`,
    `KeyType: ${header.keyType}`,
    `ClusteringTypes: [${header.clusteringTypes.join(', ')}]`,
    `StaticColumns: ${columnsText(header.statics)}`,
    `RegularColumns: ${columnsText(header.regulars)}`,
    `IsTransient: ${provenance.isTransient}`,
  ].join('\n');
}

export function prepareSSTableMetadata(args: readonly string[], prepare: PrepareContext): PreparedStatement {
  const at = args.findIndex((word) => word === '-g' || word === '--gc_grace_seconds');
  if (at >= 0 && !/^\d{1,10}$/.test(args[at + 1] ?? ''))
    throw invalid(`${args[at]} needs a number of seconds after it.`);
  const grace = at < 0 ? 0 : Number(args[at + 1]);
  const words = at < 0 ? args : args.toSpliced(at, 2);
  const option = words.find((word) => word.startsWith('-'));
  if (option) {
    const hint = 'Its one option is -g SECONDS, the gc_grace_seconds by which tombstones count as droppable.';
    throw invalid(`sstablemetadata has no option ${option} here.`, { hint });
  }
  return bareStatement(false, function* (context) {
    const files = yield* sstablesNamed('sstablemetadata', words, prepare.keyspace, context);
    return printed(files.map((file) => describe(file, context.moment.seconds - grace)).join('\n\n'));
  });
}
