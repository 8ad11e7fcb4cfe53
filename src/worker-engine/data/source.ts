import type { Trace } from '../trace/trace';
import type { KeyRange, PartitionKey } from './keys';
import type { Cursor, Partition } from './rows';
import { type Slice, WHOLE_PARTITION } from './slices';

/** Which rows of a partition to read. With no slices, only its deletion and static row are wanted. */
export interface RowSelection {
  /** Sorted in clustering order and not overlapping, whatever the direction. */
  readonly slices: readonly Slice[];
  readonly reversed: boolean;
}

export const EVERY_ROW: RowSelection = { slices: WHOLE_PARTITION, reversed: false };

/** Anything that holds partitions: a memtable, an SSTable, a whole table, a virtual table. */
export interface PartitionSource {
  /** Null when this source has nothing under the key. */
  read(key: PartitionKey, selection: RowSelection, trace: Trace | null): Partition | null;
  /** In key order. The selection is asked for by key, since a page may resume in the middle of a partition. */
  scan(range: KeyRange, selectionFor: (key: PartitionKey) => RowSelection, trace: Trace | null): Cursor<Partition>;
}
