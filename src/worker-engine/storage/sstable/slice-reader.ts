/**
 * Finds the slices of one partition in Data.db. Rows can only be decoded forwards, so to go backwards it takes one
 * block at a time, notes where each row starts, and then visits those places in reverse.
 */
import { describePosition } from '../../data/describe';
import { AT, type Deletion, NOTHING, type Position, type RowCursor, type Unfiltered } from '../../data/rows';
import type { Run } from '../../data/runs';
import type { OpenedSlice } from '../../data/slice-cursor';
import { type Slice, WHOLE_PARTITION } from '../../data/slices';
import type { Column } from '../../schema/model';
import type { SSTableRows } from '../../trace/sstable-events';
import type { Layout } from './layout';
import type { RowIndex } from './row-index';
import type { RowReader } from './row-reader';

const MAX_BLOCK_VIEWS = 100;

const EMPTY_SLICE: OpenedSlice = { deletion: null, items: NOTHING };

export class SliceReader implements RowCursor {
  private readonly rows: RowReader;
  private readonly layout: Layout;
  private readonly index: RowIndex | null;
  private readonly event: SSTableRows | null;
  private readonly rowsStart: number;
  /** The range tombstone in force where the reader stands. */
  private open: Deletion | null = null;
  private end: Position = WHOLE_PARTITION[0].end;
  /** The block last reported to the trace, and where it ends. */
  private tracedBlock = -1;
  private tracedEnd = Infinity;

  /** `rows` stands at the partition's first row. */
  constructor(rows: RowReader, layout: Layout, index: RowIndex | null, event: SSTableRows | null) {
    this.rows = rows;
    this.layout = layout;
    this.index = index;
    this.event = event;
    this.rowsStart = rows.input.offset;
  }

  /** Slices come in order, so the reader goes on from where it is, unless the row index knows a place further on. */
  forwards({ start, end }: Slice): OpenedSlice {
    const { rows, index, event } = this;
    const { shape, plainRows } = this.layout;
    if (index) {
      const block = index.countEndingBy(start);
      if (block === index.count) return EMPTY_SLICE;
      if (block > 0 && index.block(block).start > rows.input.offset) this.enter(block);
      if (block > this.tracedBlock) this.traceBlock(block);
    }
    for (;;) {
      const skipped = start.clustering.length > 0 ? plainRows.skip(rows.input, start.clustering[0]) : 0;
      if (event) event.rowsSkipped += skipped;
      const at = rows.input.offset;
      const next = rows.peek();
      if (next === null) break;
      if (shape.compare(next, start) > 0) {
        rows.input.seek(at);
        break;
      }
      this.pass(next);
      if (event) event.rowsSkipped++;
    }
    this.end = end;
    return { deletion: this.open, items: this };
  }

  /** A trace is told of each row. */
  nextRun(columns: readonly Column[], most: number): Run | null {
    return this.event ? null : this.layout.plainRows.read(this.rows.input, columns, most, this.end.clustering.at(0));
  }

  /** Of the slice that was last opened forwards. */
  next(): Unfiltered | null {
    const { rows, event, end } = this;
    const at = rows.input.offset;
    const next = rows.peek();
    if (next === null || this.layout.shape.compare(next, end) >= 0) {
      rows.input.seek(at);
      return null;
    }
    if (event) {
      event.rowsRead++;
      if (at >= this.tracedEnd) this.traceBlock(this.tracedBlock + 1);
    }
    const item = rows.take(next);
    if (item.side !== AT) this.open = item.after;
    return item;
  }

  backwards(slice: Slice): OpenedSlice {
    const { rows, index, event } = this;
    let block = index ? index.countStartingBefore(slice.end) - 1 : 0;
    if (block < 0) return EMPTY_SLICE;
    const lowest = index ? index.countEndingBy(slice.start) : 0;
    let offsets = this.surveyBlock(block, slice);
    const next = (): Unfiltered | null => {
      while (offsets.length === 0) {
        if (block <= lowest) return null;
        offsets = this.surveyBlock(--block, slice);
      }
      if (event) event.rowsRead++;
      rows.input.seek(offsets.pop()!);
      return rows.next();
    };
    return { deletion: this.open, items: { next } };
  }

  /** Where the block's items inside the slice start. It leaves `open` as it is after the last of them. */
  private surveyBlock(block: number, { start, end }: Slice): number[] {
    const { rows, event } = this;
    const { shape } = this.layout;
    const blockEnd = this.index?.block(block).end ?? Infinity;
    this.enter(block);
    if (block !== this.tracedBlock) this.traceBlock(block);
    const offsets: number[] = [];
    for (let at = rows.input.offset; at < blockEnd; at = rows.input.offset) {
      const next = rows.peek();
      if (next === null || shape.compare(next, end) >= 0) break;
      if (shape.compare(next, start) > 0) offsets.push(at);
      else if (event) event.rowsSkipped++;
      this.pass(next);
    }
    return offsets;
  }

  private enter(block: number): void {
    const previous = block > 0 ? this.index?.block(block - 1) : undefined;
    this.rows.input.seek(previous?.end ?? this.rowsStart);
    this.open = previous?.openAtEnd ?? null;
  }

  /** Steps over a row. A marker must be read, since it changes what is deleted. */
  private pass(peeked: Position): void {
    if (peeked.side === AT) return this.rows.skip();
    const item = this.rows.take(peeked);
    if (item.side !== AT) this.open = item.after;
  }

  private traceBlock(block: number): void {
    const { event, index } = this;
    if (!event || !index || block >= index.count) return;
    const { first, last, end } = index.block(block);
    const { table } = this.layout;
    this.tracedBlock = block;
    this.tracedEnd = end;
    if (event.blocksRead++ >= MAX_BLOCK_VIEWS) return;
    event.blockViews.push({ block, first: describePosition(table, first), last: describePosition(table, last) });
  }
}
