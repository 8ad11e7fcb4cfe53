/** A batch is not a sequence. Its statements share one timestamp and are applied together, so their order decides nothing. */
import type { Result } from '../../../cql/requests';
import type { BatchType } from '../../../cql/syntax/ast';
import type { Mutation, Timestamp } from '../../data/rows';
import type { Task } from '../../host/task';
import { isCounterTable, type Table } from '../../schema/model';
import { fetchFor } from '../fetch';
import { nameOf } from '../restrictions/wording';
import { type ExecutionContext, VOID } from '../statement';
import { withViewUpdates } from '../views/updates';
import { checkBatchSize } from './batch-size';
import { joinMutations } from './join';
import { buildMutations } from './mutations';
import { executeTransaction } from './transaction';
import type { Write } from './write';

export interface Member {
  readonly write: Write;
  readonly context: ExecutionContext;
}

/** One key in several tables of a keyspace counts once, since it has the same replicas. In another keyspace it may not. */
function countPartitions(mutations: readonly Mutation[], tables: readonly Table[]): number {
  const keyspaces = new Map(tables.map(({ id, keyspace }) => [id, keyspace]));
  return new Set(mutations.map(({ tableId, key }) => `${keyspaces.get(tableId)}.${key}`)).size;
}

export function* executeBatch(
  type: BatchType,
  members: readonly Member[],
  timestamp: Timestamp,
  context: ExecutionContext,
): Task<Result> {
  if (members.some(({ write }) => write.guard)) {
    const bound = members.map((member) => ({ ...member, bound: member.write.body.bind(member.context) }));
    return yield* executeTransaction(bound, true, context);
  }
  const fetch = fetchFor(context);
  const parts: Mutation[][] = [];
  for (const { write, context: own } of members) {
    parts.push(yield* buildMutations(write, write.body.bind(own), timestamp, fetch, own));
    if (context.pacer.due()) yield;
  }
  const tables = [...new Set(members.map(({ write }) => write.table))];
  const mutations = joinMutations(parts.flat(), tables);
  if (mutations.length === 0) return VOID;
  const partitions = countPartitions(mutations, tables);
  checkBatchSize(mutations, partitions, type, context);

  // A write to one partition is atomic by itself, and needs no batch log.
  const isLogged = type === 'logged' && partitions > 1;
  const forgetful = isLogged && tables.find(({ options }) => options.gc_grace_seconds === 0);
  if (forgetful) {
    context.warn(
      `${nameOf(forgetful)} has gc_grace_seconds = 0, so this batch's log entry would expire before it could be replayed.`,
    );
  }
  const writeType = isCounterTable(tables[0]) ? 'COUNTER' : isLogged ? 'BATCH' : 'UNLOGGED_BATCH';
  yield* context.database.cluster.write(yield* withViewUpdates(mutations, context), writeType, context);
  return VOID;
}
