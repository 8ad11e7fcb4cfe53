/** What a read did inside one SSTable. Counts that are not readonly keep rising while its lazy cursor is read. */
import type { KeyView, PositionView } from './views';

interface InFile {
  readonly tableId: string;
  readonly generation: number;
  /** `nb-3`. */
  readonly file: string;
}

/** One step of the binary search: the wanted key sorts before, at or after this summary entry. */
export interface SummaryProbe {
  readonly entry: number;
  readonly key: KeyView;
  readonly wanted: 'before' | 'at' | 'after';
}

/** A binary search of the summary, and the scan of Index.db that starts where it points. */
export interface IndexSearch {
  readonly samplingLevel: number;
  readonly summaryEntries: number;
  readonly probes: readonly SummaryProbe[];
  /** The last summary entry at or before the key. */
  readonly entry: number;
  /** Which partition of the file that entry is, counted from 0. */
  readonly ordinal: number;
  /** How many index entries lie between it and the next summary entry: the most that a scan can take. */
  readonly effectiveInterval: number;
  readonly indexOffset: number;
  readonly entriesScanned: number;
}

/** The first two skip the file unread. After a false positive the index was scanned for nothing. */
export type LookupOutcome = 'outside-key-range' | 'bloom-filter' | 'false-positive' | 'key-cache' | 'found';

/** Looking for one partition key. */
export interface SSTableLookup extends InFile {
  readonly type: 'sstable-lookup';
  readonly key: KeyView;
  readonly first: KeyView;
  readonly last: KeyView;
  readonly partitions: number;
  readonly outcome: LookupOutcome;
  /** Null unless the summary and the index were searched. */
  readonly search: IndexSearch | null;
  /** Where the partition starts in the uncompressed Data.db. */
  readonly dataOffset: number | null;
}

/** Chunks of Data.db that were checked and decompressed, and those that the chunk cache already held. */
export interface ChunkCounts {
  chunksRead: number;
  chunkCacheHits: number;
}

export interface BlockView {
  readonly block: number;
  readonly first: PositionView;
  readonly last: PositionView;
}

/** Reading the rows of one partition. A scan reports this only for partitions that have a row index. */
export interface SSTableRows extends InFile, ChunkCounts {
  readonly type: 'sstable-rows';
  readonly key: KeyView;
  readonly reversed: boolean;
  /** Blocks in the row index, or 0 if the partition is too small to have one. Those not read were skipped. */
  readonly blocks: number;
  blocksRead: number;
  /** The first hundred blocks that were read. */
  readonly blockViews: BlockView[];
  /** Rows and markers that were decoded. */
  rowsRead: number;
  /** Those stepped over, by their size, on the way to a slice. */
  rowsSkipped: number;
}

/** Reading a range of partitions. */
export interface SSTableScan extends InFile, ChunkCounts {
  readonly type: 'sstable-scan';
  /** Null when the range starts at or before the file's first key, or misses the file. */
  readonly search: IndexSearch | null;
  readonly outsideKeyRange: boolean;
  partitionsRead: number;
}

export type SSTableEvent = SSTableLookup | SSTableRows | SSTableScan;
