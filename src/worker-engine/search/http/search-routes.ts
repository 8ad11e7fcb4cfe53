/** `_search` and `_count`. */
import type { Task } from '../../host/task';
import { AGGREGATION_KEYS, aggregationsIn, parseAggregations } from '../aggregations/parse';
import { route } from '../cluster/shards';
import { idOf } from '../documents/id';
import { versionOf } from '../documents/read';
import { shortFloat, sourceOf } from '../documents/stored';
import { illegal } from '../errors';
import { settingOf } from '../indices/settings';
import { type MappedIndex, mapped } from '../indices/state';
import { countOf, flagOf, type Json, type JsonObject, objectOf, objectWith, type Printable } from '../json';
import { find, type Hit, PARTIAL_RESULT } from '../queries/find';
import { parseQuery, scopeFor } from '../queries/parse';
import { parseSort, rank, shownKey } from '../queries/sort';
import { sourceFilter } from '../queries/source-filter';
import { INDEX_OPTIONS, indicesOf } from './index-routes';
import { type Call, optionalBody, type Reply, type Route, SEQUENCE, shardCounts } from './route';

const QUERY_PARAMETERS = ['q', 'df', 'default_operator', ...INDEX_OPTIONS];
export const SOURCE_PARAMETERS = ['_source', '_source_includes', '_source_excludes'];
const BODY_KEYS = [
  'query',
  'from',
  'size',
  'sort',
  '_source',
  ...AGGREGATION_KEYS,
  'version',
  'track_scores',
  'timeout',
];

export function sourceParameter({ given }: Call): Json | undefined {
  const { _source: source, _source_excludes: excludes } = given;
  if (source === 'false') return false;
  const includes = given._source_includes ?? (source === 'true' ? undefined : source);
  if (includes === undefined && excludes === undefined) return source === undefined ? undefined : true;
  return objectWith({ includes: includes?.split(',') ?? [], excludes: excludes?.split(',') ?? [] });
}

/** The body, with what the URL says laid over it. */
function searchIn(call: Call, keys: readonly string[]): JsonObject {
  const { q, df = '*', default_operator = 'or', from, size, sort, version } = call.given;
  const sortKey = (key: string): Json => (key.includes(':') ? new Map([key.split(':', 2) as [string, string]]) : key);
  const overrides = {
    query:
      q === undefined ? q : objectWith({ query_string: objectWith({ query: q, default_field: df, default_operator }) }),
    sort: sort?.split(',').map(sortKey),
    _source: sourceParameter(call),
    from,
    size,
    version,
  };
  const body = objectOf(optionalBody(call), 'search', keys);
  for (const [key, value] of Object.entries(overrides)) if (value !== undefined) body.set(key, value);
  return body;
}

interface Targets {
  readonly indices: MappedIndex[];
  /** Those of indices with no table, or of another type, which have nothing to find. */
  readonly idleShards: number;
}

function targetsOf(call: Call): Targets {
  const { database, moment } = call.context;
  const types = call.given.type?.split(',');
  const all = indicesOf(call);
  const indices = all
    .flatMap((index) => mapped(database.storage, index) ?? [])
    .filter(({ type }) => types?.includes(type.name) ?? true);
  const idle = all.filter(({ name }) => !indices.some((index) => index.name === name));
  return {
    indices,
    idleShards: idle.reduce((sum, index) => sum + route(database, index, moment.random).shards.length, 0),
  };
}

function* findAll(call: Call, targets: Targets, query: Json | undefined): Task<{ hits: Hit[]; _shards: Printable }> {
  if (targets.indices.length === 0 && query !== undefined) parseQuery(query, scopeFor(undefined, call.context));
  let hits: Hit[] = [];
  let [asked, lost] = [targets.idleShards, 0];
  for (const index of targets.indices) {
    const found = yield* find(call.context, index, query);
    hits = hits.concat(found.hits);
    asked += found.shardsAsked;
    lost += found.shardsLost;
  }
  if (lost > 0) call.context.warn(PARTIAL_RESULT);
  const { total, successful } = shardCounts(asked, lost);
  return { hits, _shards: { total, successful, skipped: 0n, failed: 0n } };
}

function windowOf(body: JsonObject, indices: readonly MappedIndex[]): [from: number, to: number] {
  const from = countOf(body.get('from'), 'from', 0);
  const to = from + countOf(body.get('size'), 'size', 10);
  for (const { settings } of indices) {
    const limit = Number(settingOf(settings, 'max_result_window'));
    if (to > limit)
      throw illegal(
        `from + size is ${to}, and index.max_result_window is ${limit}. Page through more with es_query in CQL.`,
      );
  }
  return [from, to];
}

function* search(call: Call): Task<Reply> {
  const started = performance.now();
  const body = searchIn(call, BODY_KEYS);
  const targets = targetsOf(call);
  const [from, to] = windowOf(body, targets.indices);
  const sort = parseSort(body.get('sort'), targets.indices);
  const isSorted = sort.some(({ field, direction }) => field !== '_score' || direction > 0);
  const showsScores = sort.some(({ field }) => field === '_score') || flagOf(body.get('track_scores'), 'track_scores');
  const showsVersions = flagOf(body.get('version'), 'version');
  const filterSource = sourceFilter(body.get('_source'));
  const wanted = aggregationsIn(body);
  const aggregate = wanted === undefined ? undefined : parseAggregations(wanted, call.context, targets.indices);

  const { hits, _shards } = yield* findAll(call, targets, body.get('query'));
  const aggregations = aggregate && (yield* aggregate(hits));
  const page = from < to ? rank(hits, sort).slice(from, to) : [];
  const shown = page.map(({ hit, keys }) => ({
    _index: hit.index.name,
    _type: hit.index.type.name,
    _id: idOf(hit),
    _version: showsVersions ? versionOf(hit.index, hit) : undefined,
    ...SEQUENCE,
    _score: showsScores ? shortFloat(hit.score) : null,
    _source: filterSource(sourceOf(hit, hit.index.mapping)),
    sort: isSorted ? keys.map((key, n) => shownKey(key, sort[n])) : undefined,
  }));
  const best = hits.reduce((most, { score }) => Math.max(most, score), 0);
  const max_score = from === to ? 0 : hits.length > 0 && showsScores ? shortFloat(best) : null;
  const took = BigInt(Math.round(performance.now() - started));
  return {
    json: {
      took,
      timed_out: false,
      _shards,
      hits: { total: BigInt(hits.length), max_score, hits: shown },
      aggregations,
    },
  };
}

const pathsFor = (endpoint: string): string[] =>
  ['', '/{index}', '/{index}/{type}'].map((path) => `${path}/${endpoint}`);

export const SEARCH_ROUTES: readonly Route[] = [
  {
    methods: ['GET', 'POST'],
    paths: pathsFor('_search'),
    parameters: [...QUERY_PARAMETERS, ...SOURCE_PARAMETERS, 'from', 'size', 'sort', 'version'],
    changes: false,
    answer: search,
  },
  {
    methods: ['GET', 'POST'],
    paths: pathsFor('_count'),
    parameters: QUERY_PARAMETERS,
    changes: false,
    *answer(call) {
      const { hits, _shards } = yield* findAll(call, targetsOf(call), searchIn(call, ['query']).get('query'));
      return { json: { count: BigInt(hits.length), _shards } };
    },
  },
];
