/** The search API changes tables and rows only by running CQL, as any client does. */
import type { BoundValue, Consistency, Result } from '../../cql/requests';
import type { Task } from '../host/task';
import { prepareCql } from '../query/prepare';
import type { ExecutionContext, PreparedStatement } from '../query/statement';
import type { Schema } from '../schema/model';

const plans = new WeakMap<Schema, Map<string, PreparedStatement>>();

function* prepared(text: string, { database, warn }: ExecutionContext): Task<PreparedStatement> {
  const { schema } = database.storage;
  const known = plans.get(schema) ?? new Map<string, PreparedStatement>();
  plans.set(schema, known);
  const statement = known.get(text) ?? (yield* prepareCql({ database, keyspace: undefined, text, warn }));
  if (statement.variables.length > 0) known.set(text, statement);
  return statement;
}

/** Each statement of a request has a later timestamp than the one before it. */
export function* runCql(
  context: ExecutionContext,
  text: string,
  values: readonly BoundValue[] = [],
  consistency: Consistency = 'LOCAL_ONE',
): Task<Result> {
  const statement = yield* prepared(text, context);
  const timestamp = context.moment.nextMicros();
  return yield* statement.execute({ ...context, values, consistency, serialConsistency: 'LOCAL_SERIAL', timestamp });
}
