/** A query, once its fields have been found in one mapping and its text has become terms. */
import type { Bytes } from '../../../cql/bytes';
import type { TermQuery } from '../../indexes/contract';
import type { MappedIndex } from '../indices/state';
import type { Field, Leaf } from '../mapping/model';

export const SCORE_MODES = ['avg', 'max', 'min', 'sum', 'none'] as const;

export interface BoolQuery {
  readonly kind: 'bool';
  readonly must: readonly Query[];
  readonly filter: readonly Query[];
  readonly should: readonly Query[];
  readonly mustNot: readonly Query[];
  /** How many of `should` must match. */
  readonly minimum: number;
}

export type Query =
  | { readonly kind: 'all' | 'none' }
  /** These terms, side by side and in this order. Often there is just one. It is scored by BM25. */
  | { readonly kind: 'phrase'; readonly leaf: Leaf; readonly terms: readonly Bytes[] }
  /** A term that `fits`. `anyOf` finds all such terms, and perhaps others. It scores 1. */
  | { readonly kind: 'terms'; readonly leaf: Leaf; readonly anyOf: readonly TermQuery[]; fits(term: Bytes): boolean }
  | { readonly kind: 'exists'; readonly leaf: Leaf }
  | { readonly kind: 'ids'; readonly ids: ReadonlySet<string> }
  | BoolQuery
  /** Any of these, with the best of their scores. */
  | { readonly kind: 'best'; readonly queries: readonly Query[] }
  | {
      readonly kind: 'nested';
      readonly field: Field;
      readonly query: Query;
      readonly mode: (typeof SCORE_MODES)[number];
    }
  | { readonly kind: 'boost'; readonly query: Query; readonly boost: number; readonly isConstant: boolean };

export const ALL: Query = { kind: 'all' };
export const NONE: Query = { kind: 'none' };

/** For a text that analyzes to nothing, such as `&`. It matches nothing, but a query string passes over it. */
export const NO_WORDS: Query = { kind: 'none' };

export const boolOf = (clauses: Partial<Omit<BoolQuery, 'kind'>>): Query => ({
  kind: 'bool',
  must: [],
  filter: [],
  should: [],
  mustNot: [],
  minimum: 0,
  ...clauses,
});

export function bestOf(all: readonly Query[]): Query {
  if (all.includes(NO_WORDS) && all.every(({ kind }) => kind === 'none')) return NO_WORDS;
  const queries = all.filter(({ kind }) => kind !== 'none');
  return queries.length > 1 ? { kind: 'best', queries } : (queries[0] ?? NONE);
}

export const boosted = (query: Query, boost: number): Query =>
  boost === 1 || query.kind === 'none' ? query : { kind: 'boost', query, boost, isConstant: false };

export interface QueryScope {
  /** Undefined when there is nothing to search, and the query is only checked. */
  readonly index: MappedIndex | undefined;
  /** The path of the `nested` query around this one, or ''. */
  readonly path: string;
  readonly inFilter: boolean;
  readonly now: number;
  warn(message: string): void;
  /** Called as a query grows. It throws when judging one row would take too long. */
  reserve(clauses: number): void;
}
