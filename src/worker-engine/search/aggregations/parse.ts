/** `{"aggs": {name: {kind: {...}, "aggs": {...}}}}`. Each is worked out over all that matches, not only the hits shown. */
import type { ExecutionContext } from '../../query/statement';
import { choices, illegal, malformed, SearchError, unsupported } from '../errors';
import type { MappedIndex } from '../indices/state';
import { type Json, type JsonObject, objectOf, onlyMember } from '../json';
import { filter, range, terms } from './buckets';
import { dateHistogram, histogram } from './histograms';
import { counting, percentiles, statistic, stats } from './metrics';
import { type AggregationParser, type AggregationScope, type Aggregator, MAX_BUCKETS } from './model';

interface Kind {
  readonly parse: AggregationParser;
  /** Its options. Undefined when they are a query. */
  readonly keys: readonly string[] | undefined;
  readonly hasBuckets: boolean;
}

const metric = (parse: AggregationParser, ...keys: string[]): Kind => ({
  parse,
  keys: ['field', 'missing', ...keys],
  hasBuckets: false,
});
const bucketing = (parse: AggregationParser, ...keys: string[]): Kind => ({
  ...metric(parse, ...keys),
  hasBuckets: true,
});
const HISTOGRAM_KEYS = ['interval', 'min_doc_count', 'extended_bounds'];

const KINDS: ReadonlyMap<string, Kind> = new Map(
  Object.entries({
    terms: bucketing(terms, 'size', 'min_doc_count', 'order'),
    histogram: bucketing(histogram, ...HISTOGRAM_KEYS, 'offset'),
    date_histogram: bucketing(dateHistogram, ...HISTOGRAM_KEYS, 'time_zone', 'format'),
    range: bucketing(range, 'ranges'),
    filter: { parse: filter, keys: undefined, hasBuckets: true },
    min: metric(statistic('min')),
    max: metric(statistic('max')),
    avg: metric(statistic('avg')),
    sum: metric(statistic('sum')),
    stats: metric(stats),
    percentiles: metric(percentiles, 'percents'),
    value_count: metric(counting((values) => values.length)),
    cardinality: metric(counting((values) => new Set(values).size)),
  }),
);

export const AGGREGATION_KEYS = ['aggs', 'aggregations'];

export function aggregationsIn(object: JsonObject): JsonObject | undefined {
  const keys = AGGREGATION_KEYS.filter((key) => object.has(key));
  return keys.length > 0 ? new Map(keys.flatMap((key) => [...objectOf(object.get(key), key)])) : undefined;
}

function parseOne(name: string, json: Json, scope: AggregationScope): Aggregator {
  const body = objectOf(json, name);
  const [kindName, options] = onlyMember(new Map([...body].filter(([key]) => !AGGREGATION_KEYS.includes(key))), name);
  const kind = KINDS.get(kindName);
  if (!kind)
    throw malformed(unsupported(`The aggregation [${kindName}]`, choices(kindName, [...KINDS.keys()])).message);
  const inner = aggregationsIn(body);
  if (inner !== undefined && !kind.hasBuckets) throw illegal(`[${name}] has no buckets, so it can hold no [aggs].`);
  return kind.parse(objectOf(options, kindName, kind.keys), scope, parseAll(inner, scope));
}

function parseAll(json: Json | undefined, scope: AggregationScope): Aggregator {
  const all = [...objectOf(json, 'aggs')].map(([name, body]) => [name, parseOne(name, body, scope)] as const);
  return function* (hits) {
    const results: JsonObject = new Map();
    for (const [name, aggregate] of all) results.set(name, yield* aggregate(hits));
    return results;
  };
}

export function parseAggregations(json: Json, context: ExecutionContext, indices: readonly MappedIndex[]): Aggregator {
  let buckets = 0;
  function reserve(more: number): void {
    if ((buckets += more) <= MAX_BUCKETS) return;
    const reason = `A reply may have ${MAX_BUCKETS} buckets. Use a wider interval, a smaller size or "min_doc_count": 1.`;
    throw new SearchError(400, 'too_many_buckets_exception', reason);
  }
  return parseAll(json, { context, indices, reserve });
}
