/**
 * Time-window compaction (TWCS) sorts files by the time of their newest write, and never merges two windows. The
 * newest window is size-tiered; an older one is merged into a single file. With a TTL on every row, that file later
 * expires as a whole and is dropped without being read.
 */
import { type FileFacts, groupBy, oneFile, type Plan, type Snapshot, type Strategy } from './policy';
import { planTier } from './size-tiered';

const UNIT_SECONDS: Record<string, number> = { MINUTES: 60, HOURS: 3600, DAYS: 86_400 };
const TICKS_PER_SECOND: Record<string, number> = { SECONDS: 1, MILLISECONDS: 1e3, MICROSECONDS: 1e6, NANOSECONDS: 1e9 };

/** By the second at which each starts, newest first. */
function windowsOf({ files, options }: Snapshot): [number, FileFacts[]][] {
  const length = Number(options.compaction_window_size) * UNIT_SECONDS[options.compaction_window_unit];
  const ticks = TICKS_PER_SECOND[options.timestamp_resolution];
  return groupBy(files, (file) => Math.floor(Number(file.maxTimestamp) / ticks / length) * length).reverse();
}

function labelOf(startSeconds: number): string {
  const start = new Date(startSeconds * 1000);
  if (Number.isNaN(start.getTime())) return `Window from second ${startSeconds}`;
  return `Window from ${start.toISOString().replace(/T(\d\d:\d\d).*/, ' $1')} UTC`;
}

function next(snapshot: Snapshot): Plan | null {
  const [newest, ...older] = windowsOf(snapshot);
  const tier = newest && planTier(newest[1], snapshot);
  if (tier) return { ...tier, cause: `${tier.cause} in the newest window` };
  const closed = older.find(([, files]) => files.length > 1);
  if (!closed) return null;
  const inputs = closed[1].sort((a, b) => a.bytes - b.bytes).slice(0, Number(snapshot.options.max_threshold));
  return { cause: `${inputs.length} files in a past window`, inputs, layout: oneFile() };
}

export const timeWindow: Strategy = {
  seeksExpired: true,
  groups: (snapshot) => windowsOf(snapshot).map(([start, files]) => ({ label: labelOf(start), files })),
  next,
  majorLayout: () => oneFile(),
};
