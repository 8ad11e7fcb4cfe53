/** How the summaries of all SSTables would share a memory budget, by the plan that a redistribution follows. */
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { DEFAULT_SETTINGS } from '../storage/settings';
import { sum } from '../storage/sizes';
import { BASE_SAMPLING_LEVEL, Sampling } from '../storage/sstable/downsampling';
import { planSummaries, type SummaryFile, summaryFiles } from '../storage/summaries';
import { labelOf } from '../storage/table-read';

const MAX_FILES = 10;

export interface BudgetArgs {
  /** The database's own unless given. */
  readonly capacity?: number;
}

export interface BudgetFileView {
  readonly table: string;
  readonly node: number;
  readonly name: string;
  readonly reads: number;
  readonly level: number;
  readonly bytes: number;
  readonly plannedLevel: number;
  /** These two are reckoned from the present size of an entry, so keys of unequal length make them estimates. */
  readonly plannedBytes: number;
  readonly fullBytes: number;
}

export interface BudgetView {
  readonly capacity: number;
  readonly defaultCapacity: number;
  readonly bytes: number;
  readonly plannedBytes: number;
  readonly fullBytes: number;
  readonly changes: number;
  /** Whether any summary has more than its one first entry. */
  readonly canShrink: boolean;
  /** Those with the largest summaries, the most read first. */
  readonly files: readonly BudgetFileView[];
  readonly fileCount: number;
}

function bytesAt(file: SummaryFile, level: number): number {
  const entries = new Sampling(level, file.minInterval).entriesAmong(file.partitions);
  return Math.round((entries * file.bytes) / file.sstable.summary.keys.length);
}

export default function* inspectBudget({ storage }: Database, args: BudgetArgs): Task<BudgetView> {
  const facts = summaryFiles(storage);
  const levels = args.capacity === undefined ? undefined : planSummaries(facts, args.capacity);
  const files = facts.map((file, at): BudgetFileView => {
    const { node, reads, bytes, sampling } = file;
    const plannedLevel = levels?.[at] ?? sampling.level;
    const sizes = { bytes, plannedBytes: bytesAt(file, plannedLevel), fullBytes: bytesAt(file, BASE_SAMPLING_LEVEL) };
    const table = labelOf(file.store.table);
    return { table, node, name: file.sstable.name, reads, level: sampling.level, plannedLevel, ...sizes };
  });
  const largest = files.toSorted((a, b) => b.fullBytes - a.fullBytes).slice(0, MAX_FILES);
  return {
    capacity: storage.settings.summaryCapacity,
    defaultCapacity: DEFAULT_SETTINGS.summaryCapacity,
    bytes: sum(files, (file) => file.bytes),
    plannedBytes: sum(files, (file) => file.plannedBytes),
    fullBytes: sum(files, (file) => file.fullBytes),
    changes: files.filter((file) => file.level !== file.plannedLevel).length,
    canShrink: facts.some((file) => file.partitions > file.minInterval),
    files: largest.sort((a, b) => b.reads - a.reads),
    fileCount: files.length,
  };
}

declare module './inspectors' {
  interface Inspectors {
    'summary-budget': typeof inspectBudget;
  }
}
