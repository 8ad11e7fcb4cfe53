/** What a table's store did. `table` is `keyspace.name`; an SSTable is named as the merge names it, `nb-3`. */
import type { KeyView, SliceView } from './views';

/** Key range and bloom filter are the file's own reasons, and are in its `sstable-lookup` event. */
export type SkipReason =
  /** No row of the file lies in the slices. */
  | { readonly reason: 'clustering-bounds'; readonly covered: SliceView }
  /** A newer source deletes the partition after the last write in this file. Timestamps are decimal. */
  | { readonly reason: 'partition-deleted'; readonly maxTimestamp: string; readonly deletedAt: string }
  /** Newer sources hold every cell of the rows that were named, all written after the last write in this file. */
  | { readonly reason: 'already-answered'; readonly maxTimestamp: string };

export type RowCacheOutcome =
  /** Served from the cached head of the partition. */
  | 'hit'
  /** Not cached; this read cached the head. */
  | 'filled'
  /** Not cached, and this read does not start at the head. */
  | 'miss'
  /** Cached, but the read needed rows beyond the head. */
  | 'not-covered'
  /** A write threw the cached head away. */
  | 'invalidated';

export interface FileView {
  readonly sstable: string;
  /** Of Data.db. */
  readonly bytes: number;
}

export interface PurgeCounts {
  /** Tombstones and expired cells that are gone for good. */
  purged: number;
  /** Kept, since `gc_grace_seconds` has not passed. */
  keptForGrace: number;
  /** Kept, since a memtable or another file may hold older data that they hide. */
  keptForOverlap: number;
}

export type StorageEvent =
  /** `saved` is false in a database that lives only in memory. */
  | { readonly type: 'commit-log-append'; readonly mutations: number; readonly saved: boolean }
  | {
      readonly type: 'memtable-write';
      readonly table: string;
      readonly key: KeyView;
      readonly rows: number;
      /** The memtable after the write. */
      readonly partitions: number;
      readonly bytes: number;
    }
  /** Opens the read of one partition, or with a null key a scan, and names all the files that the table has. */
  | {
      readonly type: 'table-read';
      readonly table: string;
      readonly key: KeyView | null;
      readonly sstables: readonly string[];
    }
  | {
      readonly type: 'memtable-read';
      readonly table: string;
      readonly key: KeyView | null;
      readonly found: boolean;
      readonly partitions: number;
    }
  | ({
      readonly type: 'sstable-skipped';
      readonly table: string;
      readonly sstable: string;
      readonly key: KeyView;
    } & SkipReason)
  | {
      readonly type: 'row-cache';
      readonly table: string;
      readonly key: KeyView;
      outcome: RowCacheOutcome;
      readonly cachedRows: number;
    }
  | {
      readonly type: 'flush';
      readonly table: string;
      readonly cause: FlushCause;
      readonly partitions: number;
      readonly outputs: readonly FileView[];
    }
  | ({
      readonly type: 'compaction';
      readonly table: string;
      /** Why these files, as a phrase: `4 files of like size`. */
      readonly cause: string;
      readonly inputs: readonly FileView[];
      /** The inputs that were dropped unread, since all in them had expired. */
      readonly expired: readonly string[];
      readonly outputs: readonly FileView[];
    } & PurgeCounts)
  | {
      readonly type: 'summary-resampled';
      readonly table: string;
      readonly sstable: string;
      readonly from: number;
      readonly to: number;
      readonly bytes: number;
    }
  | {
      readonly type: 'summaries-redistributed';
      readonly capacity: number;
      readonly bytesBefore: number;
      readonly bytesAfter: number;
      readonly resampled: number;
    };

export type FlushCause = 'requested' | 'memtable-space' | 'flush-period';
