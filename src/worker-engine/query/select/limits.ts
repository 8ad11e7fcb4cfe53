import { toInt32 } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { Expression } from '../../../cql/syntax/ast';
import { NATIVE } from '../../../cql/types/type';
import { NO_LIMIT } from '../../read/query';
import type { Table } from '../../schema/model';
import { receiverIn } from '../restrictions/receivers';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import type { TermScope } from '../terms/term';

export type Limit = (context: ExecutionContext) => number;

const MARKER_NAMES = { LIMIT: '[limit]', 'PER PARTITION LIMIT': '[per_partition_limit]' };

/** An unset limit is none. */
export function prepareLimit(
  clause: keyof typeof MARKER_NAMES,
  expression: Expression | undefined,
  table: Table,
  scope: TermScope,
): Limit {
  if (!expression) return () => NO_LIMIT;
  const term = prepareTerm(expression, receiverIn(table, MARKER_NAMES[clause], NATIVE.int), scope);
  return (context) => {
    const value = term.evaluate(context);
    if (value === undefined) return NO_LIMIT;
    if (value && toInt32(value) > 0) return toInt32(value);
    throw invalid(`${clause} must be 1 or more.`, { span: expression.span });
  };
}
