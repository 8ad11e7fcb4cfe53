/** The restrictions that are tested row by row, or handed to an index, once their values are bound. */
import type { Bytes } from '../../../cql/bytes';
import { invalid, type Span } from '../../../cql/errors';
import { SASI_CLASS } from '../../indexes/classes';
import type { LikeOperator, Predicate } from '../../read/query';
import type { Column, Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { required } from './operands';
import type { Restriction } from './restriction';
import { nameOf } from './wording';

export function likeNeedsIndex(table: Table, column: Column, span: Span): Error {
  return invalid(`This LIKE needs an index on ${nameOf(column)} that serves it.`, {
    span,
    hint:
      "LIKE is answered only from a SASI index's sorted terms, even with ALLOW FILTERING. 'abc%' works in any mode; '%abc' and '%abc%' need the suffixes that CONTAINS mode keeps: " +
      `CREATE CUSTOM INDEX ON ${nameOf(table)} (${nameOf(column)}) USING '${SASI_CLASS}' WITH OPTIONS = {'mode': 'CONTAINS'};`,
  });
}

/** Only a `%` at either end is a wildcard. */
function parseLike(pattern: Bytes, span: Span): { operator: LikeOperator; text: Bytes } {
  const openStart = pattern.startsWith('%');
  const openEnd = pattern.endsWith('%');
  const text = pattern.slice(openStart ? 1 : 0, openEnd ? -1 : undefined);
  if (text === '') throw invalid('A LIKE pattern needs some text besides %.', { span });
  if (openStart) return { operator: openEnd ? 'LIKE_CONTAINS' : 'LIKE_SUFFIX', text };
  return { operator: openEnd ? 'LIKE_PREFIX' : 'LIKE_MATCHES', text };
}

function predicatesOf(table: Table, restriction: Restriction, context: ExecutionContext): Predicate[] {
  const { columns, operator, span } = restriction;
  const column = columns[0];
  if (restriction.isTuple && operator !== '=' && (operator !== 'IN' || columns.length > 1)) {
    throw invalid(`A tuple with ${operator} cannot be tested row by row, nor by an index.`, {
      span,
      hint: 'It works only as a slice: fix every clustering column before it with = or IN. Or restrict each column by itself.',
    });
  }
  const alternatives = restriction.bind(context);
  if (operator === 'IN') return [{ column, operator, values: alternatives.flatMap(([value]) => value ?? []) }];
  const values = alternatives[0].map((value, at) => required(value, (columns[at] ?? column).name, span));
  if (operator === 'ENTRY') return [{ column, operator, values }];
  if (operator !== 'LIKE') return values.map((value, at) => ({ column: columns[at], operator, values: [value] }));
  const like = parseLike(values[0], span);
  if (context.database.indexes.servingIndexes(table, column, like.operator).length === 0) {
    throw likeNeedsIndex(table, column, span);
  }
  return [{ column, operator: like.operator, values: [like.text] }];
}

export const bindPredicates = (
  table: Table,
  restrictions: readonly Restriction[],
  context: ExecutionContext,
): Predicate[] => restrictions.flatMap((restriction) => predicatesOf(table, restriction, context));
