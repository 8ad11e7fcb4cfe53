/** The stretch of a summary, its index and its data around one look-up. Places are ordinals of partitions. */
import { describeKey } from '../../data/describe';
import type { Table } from '../../schema/model';
import type { IndexCursor, PartitionIndex } from '../../storage/sstable/partition-index';
import type { SSTable } from '../../storage/sstable/sstable';
import type { IndexSummary } from '../../storage/sstable/summary';
import type { KeyView } from '../../trace/views';

const MAX_CELLS = 200;
/** Of the gap that is scanned, this much again is shown on either side. */
const MARGIN = 0.2;

/** A key that the full summary has. */
export interface SampleView {
  readonly ordinal: number;
  readonly key: KeyView;
  /** Its number in the summary at this level, or null if the level drops it. */
  readonly entry: number | null;
  /** Index entries from it to the next that is kept; 0 if it is dropped. */
  readonly interval: number;
}

/** One index entry, or a run of them when there are too many to draw. */
export interface CellView {
  readonly ordinal: number;
  readonly count: number;
  /** These are of its first entry. */
  readonly key: KeyView;
  readonly indexOffset: number;
  readonly dataOffset: number;
  readonly chunk: number;
  /** Of all its partitions, uncompressed. */
  readonly dataBytes: number;
}

export interface WindowView {
  readonly from: number;
  readonly to: number;
  readonly samples: readonly SampleView[];
  readonly cells: readonly CellView[];
}

/** The entries of the full summary from `first` to before `end`, and what has become of each. */
export function samplesOf(
  table: Table,
  full: IndexSummary,
  shown: IndexSummary,
  first: number,
  end: number,
): SampleView[] {
  const { sampling } = shown;
  return full.keys.slice(first, end).map((key, at) => {
    const ordinal = full.sampling.ordinalOf(first + at);
    const entry = sampling.entriesAmong(ordinal);
    const isKept = sampling.ordinalOf(entry) === ordinal;
    const interval = isKept ? sampling.intervalAfter(entry) : 0;
    return { ordinal, key: describeKey(table, key), entry: isKept ? entry : null, interval };
  });
}

/** Cells of `step` entries each, from where the cursor stands to before `to`. */
export function cellsOf(sstable: SSTable, table: Table, cursor: IndexCursor, to: number, step: number): CellView[] {
  const cells: CellView[] = [];
  let { ordinal, offset } = cursor;
  let entry = cursor.next();
  while (entry !== null && ordinal < to) {
    const count = Math.min(step, to - ordinal);
    const { dataOffset } = entry;
    const chunk = Math.floor(dataOffset / sstable.data.pageSize);
    const cell = { ordinal, count, key: describeKey(table, entry.key), indexOffset: offset, dataOffset, chunk };
    cursor.skip(count - 1);
    ({ ordinal, offset } = cursor);
    entry = cursor.next();
    cells.push({ ...cell, dataBytes: (entry?.dataOffset ?? sstable.dataLength) - dataOffset });
  }
  return cells;
}

/** Around the gap that follows one summary entry. */
export function windowAt(
  sstable: SSTable,
  table: Table,
  full: IndexSummary,
  index: PartitionIndex,
  entry: number,
): WindowView {
  const { sampling } = index.summary;
  const { partitionCount } = sstable.statistics;
  const start = sampling.ordinalOf(entry);
  const gap = Math.min(sampling.intervalAfter(entry), partitionCount - start);
  const margin = Math.max(2, Math.ceil(gap * MARGIN));
  const from = Math.max(0, start - margin);
  const to = Math.min(partitionCount, start + gap + margin);
  return {
    from,
    to,
    samples: samplesOf(table, full, index.summary, full.sampling.entriesAmong(from), full.sampling.entriesAmong(to)),
    cells: cellsOf(sstable, table, index.at(from), to, Math.ceil((to - from) / MAX_CELLS)),
  };
}
