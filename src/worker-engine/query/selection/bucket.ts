/** `GROUP BY k, floor(c, 1h)`. Groups are found as rows go by, so the function must keep the rows' order. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { Expression } from '../../../cql/syntax/ast';
import { emptyRow } from '../../data/rows';
import type { Column, Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { shown } from '../terms/operand';
import type { TermScope } from '../terms/term';
import { RowInput } from './input';
import { prepareSelector } from './prepare-selector';
import { needsOf, standalone } from './selector';

export interface Bucket {
  readonly column: Column;
  bind(context: ExecutionContext): (value: Bytes) => Bytes | null;
}

export function prepareBucket(expression: Expression, table: Table, scope: TermScope): Bucket {
  const needs = needsOf(table, scope);
  const { value } = standalone(prepareSelector(expression, needs), needs);
  const [column, ...others] = needs.columns;
  const { span } = expression;
  if (expression.kind !== 'call' || !needs.monotonic || needs.aggregations.length > 0) {
    throw invalid(`Rows cannot be grouped by ${shown(expression)}.`, {
      span,
      hint: 'The rows of a group must lie side by side. Use a key column, or floor or to_date of a clustering column.',
    });
  }
  if (column?.kind !== 'clustering' || others.length > 0) {
    throw invalid('A function in GROUP BY must take one clustering column, and no other column.', { span });
  }
  return {
    column,
    bind(context) {
      const input = new RowInput(table, needs.parameters, context);
      const clustering: Bytes[] = [];
      input.moveTo(null, null, emptyRow(clustering));
      return (bytes) => {
        clustering[column.position] = bytes;
        return value.evaluate(input) ?? null;
      };
    },
  };
}
