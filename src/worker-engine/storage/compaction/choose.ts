/** What to compact next: expired files, then what the table's strategy asks for, then files full of tombstones. */
import type { Timestamp } from '../../data/rows';
import type { StringMap } from '../../schema/model';
import { leveled } from './leveled';
import { isTrue, type StrategyName, strategyName } from './options';
import { type FileFacts, oneFile, overlap, type Plan, ringShare, type Snapshot, spanOf, type Strategy } from './policy';
import { sizeTiered } from './size-tiered';
import { timeWindow } from './time-window';
import { unified } from './unified';

const STRATEGIES: Record<StrategyName, Strategy> = {
  SizeTieredCompactionStrategy: sizeTiered,
  LeveledCompactionStrategy: leveled,
  TimeWindowCompactionStrategy: timeWindow,
  UnifiedCompactionStrategy: unified,
};

export const strategyOf = (options: StringMap): Strategy => STRATEGIES[strategyName(options)];

/** Those of `candidates` that hold only what is past its grace, and hide nothing that is stored elsewhere. */
export function fullyExpired(candidates: readonly FileFacts[], snapshot: Snapshot): FileFacts[] {
  const isSpent = (file: FileFacts): boolean => file.maxLocalDeletionTime < snapshot.gcBefore;
  return candidates.filter((file) => {
    if (!isSpent(file)) return false;
    const oldestElsewhere = snapshot.files
      .filter((other) => !isSpent(other) && overlap(file, other))
      .reduce<Timestamp>((min, { minTimestamp }) => (minTimestamp < min ? minTimestamp : min), Infinity);
    return file.maxTimestamp < oldestElsewhere && file.maxTimestamp < snapshot.memtableMinTimestamp;
  });
}

/** Whether rewriting the file alone is likely to purge enough. Tombstones stay where another file overlaps it. */
function isWorthPurging(file: FileFacts, snapshot: Snapshot): boolean {
  const { options, nowSeconds } = snapshot;
  const threshold = Number(options.tombstone_threshold);
  // A file is never rewritten in the second that made it, or one that cannot be purged would be rewritten for ever.
  if (nowSeconds < file.createdAt + Math.max(1, Number(options.tombstone_compaction_interval))) return false;
  if (file.droppableRatio <= threshold) return false;
  if (isTrue(options.unchecked_tombstone_compaction) || fullyExpired([file], snapshot).length > 0) return true;
  const others = snapshot.files.filter((other) => other !== file && overlap(file, other));
  if (others.length === 0) return true;
  const shareAlone = (ringShare(spanOf([file, ...others])) - ringShare(spanOf(others))) / ringShare(file);
  return shareAlone * file.droppableRatio > threshold;
}

const TOMBSTONE_OPTIONS = ['tombstone_threshold', 'tombstone_compaction_interval', 'unchecked_tombstone_compaction'];

/** `given` is the table's own options: a time-window table rewrites files for their tombstones only if it asks to. */
export function chooseCompaction(snapshot: Snapshot, given: StringMap): Plan | null {
  const strategy = strategyOf(snapshot.options);
  const expired = strategy.seeksExpired ? fullyExpired(snapshot.files, snapshot) : [];
  if (expired.length > 0) return { cause: 'all that they held has expired', inputs: expired, layout: oneFile() };
  const plan = strategy.next(snapshot);
  if (plan || strategy === unified) return plan;
  if (strategy === timeWindow && TOMBSTONE_OPTIONS.every((name) => (given[name] ?? 'false') === 'false')) return null;
  const file = snapshot.files.find((candidate) => isWorthPurging(candidate, snapshot));
  return file ? { cause: 'tombstones past their grace', inputs: [file], layout: oneFile(file.level) } : null;
}
