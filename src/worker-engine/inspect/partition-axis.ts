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

const CHECKPOINT_ROWS = 256;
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

  const lanes = lanesFrom([]);
  const ranks: Record<Place, number> = {};
  const checkpoints: Position['clustering'][] = [];
  let [total, located] = [0, 0];
  for (const step of walk(shape, lanes)) {
    if (pacer.due()) yield;
    if (!step) continue;
    while (located < wanted.length && shape.compare(wanted[located], step.row) <= 0)
      ranks[wanted[located++].place] = total;
    if (total++ % CHECKPOINT_ROWS === 0) checkpoints.push(step.row.clustering);
  }
  for (const { place } of wanted.slice(located)) ranks[place] = total;

  const { from, count, reversed } = request;
  const start = typeof from === 'number' ? from : (ranks[from] ?? 0) - (reversed ? count - LEAD_IN - 1 : LEAD_IN);
  const first = Math.max(0, Math.min(start, total - count));
  const rows: AxisRow[] = [];
  let toSkip = first % CHECKPOINT_ROWS;
  for (const step of walk(shape, lanesFrom(checkpoints[Math.floor(first / CHECKPOINT_ROWS)] ?? []))) {
    if (pacer.due()) yield;
    if (!step || toSkip-- > 0) continue;
    const values = literalsOf(table.clustering, step.row.clustering);
    if (rows.push({ place: placeOf(step.row), values, sources: step.sources }) === count) break;
  }
  return { total, sources: lanes.flatMap(({ name }) => name ?? []), ranks, first, rows };
}

declare module './inspectors' {
  interface Inspectors {
    'partition-axis': typeof inspectPartitionAxis;
  }
}
