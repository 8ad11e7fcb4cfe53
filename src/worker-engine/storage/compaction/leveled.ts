/**
 * Leveled compaction (LCS) keeps files of one size in levels, each ten times as large as the one before. Within a
 * level no two files overlap, so a read looks at one file a level. Level 0, where flushes arrive, is the exception.
 * A level that is too large pushes a file into the next, merging it with the files that it overlaps there.
 */
import { MIB } from '../sizes';
import { isTrue } from './options';
import {
  type FileFacts,
  groupBy,
  type Layout,
  oneFile,
  overlap,
  type Plan,
  type Snapshot,
  spanOf,
  type Strategy,
  totalBytes,
} from './policy';

const TOP_LEVEL = 8;

const fileBytes = ({ options }: Snapshot): number => Number(options.sstable_size_in_mb) * MIB;

const levelCapacity = (snapshot: Snapshot, level: number): number =>
  Number(snapshot.options.fanout_size) ** level * fileBytes(snapshot);

const filesAt = (snapshot: Snapshot, level: number): FileFacts[] => snapshot.files.filter((f) => f.level === level);

function pushInto(level: number, files: readonly FileFacts[], snapshot: Snapshot, cause: string): Plan {
  const span = spanOf(files);
  const inputs = [...files, ...filesAt(snapshot, level).filter((file) => overlap(file, span))];
  const isMove = inputs.length === 1 && isTrue(snapshot.options.single_sstable_uplevel);
  return { cause, inputs, isMove, layout: { level: () => level, maxBytes: fileBytes(snapshot), shards: 1 } };
}

function planLevelZero(snapshot: Snapshot): Plan | null {
  const files = filesAt(snapshot, 0).slice(0, Number(snapshot.options.max_threshold));
  if (totalBytes(files) > fileBytes(snapshot)) {
    const plan = pushInto(1, files, snapshot, 'level 0 holds enough for a file of level 1');
    return plan.inputs.length > 1 ? plan : null;
  }
  // Too little to fill one file is not worth rewriting level 1 for.
  return files.length > 1
    ? { cause: `${files.length} small files in level 0`, inputs: files, layout: oneFile() }
    : null;
}

function next(snapshot: Snapshot): Plan | null {
  // From the top, to make room before more arrives from below.
  for (let level = TOP_LEVEL - 1; level > 0; level--) {
    const files = filesAt(snapshot, level);
    if (totalBytes(files) > levelCapacity(snapshot, level) * 1.001) {
      return pushInto(level + 1, files.slice(0, 1), snapshot, `level ${level} is over its size`);
    }
  }
  return planLevelZero(snapshot);
}

/** Fills level 1, then level 2, and so on. */
function majorLayout(snapshot: Snapshot): Layout {
  const level = (bytesWritten: number): number => {
    let at = 1;
    for (let left = bytesWritten; at < TOP_LEVEL && left >= levelCapacity(snapshot, at); at++) {
      left -= levelCapacity(snapshot, at);
    }
    return at;
  };
  return { level, maxBytes: fileBytes(snapshot), shards: 1 };
}

export const leveled: Strategy = {
  seeksExpired: false,
  groups: ({ files }) =>
    groupBy(files, (file) => file.level).map(([level, members]) => ({
      label: `Level ${level}`,
      files: level === 0 ? members : members.sort((a, b) => (a.firstKey < b.firstKey ? -1 : 1)),
    })),
  next,
  majorLayout,
};
