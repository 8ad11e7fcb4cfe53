/** The rules that INSERT, UPDATE and DELETE share. */
import { invalid, unauthorized } from '../../../cql/errors';
import type { Expression, Modification, QualifiedName } from '../../../cql/syntax/ast';
import { isCounterTable, type Table } from '../../schema/model';
import { nameOf } from '../restrictions/wording';
import type { PrepareContext } from '../statement';
import type { TermScope } from '../terms/term';
import { prepareGuard } from './conditions';
import { prepareInsert } from './insert';
import { prepareTargeted } from './targeted';
import { prepareTimestamp, prepareTtl } from './using';
import type { Write } from './write';

export function requireWritable(name: QualifiedName, context: PrepareContext): Table {
  const table = context.database.catalog.requireTable(name, context.keyspace);
  const { span } = name;
  if (table.view) {
    throw invalid(`${nameOf(table)} is a materialized view, so it cannot be changed directly.`, {
      span,
      hint: `Its rows follow those of its base table. Write to ${table.view.baseName}.`,
    });
  }
  if (!table.generated) return table;
  const refuse = table.orderedByKey ? invalid : unauthorized;
  throw refuse(`${table.keyspace}.${nameOf(table)} describes the database itself, and is read-only.`, { span });
}

export const conditionalTimestampError = ({ span }: Expression): Error =>
  invalid('A conditional write cannot have USING TIMESTAMP.', {
    span,
    hint: 'Its timestamp is that of the turn on which the replicas agree, which is what orders such writes.',
  });

export const counterUsingError = ({ span }: Expression): Error =>
  invalid('A write to counters can have neither a timestamp nor a TTL.', {
    span,
    hint: 'Increments are added up, not overwritten by the latest, and a part of a sum cannot expire.',
  });

/** For a write that has a condition, or is in a batch that has one. */
export function checkConditional({ statement, body, guard }: Write): void {
  if (guard && statement.using.timestamp) throw conditionalTimestampError(statement.using.timestamp);
  const list = body.keyList ?? body.rowList;
  if (!list) return;
  throw invalid(`A conditional write cannot use IN on the ${body.keyList ? 'partition' : 'clustering'} key.`, {
    span: list.span,
    hint: 'A condition is tested on one row. For several rows of one partition, put a statement for each in a batch.',
  });
}

export function prepareModification(statement: Modification, scope: TermScope): Write {
  const table = requireWritable(statement.table, scope);
  const { timestamp, ttl } = statement.using;
  const guard = prepareGuard(statement, table, scope);
  if (isCounterTable(table)) {
    const using = timestamp ?? ttl;
    if (using) throw counterUsingError(using);
    if (guard) {
      throw invalid('A write to counters cannot be conditional.', {
        span: statement.span,
        hint: 'Nodes add to a counter independently, so there is no agreed value to test.',
      });
    }
  }
  const write: Write = {
    statement,
    table,
    guard,
    body:
      statement.kind === 'insert'
        ? prepareInsert(statement, table, scope)
        : prepareTargeted(statement, table, guard, scope),
    timestamp: timestamp && prepareTimestamp(timestamp, table, scope),
    ttl: ttl && prepareTtl(ttl, table, scope),
  };
  if (guard) checkConditional(write);
  return write;
}
