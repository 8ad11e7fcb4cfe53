/** Queries on one field. The JSON forms and the query string both come down to these. */
import { type Bytes, compareBytes, fromText, toText } from '../../../cql/bytes';
import { exactly, type TermBound, type TermQuery } from '../../indexes/contract';
import { termMatches } from '../../indexes/postings/term-query';
import { dateFormat } from '../dates/formats';
import { evaluateDate } from '../dates/math';
import { zoneNamed } from '../dates/zone';
import { asSearchError, failingAs, illegal, malformed, SearchError } from '../errors';
import { compileWildcard, matchesGlob } from '../glob';
import { isLeftOut } from '../inverted/leaves';
import { isScored, singleTerm, termOf, termsOfValue } from '../inverted/terms';
import { type Json, type JsonObject, numberOf, optionalText, textOf } from '../json';
import { isTextType, isWholeType, type Leaf } from '../mapping/model';
import { dateText, valueOf } from '../mapping/values';
import { identityLeaf, identityQuery } from './identity';
import { bestOf, boolOf, boosted, NO_WORDS, NONE, type Query, type QueryScope } from './model';

export const MAX_QUERY_TEXT = 65_536;
const MAX_WORDS = 1024;
const LONG_LIMIT = 2n ** 63n;

/** Why a field that is mapped can still match nothing. */
function obstacle(leaf: Leaf, { index, path }: QueryScope): string | undefined {
  if (index && isLeftOut(index, index.table, leaf)) return 'is a static column, and index_static_columns is off';
  if (leaf.scope === path) return undefined;
  return leaf.scope === '' ? `lies outside [${path}]` : `is reached only by a nested query on [${leaf.scope}]`;
}

/** A field that is not mapped matches nothing. */
export function onField(name: string, scope: QueryScope, build: (leaf: Leaf) => Query): Query {
  const identity = identityLeaf(name);
  if (identity && scope.index) return identityQuery(identity, build(identity), scope.index);
  const leaf = scope.index?.mapping.leaves.get(name);
  if (!leaf) return NONE;
  if (!leaf.indexed) {
    throw new SearchError(
      400,
      'query_shard_exception',
      `Field [${name}] is stored, but not indexed, so it cannot be searched.`,
    );
  }
  const problem = obstacle(leaf, scope);
  if (problem) scope.warn(`Field [${name}] matches nothing: it ${problem}.`);
  return problem ? NONE : failingAs('query_shard_exception', `Field [${name}]: `, () => build(leaf));
}

/** Names may have `*` and `^boost`. A field that `*` finds, and that cannot take the value, is passed over. */
export function onFields(names: readonly string[], scope: QueryScope, build: (leaf: Leaf) => Query): Query[] {
  function leniently(leaf: Leaf): Query {
    try {
      return leaf.indexed && !obstacle(leaf, scope) ? build(leaf) : NONE;
    } catch (error) {
      if (asSearchError(error).type === 'too_many_clauses') throw error;
      return NONE;
    }
  }
  return names.flatMap((entry) => {
    const [name, boost = '1'] = entry.split('^');
    const queries = name.includes('*')
      ? [...(scope.index?.mapping.leaves.values() ?? [])].filter(({ path }) => matchesGlob(name, path)).map(leniently)
      : [onField(name, scope, build)];
    scope.reserve(Math.max(queries.length, 1));
    return queries.map((query) => boosted(query, numberOf(boost, 'boost')));
  });
}

/** The whole number next to a fraction, on the side that the range keeps. */
function wholeBound(json: Json, isLower: boolean, inclusive: boolean): { value: bigint; inclusive: boolean } {
  const isExact = typeof json === 'bigint' || (typeof json === 'string' && /^-?\d{1,40}$/.test(json));
  const number = isExact ? 0 : numberOf(json, 'number');
  const value = isExact ? BigInt(json) : BigInt(isLower ? Math.ceil(number) : Math.floor(number));
  if (value >= LONG_LIMIT || value < -LONG_LIMIT) throw illegal(`${value} is out of range for [long].`);
  return { value, inclusive: inclusive || !Number.isInteger(number) };
}

/** `options` has `gt`, `gte`, `lt` and `lte`, and for dates `format` and `time_zone`. Of two on one side, the later counts. */
export function termRange(leaf: Leaf, options: JsonObject, { now }: QueryScope): TermQuery {
  function bound(exclusiveKey: 'gt' | 'lt'): TermBound | undefined {
    const given = [...options].findLast(([key, value]) => key.startsWith(exclusiveKey) && value !== null);
    if (!given) return undefined;
    const [key, json] = given;
    const [inclusive, isLower] = [key !== exclusiveKey, exclusiveKey === 'gt'];
    if (isWholeType(leaf.type)) {
      const whole = wholeBound(json, isLower, inclusive);
      return { term: termOf(leaf, whole.value), inclusive: whole.inclusive };
    }
    if (leaf.type !== 'date') return { term: termOf(leaf, valueOf(json, leaf)), inclusive };
    const format = options.has('format') ? dateFormat(optionalText(options, 'format')) : leaf.format;
    const zone = zoneNamed(optionalText(options, 'time_zone'));
    const millis = evaluateDate(dateText(json), { format, zone, now, roundUp: isLower !== inclusive });
    return { term: termOf(leaf, millis), inclusive };
  }
  return { kind: 'range', from: bound('gt'), to: bound('lt') };
}

/** A date stands for all the time that it leaves unsaid: a day, for 2024-05-01. */
export function equalTo(leaf: Leaf, json: Json, scope: QueryScope): TermQuery {
  if (json === null) throw malformed('A query cannot look for null. Use [exists] inside [must_not].');
  if (leaf.type !== 'date' && !isWholeType(leaf.type)) return exactly(termOf(leaf, valueOf(json, leaf)));
  return termRange(
    leaf,
    new Map([
      ['gte', json],
      ['lte', json],
    ]),
    scope,
  );
}

export function anyTerm(leaf: Leaf, anyOf: readonly TermQuery[]): Query {
  if (anyOf.length === 0) return NONE;
  const singles = new Set(anyOf.map(singleTerm));
  const stretches = anyOf.filter((query) => singleTerm(query) === undefined);
  const fits = (term: Bytes): boolean =>
    singles.has(term) || stretches.some((query) => termMatches(query, term, compareBytes));
  return { kind: 'terms', leaf, anyOf, fits };
}

/** The value is not analyzed, so `ERROR` misses on a text field, whose terms are in lower case. */
export function termQuery(leaf: Leaf, json: Json, scope: QueryScope): Query {
  if (!isScored(leaf) || json === null) return anyTerm(leaf, [equalTo(leaf, json, scope)]);
  return { kind: 'phrase', leaf, terms: [termOf(leaf, valueOf(json, leaf))] };
}

/** `2`, `-1`, `75%` or `-25%` of so many optional clauses. */
export function minimumOf(json: Json, clauses: number): number {
  const [, minus, count, percent] = /^(-?)(\d+)(%?)$/.exec(textOf(json, 'minimum_should_match')) ?? [];
  if (!count) throw malformed('[minimum_should_match] is written like 2, -1, 75% or -25%.');
  const amount = percent ? Math.floor((clauses * Number(count)) / 100) : Number(count);
  return Math.max(minus ? clauses - amount : amount, 0);
}

export interface Matching {
  readonly operator: 'or' | 'and' | 'phrase';
  readonly minimum?: Json;
}

export function matchQuery(leaf: Leaf, json: Json, { operator, minimum }: Matching, scope: QueryScope): Query {
  if (leaf.type !== 'text') return termQuery(leaf, json, scope);
  const text = textOf(json, 'query');
  if (text.length > MAX_QUERY_TEXT) throw illegal(`The text of a query may have ${MAX_QUERY_TEXT} characters.`);
  const terms = termsOfValue(leaf, text);
  if (terms.length > MAX_WORDS) throw illegal(`A query may have at most ${MAX_WORDS} words.`);
  if (terms.length === 0) return NO_WORDS;
  scope.reserve(terms.length - 1);
  if (terms.length === 1 || operator === 'phrase') return { kind: 'phrase', leaf, terms };
  const words = terms.map((term): Query => ({ kind: 'phrase', leaf, terms: [term] }));
  if (operator === 'and') return boolOf({ must: words });
  return boolOf({ should: words, minimum: Math.max(minimum === undefined ? 1 : minimumOf(minimum, words.length), 1) });
}

function requireText(leaf: Leaf): void {
  if (!isTextType(leaf.type)) throw illegal(`A prefix or a wildcard needs text or a keyword, not [${leaf.type}].`);
}

export function prefixQuery(leaf: Leaf, prefix: string): Query {
  requireText(leaf);
  return anyTerm(leaf, [{ kind: 'prefix', term: fromText(prefix) }]);
}

export function wildcardQuery(leaf: Leaf, pattern: string): Query {
  requireText(leaf);
  if (pattern.length > MAX_WORDS) throw illegal(`A wildcard may have at most ${MAX_WORDS} characters.`);
  const wildcard = compileWildcard(pattern);
  return {
    kind: 'terms',
    leaf,
    anyOf: [{ kind: 'prefix', term: fromText(wildcard.prefix) }],
    fits: (term) => wildcard.matches(toText(term)),
  };
}

/** An object exists if any field in it does. */
export const existsQuery = (name: string, scope: QueryScope): Query =>
  bestOf(onFields([name, `${name}.*`], scope, (leaf) => ({ kind: 'exists', leaf })));
