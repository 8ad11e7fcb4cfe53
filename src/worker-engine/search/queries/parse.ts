/** The query DSL: from JSON to a query on one index. */
import type { ExecutionContext } from '../../query/statement';
import { choices, illegal, malformed, SearchError, unsupported } from '../errors';
import type { MappedIndex } from '../indices/state';
import {
  choiceOf,
  flagOf,
  isObject,
  type Json,
  type JsonObject,
  listOf,
  numberOf,
  objectOf,
  onlyMember,
  optionalText,
  textOf,
  textsOf,
} from '../json';
import type { Leaf } from '../mapping/model';
import {
  anyTerm,
  equalTo,
  existsQuery,
  type Matching,
  matchQuery,
  minimumOf,
  onField,
  onFields,
  prefixQuery,
  termQuery,
  termRange,
  wildcardQuery,
} from './field-queries';
import { ALL, bestOf, boolOf, boosted, NONE, type Query, type QueryScope, SCORE_MODES } from './model';
import { parseQueryString } from './query-string';

const MAX_TERMS = 65_536;
const MAX_CLAUSES = 32_768;
const MATCHING = ['operator', 'minimum_should_match'];

type Parser = (json: Json, name: string, scope: QueryScope) => Query;

const boostIn = (options: JsonObject): number => numberOf(options.get('boost') ?? 1, 'boost');

/** Java clients send an empty list for a list that they do not give. */
function namesIn(options: JsonObject, key: string, otherwise: string): string[] {
  const names = textsOf(options.get(key), key);
  return names.length > 0 ? names : [otherwise];
}

const withOptions =
  (keys: readonly string[], build: (options: JsonObject, scope: QueryScope) => Query): Parser =>
  (json, name, scope) => {
    const options = objectOf(json, name, [...keys, 'boost']);
    return boosted(build(options, scope), boostIn(options));
  };

/** `{"msg": "disk"}`, or at length `{"msg": {"query": "disk", ...}}`. The first key is that of the value. */
const perField =
  (
    keys: readonly string[],
    build: (leaf: Leaf, value: Json, options: JsonObject, scope: QueryScope) => Query,
  ): Parser =>
  (json, name, scope) => {
    const [field, body] = onlyMember(json, name);
    if (name === 'range') objectOf(body, field);
    const options = objectOf(isObject(body) ? body : new Map([[keys[0], body]]), name, [...keys, 'boost']);
    const value = options.get(keys[0]) ?? null;
    const query = onField(field, scope, (leaf) => build(leaf, value, options, scope));
    return boosted(query, boostIn(options));
  };

const matchingIn = (options: JsonObject): Matching => ({
  operator: choiceOf(options.get('operator'), 'operator', ['or', 'and']),
  minimum: options.get('minimum_should_match'),
});

const parseTerms: Parser = (json, name, scope) => {
  const options = objectOf(json, name);
  const [field, values] = onlyMember(new Map([...options].filter(([key]) => key !== 'boost')), name);
  if (!Array.isArray(values)) throw malformed('[terms] takes an array of values.');
  if (values.length > MAX_TERMS) throw illegal(`[terms] takes at most ${MAX_TERMS} values.`);
  const build = (leaf: Leaf): Query =>
    anyTerm(
      leaf,
      values.map((value) => equalTo(leaf, value, scope)),
    );
  return boosted(onField(field, scope, build), boostIn(options));
};

/** Java clients write `from`, `to` and whether each is included. */
function boundsIn(options: JsonObject): JsonObject {
  const bounds = new Map(options);
  for (const [key, side, sign] of [
    ['from', 'include_lower', 'gt'],
    ['to', 'include_upper', 'lt'],
  ]) {
    if (options.has(key))
      bounds.set(flagOf(options.get(side), side, true) ? `${sign}e` : sign, options.get(key) ?? null);
  }
  return bounds;
}

function parseBool(options: JsonObject, scope: QueryScope): Query {
  const clauses = (key: string, inFilter: boolean): Query[] =>
    listOf(options.get(key)).map((clause) => parseQuery(clause, { ...scope, inFilter }));
  const [must, should] = [clauses('must', scope.inFilter), clauses('should', scope.inFilter)];
  const [filter, mustNot] = [clauses('filter', true), clauses('must_not', true)];
  if (must.length + should.length + filter.length + mustNot.length === 0) return ALL;
  const given = options.get('minimum_should_match');
  const isAlone = must.length + filter.length === 0 && should.length > 0;
  // Only in version 6 does a filter around the bool make one `should` clause necessary.
  const wanted = given === undefined ? Number(scope.inFilter && should.length > 0) : minimumOf(given, should.length);
  return boolOf({ must, filter, should, mustNot, minimum: Math.max(wanted, Number(isAlone)) });
}

function parseNested(options: JsonObject, scope: QueryScope): Query {
  const path = textOf(options.get('path'), 'path');
  if (!scope.index) return parseQuery(options.get('query'), scope);
  const field = scope.index.mapping.fields.get(path);
  if (!field && flagOf(options.get('ignore_unmapped'), 'ignore_unmapped')) return NONE;
  if (field?.type !== 'nested' || !(scope.path === '' || path.startsWith(`${scope.path}.`))) {
    throw new SearchError(400, 'query_shard_exception', `[${path}] is not a field of type [nested] here.`);
  }
  const query = parseQuery(options.get('query'), { ...scope, path });
  return { kind: 'nested', field, query, mode: choiceOf(options.get('score_mode'), 'score_mode', SCORE_MODES) };
}

function parseMultiMatch(options: JsonObject, scope: QueryScope): Query {
  const type = choiceOf(options.get('type'), 'type', ['best_fields', 'most_fields', 'phrase']);
  const matching: Matching = type === 'phrase' ? { operator: type } : matchingIn(options);
  const text = textOf(options.get('query'), 'query');
  const queries = onFields(namesIn(options, 'fields', '*'), scope, (leaf) => matchQuery(leaf, text, matching, scope));
  return type === 'most_fields' ? boolOf({ should: queries, minimum: 1 }) : bestOf(queries);
}

const PARSERS: ReadonlyMap<string, Parser> = new Map(
  Object.entries<Parser>({
    match_all: withOptions([], () => ALL),
    match_none: withOptions([], () => NONE),
    match: perField(['query', ...MATCHING], (leaf, value, options, scope) =>
      matchQuery(leaf, value, matchingIn(options), scope),
    ),
    match_phrase: perField(['query'], (leaf, value, _, scope) =>
      matchQuery(leaf, value, { operator: 'phrase' }, scope),
    ),
    multi_match: withOptions(['query', 'fields', 'type', ...MATCHING], parseMultiMatch),
    term: perField(['value'], (leaf, value, _, scope) => termQuery(leaf, value, scope)),
    terms: parseTerms,
    range: perField(
      ['gte', 'gt', 'lte', 'lt', 'format', 'time_zone', 'from', 'to', 'include_lower', 'include_upper'],
      (leaf, _, options, scope) => anyTerm(leaf, [termRange(leaf, boundsIn(options), scope)]),
    ),
    prefix: perField(['value'], (leaf, value) => prefixQuery(leaf, textOf(value, 'prefix'))),
    wildcard: perField(['value', 'wildcard'], (leaf, value, options) =>
      wildcardQuery(leaf, textOf(options.get('wildcard') ?? value, 'wildcard')),
    ),
    exists: withOptions(['field'], (options, scope) => existsQuery(textOf(options.get('field'), 'field'), scope)),
    ids: withOptions(['values', 'type'], (options, { index }) =>
      !index || namesIn(options, 'type', index.type.name).includes(index.type.name)
        ? { kind: 'ids', ids: new Set(textsOf(options.get('values'), 'ids')) }
        : NONE,
    ),
    bool: withOptions(['must', 'filter', 'should', 'must_not', 'minimum_should_match'], parseBool),
    constant_score: withOptions(['filter'], (options, scope) => {
      const query = parseQuery(options.get('filter'), { ...scope, inFilter: true });
      return { kind: 'boost', query, boost: 1, isConstant: true };
    }),
    nested: withOptions(['path', 'query', 'score_mode', 'ignore_unmapped'], parseNested),
    query_string: withOptions(['query', 'default_field', 'fields', 'default_operator'], (options, scope) => {
      const fields = namesIn(options, 'fields', optionalText(options, 'default_field') ?? '*');
      const operator = choiceOf(options.get('default_operator'), 'default_operator', ['or', 'and']);
      return parseQueryString(textOf(options.get('query'), 'query'), { fields, operator }, scope);
    }),
  }),
);

export function scopeFor(index: MappedIndex | undefined, { moment, warn }: ExecutionContext): QueryScope {
  let clauses = 0;
  function reserve(more: number): void {
    if ((clauses += more) <= MAX_CLAUSES) return;
    const reason = `A query may have ${MAX_CLAUSES} clauses, counting each word once for each field that it is sought in. Name fewer fields.`;
    throw new SearchError(400, 'too_many_clauses', reason);
  }
  return { index, path: '', inFilter: false, now: moment.millis, warn, reserve };
}

export function parseQuery(json: Json | undefined, scope: QueryScope): Query {
  scope.reserve(1);
  const [name, body] = onlyMember(json, 'query');
  const parse = PARSERS.get(name);
  if (parse) return parse(body, name, scope);
  throw malformed(unsupported(`The query [${name}]`, choices(name, [...PARSERS.keys()])).message);
}
