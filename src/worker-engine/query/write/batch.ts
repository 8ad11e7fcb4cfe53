/** A batch is not a sequence. Its statements share one timestamp and are applied together, so their order decides nothing. */
import { invalid } from '../../../cql/errors';
import type { Result } from '../../../cql/requests';
import type { BatchType } from '../../../cql/syntax/ast';
import type { Mutation, Timestamp } from '../../data/rows';
import type { Task } from '../../host/task';
import { isCounterTable } from '../../schema/model';
import { nameOf } from '../restrictions/wording';
import { fetchFor } from '../fetch';
import { type ExecutionContext, VOID } from '../statement';
import { withViewUpdates } from '../views/updates';
import { checkBatchSize } from './batch-size';
import { joinMutations } from './join';
import { buildMutations } from './mutations';
import { checkConditional } from './prepare-modification';
import { executeTransaction } from './transaction';
import type { Write } from './write';

export interface Member {
  readonly write: Write;
  readonly context: ExecutionContext;
}

function checkCounters(type: BatchType, writes: readonly Write[]): void {
  const counter = writes.find(({ table }) => isCounterTable(table));
  const other = writes.find(({ table }) => !isCounterTable(table));
  const hint =
    'A batch may be sent again after a failure, which is harmless for plain writes but would count an increment twice. Put counter updates, and only them, in BEGIN COUNTER BATCH.';
  if (other && (counter || type === 'counter')) {
    throw invalid(`A batch of counter updates cannot also write to ${nameOf(other.table)}, which has no counters.`, {
      span: other.statement.span,
      hint,
    });
  }
  if (counter && type === 'logged')
    throw invalid('A logged batch cannot update counters.', { span: counter.statement.span, hint });
}

export function checkBatch(type: BatchType, writes: readonly Write[]): void {
  checkCounters(type, writes);
  if (!writes.some(({ guard }) => guard)) return;
  for (const write of writes) {
    checkConditional(write);
    if (write.table.id === writes[0].table.id) continue;
    throw invalid('All statements of a conditional batch must write to one table.', {
      span: write.statement.table.span,
      hint: 'A conditional write is agreed on for one partition of one table.',
    });
  }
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
  checkBatchSize(mutations, type, context);

  // A write to one partition is atomic by itself, and needs no batch log.
  const isLogged = type === 'logged' && mutations.some(({ key }) => key !== mutations[0].key);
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
