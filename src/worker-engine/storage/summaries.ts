/**
 * Index summaries stay in memory, and share a budget. Each file is offered a part of it in proportion to how often
 * it is read, so a hot file keeps a dense summary and a cold one makes do with longer scans of its index.
 *
 * Resampling is work, so a summary changes only if its share is over 1.5 times, or under 0.75 of, what it has; and
 * what the hot files leave unused spares the cold ones.
 */
import type { Task } from '../host/task';
import type { Storage, TableStore, Work } from './contracts';
import { sum } from './sizes';
import { Component } from './sstable/descriptor';
import { BASE_SAMPLING_LEVEL, lowestSamplingLevel, Sampling } from './sstable/downsampling';
import { resampleSummary } from './sstable/resample';
import type { SSTable } from './sstable/sstable';
import { summaryBytes } from './sstable/summary';
import { labelOf } from './table-read';

const UPSAMPLE_THRESHOLD = 1.5;
const DOWNSAMPLE_THRESHOLD = 0.75;

export interface SummaryFacts {
  readonly partitions: number;
  readonly sampling: Sampling;
  readonly bytes: number;
  readonly reads: number;
  /** The table's `min_index_interval` and `max_index_interval`, which may have changed since the file was written. */
  readonly minInterval: number;
  readonly maxInterval: number;
}

/** The sampling level for each file, at its table's `min_index_interval`. */
export function planSummaries(files: readonly SummaryFacts[], capacity: number): number[] {
  const levels = files.map((file) => file.sampling.level);
  const optional: { at: number; saving: number }[] = [];
  let space = capacity;
  let reads = sum(files, (file) => file.reads);
  // Coldest first, so that what a small file cannot use is passed on to the hotter ones.
  for (const at of [...files.keys()].sort((a, b) => files[a].reads - files[b].reads)) {
    const file = files[at];
    const entries = file.sampling.entriesAmong(file.partitions);
    const entryBytes = file.bytes / entries;
    const offered = Math.max(1, Math.round((space * (file.reads / reads || 0)) / entryBytes));
    const lowest = lowestSamplingLevel(file.minInterval, file.maxInterval);
    const affordable = Math.floor((offered * BASE_SAMPLING_LEVEL) / Math.ceil(file.partitions / file.minInterval));
    const level = Math.min(BASE_SAMPLING_LEVEL, Math.max(lowest, affordable));
    const bytes = new Sampling(level, file.minInterval).entriesAmong(file.partitions) * entryBytes;

    const isForced = file.sampling.minInterval !== file.minInterval || levels[at] < lowest;
    const goesUp = level > levels[at] && offered >= entries * UPSAMPLE_THRESHOLD;
    const goesDown = !isForced && level < levels[at] && offered < entries * DOWNSAMPLE_THRESHOLD;
    if (goesDown) optional.push({ at, saving: file.bytes - bytes });
    if (isForced || goesUp || goesDown) levels[at] = level;
    space -= isForced || goesUp || goesDown ? bytes : file.bytes;
    reads -= file.reads;
  }
  for (const { at, saving } of optional.sort((a, b) => a.saving - b.saving)) {
    if (saving > space) break;
    levels[at] = files[at].sampling.level;
    space -= saving;
  }
  return levels;
}

export interface SummaryFile extends SummaryFacts {
  readonly node: number;
  readonly store: TableStore;
  readonly sstable: SSTable;
}

/** Every file that shares the budget. Its reads are those since it was written or the database was opened. */
export const summaryFiles = (storage: Storage): SummaryFile[] =>
  storage.nodes.flatMap((node) =>
    node.tables.flatMap((store) =>
      store.sstables.map((sstable) => ({
        node: node.id,
        store,
        sstable,
        partitions: sstable.statistics.partitionCount,
        sampling: sstable.summary.sampling,
        bytes: summaryBytes(sstable.summary),
        reads: sstable.lookups.reads,
        minInterval: store.table.options.min_index_interval,
        maxInterval: store.table.options.max_index_interval,
      })),
    ),
  );

/** Returns whether the summary had to change. */
export function* setSamplingLevel(store: TableStore, sstable: SSTable, level: number, work: Work): Task<boolean> {
  const { sampling } = sstable.summary;
  const interval = store.table.options.min_index_interval;
  if (sampling.level === level && sampling.minInterval === interval) return false;
  store.setComponent(sstable, Component.summary, yield* resampleSummary(sstable, level, interval, work.pacer));
  work.trace?.add({
    type: 'summary-resampled',
    table: labelOf(store.table),
    sstable: sstable.name,
    from: sampling.level,
    to: level,
    bytes: summaryBytes(sstable.summary),
  });
  return true;
}

export function* redistributeSummaries(storage: Storage, work: Work): Task<void> {
  const capacity = storage.settings.summaryCapacity;
  const files = summaryFiles(storage);
  let resampled = 0;
  for (const [at, level] of planSummaries(files, capacity).entries()) {
    if (yield* setSamplingLevel(files[at].store, files[at].sstable, level, work)) resampled++;
  }
  work.trace?.add({
    type: 'summaries-redistributed',
    capacity,
    bytesBefore: sum(files, (file) => file.bytes),
    bytesAfter: sum(files, (file) => summaryBytes(file.sstable.summary)),
    resampled,
  });
}
