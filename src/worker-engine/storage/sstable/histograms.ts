/** The distributions that Statistics.db keeps in a fixed space, however large the file. */
import type { Statistics } from './statistics';

/** Bucket n counts the values up to `limits[n]`. One more bucket than there are limits counts all beyond them. */
export interface Histogram {
  readonly limits: readonly number[];
  readonly counts: number[];
}

/** Each limit is a fifth above the one before: 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17 ... */
export function emptyHistogram(size: number): Histogram {
  const limits = [1];
  for (let last = 1; limits.length < size; limits.push(last)) last = Math.max(last + 1, Math.round(last * 1.2));
  return { limits, counts: new Array<number>(size + 1).fill(0) };
}

export function record({ limits, counts }: Histogram, value: number): void {
  let bucket = 0;
  while (bucket < limits.length && limits[bucket] < value) bucket++;
  counts[bucket]++;
}

export const total = ({ counts }: Histogram): number => counts.reduce((sum, count) => sum + count, 0);

const limitOf = ({ limits }: Histogram, bucket: number): number => limits[bucket] ?? limits.at(-1) ?? 0;

/** Like the others here, it is exact only to its bucket, and 0 for an empty histogram. */
export function percentile(histogram: Histogram, fraction: number): number {
  let left = Math.ceil(total(histogram) * fraction);
  const bucket = left > 0 ? histogram.counts.findIndex((count) => (left -= count) <= 0) : -1;
  return bucket < 0 ? 0 : limitOf(histogram, bucket);
}

export function mean(histogram: Histogram): number {
  const sum = histogram.counts.reduce((partial, count, bucket) => partial + count * limitOf(histogram, bucket), 0);
  return sum === 0 ? 0 : Math.ceil(sum / total(histogram));
}

export function minimum(histogram: Histogram): number {
  const bucket = histogram.counts.findIndex((count) => count > 0);
  return bucket <= 0 ? 0 : limitOf(histogram, bucket - 1) + 1;
}

export const maximum = (histogram: Histogram): number => percentile(histogram, 1);

export function mergeHistograms(histograms: readonly Histogram[]): Histogram {
  const merged = emptyHistogram(Math.max(1, ...histograms.map(({ limits }) => limits.length)));
  for (const { counts } of histograms) counts.forEach((count, bucket) => (merged.counts[bucket] += count));
  return merged;
}

/** When the file's tombstones were made and its expiring cells die: counts by second, in order. */
export type TombstoneTimes = readonly { readonly second: number; readonly count: number }[];

export const MAX_TOMBSTONE_BINS = 100;
const ROUND_TO_SECONDS = 60;

/** Rounds times up to the minute, and joins the closest bins when there are too many. */
export class TombstoneTimesBuilder {
  private counts = new Map<number, number>();

  add(localDeletionTime: number): void {
    const second = Math.ceil(localDeletionTime / ROUND_TO_SECONDS) * ROUND_TO_SECONDS;
    this.counts.set(second, (this.counts.get(second) ?? 0) + 1);
    if (this.counts.size < 2 * MAX_TOMBSTONE_BINS) return;
    this.counts = new Map(this.finish().map((bin) => [bin.second, bin.count]));
  }

  finish(): TombstoneTimes {
    const bins = [...this.counts].map(([second, count]) => ({ second, count })).sort((a, b) => a.second - b.second);
    const gapAfter = (bin: number): number => bins[bin + 1].second - bins[bin].second;
    while (bins.length > MAX_TOMBSTONE_BINS) {
      let closest = 0;
      for (let bin = 1; bin < bins.length - 1; bin++) if (gapAfter(bin) < gapAfter(closest)) closest = bin;
      const count = bins[closest].count + bins[closest + 1].count;
      const second = bins[closest].second + Math.ceil((gapAfter(closest) * bins[closest + 1].count) / count);
      bins.splice(closest, 2, { second, count });
    }
    return bins;
  }
}

/** An estimate, as Cassandra makes it: half of a bin lies on each side of its second, spread towards its neighbour. */
function tombstonesBefore(times: TombstoneTimes, second: number): number {
  const next = times.findIndex((bin) => bin.second > second);
  const sumOf = (bins: TombstoneTimes): number => bins.reduce((sum, bin) => sum + bin.count, 0);
  if (next < 0) return sumOf(times);
  if (next === 0) return 0;
  const [low, high] = [times[next - 1], times[next]];
  const share = (second - low.second) / (high.second - low.second);
  const height = low.count + (high.count - low.count) * share;
  return sumOf(times.slice(0, next - 1)) + low.count / 2 + ((low.count + height) * share) / 2;
}

/** Tombstones older than `gcBefore`, as a share of the file's cells. */
export function droppableTombstoneRatio(statistics: Statistics, gcBefore: number): number {
  const cells = mean(statistics.cellsPerPartition) * total(statistics.cellsPerPartition);
  return cells > 0 ? tombstonesBefore(statistics.tombstoneTimes, gcBefore) / cells : 0;
}
