/**
 * A partition may have a piece in the memtable and in every SSTable, so a read merges them all. Most of its speed
 * comes from proving, from a file's statistics alone, that the file cannot change the answer. Files are taken
 * newest first, since what the newer ones hold is the proof against the older.
 */
import { describeKey, describeSlice } from '../data/describe';
import type { KeyRange, PartitionKey } from '../data/keys';
import { mergePartitions, mergeScans } from '../data/merge';
import {
  type Cell,
  type Cursor,
  cursorOver,
  isRow,
  itemsOf,
  type Partition,
  type Row,
  type Timestamp,
} from '../data/rows';
import { shapeOf, type TableShape } from '../data/shape';
import { type Slice, slicesIntersect } from '../data/slices';
import type { RowSelection } from '../data/source';
import { isMultiCell } from '../../cql/types/type';
import { type Column, isCounterTable, type Table } from '../schema/model';
import type { SkipReason } from '../trace/storage-events';
import type { Trace } from '../trace/trace';
import type { Memtable } from './memtable';
import type { SSTable } from './sstable/sstable';

export const MEMTABLE = 'memtable';

export const labelOf = (table: Table): string => `${table.keyspace}.${table.name}`;

export interface Sources {
  readonly table: Table;
  readonly memtable: Memtable;
  /** By their newest timestamp, newest first. */
  readonly newestFirst: readonly SSTable[];
  readonly filesPerRead: number[];
}

const mayHoldRows = (shape: TableShape, { covered }: SSTable['statistics'], slices: readonly Slice[]): boolean =>
  slices.some((slice) => slicesIntersect(shape, slice, covered));

/** Whether each slice is one whole clustering. Counters and collections are sums of pieces, so never complete. */
function isAnswerableByName(table: Table, { slices }: RowSelection): boolean {
  const width = table.clustering.length;
  const namesOneRow = ({ start, end }: Slice): boolean =>
    start.clustering.length === width &&
    end.clustering.length === width &&
    start.clustering.every((value, at) => value === end.clustering[at]);
  const isPlain = (column: Column): boolean => !isMultiCell(column.type);
  return (
    slices.length > 0 &&
    slices.every(namesOneRow) &&
    !isCounterTable(table) &&
    table.regulars.every(isPlain) &&
    table.statics.every(isPlain)
  );
}

/** Collects the named rows from the sources read so far, to tell when older files have nothing to add. */
class NamedRows {
  private readonly table: Table;
  private readonly count: number;
  private readonly versions = new Map<string, Row[]>();
  private readonly statics: Row[] = [];
  private seen = 0;

  constructor(table: Table, count: number) {
    this.table = table;
    this.count = count;
  }

  /** Looking uses up a partition's cursor, so each is replaced by one over what was read. */
  areAllNewer(found: Partition[], timestamp: Timestamp): boolean {
    for (; this.seen < found.length; this.seen++) {
      const partition = found[this.seen];
      const items = [...itemsOf(partition.rows)];
      found[this.seen] = { ...partition, rows: cursorOver(items) };
      if (partition.staticRow) this.statics.push(partition.staticRow);
      for (const row of items.filter(isRow)) {
        const name = JSON.stringify(row.clustering);
        this.versions.set(name, [...(this.versions.get(name) ?? []), row]);
      }
    }
    const isNewer = (fact: { timestamp: Timestamp } | null | undefined): boolean =>
      !!fact && fact.timestamp > timestamp;
    const haveAll = (rows: readonly Row[], columns: readonly Column[]): boolean =>
      columns.every(({ position }) => rows.some((row) => isNewer(row.cells[position] as Cell | undefined)));
    const isComplete = (rows: readonly Row[]): boolean =>
      rows.some((row) => isNewer(row.deletion)) ||
      (rows.some((row) => isNewer(row.liveness)) && haveAll(rows, this.table.regulars));
    return (
      [...this.versions.values()].filter(isComplete).length === this.count && haveAll(this.statics, this.table.statics)
    );
  }
}

function traceStart({ table, memtable, newestFirst }: Sources, key: PartitionKey | null, trace: Trace): void {
  const common = { table: labelOf(table), key: key === null ? null : describeKey(table, key) };
  const partitions = memtable.partitionCount;
  trace.add({ type: 'table-read', ...common, sstables: newestFirst.map((sstable) => sstable.name) });
  trace.add({ type: 'memtable-read', ...common, partitions, found: key === null ? partitions > 0 : memtable.has(key) });
}

export function readPartition(
  sources: Sources,
  key: PartitionKey,
  selection: RowSelection,
  trace: Trace | null,
): Partition | null {
  const { table, memtable, newestFirst } = sources;
  const shape = shapeOf(table);
  if (trace) traceStart(sources, key, trace);
  const recent = memtable.read(key, selection);
  const found = recent ? [recent] : [];
  const names = recent ? [MEMTABLE] : [];
  let deletedAt = recent?.deletion?.timestamp ?? -Infinity;
  let named: NamedRows | null | undefined;

  for (const sstable of newestFirst) {
    let wanted = selection;
    // A file whose keys end before this one, or start after it, says so itself.
    if (key >= sstable.first && key <= sstable.last) {
      const { statistics } = sstable;
      const { maxTimestamp } = statistics;
      let skip: SkipReason | undefined;
      if (found.length > 0 && named === undefined) {
        named = isAnswerableByName(table, selection) ? new NamedRows(table, selection.slices.length) : null;
      }
      if (maxTimestamp < deletedAt) {
        skip = { reason: 'partition-deleted', maxTimestamp: String(maxTimestamp), deletedAt: String(deletedAt) };
      } else if (named?.areAllNewer(found, maxTimestamp)) {
        skip = { reason: 'already-answered', maxTimestamp: String(maxTimestamp) };
      } else if (table.clustering.length > 0 && !mayHoldRows(shape, statistics, selection.slices)) {
        // Its rows are of no use, but a partition deletion or a static row applies to every slice.
        if (statistics.mayDeletePartitions || statistics.header.statics.length > 0) {
          wanted = { slices: [], reversed: selection.reversed };
        } else if (!trace) continue;
        else skip = { reason: 'clustering-bounds', covered: describeSlice(table, statistics.covered) };
      }
      if (skip) {
        trace?.add({
          type: 'sstable-skipped',
          table: labelOf(table),
          sstable: sstable.name,
          key: describeKey(table, key),
          ...skip,
        });
        continue;
      }
    }
    const partition = sstable.read(table, key, wanted, trace);
    if (!partition) continue;
    found.push(partition);
    names.push(sstable.name);
    if (partition.deletion && partition.deletion.timestamp > deletedAt) deletedAt = partition.deletion.timestamp;
  }
  const files = found.length - (recent ? 1 : 0);
  sources.filesPerRead[files] = (sources.filesPerRead[files] ?? 0) + 1;
  return found.length === 0 ? null : mergePartitions(shape, found, selection.reversed, trace, names);
}

export function scanPartitions(
  sources: Sources,
  range: KeyRange,
  selectionFor: (key: PartitionKey) => RowSelection,
  trace: Trace | null,
): Cursor<Partition> {
  const { table, memtable, newestFirst } = sources;
  if (trace) traceStart(sources, null, trace);
  const cursors = newestFirst.map((sstable) => sstable.scan(table, range, selectionFor, trace));
  const names = newestFirst.map((sstable) => sstable.name);
  if (memtable.partitionCount > 0 || cursors.length === 0) {
    cursors.unshift(memtable.scan(range, selectionFor));
    names.unshift(MEMTABLE);
  }
  return mergeScans(shapeOf(table), cursors, selectionFor(range.from).reversed, trace, names);
}
