/** Where a write enters: INSERT, UPDATE, DELETE, and a batch of them as text or as a protocol message. */
import { invalid } from '../../../cql/errors';
import type { BoundValue, Result } from '../../../cql/requests';
import type { Batch, BatchType, Modification } from '../../../cql/syntax/ast';
import type { Task } from '../../host/task';
import { isCounterTable } from '../../schema/model';
import { fetchFor } from '../fetch';
import { asPlainInsert } from '../plain/insert';
import { routingIndexes } from '../restrictions/partitions';
import { type ExecutionContext, type PreparedStatement, VOID } from '../statement';
import type { TermScope } from '../terms/term';
import { withViewUpdates } from '../views/updates';
import { executeBatch } from './batch';
import { buildMutations } from './mutations';
import { checkBatch, prepareBatch } from './prepare-batch';
import { prepareModification } from './prepare-modification';
import { executeTransaction } from './transaction';
import { NONE, type Write } from './write';

interface PreparedModification extends PreparedStatement {
  readonly write: Write;
}

function* executeWrite(write: Write, context: ExecutionContext): Task<Result> {
  const bound = write.body.bind(context);
  if (write.guard) return yield* executeTransaction([{ write, bound, context }], false, context);
  const mutations = yield* buildMutations(write, bound, context.timestamp, fetchFor(context), context);
  if (mutations.length === 0) return VOID;
  const type = isCounterTable(write.table) ? 'COUNTER' : mutations.length > 1 ? 'UNLOGGED_BATCH' : 'SIMPLE';
  yield* context.database.cluster.write(yield* withViewUpdates(mutations, context), type, context);
  return VOID;
}

export function prepareWrite(statement: Modification | Batch, scope: TermScope): PreparedStatement {
  if (statement.kind === 'batch') return prepareBatch(statement, scope);
  const write = prepareModification(statement, scope);
  const prepared: PreparedModification = {
    variables: scope.variables.specs(),
    partitionKeyIndexes: routingIndexes(write.body.keyMarkers),
    columns: NONE,
    changes: true,
    execute: (context) => executeWrite(write, context),
    plain: asPlainInsert(write, scope),
    write,
  };
  return prepared;
}

const isModification = (statement: PreparedStatement): statement is PreparedModification => 'write' in statement;

/** A BATCH message of the native protocol, whose statements come prepared, each with its own values. */
export function* executeBatchRequest(
  type: BatchType,
  requests: readonly { statement: PreparedStatement; values: readonly BoundValue[] }[],
  context: ExecutionContext,
): Task<Result> {
  const members = requests.map(({ statement, values }, at) => {
    if (isModification(statement)) return { write: statement.write, context: { ...context, values } };
    throw invalid(`Statement ${at + 1} of the batch is not an INSERT, an UPDATE or a DELETE.`);
  });
  checkBatch(
    type,
    members.map(({ write }) => write),
  );
  return yield* executeBatch(type, members, context.timestamp, context);
}
