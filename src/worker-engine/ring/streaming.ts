/** Data that moves between nodes outside any request: when a range changes hands, and in a repair. */
import { type KeyRange, MAX_TOKEN, afterToken } from '../data/keys';
import { mergeScans } from '../data/merge';
import {
  type Cursor,
  isEmptyRow,
  isRow,
  itemsOf,
  type Marker,
  type Mutation,
  type Partition,
  type RangeTombstone,
  type Row,
} from '../data/rows';
import { EVERY_ROW } from '../data/source';
import { shapeOf } from '../data/shape';
import type { Task } from '../host/task';
import { fullName } from '../schema/lookup';
import type { StringMap, Table } from '../schema/model';
import type { Storage, Work } from '../storage/contracts';
import { workOn } from '../storage/work';
import type { ClusterParts } from './coordinator';
import { applyOn, spanOf, storeOf } from './network';
import { replicasOf } from './placement';
import { idsOf, type RingNode } from './topology';

const ROWS_PER_MUTATION = 1000;

export const scanNode = (storage: Storage, node: RingNode, table: Table, range: KeyRange): Cursor<Partition> =>
  storeOf(storage, node)
    .table(table.id)
    .scan(range, () => EVERY_ROW, null);

export const flushNode = (storage: Storage, node: RingNode, table: Table, work: Work): Task<void> =>
  storeOf(storage, node).table(table.id).flush(workOn(work, node.id));

/** Returns whether the partition held anything. */
function* copyPartition(
  table: Table,
  partition: Partition,
  send: (mutation: Mutation) => void,
  work: Work,
): Task<boolean> {
  const { key } = partition;
  let { deletion, staticRow } = partition;
  let rows: Row[] = [];
  let ranges: RangeTombstone[] = [];
  let opening: Marker | undefined;
  let isSent = false;

  function sendSoFar(): void {
    if (!deletion && !staticRow && rows.length + ranges.length === 0) return;
    send({ tableId: table.id, key, deletion, staticRow, rows, ranges });
    [deletion, staticRow, rows, ranges, isSent] = [null, null, [], [], true];
  }

  for (const item of itemsOf(partition.rows)) {
    if (work.pacer.due()) yield;
    if (!isRow(item)) {
      if (opening?.after) ranges.push({ start: opening, end: item, deletion: opening.after });
      opening = item;
    } else if (!isEmptyRow(item) && rows.push(item) === ROWS_PER_MUTATION) sendSoFar();
  }
  sendSoFar();
  return isSent;
}

/** A range that one node gains. */
interface Move {
  readonly range: KeyRange;
  readonly target: RingNode;
  readonly sources: readonly RingNode[];
}

/**
 * A range is taken from the node that gives it up, so that the count of replicas holding each write stays the same.
 * Where none does, or that one is down, it is taken from all that have it.
 */
function movesBetween(before: readonly RingNode[], after: readonly RingNode[], replication: StringMap): Move[] {
  const ends = [...new Set([...[...before, ...after].flatMap(({ tokens }) => tokens), MAX_TOKEN])].sort();
  return ends.flatMap((end, at) => {
    const range = { from: at === 0 ? '' : afterToken(ends[at - 1]), to: afterToken(end) };
    const [had, has] = [before, after].map((nodes) => replicasOf(nodes, replication, end));
    const gaining = has.filter((node) => !had.includes(node));
    const losing = had.filter((node) => !has.includes(node));
    return gaining.map((target, n) => ({
      range,
      target,
      sources: losing[n]?.up ? [losing[n]] : had.filter(({ up }) => up),
    }));
  });
}

function* stream(parts: ClusterParts, table: Table, { range, target, sources }: Move, work: Work): Task<number> {
  const { storage } = parts;
  if (sources.length === 0) {
    work.warn(`No node that is up held a part of ${fullName(table)}, so whatever was in that part is lost.`);
  }
  const scans = sources.map((node) => scanNode(storage, node, table, range));
  let partitions = 0;
  for (const partition of itemsOf(mergeScans(shapeOf(table), scans, false))) {
    if (yield* copyPartition(table, partition, (mutation) => applyOn(parts, target, [mutation], null), work))
      partitions++;
    if (!work.pacer.due()) continue;
    work.pacer.report({ label: `Streaming ${fullName(table)} to node ${target.id}`, done: partitions });
    yield;
  }
  if (partitions === 0) return 0;
  const what = { sources: idsOf(sources), table: fullName(table), span: spanOf(range), partitions };
  work.trace?.on(target.id).add({ type: 'streamed', cause: 'move', ...what });
  yield* flushNode(storage, target, table, work);
  return partitions;
}

/**
 * Gives each node the ranges that it gains, as SSTables, and returns the count of partitions sent. A node that loses a
 * range keeps the data until `nodetool cleanup`. A node that is in both lists must be the same object in both.
 */
export function* streamMoves(
  parts: ClusterParts,
  before: readonly RingNode[],
  after: readonly RingNode[],
  work: Work,
): Task<number> {
  let partitions = 0;
  for (const { replication, tables } of parts.storage.schema.keyspaces) {
    for (const move of movesBetween(before, after, replication)) {
      for (const table of tables) partitions += yield* stream(parts, table, move, work);
    }
  }
  return partitions;
}
