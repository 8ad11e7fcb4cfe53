/** A write to a table with views is the one plain write that must read first: it has to find the entries it replaces. */
import { type PartitionKey, splitKey } from '../../data/keys';
import { mergeRows } from '../../data/merge-rows';
import { PartitionBuffer } from '../../data/partition-buffer';
import { type Mutation, emptyPartition } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import { WHOLE_PARTITION, normalizeSlices, sliceAround } from '../../data/slices';
import { mergeSorted } from '../../data/sorted';
import type { Task } from '../../host/task';
import { tableById, viewsOf } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { collectRows, readBase } from './base-rows';
import { entryChanges } from './entries';
import { projectionOf } from './projection';

export function* viewUpdates(mutations: readonly Mutation[], context: ExecutionContext): Task<Mutation[]> {
  // The statements of a batch take effect together, so those of one partition are judged together.
  const byPartition = new Map<string, Mutation[]>();
  for (const mutation of mutations) {
    const group = byPartition.get(mutation.tableId + mutation.key);
    if (group) group.push(mutation);
    else byPartition.set(mutation.tableId + mutation.key, [mutation]);
  }
  const updates: Mutation[][] = [];
  for (const group of byPartition.values()) {
    const base = tableById(context.database.storage.schema, group[0].tableId);
    if (base) updates.push(yield* partitionUpdates(base, group[0].key, group, context));
  }
  return updates.flat();
}

function* partitionUpdates(
  base: Table,
  key: PartitionKey,
  mutations: readonly Mutation[],
  context: ExecutionContext,
): Task<Mutation[]> {
  const { pacer, moment, database } = context;
  const shape = shapeOf(base);
  const touched = mutations.flatMap(({ deletion, ranges, rows }) =>
    deletion ? WHOLE_PARTITION : [...ranges, ...rows.map((row) => sliceAround(row.clustering))],
  );
  const slices = normalizeSlices(shape, touched);
  if (slices.length === 0) return [];

  const buffer = new PartitionBuffer(key);
  for (const mutation of mutations) buffer.apply(shape, mutation);
  const written = yield* collectRows(shape, buffer.read(shape, { slices, reversed: false }), pacer);
  const found = yield* readBase(base, { kind: 'keys', keys: [key] }, slices, context);
  const stored = yield* collectRows(shape, found.next() ?? emptyPartition(key), pacer);

  const views = viewsOf(database.catalog.requireKeyspace(undefined, base.keyspace), base);
  const projections = views.map((view) => projectionOf(view, base, context));
  const partitionKey = splitKey(base, key);
  const updates: Mutation[] = [];
  for (const { clustering } of mergeSorted(stored.rows, written.rows, shape.compare, (row) => row)) {
    if (pacer.due()) yield;
    const before = stored.at(clustering);
    const after = mergeRows(shape, before, written.at(clustering));
    for (const projection of projections)
      updates.push(...entryChanges(projection, partitionKey, before, after, moment.seconds));
  }
  return updates;
}
