/** The clauses that SELECT, INSERT, UPDATE and DELETE have in common. */
import { invalid } from '../../cql/errors';
import {
  clause,
  columnTerm,
  type Complete,
  complete,
  glued,
  holdsTerms,
  joined,
  parenthesized,
  type Piece,
  Term,
  valueTerm,
  varying,
} from './terms';

const OPERATORS = ['=', '!=', '<', '<=', '>', '>=', 'IN', 'CONTAINS', 'CONTAINS KEY', 'LIKE'] as const;
export type Operator = (typeof OPERATORS)[number];

/** On a column, on a term such as `token('id')`, or on several clustering columns at once. */
export type Relation = readonly [left: string | Term | readonly string[], operator: Operator, value: unknown];

const tupleTerm = (value: unknown): Term =>
  Array.isArray(value) ? parenthesized(value.map(valueTerm)) : valueTerm(value);

export function relation(...[left, operator, value]: Relation): Term {
  if (!OPERATORS.includes(operator)) throw invalid(`${operator} is not one of the operators ${OPERATORS.join(', ')}.`);
  const isSingle = typeof left === 'string' || left instanceof Term;
  const side = isSingle ? columnTerm(left) : parenthesized(left.map(columnTerm));
  if (!holdsTerms(value)) return joined([side, operator, valueTerm(value)]);
  const itemTerm = isSingle ? valueTerm : tupleTerm;
  const right = operator === 'IN' ? parenthesized(Array.from(value as unknown[], itemTerm)) : itemTerm(value);
  return joined([side, operator, right]);
}

export const token = (...columns: readonly string[]): Term => glued('token', parenthesized(columns.map(columnTerm)));

/** `column[key]`, of a map or a list. */
export const element = (column: string, key: unknown): Term => glued(columnTerm(column), '[', valueTerm(key), ']');

/** A number goes into the text, so that it can stand beside markers. */
export function numberTerm(value: number | bigint | Term): Term {
  if (value instanceof Term) return value;
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) throw invalid(`${value} is not a whole number.`);
  return new Term(String(value));
}

export interface Using {
  readonly timestamp?: number | bigint | Term;
  readonly ttl?: number | Term;
}

export const usingClause = ({ timestamp, ttl }: Using): Piece =>
  clause(
    'USING',
    [
      timestamp !== undefined && joined(['TIMESTAMP', numberTerm(timestamp)]),
      ttl !== undefined && joined(['TTL', numberTerm(ttl)]),
    ],
    ' AND ',
  );

export interface Conditional extends Complete {
  if(...condition: Relation): Conditional;
}

/** An UPDATE or DELETE that has its WHERE. */
export interface Restricted extends Conditional {
  where(...relation: Relation): Restricted;
  ifExists(): Complete;
}

/** A conditional write is not idempotent: sent again after it was applied, it reports that it was not. */
function conditional(head: readonly Piece[], conditions: readonly Term[]): Conditional {
  return {
    ...complete([...head, clause('IF', conditions.map(varying), ' AND ')]),
    if: (...condition) => conditional(head, [...conditions, relation(...condition)]),
  };
}

export function restricted(head: readonly Piece[], relations: readonly Term[]): Restricted {
  const whole = [...head, clause('WHERE', relations, ' AND ')];
  return {
    ...conditional(whole, []),
    where: (...more) => restricted(head, [...relations, relation(...more)]),
    ifExists: () => complete([...whole, 'IF EXISTS'], false),
  };
}
