/** `WHERE expr(index, value)` hands a value to a custom index, which alone knows what it means. */
import { invalid } from '../../../cql/errors';
import { didYouMean } from '../../../cql/suggest';
import type { Relation } from '../../../cql/syntax/ast';
import type { IndexInfo } from '../../indexes/contract';
import type { ReadCommand } from '../../read/query';
import type { Table } from '../../schema/model';
import { required } from '../restrictions/operands';
import { receiverIn } from '../restrictions/receivers';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import type { TermScope } from '../terms/term';

export interface CustomExpression {
  readonly index: IndexInfo;
  bind(context: ExecutionContext): ReadCommand['custom'];
}

export function prepareCustomExpression(
  relations: readonly Relation[],
  table: Table,
  scope: TermScope,
): CustomExpression | undefined {
  const [relation, second] = relations.filter((each) => each.kind === 'custom');
  if (!relation) return undefined;
  if (second) throw invalid('A query can have only one expr().', { span: second.span });
  const { keyspace, name } = relation.index;
  const indexes = scope.database.indexes.indexesOf(table);
  const index = indexes.find((each) => each.name === name.name);
  if (!index || (keyspace && keyspace.name !== table.keyspace)) {
    const names = indexes.map((each) => each.name);
    throw invalid(`${nameOf(table)} has no index named ${name.name}.`, didYouMean(name, names));
  }
  if (!index.expressionType) {
    throw invalid(`The index ${index.name} does not take expr().`, {
      span: relation.span,
      hint: 'Only custom index classes define expressions. Restrict the indexed column itself, and the index is used.',
    });
  }
  const term = prepareTerm(relation.value, receiverIn(table, 'custom index expression', index.expressionType), scope);
  return {
    index,
    bind: (context) => ({ index: index.name, value: required(term.evaluate(context), 'expr()', relation.span) }),
  };
}
