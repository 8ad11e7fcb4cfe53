/** Buckets of equal width, in order, with the empty ones between them. */
import { dateFormat } from '../dates/formats';
import { addIntervals, evaluateDate, type Interval, lengthOfTime, roundDown, UNITS } from '../dates/math';
import { zoneNamed } from '../dates/zone';
import { illegal } from '../errors';
import { countOf, type Json, type JsonObject, numberOf, objectOf, objectWith, optionalText, textOf } from '../json';
import { dateText } from '../mapping/values';
import type { FieldColumn } from '../queries/columns';
import {
  type AggregationParser,
  type AggregationScope,
  type Aggregator,
  bucketOf,
  groupHits,
  numericColumn,
} from './model';

/** Buckets are known by whole numbers, so that stepping from one to the next never drifts. */
interface Scale {
  bucketFor(value: number): number;
  after(bucket: number): number;
  head(bucket: number): JsonObject;
  readBound(json: Json): number;
}

function histogramOver(
  scale: Scale,
  column: FieldColumn,
  options: JsonObject,
  scope: AggregationScope,
  inner: Aggregator,
): Aggregator {
  const least = countOf(options.get('min_doc_count'), 'min_doc_count', 0);
  const bounds = [...objectOf(options.get('extended_bounds'), 'extended_bounds', ['min', 'max']).values()].map(
    (bound) => scale.bucketFor(scale.readBound(bound)),
  );
  return function* (hits) {
    const groups = yield* groupHits(
      hits,
      (hit) => column.valuesIn(hit).flatMap((value) => (Number.isNaN(value) ? [] : scale.bucketFor(Number(value)))),
      scope,
    );
    const filled = [...groups.keys()].filter((key) => groups.get(key)!.length >= least);
    const known = [...new Set(least > 0 ? filled : [...filled, ...bounds])].sort((a, b) => a - b);
    const keys: number[] = [];
    for (const [n, first] of known.entries()) {
      const end = least === 0 ? (known[n + 1] ?? first) : first;
      for (let key = first; key === first || key < end; key = scale.after(key)) {
        scope.reserve(1);
        keys.push(key);
      }
    }
    const buckets: JsonObject[] = [];
    for (const key of keys) buckets.push(yield* bucketOf(scale.head(key), groups.get(key) ?? [], inner));
    return objectWith({ buckets });
  };
}

export const histogram: AggregationParser = (options, scope, inner) => {
  const interval = numberOf(options.get('interval'), 'interval');
  const offset = numberOf(options.get('offset') ?? 0, 'offset');
  if (interval <= 0) throw illegal('The [interval] of a histogram must be more than 0.');
  const scale: Scale = {
    bucketFor: (value) => Math.floor((value - offset) / interval),
    after: (bucket) => bucket + 1,
    head: (bucket) => objectWith({ key: bucket * interval + offset }),
    readBound: (json) => numberOf(json, 'extended_bounds'),
  };
  return histogramOver(scale, numericColumn(options, scope), options, scope, inner);
};

const UNIT_NAMES = new Map(
  Object.entries({ year: 'y', quarter: 'q', month: 'M', week: 'w', day: 'd', hour: 'h', minute: 'm', second: 's' }),
);

function intervalOf(text: string): Interval {
  const millis = lengthOfTime(text);
  const interval = millis ? { millis } : UNITS.get(UNIT_NAMES.get(text) ?? (text[0] === '1' ? text.slice(1) : ''));
  if (interval) return interval;
  throw illegal(
    `[${text}] is no [interval]. Use ${[...UNIT_NAMES.keys()].join(', ')}, or a length such as 30s, 5m or 2d.`,
  );
}

export const dateHistogram: AggregationParser = (options, scope, inner) => {
  const column = numericColumn(options, scope);
  const interval = intervalOf(textOf(options.get('interval'), 'interval'));
  const zone = zoneNamed(optionalText(options, 'time_zone'));
  const format =
    options.has('format') || !column.leaf ? dateFormat(optionalText(options, 'format')) : column.leaf.format;
  const reading = { format, zone, now: scope.context.moment.millis, roundUp: false };
  const scale: Scale = {
    bucketFor: (millis) => roundDown(Math.floor(millis), interval, zone),
    after(start) {
      // Where clocks go back, one step may not leave the bucket.
      const [one, two] = [1, 2].map((steps) => roundDown(addIntervals(start, steps, interval, zone), interval, zone));
      return one > start ? one : two;
    },
    head: (start) => objectWith({ key_as_string: format.print(start, zone), key: BigInt(start) }),
    readBound: (json) => (typeof json === 'bigint' ? Number(json) : evaluateDate(dateText(json), reading)),
  };
  return histogramOver(scale, column, options, scope, inner);
};
