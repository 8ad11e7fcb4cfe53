/**
 * Size-tiered compaction (STCS) waits for four files of about one size and merges them into one of the next size.
 * A row is rewritten once for each tier, which is cheap; but a partition may have a piece in every file.
 */
import { formatSize } from '../sizes';
import { type FileFacts, oneFile, type Plan, type Snapshot, type Strategy, totalBytes } from './policy';

const averageBytes = (files: readonly FileFacts[]): number => totalBytes(files) / files.length;

/** Smallest first. All files under `min_sstable_size` count as one size. */
function tiersOf(files: readonly FileFacts[], { options }: Snapshot): FileFacts[][] {
  const small = Number(options.min_sstable_size);
  const tiers: FileFacts[][] = [];
  for (const file of files.toSorted((a, b) => a.bytes - b.bytes)) {
    const tier = tiers.find((members) => {
      const average = averageBytes(members);
      const ratio = file.bytes / average;
      const isAlike = ratio > Number(options.bucket_low) && ratio < Number(options.bucket_high);
      return isAlike || (file.bytes < small && average < small);
    });
    if (tier) tier.push(file);
    else tiers.push([file]);
  }
  return tiers;
}

/** Cassandra takes the most-read tier that is full. We take the smallest, so that reads never change the files. */
export function planTier(files: readonly FileFacts[], snapshot: Snapshot): Plan | null {
  const { min_threshold, max_threshold } = snapshot.options;
  const tier = tiersOf(files, snapshot).find((members) => members.length >= Number(min_threshold));
  if (!tier) return null;
  const inputs = tier.slice(0, Number(max_threshold));
  return { cause: `${inputs.length} files of like size`, inputs, layout: oneFile() };
}

export const sizeTiered: Strategy = {
  seeksExpired: false,
  groups: (snapshot) =>
    tiersOf(snapshot.files, snapshot).map((files) => {
      const small = Number(snapshot.options.min_sstable_size);
      const isSmall = files.every((file) => file.bytes < small);
      return {
        label: isSmall
          ? `Size tier: under ${formatSize(small)}`
          : `Size tier: about ${formatSize(averageBytes(files))}`,
        files,
      };
    }),
  next: (snapshot) => planTier(snapshot.files, snapshot),
  majorLayout: () => oneFile(),
};
