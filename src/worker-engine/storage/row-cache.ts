/**
 * The row cache keeps the head of a partition, already merged: its first `rows_per_partition` rows. A read that
 * starts at the head fills it, a read that stays within it touches no file, and any write to the partition throws
 * it away. So it suits partitions that are read far more often than written, newest rows first.
 */
import { describeKey } from '../data/describe';
import type { PartitionKey } from '../data/keys';
import { PartitionBuffer } from '../data/partition-buffer';
import {
  type Bound,
  type Cursor,
  isEmptyRow,
  isRow,
  type Marker,
  NOTHING,
  type Partition,
  type RangeTombstone,
  type Row,
  type Unfiltered,
} from '../data/rows';
import { shapeOf } from '../data/shape';
import { after, slicesBeyond } from '../data/slices';
import { EVERY_ROW, type RowSelection } from '../data/source';
import type { Table } from '../schema/model';
import type { RowCacheOutcome } from '../trace/storage-events';
import type { Trace } from '../trace/trace';
import { labelOf, readPartition, type Sources } from './table-read';
import { mutationWeight, PARTITION_BYTES } from './weight';

/** Filling cannot pause, so even `ALL` stops here. */
const MOST_ITEMS = 10_000;

interface Head {
  readonly buffer: PartitionBuffer;
  /** Where it stops; null if it is the whole partition. */
  readonly end: Bound | null;
  readonly rows: number;
  readonly bytes: number;
}

export function rowsToCache(table: Table): number {
  const setting = table.options.caching.rows_per_partition?.toUpperCase();
  return setting === 'ALL' ? Infinity : Number(setting) || 0;
}

/** A head ends after a row that no range tombstone covers, so that the rest of the partition can follow it as it is. */
function takeHead(table: Table, partition: Partition): Head | null {
  const rows: Row[] = [];
  const ranges: RangeTombstone[] = [];
  const limit = rowsToCache(table);
  let open: Marker | null = null;
  let end: Bound | null = null;
  for (let seen = 0, item = partition.rows.next(); item !== null; seen++, item = partition.rows.next()) {
    if (!open?.after && (rows.length >= limit || seen >= MOST_ITEMS) && rows.length > 0) {
      const last = after(rows[rows.length - 1].clustering);
      if (!open || shapeOf(table).compare(open, last) < 0) end = last;
    }
    if (end) break;
    if (seen >= 2 * MOST_ITEMS) return null;
    if (!isRow(item)) {
      if (open?.after) ranges.push({ start: open, end: item, deletion: open.after });
      open = item;
    } else if (!isEmptyRow(item)) rows.push(item);
  }
  const { key, deletion, staticRow } = partition;
  const mutation = { tableId: table.id, key, deletion, staticRow, rows, ranges };
  const buffer = new PartitionBuffer(key);
  buffer.apply(shapeOf(table), mutation);
  return { buffer, end, rows: rows.length, bytes: PARTITION_BYTES + mutationWeight(mutation) };
}

/** One for a database. `owner` is any text that no other table's store uses; the least recently read head goes first. */
export class RowCache {
  hits = 0;
  requests = 0;
  bytes = 0;
  private limit: number;
  private readonly heads = new Map<string, Head>();

  constructor(capacity: number) {
    this.limit = capacity;
  }

  get size(): number {
    return this.heads.size;
  }

  resize(capacity: number): void {
    this.limit = capacity;
    for (const name of this.heads.keys()) {
      if (this.bytes <= capacity) break;
      this.remove(name);
    }
  }

  clear(owner = ''): void {
    for (const name of this.heads.keys()) if (name.startsWith(owner)) this.remove(name);
  }

  invalidate(owner: string, table: Table, key: PartitionKey, trace: Trace | null): void {
    const head = this.remove(owner + key);
    if (head) note(trace, table, key, 'invalidated', head);
  }

  read(
    owner: string,
    sources: Sources,
    key: PartitionKey,
    selection: RowSelection,
    trace: Trace | null,
  ): Partition | null {
    const { table } = sources;
    const shape = shapeOf(table);
    const { slices, reversed } = selection;
    const direct = (wanted = selection): Partition | null => readPartition(sources, key, wanted, trace);
    if (this.limit === 0) return direct();
    this.requests++;
    const cached = this.remove(owner + key);
    const startsAtHead = !reversed && slices[0]?.start.clustering.length === 0;
    let head: Head | null | undefined = cached;
    if (!head && (startsAtHead || rowsToCache(table) === Infinity)) {
      const whole = direct(EVERY_ROW);
      if (!whole) return (note(trace, table, key, 'miss', null), null);
      head = takeHead(table, whole);
    }
    if (!head) return (note(trace, table, key, 'miss', null), direct());
    this.heads.set(owner + key, head);
    this.bytes += head.bytes;
    this.resize(this.limit);

    const event = note(trace, table, key, cached ? 'hit' : 'filled', head);
    if (cached) this.hits++;
    const beyond = head.end ? slicesBeyond(shape, slices, head.end, false) : [];
    if (!head.end || beyond.length === 0) return head.buffer.read(shape, selection);
    const readOn = (wanted: RowSelection): Partition | null => {
      if (cached) this.hits--;
      if (cached && event) event.outcome = 'not-covered';
      return direct(wanted);
    };
    const within = slicesBeyond(shape, slices, head.end, true);
    if (reversed || within.length === 0) return readOn(selection);
    // Only the reader knows its LIMIT. If it stops within the head, the files are never opened.
    const start = head.buffer.read(shape, { slices: within, reversed });
    return { ...start, rows: concatenate(start.rows, () => readOn({ slices: beyond, reversed })?.rows ?? NOTHING) };
  }

  private remove(name: string): Head | undefined {
    const head = this.heads.get(name);
    if (!head) return undefined;
    this.heads.delete(name);
    this.bytes -= head.bytes;
    return head;
  }
}

function concatenate(first: Cursor<Unfiltered>, openRest: () => Cursor<Unfiltered>): Cursor<Unfiltered> {
  let rest: Cursor<Unfiltered> | undefined;
  return { next: () => (rest ? rest.next() : (first.next() ?? (rest = openRest()).next())) };
}

function note(
  trace: Trace | null,
  table: Table,
  key: PartitionKey,
  outcome: RowCacheOutcome,
  head: Head | null,
): { outcome: RowCacheOutcome } | null | undefined {
  return trace?.add({
    type: 'row-cache',
    table: labelOf(table),
    key: describeKey(table, key),
    outcome,
    cachedRows: head?.rows ?? 0,
  });
}
