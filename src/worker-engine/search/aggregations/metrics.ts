/** Aggregations that give numbers. All are exact, where Elasticsearch estimates `cardinality` and `percentiles`. */
import type { Task } from '../../host/task';
import { illegal } from '../errors';
import { type Json, type JsonObject, listOf, numberOf, objectWith, printJson } from '../json';
import type { Value } from '../mapping/model';
import type { FieldColumn } from '../queries/columns';
import type { Hit } from '../queries/find';
import { type AggregationParser, type AggregationScope, columnFor, numericColumn } from './model';

const PERCENTS = [1, 5, 25, 50, 75, 95, 99];

function* allValues(hits: readonly Hit[], column: FieldColumn, { context }: AggregationScope): Task<Value[]> {
  const values: Value[] = [];
  for (const hit of hits) {
    for (const value of column.valuesIn(hit)) values.push(value);
    if (context.pacer.due()) yield;
  }
  return values;
}

/** Kahan's sum, which carries along what each addition rounds away. */
function sumOf(numbers: readonly number[]): number {
  let [sum, lost] = [0, 0];
  for (const number of numbers) {
    const next = sum + (number - lost);
    lost = Number.isFinite(next) ? next - sum - (number - lost) : 0;
    sum = next;
  }
  return sum;
}

const STATISTICS = {
  min: (numbers) => numbers.reduce((a, b) => Math.min(a, b)),
  max: (numbers) => numbers.reduce((a, b) => Math.max(a, b)),
  avg: (numbers) => sumOf(numbers) / numbers.length,
  sum: sumOf,
} satisfies Record<string, (numbers: readonly number[]) => number>;

const numeric =
  (answer: (numbers: number[], column: FieldColumn) => JsonObject): AggregationParser =>
  (options, scope) => {
    const column = numericColumn(options, scope);
    return function* (hits) {
      return answer((yield* allValues(hits, column, scope)).map(Number), column);
    };
  };

export const statistic = (name: keyof typeof STATISTICS): AggregationParser =>
  numeric((numbers, { leaf }) => {
    const value = numbers.length > 0 || name === 'sum' ? STATISTICS[name](numbers) : null;
    const result = objectWith({ value });
    const isDate = leaf?.type === 'date' && value !== null && name !== 'sum';
    return isDate ? result.set('value_as_string', leaf.format.print(Math.floor(value))) : result;
  });

export const stats: AggregationParser = numeric((numbers, { leaf }) => {
  const values = Object.entries(STATISTICS).map(
    ([name, of]) => [name, numbers.length > 0 ? of(numbers) : null] as const,
  );
  const result = new Map<string, Json>([['count', BigInt(numbers.length)], ...values]);
  for (const [name, value] of leaf?.type === 'date' ? values : []) {
    if (value !== null && name !== 'sum') result.set(`${name}_as_string`, leaf!.format.print(Math.floor(value)));
  }
  return result;
});

/** Each value stands at the middle of its share of the ranks, and a percentile between two lies on the line. */
function percentile(sorted: Float64Array, percent: number): number {
  const rank = Math.min(Math.max((percent / 100) * sorted.length - 0.5, 0), sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below + (above - below) * (rank - Math.floor(rank));
}

export const percentiles: AggregationParser = (options, scope, inner) => {
  const percents = listOf(options.get('percents') ?? PERCENTS).map((percent) => numberOf(percent, 'percents'));
  if (percents.some((percent) => percent < 0 || percent > 100)) throw illegal('[percents] lie between 0 and 100.');
  return numeric((numbers) => {
    const sorted = Float64Array.from(numbers).sort();
    const values = percents.map((at): [string, Json] => [
      printJson(at),
      sorted.length > 0 ? percentile(sorted, at) : null,
    ]);
    return objectWith({ values: new Map(values) });
  })(options, scope, inner);
};

export const counting =
  (count: (values: readonly Value[]) => number): AggregationParser =>
  (options, scope) => {
    const column = columnFor(options, scope);
    return function* (hits) {
      return objectWith({ value: BigInt(count(yield* allValues(hits, column, scope))) });
    };
  };
