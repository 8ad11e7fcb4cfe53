import type { Bytes } from '../../../cql/bytes';
import type { Predicate } from '../../read/query';
import type { TermBound, TermQuery } from '../contract';

type Compare = (a: Bytes, b: Bytes) => number;

export const isAbove = (term: Bytes, from: TermBound | undefined, compare: Compare): boolean =>
  !from || compare(term, from.term) >= (from.inclusive ? 0 : 1);

export const isBelow = (term: Bytes, to: TermBound | undefined, compare: Compare): boolean =>
  !to || compare(term, to.term) < (to.inclusive ? 1 : 0);

export function termMatches(query: TermQuery, term: Bytes, compare: Compare): boolean {
  switch (query.kind) {
    case 'range':
      return isAbove(term, query.from, compare) && isBelow(term, query.to, compare);
    case 'prefix':
      return term.startsWith(query.term);
    case 'suffix':
      return term.endsWith(query.term);
    case 'contains':
      return term.includes(query.term);
  }
}

export const isRangeOperator = (operator: string): boolean => operator[0] === '<' || operator[0] === '>';

/** `n > 1 AND n <= 5` is one stretch of the sorted terms. */
export function rangeOf(
  predicates: readonly Predicate[],
  toTerm: (value: Bytes) => Bytes = (value) => value,
): TermQuery {
  const bound = (sign: string): TermBound | undefined => {
    const found = predicates.find(({ operator }) => operator[0] === sign);
    return found && { term: toTerm(found.values[0]), inclusive: found.operator.endsWith('=') };
  };
  return { kind: 'range', from: bound('>'), to: bound('<') };
}

const PHRASES = { prefix: 'starts with', suffix: 'ends with', contains: 'contains' };

export function describeQuery(query: TermQuery, show: (term: Bytes) => string): string {
  if (query.kind !== 'range') return `${PHRASES[query.kind]} ${show(query.term)}`;
  const { from, to } = query;
  if (from && from === to) return `is ${show(from.term)}`;
  const low = from && `${from.inclusive ? 'at least' : 'above'} ${show(from.term)}`;
  const high = to && `${to.inclusive ? 'at most' : 'below'} ${show(to.term)}`;
  return `is ${[low, high].filter(Boolean).join(' and ') || 'anything'}`;
}
