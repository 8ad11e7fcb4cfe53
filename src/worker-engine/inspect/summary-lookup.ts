/**
 * One key looked up in one SSTable, at its own sampling level or at another. It runs the search that a read runs, on
 * a summary resampled as a real one would be, and goes round the key cache.
 */
import { CqlError, invalid } from '../../cql/errors';
import { describeKey } from '../data/describe';
import type { PartitionKey } from '../data/keys';
import type { Pacer, Task } from '../host/task';
import type { Database } from '../query/statement';
import { tableById } from '../schema/lookup';
import type { Table } from '../schema/model';
import type { Work } from '../storage/contracts';
import { BASE_SAMPLING_LEVEL, lowestSamplingLevel, Sampling } from '../storage/sstable/downsampling';
import { describeSearch } from '../storage/sstable/events';
import { PartitionIndex } from '../storage/sstable/partition-index';
import { buildSummary } from '../storage/sstable/resample';
import type { SSTable } from '../storage/sstable/sstable';
import { downsample, type IndexSummary, summaryBytes } from '../storage/sstable/summary';
import type { IndexSearch, LookupOutcome } from '../trace/sstable-events';
import type { KeyView } from '../trace/views';
import { absentNeighbour, keyFromText } from './support/lookup-keys';
import {
  cellsOf,
  type CellView,
  samplesOf,
  type SampleView,
  windowAt,
  type WindowView,
} from './support/summary-window';

const MAX_TICKS = 400;
/** Stepping by this share of a file visits it evenly, and never the same place soon. */
const GOLDEN_SECTION = 0.618;

export interface LookupArgs {
  readonly tableId: string;
  readonly node: number;
  /** Unless given, or if it is gone: the largest file that holds the key. */
  readonly generation?: number;
  /** As CQL. Unless given, the key at `ordinal`, or any. */
  readonly key?: string;
  readonly ordinal?: number;
  /** The file's own unless given. */
  readonly level?: number;
}

export interface FileView {
  readonly generation: number;
  readonly name: string;
  readonly partitions: number;
  readonly level: number;
  readonly outcome: Exclude<LookupOutcome, 'key-cache'>;
}

export interface SamplingView {
  readonly level: number;
  readonly lowestLevel: number;
  readonly minInterval: number;
  readonly entries: number;
  readonly bytes: number;
  /** Index entries scanned to find a key, over all the file's keys. */
  readonly averageScan: number;
  readonly longestScan: number;
}

/** One step of the binary search: the partitions still in question, and the one that was compared. */
export interface StepView {
  readonly from: number;
  readonly to: number;
  readonly ordinal: number;
}

export interface LookupView {
  readonly files: readonly FileView[];
  readonly file: FileView;
  readonly key: KeyView;
  /** Why the key that was given could not be used. */
  readonly keyError: string | null;
  readonly shown: SamplingView;
  /** At level 128. */
  readonly full: SamplingView;
  /** What the search does, or would do if the key range and the bloom filter let it start. */
  readonly search: IndexSearch;
  readonly steps: readonly StepView[];
  readonly found: CellView | null;
  /** The ordinal of each summary entry, or null if there are too many to draw. */
  readonly ticks: readonly number[] | null;
  readonly window: WindowView;
  /** The run of up to 128 full-summary entries that the key falls in. */
  readonly run: readonly SampleView[];
  readonly otherKey: string;
  readonly absentKey: string | null;
}

const fullSummaries = new WeakMap<IndexSummary, IndexSummary>();

function* fullSummaryOf({ index }: SSTable, pacer: Pacer): Task<IndexSummary> {
  const { level, minInterval } = index.summary.sampling;
  if (level === BASE_SAMPLING_LEVEL) return index.summary;
  const full =
    fullSummaries.get(index.summary) ??
    (yield* buildSummary(index.file, new Sampling(BASE_SAMPLING_LEVEL, minInterval), pacer));
  fullSummaries.set(index.summary, full);
  return full;
}

function describeSampling(table: Table, summary: IndexSummary, partitions: number): SamplingView {
  const { sampling, keys } = summary;
  const gaps = keys.map((_, entry) => Math.min(sampling.intervalAfter(entry), partitions - sampling.ordinalOf(entry)));
  return {
    level: sampling.level,
    lowestLevel: lowestSamplingLevel(sampling.minInterval, table.options.max_index_interval),
    minInterval: sampling.minInterval,
    entries: keys.length,
    bytes: summaryBytes(summary),
    averageScan: gaps.reduce((sum, gap) => sum + (gap * (gap + 1)) / 2, 0) / partitions,
    longestScan: gaps.reduce((longest, gap) => Math.max(longest, gap)),
  };
}

function describeFile(sstable: SSTable, key: PartitionKey): FileView {
  const { generation, name, statistics, summary } = sstable;
  const file = { generation, name, partitions: statistics.partitionCount, level: summary.sampling.level };
  if (key < sstable.first || key > sstable.last) return { ...file, outcome: 'outside-key-range' };
  if (!sstable.mayContain(key)) return { ...file, outcome: 'bloom-filter' };
  return { ...file, outcome: sstable.contains(key) ? 'found' : 'false-positive' };
}

function stepsOf({ probes }: IndexSearch, sampling: Sampling, partitions: number): StepView[] {
  let [from, to] = [0, partitions];
  return probes.map(({ entry, wanted }) => {
    const step = { from, to, ordinal: sampling.ordinalOf(entry) };
    if (wanted === 'before') to = step.ordinal;
    else from = step.ordinal;
    return step;
  });
}

const stepOn = (sstable: SSTable, ordinal: number): PartitionKey => {
  const { partitionCount } = sstable.statistics;
  return sstable.keyAt((ordinal + Math.max(1, Math.floor(partitionCount * GOLDEN_SECTION))) % partitionCount);
};

function chooseKey(
  database: Database,
  table: Table,
  sstable: SSTable,
  args: LookupArgs,
): [PartitionKey, string | null] {
  const last = sstable.statistics.partitionCount - 1;
  const standIn = args.ordinal === undefined ? stepOn(sstable, 0) : sstable.keyAt(Math.min(args.ordinal, last));
  try {
    return [args.key ? keyFromText(database, table, args.key) : standIn, null];
  } catch (error) {
    if (error instanceof CqlError) return [standIn, error.message];
    throw error;
  }
}

/** Null if the table has no SSTables on that node. */
export default function* inspectLookup(database: Database, args: LookupArgs, work: Work): Task<LookupView | null> {
  const table = tableById(database.storage.schema, args.tableId);
  const node = database.storage.nodes.find(({ id }) => id === args.node);
  const sstables = (table && node?.table(table.id).sstables.toSorted((a, b) => a.generation - b.generation)) ?? [];
  if (!table || sstables.length === 0) return null;
  if (
    args.level !== undefined &&
    !(Number.isInteger(args.level) && args.level >= 1 && args.level <= BASE_SAMPLING_LEVEL)
  ) {
    throw invalid(`There is no sampling level ${args.level}.`);
  }

  const bySize = sstables.toSorted((a, b) => b.statistics.partitionCount - a.statistics.partitionCount);
  const asked = sstables.find(({ generation }) => generation === args.generation);
  const [key, keyError] = chooseKey(database, table, asked ?? bySize[0], args);
  const sstable = asked ?? bySize.find((candidate) => candidate.contains(key)) ?? bySize[0];
  const partitions = sstable.statistics.partitionCount;

  const full = yield* fullSummaryOf(sstable, work.pacer);
  const summary = downsample(full, args.level ?? sstable.summary.sampling.level);
  const { sampling } = summary;
  const index = new PartitionIndex(sstable.index.file, summary);
  const probed: number[] = [];
  const cursor = index.near(key, probed);
  const isFound = cursor.find(key) !== null;
  const search = describeSearch(table, summary, key, probed, cursor);
  const runStart = Math.floor(search.entry / sampling.level) * BASE_SAMPLING_LEVEL;
  const absent = absentNeighbour(sstable, table, key);
  return {
    files: sstables.map((each) => describeFile(each, key)),
    file: describeFile(sstable, key),
    key: describeKey(table, key),
    keyError,
    shown: describeSampling(table, summary, partitions),
    full: describeSampling(table, full, partitions),
    search,
    steps: stepsOf(search, sampling, partitions),
    found: isFound ? cellsOf(sstable, table, index.at(cursor.ordinal - 1), cursor.ordinal, 1)[0] : null,
    ticks: summary.keys.length > MAX_TICKS ? null : summary.keys.map((_, entry) => sampling.ordinalOf(entry)),
    window: windowAt(sstable, table, full, index, search.entry),
    run: samplesOf(table, full, summary, runStart, runStart + BASE_SAMPLING_LEVEL),
    otherKey: describeKey(table, stepOn(sstable, sstable.ordinalOf(key))).text,
    absentKey: absent === undefined ? null : describeKey(table, absent).text,
  };
}

declare module './inspectors' {
  interface Inspectors {
    'summary-lookup': typeof inspectLookup;
  }
}
