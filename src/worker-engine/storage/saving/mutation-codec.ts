/**
 * A mutation as the commit log holds it. A cell is filed under its column's slot, which no ALTER changes, and says
 * itself what it is. So it can be read back whatever has become of the table's columns since.
 */
import type { Bytes } from '../../../cql/bytes';
import type { Long } from '../../../cql/long';
import { decorate, keyBytes } from '../../data/keys';
import {
  AFTER,
  BEFORE,
  type Bound,
  type Cell,
  type ColumnData,
  type Deletion,
  isMultiCellData,
  type Liveness,
  makeCell,
  makeRow,
  type Mutation,
  NEVER,
  type RangeTombstone,
  type Row,
} from '../../data/rows';
import type { Table } from '../../schema/model';
import type { Input } from '../sstable/input';
import type { Output } from '../sstable/output';

/** What stands before each column slot of a row. */
const EMPTY_SLOT = 0;
const ONE_CELL = 1;
const MANY_CELLS = 2;

/** The kinds of stamp. Its first byte is twice the kind, plus 1 if a timestamp follows. */
const ABSENT = 0;
const FOR_EVER = 1;
const UNTIL = 2;

export class MutationWriter {
  private readonly out: Output;
  private previous: Long = 0;

  constructor(out: Output) {
    this.out = out;
  }

  write(mutation: Mutation): void {
    this.optional(keyBytes(mutation.key));
    this.deletion(mutation.deletion);
    this.list(mutation.staticRow ? [mutation.staticRow] : [], this.row);
    this.list(mutation.rows, this.row);
    this.out.vint(mutation.ranges.length);
    for (const { start, end, deletion } of mutation.ranges) {
      this.bound(start);
      this.bound(end);
      this.deletion(deletion);
    }
  }

  private list<T>(items: readonly T[], write: (this: this, item: T) => void): void {
    this.out.vint(items.length);
    for (const item of items) write.call(this, item);
  }

  private optional(bytes: Bytes | null): void {
    this.out.vint(bytes === null ? 0 : bytes.length + 1);
    if (bytes) this.out.bytes(bytes);
  }

  /** The cells of one write share a timestamp, so a flag in the kind says "as before". */
  private stamp(stamp: Deletion | null, ttl: number): void {
    if (stamp === null) return void this.out.byte(ABSENT);
    const kind = stamp.localDeletionTime === NEVER ? FOR_EVER : UNTIL;
    const isNew = stamp.timestamp !== this.previous;
    this.out.byte(2 * kind + Number(isNew));
    if (isNew) this.out.int64((this.previous = stamp.timestamp));
    if (kind === UNTIL) this.out.vint(stamp.localDeletionTime).vint(ttl);
  }

  private deletion(deletion: Deletion | null): void {
    this.stamp(deletion, 0);
  }

  private bound({ clustering, side }: Bound): void {
    this.list(clustering, this.optional);
    this.out.byte(side === AFTER ? 1 : 0);
  }

  private cell(cell: Cell): void {
    this.stamp(cell, cell.ttl);
    this.optional(cell.value);
    this.optional(cell.path);
  }

  private column(data: ColumnData | undefined): void {
    if (data === undefined) return void this.out.byte(EMPTY_SLOT);
    this.out.byte(isMultiCellData(data) ? MANY_CELLS : ONE_CELL);
    if (!isMultiCellData(data)) return this.cell(data);
    this.deletion(data.deletion);
    this.list(data.cells, this.cell);
  }

  private row(row: Row): void {
    this.list(row.clustering, this.optional);
    this.stamp(row.liveness, row.liveness?.ttl ?? 0);
    this.deletion(row.deletion);
    this.list(row.cells, this.column);
  }
}

export class MutationReader {
  private readonly input: Input;
  private readonly table: Table;
  private previous: Long = 0;

  constructor(input: Input, table: Table) {
    this.input = input;
    this.table = table;
  }

  read(): Mutation {
    return {
      tableId: this.table.id,
      key: decorate(this.table, this.value()),
      deletion: this.deletion(),
      staticRow: this.list(this.row)[0] ?? null,
      rows: this.list(this.row),
      ranges: this.list(this.range),
    };
  }

  private list<T>(read: (this: this) => T): T[] {
    // Sized at the start: an array that grows by `push` has room for seventeen, and a memtable keeps these.
    const items = new Array<T>(this.input.count(this.input.size(), 1));
    for (let at = 0; at < items.length; at++) items[at] = read.call(this);
    return items;
  }

  private present<T>(value: T | null): T {
    if (value === null) throw this.input.damaged('a part of a write is missing');
    return value;
  }

  private optional(): Bytes | null {
    const length = this.input.size();
    return length === 0 ? null : this.input.bytes(length - 1);
  }

  private value(): Bytes {
    return this.present(this.optional());
  }

  private stamp(): Liveness | null {
    const flags = this.input.byte();
    if (flags === ABSENT) return null;
    if (flags & 1) this.previous = this.input.int64();
    const localDeletionTime = flags >> 1 === UNTIL ? Number(this.input.vint()) : NEVER;
    const ttl = flags >> 1 === UNTIL ? Number(this.input.vint()) : 0;
    return { timestamp: this.previous, ttl, localDeletionTime };
  }

  private deletion(): Deletion | null {
    const stamp = this.stamp();
    return stamp && { timestamp: stamp.timestamp, localDeletionTime: stamp.localDeletionTime };
  }

  private bound(): Bound {
    return { clustering: this.list(this.value), side: this.input.byte() ? AFTER : BEFORE };
  }

  private range(): RangeTombstone {
    return { start: this.bound(), end: this.bound(), deletion: this.present(this.deletion()) };
  }

  private cell(): Cell {
    const { timestamp, ttl, localDeletionTime } = this.present(this.stamp());
    return makeCell(this.optional(), timestamp, ttl, localDeletionTime, this.optional());
  }

  private column(): ColumnData | undefined {
    const kind = this.input.byte();
    if (kind === EMPTY_SLOT) return undefined;
    return kind === ONE_CELL ? this.cell() : { deletion: this.deletion(), cells: this.list(this.cell) };
  }

  private row(): Row {
    return makeRow(this.list(this.value), this.stamp(), this.deletion(), this.list(this.column));
  }
}
