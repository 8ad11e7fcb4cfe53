/**
 * Every flush adds a file, and every file is one more place that a read may have to look. Compaction merges files
 * to keep their number down, at the cost of writing the same rows again. A strategy is one answer to that trade.
 *
 * Here a strategy only decides. It is given facts about the files and returns a plan; run.ts carries the plan out.
 */
import { toInt32 } from '../../../cql/bytes';
import type { PartitionKey } from '../../data/keys';
import type { Timestamp } from '../../data/rows';
import type { StringMap } from '../../schema/model';
import { sum } from '../sizes';

export interface FileFacts {
  readonly generation: number;
  /** Of Data.db, as stored. */
  readonly bytes: number;
  readonly partitions: number;
  readonly level: number;
  readonly firstKey: PartitionKey;
  readonly lastKey: PartitionKey;
  readonly minTimestamp: Timestamp;
  readonly maxTimestamp: Timestamp;
  /** The second by which all in the file has expired or been deleted; NEVER if anything lives for good. */
  readonly maxLocalDeletionTime: number;
  /** The estimated share of its cells that are tombstones past `gc_grace_seconds`. */
  readonly droppableRatio: number;
  /** Seconds. */
  readonly createdAt: number;
}

export interface Snapshot {
  /** Oldest generation first. */
  readonly files: readonly FileFacts[];
  /** With every default filled in. */
  readonly options: StringMap;
  readonly nowSeconds: number;
  /** What was deleted before this second has outlived `gc_grace_seconds`. */
  readonly gcBefore: number;
  /** Infinity when the memtable is empty. */
  readonly memtableMinTimestamp: Timestamp;
  /** The size of the file that the last flush wrote. */
  readonly flushBytes: number;
}

/** How the merged partitions are divided among new files. */
export interface Layout {
  /** The level of the next file, given the bytes written before it. */
  level(bytesWritten: number): number;
  /** A file is closed after the partition that takes it past this size. */
  readonly maxBytes: number;
  /** The ring is cut into this many equal parts, and no file crosses from one to the next. */
  readonly shards: number;
}

export interface Plan {
  readonly cause: string;
  readonly inputs: readonly FileFacts[];
  readonly layout: Layout;
  /** The one input only changes its level, and is not rewritten. */
  readonly isMove?: boolean;
}

/** A tier, a level or a time window. */
interface Group {
  readonly label: string;
  readonly files: readonly FileFacts[];
}

export interface Strategy {
  /** Whether it looks for wholly expired files without waiting for a reason to compact them. */
  readonly seeksExpired: boolean;
  /** How it sees the files, starting where flushes arrive. */
  groups(snapshot: Snapshot): Group[];
  next(snapshot: Snapshot): Plan | null;
  /** For a major compaction, of all the files. */
  majorLayout(snapshot: Snapshot): Layout;
}

export const oneFile = (level = 0): Layout => ({ level: () => level, maxBytes: Infinity, shards: 1 });

export const totalBytes = (files: readonly FileFacts[]): number => sum(files, (file) => file.bytes);

export type KeySpan = Pick<FileFacts, 'firstKey' | 'lastKey'>;

export const overlap = (a: KeySpan, b: KeySpan): boolean => a.firstKey <= b.lastKey && b.firstKey <= a.lastKey;

export const spanOf = (files: readonly KeySpan[]): KeySpan =>
  files.reduce((span, file) => ({
    firstKey: file.firstKey < span.firstKey ? file.firstKey : span.firstKey,
    lastKey: file.lastKey > span.lastKey ? file.lastKey : span.lastKey,
  }));

/** How far round the ring a key lies, from 0 up to 1. */
export const ringFraction = (key: PartitionKey): number => (toInt32(key) >>> 0) / 2 ** 32;

export const ringShare = (span: KeySpan): number => ringFraction(span.lastKey) - ringFraction(span.firstKey);

/** The files under each number, lowest number first. */
export function groupBy(files: readonly FileFacts[], numberOf: (file: FileFacts) => number): [number, FileFacts[]][] {
  const groups = new Map<number, FileFacts[]>();
  for (const file of files) {
    const number = numberOf(file);
    groups.set(number, [...(groups.get(number) ?? []), file]);
  }
  return [...groups].sort(([a], [b]) => a - b);
}
