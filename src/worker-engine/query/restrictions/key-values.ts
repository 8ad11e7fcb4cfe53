/** From the = and IN restrictions on a key to the values that they name. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { BoundValue } from '../../../cql/requests';
import { comparatorFor } from '../../../cql/types/compare';
import type { Column } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { required } from './operands';
import type { Restriction } from './restriction';

/** The most keys, or clusterings, that the IN lists of one statement may multiply to. */
const MAX_COMBINATIONS = 100_000;

export const requireAll = ({ columns, span }: Restriction, values: readonly BoundValue[]): Bytes[] =>
  values.map((value, at) => (typeof value === 'string' ? value : required(value, columns[at].name, span)));

function compareTuples(columns: readonly Column[]): (a: readonly Bytes[], b: readonly Bytes[]) => number {
  const comparators = columns.map(({ type }) => comparatorFor(type));
  return (a, b) => {
    for (let at = 0; at < comparators.length; at++) {
      const order = comparators[at](a[at], b[at]);
      if (order !== 0) return columns[at].descending ? -order : order;
    }
    return 0;
  };
}

function alternativesOf(restriction: Restriction, context: ExecutionContext): Bytes[][] {
  const { columns } = restriction;
  // A bound tuple may be short, and then it equals no row's.
  const tuples = restriction
    .bind(context)
    .map((values) => requireAll(restriction, values))
    .filter((values) => values.length === columns.length);
  if (tuples.length < 2) return tuples;
  const compare = compareTuples(columns);
  return tuples.sort(compare).filter((tuple, at) => at === 0 || compare(tuples[at - 1], tuple) !== 0);
}

export function checkCombinations(count: number, restriction: Restriction): void {
  if (count <= MAX_COMBINATIONS) return;
  throw invalid(`The IN lists multiply to more than ${MAX_COMBINATIONS.toLocaleString('en')} combinations.`, {
    span: restriction.span,
    hint: 'Each combination of values is looked up by itself. Use a range, or split the statement.',
  });
}

const isOneValue = ({ operator, isTuple }: Restriction): boolean => operator === '=' && !isTuple;

const valueOf = ({ terms, columns, span }: Restriction, context: ExecutionContext): Bytes =>
  required(terms[0].evaluate(context), columns[0].name, span);

/** Every combination of the values, in the columns' own order, with no repeats. */
export function combinations(restrictions: readonly Restriction[], context: ExecutionContext): Bytes[][] {
  if (restrictions.every(isOneValue)) {
    const values = new Array<Bytes>(restrictions.length);
    for (let at = 0; at < values.length; at++) values[at] = valueOf(restrictions[at], context);
    return [values];
  }
  let prefixes: Bytes[][] = [[]];
  for (const restriction of restrictions) {
    if (isOneValue(restriction)) {
      const value = valueOf(restriction, context);
      for (const prefix of prefixes) prefix.push(value);
    } else {
      const alternatives = alternativesOf(restriction, context);
      checkCombinations(prefixes.length * alternatives.length, restriction);
      prefixes = prefixes.flatMap((prefix) => alternatives.map((values) => prefix.concat(values)));
      if (prefixes.length === 0) break;
    }
  }
  return prefixes;
}
