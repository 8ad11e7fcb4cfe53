/** GROUP BY builds no hash table: it closes a group when the key changes. So groups must be runs of stored rows. */
import { invalid } from '../../../cql/errors';
import type { Expression } from '../../../cql/syntax/ast';
import type { Grouping } from '../../read/query';
import { commaList, requireColumn } from '../../schema/lookup';
import { isKeyColumn, type Table } from '../../schema/model';
import { isFixed, type Where } from '../restrictions/where';
import { nameOf } from '../restrictions/wording';
import { prepareBucket } from '../selection/bucket';
import type { ExecutionContext } from '../statement';
import type { TermScope } from '../terms/term';

export interface GroupBy {
  readonly clusteringColumns: number;
  bind(context: ExecutionContext): Grouping;
}

export function prepareGroupBy(groupBy: readonly Expression[], table: Table, where: Where, scope: TermScope): GroupBy {
  const key = [...table.partitionKey, ...table.clustering];
  const hint = `A group is a run of rows that lie side by side, in the order of the primary key (${commaList(key)}). Group by its first columns; one that = fixes can be left out.`;
  let bucket: ReturnType<typeof prepareBucket> | undefined;
  let next = 0;
  for (const expression of groupBy) {
    const { span } = expression;
    if (bucket) throw invalid('Only the last element of GROUP BY can be a function.', { span });
    const column =
      expression.kind === 'column'
        ? requireColumn(table, expression.name)
        : (bucket = prepareBucket(expression, table, scope)).column;
    if (!isKeyColumn(column)) {
      throw invalid(`GROUP BY works only on primary key columns, and ${nameOf(column)} is none.`, { span, hint });
    }
    const position = key.indexOf(column);
    if (position < next || !key.slice(next, position).every((skipped) => isFixed(where, skipped))) {
      throw invalid('GROUP BY must follow the order of the primary key.', { span, hint });
    }
    next = position + 1;
  }
  const clusteringColumns = next - table.partitionKey.length;
  if (clusteringColumns < 0) {
    throw invalid(`GROUP BY needs the whole partition key (${commaList(table.partitionKey)}).`, {
      span: groupBy[0].span,
      hint: 'Partitions that share a part of their key have unrelated tokens, and so do not lie side by side.',
    });
  }
  return {
    clusteringColumns,
    bind: (context) => ({ kind: 'prefix', clusteringColumns, bucket: bucket?.bind(context) }),
  };
}
