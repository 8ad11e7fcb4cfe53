/** Which statements may share a batch, and what BEGIN BATCH adds to them. */
import { invalid } from '../../../cql/errors';
import type { Batch, BatchType, Expression } from '../../../cql/syntax/ast';
import { isCounterTable } from '../../schema/model';
import { routingIndexes } from '../restrictions/partitions';
import { nameOf } from '../restrictions/wording';
import type { PreparedStatement } from '../statement';
import type { TermScope } from '../terms/term';
import { executeBatch } from './batch';
import {
  checkConditional,
  conditionalTimestampError,
  counterUsingError,
  prepareModification,
} from './prepare-modification';
import { prepareTimestamp, type TimestampSource } from './using';
import { NONE, type Write } from './write';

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

function prepareBatchTimestamp(
  timestamp: Expression,
  batch: Batch,
  writes: readonly Write[],
  scope: TermScope,
): TimestampSource {
  if (writes.some(({ guard }) => guard)) throw conditionalTimestampError(timestamp);
  if (batch.type === 'counter' || writes.some(({ table }) => isCounterTable(table))) throw counterUsingError(timestamp);
  const second = batch.statements.find(({ using }) => using.timestamp)?.using.timestamp;
  if (second) throw invalid('Give a timestamp to the batch or to its statements, not to both.', { span: second.span });
  return prepareTimestamp(timestamp, writes.at(0)?.table, scope);
}

function batchRouting(writes: readonly Write[]): readonly number[] {
  if (writes.length === 0 || writes.some(({ table }) => table !== writes[0].table)) return NONE;
  const markers = writes.map(({ body }) => body.keyMarkers);
  return routingIndexes(markers.reduce((last, next) => last.map((marker, at) => Math.max(marker, next[at]))));
}

export function prepareBatch(batch: Batch, scope: TermScope): PreparedStatement {
  const { type, using } = batch;
  const writes = batch.statements.map((statement) => prepareModification(statement, scope));
  if (using.ttl) throw invalid('A batch takes no TTL. Give one to each of its statements.', { span: using.ttl.span });
  const timestamp = using.timestamp && prepareBatchTimestamp(using.timestamp, batch, writes, scope);
  checkBatch(type, writes);
  return {
    variables: scope.variables.specs(),
    partitionKeyIndexes: using.timestamp?.kind === 'marker' ? NONE : batchRouting(writes),
    columns: NONE,
    changes: true,
    execute(context) {
      const members = writes.map((write) => ({ write, context }));
      return executeBatch(type, members, timestamp?.(context, context.timestamp) ?? context.timestamp, context);
    },
  };
}
