import { WHOLE_RING, splitKey } from '../../data/keys';
import { laterDeletion } from '../../data/merge-rows';
import { type Deletion, type Mutation, emptyRow, isEmptyRow, isRow, itemsOf } from '../../data/rows';
import { WHOLE_PARTITION } from '../../data/slices';
import type { Task } from '../../host/task';
import { fullName, tableById } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { readBase, withDeletion } from './base-rows';
import { entryChanges } from './entries';
import { projectionOf } from './projection';

const ENTRIES_PER_WRITE = 500;

/** Fills a new view, as if each row of its base had just been written. */
export function* buildView(view: Table, context: ExecutionContext): Task<void> {
  const { database, pacer, moment } = context;
  const base = view.view && tableById(database.storage.schema, view.view.baseId);
  if (!base) throw new Error(`${fullName(view)} has no base table.`);
  const projection = projectionOf(view, base, context);
  let entries: Mutation[] = [];
  let done = 0;

  for (const partition of itemsOf(
    yield* readBase(base, { kind: 'range', range: WHOLE_RING }, WHOLE_PARTITION, context),
  )) {
    if (pacer.due()) yield;
    let range: Deletion | null = null;
    for (const item of itemsOf(partition.rows)) {
      if (pacer.due()) yield;
      if (!isRow(item)) {
        range = item.after;
        continue;
      }
      if (isEmptyRow(item)) continue;
      const row = withDeletion(item, laterDeletion(partition.deletion, range));
      entries.push(
        ...entryChanges(projection, splitKey(base, partition.key), emptyRow(row.clustering), row, moment.seconds),
      );
      if (entries.length < ENTRIES_PER_WRITE) continue;
      yield* database.cluster.write(entries, 'VIEW', context);
      pacer.report({ label: `Building ${fullName(view)}`, done: (done += entries.length) });
      entries = [];
    }
  }
  if (entries.length > 0) yield* database.cluster.write(entries, 'VIEW', context);
}
