/** Buckets by value, by range and by query. */
import { done } from '../../host/task';
import { illegal } from '../errors';
import {
  choiceOf,
  countOf,
  isObject,
  type Json,
  type JsonObject,
  listOf,
  numberOf,
  objectOf,
  objectWith,
  onlyMember,
  optionalText,
  printJson,
} from '../json';
import type { Leaf, Value } from '../mapping/model';
import { compareValues } from '../queries/columns';
import type { Hit } from '../queries/find';
import { judge } from '../queries/judge';
import { parseQuery, scopeFor } from '../queries/parse';
import { type AggregationParser, bucketOf, columnFor, groupHits, MAX_BUCKETS, numericColumn } from './model';

interface Group {
  readonly key: Value;
  readonly hits: readonly Hit[];
  /** The inner results, when the order depends on them. */
  inner?: JsonObject;
}

function headOf(key: Value, leaf: Leaf | undefined): JsonObject {
  if (typeof key === 'boolean') return objectWith({ key: BigInt(key), key_as_string: String(key) });
  if (leaf?.type !== 'date' || typeof key !== 'number') return objectWith({ key });
  return objectWith({ key: BigInt(key), key_as_string: leaf.format.print(key) });
}

/** `avg_ms`, or `ms_stats.max`. */
function metricAt(results: JsonObject | undefined, path: string): number {
  const [name, part] = results?.has(path) ? [path] : path.split('.');
  const result = results?.get(name);
  const value = isObject(result) ? result.get(part ?? (result.has('value') ? 'value' : 'doc_count')) : undefined;
  if (value === undefined)
    throw illegal(`[order] takes _count, _key or the name of a metric inside this one, not [${path}].`);
  return value === null ? -Infinity : Number(value);
}

export const terms: AggregationParser = (options, scope, inner) => {
  const { leaf, valuesIn } = columnFor(options, scope);
  const size = countOf(options.get('size'), 'size', 10);
  const least = countOf(options.get('min_doc_count'), 'min_doc_count', 1);
  if (size === 0 || least === 0) throw illegal('The [size] and [min_doc_count] of [terms] are at least 1.');
  const order = [...listOf(options.get('order') ?? objectWith({ _count: 'desc' })), objectWith({ _key: 'asc' })]
    .map((json) => onlyMember(json, 'order'))
    .map(([by, way]) => ({
      by: by === '_term' ? '_key' : by,
      sign: choiceOf(way, 'order', ['asc', 'desc']) === 'asc' ? 1 : -1,
    }));
  const measure = (group: Group, by: string): Value =>
    by === '_key' ? group.key : by === '_count' ? group.hits.length : metricAt(group.inner, by);
  const compare = (a: Group, b: Group): number =>
    order.reduce((found, { by, sign }) => found || sign * compareValues(measure(a, by), measure(b, by), leaf?.type), 0);

  return function* (hits) {
    const groups: Group[] = [...(yield* groupHits(hits, valuesIn, scope))].map(([key, members]) => ({
      key,
      hits: members,
    }));
    const eligible = groups.filter((group) => group.hits.length >= least);
    if (order.some(({ by }) => by !== '_key' && by !== '_count')) {
      for (const group of eligible) group.inner = yield* inner(group.hits);
    }
    const chosen = eligible.sort(compare).slice(0, size);
    scope.reserve(chosen.length);
    const buckets: JsonObject[] = [];
    for (const group of chosen)
      buckets.push(
        yield* bucketOf(headOf(group.key, leaf), group.hits, (members) =>
          group.inner ? done(group.inner) : inner(members),
        ),
      );
    const others = eligible.slice(size).reduce((sum, group) => sum + group.hits.length, 0);
    return objectWith({ doc_count_error_upper_bound: 0n, sum_other_doc_count: BigInt(others), buckets });
  };
};

export const range: AggregationParser = (options, scope, inner) => {
  const { valuesIn } = numericColumn(options, scope);
  const wanted = listOf(options.get('ranges'));
  if (wanted.length > MAX_BUCKETS) scope.reserve(wanted.length);
  const ranges = wanted.map((json) => {
    const given = objectOf(json, 'ranges', ['from', 'to', 'key']);
    const [from, to] = [numberOf(given.get('from') ?? 0, 'from'), numberOf(given.get('to') ?? 0, 'to')];
    const ends = [['from', from] as const, ['to', to] as const].filter(([end]) => (given.get(end) ?? null) !== null);
    const edges = new Map<string, number>(ends);
    const key =
      optionalText(given, 'key') ??
      ['from', 'to'].map((end) => (edges.has(end) ? printJson(edges.get(end)!) : '*')).join('-');
    return {
      head: new Map<string, Json>([['key', key], ...ends]),
      from: edges.get('from') ?? -Infinity,
      to: edges.get('to') ?? Infinity,
    };
  });
  if (ranges.length === 0) throw illegal('[range] needs [ranges], such as [{"to": 100}, {"from": 100}].');
  ranges.sort((a, b) => compareValues(a.from, b.from) || compareValues(a.to, b.to));
  const rangesOf = (hit: Hit): number[] =>
    valuesIn(hit).flatMap((value) =>
      ranges.flatMap(({ from, to }, n) => (Number(value) >= from && Number(value) < to ? [n] : [])),
    );
  return function* (hits) {
    scope.reserve(ranges.length);
    const groups = yield* groupHits(hits, rangesOf, scope);
    const buckets: JsonObject[] = [];
    for (const [n, { head }] of ranges.entries()) buckets.push(yield* bucketOf(head, groups.get(n) ?? [], inner));
    return objectWith({ buckets });
  };
};

export const filter: AggregationParser = (options, scope, inner) => {
  const queries = new Map(
    scope.indices.map((index) => [index, parseQuery(options, { ...scopeFor(index, scope.context), inFilter: true })]),
  );
  return function* (hits) {
    const groups = yield* groupHits(hits, (hit) => [judge(queries.get(hit.index)!, hit) !== undefined], scope);
    return yield* bucketOf(new Map(), groups.get(true) ?? [], inner);
  };
};
