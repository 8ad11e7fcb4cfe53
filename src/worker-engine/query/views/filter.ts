/** A view's WHERE clause, as a test of a base row's primary key. */
import type { Bytes } from '../../../cql/bytes';
import type { Relation } from '../../../cql/syntax/ast';
import { comparatorFor } from '../../../cql/types/compare';
import type { Clustering } from '../../data/rows';
import { satisfies } from '../../read/predicates';
import type { Table } from '../../schema/model';
import { requireAll } from '../restrictions/key-values';
import type { Restriction } from '../restrictions/restriction';
import { prepareWhere } from '../restrictions/where';
import type { ExecutionContext, PrepareContext } from '../statement';
import { Variables } from '../terms/term';
import { isNotNull } from './where-clause';

export type KeyTest = (partitionKey: readonly Bytes[], clustering: Clustering) => boolean;

export function prepareViewFilter(relations: readonly Relation[], base: Table, context: PrepareContext): Restriction[] {
  const tests = relations.filter((relation) => !isNotNull(relation));
  const where = prepareWhere(tests, base, { ...context, variables: new Variables([]) });
  return [...where.partition, ...where.clustering];
}

function bindTest(restriction: Restriction, context: ExecutionContext): KeyTest {
  const { columns, operator } = restriction;
  const alternatives = restriction.bind(context).map((values) => requireAll(restriction, values));
  const comparators = columns.map(({ type }) => comparatorFor(type));
  if (operator === 'LIKE') throw new Error('LIKE is refused when a view is made.');
  return (partitionKey, clustering) => {
    const values = columns.map(({ kind, position }) => (kind === 'partition' ? partitionKey : clustering)[position]);
    return alternatives.some((operands) => {
      // A tuple is decided by the first column that differs, or else by its last.
      const differing = operands.findIndex((operand, n) => comparators[n](values[n], operand) !== 0);
      const at = differing < 0 ? operands.length - 1 : differing;
      return satisfies(columns[at].type, operator, values[at], operands[at]);
    });
  };
}

export function bindViewFilter(restrictions: readonly Restriction[], context: ExecutionContext): KeyTest {
  const tests = restrictions.map((restriction) => bindTest(restriction, context));
  return (partitionKey, clustering) => tests.every((test) => test(partitionKey, clustering));
}
