/** From a write and its values to mutations, one for each partition. */
import type { PartitionKey } from '../../data/keys';
import {
  type Deletion,
  type Liveness,
  makeRow,
  type Mutation,
  NO_CELLS,
  type Row,
  type Timestamp,
} from '../../data/rows';
import { isWholePartition } from '../../data/slices';
import type { Task } from '../../host/task';
import type { Fetch } from '../../read/query';
import type { ExecutionContext } from '../statement';
import { readStored, storedRow, type StoredRows } from './stored-rows';
import { RowWriter } from './row-writer';
import { stampOf } from './using';
import { type BoundWrite, isStatic, NONE, type Write } from './write';

function deleteRows({ table }: Write, bound: BoundWrite, key: PartitionKey, deletion: Deletion): Mutation {
  const whole = isWholePartition(bound.slices);
  return {
    tableId: table.id,
    key,
    deletion: whole ? deletion : null,
    staticRow: null,
    rows: bound.clusterings.map((clustering) => makeRow(clustering, null, deletion, NO_CELLS)),
    ranges: whole ? NONE : bound.slices.map(({ start, end }) => ({ start, end, deletion })),
  };
}

function writeCells(
  { table, statement }: Write,
  { clusterings, operations }: BoundWrite,
  key: PartitionKey,
  stamp: Liveness,
  stored: StoredRows | undefined,
  context: ExecutionContext,
): Mutation {
  const { seconds } = context.moment;
  const liveness = statement.kind === 'insert' ? stamp : null;
  let rows: Row[] | undefined;
  for (const clustering of clusterings) {
    const row = new RowWriter(table, stamp, seconds, stored ? storedRow(table, stored, clustering) : null);
    for (const operation of operations) if (!isStatic(operation)) operation.apply(row, context);
    const written = row.finish(clustering, liveness);
    if (written && rows) rows.push(written);
    else if (written) rows = [written];
  }
  let staticRow: Row | null = null;
  if (table.statics.length > 0) {
    const row = new RowWriter(table, stamp, seconds, stored?.staticRow ?? null);
    const statics = operations.filter(isStatic);
    for (const operation of statics) operation.apply(row, context);
    // Cassandra repeats them for each row that IN names, so a static counter or list grows once for each.
    for (let repeat = 1; repeat < clusterings.length; repeat++) {
      for (const operation of statics) if (!operation.reads) operation.apply(row, context);
    }
    staticRow = row.finish(NONE, null);
  }
  return { tableId: table.id, key, deletion: null, staticRow, rows: rows ?? NONE, ranges: NONE };
}

const isEmpty = ({ deletion, staticRow, rows, ranges }: Mutation): boolean =>
  rows.length === 0 && deletion === null && staticRow === null && ranges.length === 0;

function stampFor(write: Write, timestamp: Timestamp, context: ExecutionContext): Liveness {
  const { table, statement } = write;
  const ttl = statement.kind === 'delete' ? 0 : (write.ttl?.(context) ?? table.options.default_time_to_live);
  const { span } = statement.using.ttl ?? statement;
  return stampOf(write.timestamp?.(context, timestamp) ?? timestamp, ttl, context.moment.seconds, span);
}

function mutationOf(
  write: Write,
  bound: BoundWrite,
  key: PartitionKey,
  stamp: Liveness,
  stored: StoredRows | undefined,
  context: ExecutionContext,
): Mutation | null {
  const { table, statement } = write;
  const mutation =
    statement.kind === 'delete' && bound.operations.length === 0
      ? deleteRows(write, bound, key, { timestamp: stamp.timestamp, localDeletionTime: context.moment.seconds })
      : writeCells(write, bound, key, stamp, stored, context);
  if (isEmpty(mutation)) return null;
  if (table.indexes.length > 0) context.database.indexes.validateWrite(table, mutation, context.warn.bind(context));
  return mutation;
}

/** Checks all, and changes nothing. `timestamp` is for a write that gives none of its own. */
export function* buildMutations(
  write: Write,
  bound: BoundWrite,
  timestamp: Timestamp,
  fetch: Fetch,
  context: ExecutionContext,
): Task<Mutation[]> {
  const stamp = stampFor(write, timestamp, context);
  const mutations: Mutation[] = [];
  for (const key of bound.keys) {
    let stored: StoredRows | undefined;
    if (write.body.reads) {
      const columns = bound.operations.filter(({ reads }) => reads).map(({ column }) => column);
      stored = yield* readStored({ table: write.table, key, rows: bound.clusterings, columns }, fetch, context);
    }
    const mutation = mutationOf(write, bound, key, stamp, stored, context);
    if (mutation) mutations.push(mutation);
  }
  return mutations;
}
