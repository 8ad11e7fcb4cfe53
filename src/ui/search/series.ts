/** The aggregations of a reply, as series to draw. Everything here is read from the reply's own JSON. */
import { type JsonValue, parseJson } from '../../cql/types/json-parser';

export interface Point {
  readonly label: string;
  readonly value: number | null;
}

export interface Series {
  readonly title: string;
  readonly unit: string;
  /** A histogram's buckets follow one another along an axis. Other buckets, and metrics, are a list. */
  readonly isAxis: boolean;
  readonly points: readonly Point[];
}

type Members = Map<string, JsonValue>;

const STATISTICS = ['min', 'avg', 'max'];

const objectsIn = (members: Members): [string, Members][] =>
  [...members].filter((entry): entry is [string, Members] => entry[1] instanceof Map);

const numberOf = (json: JsonValue | undefined): number | null =>
  typeof json === 'number' || typeof json === 'bigint' ? Number(json) : null;

const labelOf = (bucket: Members): string => String(bucket.get('key_as_string') ?? bucket.get('key'));

/** The numbers of a metric or a filter. */
function measuresOf(name: string, result: Members): Point[] {
  const values = result.get('values');
  if (values instanceof Map) {
    return [...values].map(([percent, value]) => ({ label: `${name} ${Number(percent)}%`, value: numberOf(value) }));
  }
  if (result.has('avg') && result.has('count')) {
    return STATISTICS.map((part) => ({ label: `${name} ${part}`, value: numberOf(result.get(part)) }));
  }
  const single = ['value', 'doc_count'].find((key) => result.has(key));
  return single && !result.has('value_as_string') ? [{ label: name, value: numberOf(result.get(single)) }] : [];
}

function bucketSeries(title: string, result: Members, buckets: readonly Members[]): Series[] {
  const isAxis = !result.has('sum_other_doc_count') && buckets.every((bucket) => typeof bucket.get('key') !== 'string');
  const series = (unit: string, valueIn: (bucket: Members, n: number) => number | null): Series => ({
    title,
    unit,
    isAxis,
    points: buckets.map((bucket, n) => ({ label: labelOf(bucket), value: valueIn(bucket, n) })),
  });
  const measures = buckets.map((bucket) => objectsIn(bucket).flatMap(([name, inner]) => measuresOf(name, inner)));
  const units = [...new Set(measures.flat().map(({ label }) => label))];
  const nested = buckets.flatMap((bucket) =>
    objectsIn(bucket)
      .filter(([, inner]) => inner.has('buckets'))
      .flatMap(([name, inner]) => seriesOf(`${labelOf(bucket)} › ${name}`, inner)),
  );
  return [
    series('documents', (bucket) => numberOf(bucket.get('doc_count'))),
    ...units.map((unit) => series(unit, (_, n) => measures[n].find(({ label }) => label === unit)?.value ?? null)),
    ...nested,
  ];
}

function seriesOf(title: string, result: Members): Series[] {
  const buckets = result.get('buckets');
  if (Array.isArray(buckets)) return buckets.length > 0 ? bucketSeries(title, result, buckets as Members[]) : [];
  const points = measuresOf(title, result);
  const own =
    points.length > 0 ? [{ title, unit: result.has('doc_count') ? 'documents' : 'value', isAxis: false, points }] : [];
  const inner = result.has('doc_count') ? objectsIn(result) : [];
  return [...own, ...inner.flatMap(([name, members]) => seriesOf(`${title} › ${name}`, members))];
}

export function seriesIn(reply: string): Series[] {
  // Most replies have none, and some are megabytes long.
  if (!/^\{\s*"took"/.test(reply) || !reply.includes('"aggregations":')) return [];
  const aggregations = (parseJson(reply) as Members).get('aggregations');
  return aggregations instanceof Map ? objectsIn(aggregations).flatMap(([name, result]) => seriesOf(name, result)) : [];
}
