/**
 * A wide partition is cut into blocks of a few kilobytes, and its entry in Index.db lists the first and last row of
 * each. A slice finds its block by binary search and starts reading there. Each block also notes the range
 * tombstone still open at its end, which a reader who jumps into the next block would otherwise miss.
 */
import { fromSignedVint } from '../../../cql/vint';
import { AT, type Deletion, type Position, type Unfiltered } from '../../data/rows';
import { Input, type PagedFile } from './input';
import type { Layout } from './layout';
import { Output } from './output';
import type { IndexEntry } from './partition-index';
import { readFullDeletion, readKind, readPosition, writeFullDeletion, writePosition } from './row-format';

/** Cassandra's default `column_index_size` for this format. */
export const DEFAULT_BLOCK_BYTES = 65_536;
/** A block's width is written as its difference from this. */
const WIDTH_BASE = 65536;
const POINTER_BYTES = 4;

export interface Block {
  readonly first: Position;
  readonly last: Position;
  /** In Data.db. */
  readonly start: number;
  readonly end: number;
  readonly openAtEnd: Deletion | null;
}

export class RowIndex {
  readonly deletion: Deletion | null;
  readonly count: number;
  /** Where the first row is in Data.db. */
  readonly rowsStart: number;
  private readonly input: Input;
  private readonly layout: Layout;
  private readonly dataOffset: number;
  private readonly blocksOffset: number;
  private readonly pointersOffset: number;

  constructor(file: PagedFile, entry: IndexEntry, layout: Layout) {
    const input = new Input(file, entry.rowIndexOffset);
    this.input = input;
    this.layout = layout;
    this.dataOffset = entry.dataOffset;
    this.rowsStart = entry.dataOffset + input.size();
    this.deletion = readFullDeletion(input, layout.features);
    this.count = input.count(input.size(), POINTER_BYTES);
    this.blocksOffset = input.offset;
    this.pointersOffset = entry.rowIndexOffset + entry.rowIndexSize - POINTER_BYTES * this.count;
  }

  private seekBlock(index: number): void {
    this.input.seek(this.pointersOffset + POINTER_BYTES * index);
    this.input.seek(this.blocksOffset + this.input.int32());
  }

  private readPosition(): Position {
    return readPosition(this.input, readKind(this.input), this.layout.clusteringWidths);
  }

  block(index: number): Block {
    const { input } = this;
    this.seekBlock(index);
    const first = this.readPosition();
    const last = this.readPosition();
    const start = this.dataOffset + input.size();
    const zigzag = input.size();
    const end = start + WIDTH_BASE + (zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2);
    return { first, last, start, end, openAtEnd: input.byte() ? readFullDeletion(input, this.layout.features) : null };
  }

  /** How many blocks lie wholly at or before the position. */
  countEndingBy(position: Position): number {
    return this.countWhile(() => {
      this.readPosition();
      return this.layout.shape.compare(this.readPosition(), position) <= 0;
    });
  }

  /** How many blocks start before the position. */
  countStartingBefore(position: Position): number {
    return this.countWhile(() => this.layout.shape.compare(this.readPosition(), position) < 0);
  }

  private countWhile(holds: () => boolean): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      this.seekBlock(middle);
      if (holds()) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Is told of each item of a partition as it is written. Offsets count from the partition's start. */
export class RowIndexBuilder {
  private readonly widths: readonly number[];
  private readonly blockBytes: number;
  private readonly blocks = new Output();
  private readonly pointers = new Output();
  private first: Unfiltered | null = null;
  private last: Unfiltered | null = null;
  private open: Deletion | null = null;
  private blockStart = 0;

  constructor(layout: Layout, blockBytes: number) {
    this.widths = layout.clusteringWidths;
    this.blockBytes = blockBytes;
  }

  add(item: Unfiltered, start: number, end: number): void {
    if (this.first === null) {
      this.first = item;
      this.blockStart = start;
    }
    this.last = item;
    if (item.side !== AT) this.open = item.after;
    if (end - this.blockStart >= this.blockBytes) this.closeBlock(end);
  }

  private closeBlock(end: number): void {
    const { blocks, first, last, open } = this;
    if (first === null || last === null) return;
    this.pointers.int32(blocks.length);
    writePosition(blocks, first, this.widths);
    writePosition(blocks, last, this.widths);
    blocks.vint(this.blockStart).bytes(fromSignedVint(end - this.blockStart - WIDTH_BASE));
    blocks.byte(open ? 1 : 0);
    if (open) writeFullDeletion(blocks, open);
    this.first = null;
  }

  /** Writes the size of the row index and then the index, which one block does not need. Then it is ready for more. */
  finish(out: Output, rowsStart: number, end: number, deletion: Deletion | null): void {
    const { blocks, pointers } = this;
    if (pointers.length > 0) this.closeBlock(end);
    if (pointers.length > POINTER_BYTES) {
      const head = new Output().vint(rowsStart);
      writeFullDeletion(head, deletion);
      head.vint(pointers.length / POINTER_BYTES);
      out.vint(head.length + blocks.length + pointers.length);
      out.take(head).take(blocks).take(pointers);
    } else {
      out.vint(0);
    }
    blocks.length = pointers.length = 0;
    this.first = this.open = null;
  }
}
