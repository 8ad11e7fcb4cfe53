/**
 * One partition's clustering axis: every row that any memtable or SSTable holds, numbered in clustering order. The
 * Slices panel places a trace on it, to show what a read did among the rows that it never touched.
 */
import { literalsOf } from '../data/describe';
import type { PartitionKey } from '../data/keys';
import { keyAt, placeOf, positionAt } from '../data/places';
import { AT, type Cursor, cursorOver, isEmptyRow, isRow, type Position, type Unfiltered } from '../data/rows';
import { shapeOf, type TableShape } from '../data/shape';
import { after, before } from '../data/slices';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { named } from '../schema/lookup';
import type { Table } from '../schema/model';
import type { TableStore, Work } from '../storage/contracts';
import { MEMTABLE } from '../storage/table-read';
import type { Place } from '../trace/views';

export interface AxisRequest {
  readonly keyspace: string;
  readonly table: string;
  readonly node: number;
  readonly key: Place;
  /** To be located. Rows among them are put on the axis even if they have since gone from storage. */
  readonly places: readonly Place[];
  /** The window starts at this row, or is put around this place. */
  readonly from: number | Place;
  readonly reversed: boolean;
  readonly count: number;
}

export interface AxisRow {
  readonly place: Place;
  readonly values: readonly string[];
  /** The sources that hold a version of it. */
  readonly sources: readonly string[];
}

export interface AxisView {
  readonly total: number;
  /** Newest first. */
  readonly sources: readonly string[];
  /** For each place, how many rows lie before it. */
  readonly ranks: Readonly<Record<Place, number>>;
  readonly first: number;
  readonly rows: readonly AxisRow[];
}

interface Lane {
  readonly name: string | null;
  readonly items: Cursor<Unfiltered | Position>;
}

/** A run of stored rows. The first starts where the partition does. */
interface Block {
  readonly start: Position['clustering'];
  rows: number;
}

const BLOCK_ROWS = 256;
/** Rows shown before the place that a window is put around. */
const LEAD_IN = 2;

function lanesOf(store: TableStore, key: PartitionKey, from: Position['clustering']): Lane[] {
  const selection = { slices: [{ start: before(from), end: after([]) }], reversed: false };
  const files = store.sstables.toSorted((a, b) => b.generation - a.generation);
  return [
    { name: MEMTABLE, partition: store.memtable.read(key, selection) },
    ...files.map((file) => ({ name: file.name, partition: file.read(store.table, key, selection, null) })),
  ].flatMap(({ name, partition }) => (partition ? [{ name, items: partition.rows }] : []));
}

/** Gives null for each item that is no row, so that the caller can pause. */
function* walk(
  shape: TableShape,
  lanes: readonly Lane[],
): Generator<{ row: Position; sources: string[] } | null, void> {
  const heads = lanes.map(({ items }) => items.next());
  const isNoRow = (item: Unfiltered | Position): boolean =>
    item.side !== AT || ('cells' in item && isRow(item) && isEmptyRow(item));
  for (;;) {
    let row: Position | null = null;
    for (let n = 0; n < lanes.length; n++) {
      for (let head = heads[n]; head && isNoRow(head); head = heads[n] = lanes[n].items.next()) yield null;
      const head = heads[n];
      if (head && (!row || shape.compare(head, row) < 0)) row = head;
    }
    if (!row) return;
    const sources: string[] = [];
    for (let n = 0; n < lanes.length; n++) {
      const head = heads[n];
      if (!head || (head !== row && shape.compare(head, row) !== 0)) continue;
      const { name, items } = lanes[n];
      if (name) sources.push(name);
      heads[n] = items.next();
    }
    yield { row, sources };
  }
}

const lastCounted = new WeakMap<Table, { readonly state: string; readonly blocks: readonly Block[] }>();

/** Counting a million rows takes a second or two, so the count is kept until the table is written to. */
function* blocksOf(store: TableStore, node: number, key: PartitionKey, pacer: Work['pacer']): Task<readonly Block[]> {
  const { table, memtable, sstables } = store;
  const state = JSON.stringify([node, key, memtable.id, memtable.writes.length, sstables.map(({ name }) => name)]);
  const known = lastCounted.get(table);
  if (known?.state === state) return known.blocks;
  const blocks: Block[] = [{ start: [], rows: 0 }];
  for (const step of walk(shapeOf(table), lanesOf(store, key, []))) {
    if (pacer.due()) yield;
    if (!step) continue;
    if (blocks[blocks.length - 1].rows === BLOCK_ROWS) blocks.push({ start: step.row.clustering, rows: 0 });
    blocks[blocks.length - 1].rows++;
  }
  lastCounted.set(table, { state, blocks });
  return blocks;
}

export default function* inspectPartitionAxis(
  database: Database,
  request: AxisRequest,
  { pacer }: Work,
): Task<AxisView | null> {
  const table = named(database.catalog.keyspace(request.keyspace)?.tables ?? [], request.table);
  const node = database.storage.nodes.find(({ id }) => id === request.node);
  if (!table || table.generated || !node) return null;
  const [store, shape, key] = [node.table(table.id), shapeOf(table), keyAt(request.key)];
  const wanted = [...new Set(request.places)].map((place) => ({ place, ...positionAt(place) })).sort(shape.compare);
  const lanesFrom = (start: Position['clustering']): Lane[] => [
    ...lanesOf(store, key, start),
    { name: null, items: cursorOver(wanted.filter((place) => shape.compare(place, before(start)) > 0)) },
  ];

  const blocks = yield* blocksOf(store, node.id, key, pacer);
  const ranks: Record<Place, number> = {};
  const firsts: number[] = [];
  let [total, located] = [0, 0];
  for (const [n, block] of blocks.entries()) {
    firsts.push(total);
    const end = blocks.at(n + 1)?.start;
    const isInside = (place: Position | undefined): boolean =>
      !!place && (!end || shape.compare(place, before(end)) < 0);
    if (!isInside(wanted.at(located))) {
      total += block.rows;
      continue;
    }
    for (const step of walk(shape, lanesFrom(block.start))) {
      if (pacer.due()) yield;
      if (!step) continue;
      if (!isInside(step.row)) break;
      while (located < wanted.length && shape.compare(wanted[located], step.row) <= 0)
        ranks[wanted[located++].place] = total;
      total++;
    }
    while (isInside(wanted.at(located))) ranks[wanted[located++].place] = total;
  }

  const { from, count, reversed } = request;
  const start = typeof from === 'number' ? from : (ranks[from] ?? 0) - (reversed ? count - LEAD_IN - 1 : LEAD_IN);
  const first = Math.max(0, Math.min(start, total - count));
  const rows: AxisRow[] = [];
  const block = firsts.findLastIndex((rank) => rank <= first);
  let toSkip = first - firsts[block];
  for (const step of walk(shape, lanesFrom(blocks[block].start))) {
    if (pacer.due()) yield;
    if (!step || toSkip-- > 0) continue;
    const values = literalsOf(table.clustering, step.row.clustering);
    if (rows.push({ place: placeOf(step.row), values, sources: step.sources }) === count) break;
  }
  return { total, sources: lanesFrom([]).flatMap(({ name }) => name ?? []), ranks, first, rows };
}

declare module './inspectors' {
  interface Inspectors {
    'partition-axis': typeof inspectPartitionAxis;
  }
}
