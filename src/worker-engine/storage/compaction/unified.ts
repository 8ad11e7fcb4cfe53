/**
 * Unified compaction (UCS) has one dial that runs from tiered to leveled. Files are put in levels by density: their
 * size divided by the share of the ring that they cover. Each level holds densities up to `fanout` times those of the
 * one before, and is compacted where `threshold` of its files overlap.
 *
 *     T4   fanout 4,  threshold 4   like size-tiered
 *     L10  fanout 10, threshold 2   like leveled
 *
 * Large outputs are cut at fixed points of the ring, so that later compactions of each shard are independent.
 */
import { MIB, parseSize } from '../sizes';
import {
  type FileFacts,
  groupBy,
  type Layout,
  overlap,
  type Plan,
  ringShare,
  type Snapshot,
  spanOf,
  type Strategy,
  totalBytes,
} from './policy';
import { parseScaling } from './values';

/** The first and last of a few keys say little about the share of the ring that a file stands for. */
const KEYS_TO_TRUST_A_SPAN = 100;

function scalingAt({ options }: Snapshot, level: number): { fanout: number; threshold: number } {
  const parts = options.scaling_parameters.split(',');
  const w = parseScaling(parts[Math.min(level, parts.length - 1)]) ?? 0;
  return { fanout: 2 + Math.abs(w), threshold: 2 + Math.max(0, w) };
}

function densityOf(files: readonly FileFacts[]): number {
  const isTrusted = files.some((file) => file.partitions >= KEYS_TO_TRUST_A_SPAN);
  return totalBytes(files) / ((isTrusted && ringShare(spanOf(files))) || 1);
}

function levelsOf(snapshot: Snapshot): [number, FileFacts[]][] {
  const flushBytes = parseSize(snapshot.options.flush_size_override) || Math.max(MIB, snapshot.flushBytes);
  return groupBy(snapshot.files, (file) => {
    // A little under a whole fanout of flushes, so that their merge does reach the next level.
    let limit = flushBytes * (scalingAt(snapshot, 0).fanout - 0.9);
    let level = 0;
    while (densityOf([file]) >= limit) limit *= scalingAt(snapshot, ++level).fanout;
    return level;
  });
}

/** The most files that share one key. Such a set always meets at the first key of one of its files. */
const deepestOverlap = (files: readonly FileFacts[]): FileFacts[] =>
  files
    .map(({ firstKey }) => files.filter((file) => overlap(file, { firstKey, lastKey: firstKey })))
    .reduce((deepest, set) => (set.length > deepest.length ? set : deepest));

function widen(set: readonly FileFacts[], level: readonly FileFacts[], method: string): readonly FileFacts[] {
  if (method === 'NONE') return set;
  const span = spanOf(set);
  const wider = level.filter((file) => overlap(file, span));
  return method === 'SINGLE' || wider.length === set.length ? wider : widen(wider, level, method);
}

function layoutFor(files: readonly FileFacts[], { options }: Snapshot): Layout {
  const density = densityOf(files);
  const base = Number(options.base_shard_count);
  const fitting = density / (parseSize(options.min_sstable_size) ?? 0);
  const beyondTarget = Math.log2(density / base / (parseSize(options.target_sstable_size) ?? MIB));
  const shards =
    fitting < base
      ? Math.min(2 ** Math.floor(Math.log2(Math.max(1, fitting))), base & -base)
      : base * 2 ** Math.max(0, Math.round(beyondTarget * (1 - Number(options.sstable_growth))));
  return { level: () => 0, maxBytes: Infinity, shards };
}

function next(snapshot: Snapshot): Plan | null {
  const [choice] = levelsOf(snapshot)
    .map(([level, files]) => ({ level, files, set: deepestOverlap(files) }))
    .filter(({ level, set }) => set.length >= scalingAt(snapshot, level).threshold)
    .sort((a, b) => b.set.length - a.set.length);
  if (!choice) return null;
  const { overlap_inclusion_method: method, max_sstables_to_compact: most } = snapshot.options;
  const limit = Number(most) > 0 ? Math.max(Number(most), scalingAt(snapshot, choice.level).fanout) : Infinity;
  const inputs = widen(choice.set, choice.files, method.toUpperCase()).slice(0, limit);
  const cause = `${choice.set.length} overlapping files in level ${choice.level}`;
  return { cause, inputs, layout: layoutFor(inputs, snapshot) };
}

export const unified: Strategy = {
  seeksExpired: true,
  groups: (snapshot) => levelsOf(snapshot).map(([level, files]) => ({ label: `Level ${level}`, files })),
  next,
  majorLayout: (snapshot) => layoutFor(snapshot.files, snapshot),
};
