/**
 * The two tight loops over Data.db. Within a block, the only way to a row is over all the rows before it; and a scan
 * wants only the values of most rows. Both work straight on the bytes in hand, and build no row. Whatever is unusual,
 * or crosses into the next chunk, they leave to the row reader.
 */
import type { Bytes } from '../../../cql/bytes';
import { type Comparator, comparatorFor, signBitOf } from '../../../cql/types/compare';
import { vintLength } from '../../../cql/vint';
import type { Run } from '../../data/runs';
import type { Column } from '../../schema/model';
import type { StoredColumn } from './column-set';
import type { Input } from './input';
import * as Format from './row-format';

const NOT_A_ROW = Format.END_OF_PARTITION | Format.IS_MARKER | Format.HAS_MORE_FLAGS;
const WHOLE_LIVE_ROW = Format.HAS_TIMESTAMP | Format.HAS_ALL_COLUMNS;
const { VARIABLE, CELL_HAS_ROW_TIMESTAMP, CELL_EMPTY } = Format;
/** A vint below the first is one byte long, and one below the second is two. */
const TWO_BYTES = 0x80;
const THREE_BYTES = 0xc0;
/** The header of a clustering whose values all have bytes. */
const NONE_NULL_OR_EMPTY = 0;
/** Instead of a place in the bytes: this row is for the row reader. */
const UNUSUAL = -1;

/** Where the values of each stored column go; undefined for one that is not wanted. */
type Targets = readonly (Bytes[] | undefined)[];

/** Where the value ends whose length is at `at`. It may be past the end of the text. */
function endOfSized(text: Bytes, at: number): number {
  if (at + 2 > text.length) return text.length + 1;
  const first = text.charCodeAt(at);
  if (first < TWO_BYTES) return at + 1 + first;
  return first < THREE_BYTES ? at + 2 + (((first - TWO_BYTES) << 8) | text.charCodeAt(at + 1)) : text.length + 1;
}

const afterVint = (text: Bytes, at: number): number => at + vintLength(text.charCodeAt(at));

const startsWholeLiveRow = (text: Bytes, at: number): boolean =>
  at + 2 <= text.length && text.charCodeAt(at) === WHOLE_LIVE_ROW;

export class PlainRows {
  private readonly widths: readonly number[];
  private readonly columns: readonly StoredColumn[];
  /** Whether there is a clustering, and one header covers all its values. */
  private readonly hasOneHeader: boolean;
  private readonly hasRuns: boolean;
  /** These three are of the first clustering column. */
  private readonly compare: Comparator | undefined;
  private readonly signBit: number | null;
  private readonly isDescending: boolean;

  constructor(first: Column | undefined, clusteringWidths: readonly number[], columns: readonly StoredColumn[]) {
    this.widths = clusteringWidths;
    this.columns = columns;
    this.hasOneHeader = !!first && clusteringWidths.length > 0 && clusteringWidths.length <= Format.VALUES_PER_HEADER;
    this.hasRuns = this.hasOneHeader && !columns.some(({ multiCell }) => multiCell);
    this.compare = first && comparatorFor(first.type);
    this.signBit = first ? signBitOf(first.type) : null;
    this.isDescending = first?.descending ?? false;
  }

  /** Steps over rows for as long as their first clustering value alone puts them before `limit`. Returns how many. */
  skip(input: Input, limit: Bytes): number {
    if (!this.hasOneHeader) return 0;
    const { text } = input;
    let { at } = input;
    let count = 0;
    for (; at + 2 <= text.length && !(text.charCodeAt(at) & NOT_A_ROW); count++) {
      const sizeAt = this.readClustering(text, at, limit, null, 0);
      if (sizeAt === UNUSUAL) break;
      const end = endOfSized(text, sizeAt);
      if (end > text.length) break;
      at = end;
    }
    input.at = at;
    return count;
  }

  /** With a `limit`, only rows whose first clustering value alone puts them before it. */
  read(input: Input, wanted: readonly Column[], most: number, limit: Bytes | undefined): Run | null {
    const { text, at: first } = input;
    if (!this.hasRuns || !startsWholeLiveRow(text, first)) return null;
    if (this.readClustering(text, first, limit, null, 0) === UNUSUAL) return null;
    const values = wanted.map((): Bytes[] => []);
    const targets = this.targetsFor(wanted, values);
    let last = first;
    let at = first;
    let count = 0;
    for (; count < most && startsWholeLiveRow(text, at); count++) {
      const end = this.readRow(text, at, limit, targets, count);
      if (end === UNUSUAL) break;
      last = at;
      at = end;
    }
    if (count === 0) return null;
    input.at = last + 1;
    const clustering = Format.readClustering(input, this.widths.length, this.widths);
    input.at = at;
    return { count, values, last: clustering };
  }

  /** The clustering columns come first. */
  private targetsFor(wanted: readonly Column[], values: Bytes[][]): Targets {
    const { widths, columns } = this;
    const targets = new Array<Bytes[] | undefined>(widths.length + columns.length);
    for (let n = 0; n < wanted.length; n++) {
      const { kind, position } = wanted[n];
      if (kind === 'clustering') targets[position] = values[n];
      else
        for (let k = 0; k < columns.length; k++)
          if (columns[k].slot === position) targets[widths.length + k] = values[n];
    }
    return targets;
  }

  /** Returns where the row ends. An unusual one may leave some of its values in the targets, beyond the run's count. */
  private readRow(text: Bytes, start: number, limit: Bytes | undefined, targets: Targets, row: number): number {
    const { widths, columns } = this;
    let at = this.readClustering(text, start, limit, targets, row);
    if (at === UNUSUAL) return UNUSUAL;
    const rowEnd = endOfSized(text, at);
    if (rowEnd > text.length) return UNUSUAL;
    // The row's size, that of the row before it, and its timestamp.
    at = afterVint(text, afterVint(text, afterVint(text, at)));
    for (let n = 0; n < columns.length; n++) {
      const flags = text.charCodeAt(at++);
      if (flags & ~(CELL_HAS_ROW_TIMESTAMP | CELL_EMPTY)) return UNUSUAL;
      if (!(flags & CELL_HAS_ROW_TIMESTAMP)) at = afterVint(text, at);
      const width = flags & CELL_EMPTY ? 0 : columns[n].width;
      const end = width === VARIABLE ? endOfSized(text, at) : at + width;
      if (end > rowEnd) return UNUSUAL;
      const target = targets[widths.length + n];
      if (target !== undefined) target[row] = text.substring(width === VARIABLE ? afterVint(text, at) : at, end);
      at = end;
    }
    return at === rowEnd ? at : UNUSUAL;
  }

  /** Returns where the clustering ends. */
  private readClustering(
    text: Bytes,
    start: number,
    limit: Bytes | undefined,
    targets: Targets | null,
    row: number,
  ): number {
    const { widths } = this;
    if (text.charCodeAt(start + 1) !== NONE_NULL_OR_EMPTY) return UNUSUAL;
    let at = start + 2;
    for (let n = 0; n < widths.length; n++) {
      const end = widths[n] === VARIABLE ? endOfSized(text, at) : at + widths[n];
      if (end > text.length) return UNUSUAL;
      if (widths[n] === VARIABLE) at = afterVint(text, at);
      if (n === 0 && limit !== undefined && !this.isBefore(text, at, end, limit)) return UNUSUAL;
      const target = targets?.[n];
      if (target !== undefined) target[row] = text.substring(at, end);
      at = end;
    }
    return at;
  }

  private isBefore(text: Bytes, from: number, to: number, limit: Bytes): boolean {
    const { signBit } = this;
    let order = 0;
    if (signBit === null) order = this.compare!(text.substring(from, to), limit);
    else {
      const shared = Math.min(to - from, limit.length);
      for (let n = 0, flip = signBit; order === 0 && n < shared; n++, flip = 0) {
        order = (text.charCodeAt(from + n) ^ flip) - (limit.charCodeAt(n) ^ flip);
      }
      order ||= to - from - limit.length;
    }
    return this.isDescending ? order > 0 : order < 0;
  }
}
