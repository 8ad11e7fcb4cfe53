/**
 * Rows are sorted by their clustering columns, so restrictions become slices only as far as they follow that order:
 * some columns fixed by = or IN, then perhaps one range. With clustering columns (day, hour),
 *
 *     day IN (1, 3) AND hour > 9      is two slices, one in each day
 *     hour > 9                        is none: such rows lie scattered, a few in every day
 *
 * A tuple compares values, whatever the order on disk. If `hour` is descending, `(day, hour) > (3, 9)` is the head
 * of day 3 and then all later days, with a gap between: one slice for each change of direction.
 */
import type { Bytes } from '../../../cql/bytes';
import type { Clustering } from '../../data/rows';
import { shapeOf, type TableShape } from '../../data/shape';
import { after, before, normalizeSlices, type Slice, sliceAround, WHOLE_PARTITION } from '../../data/slices';
import type { ReadQuery } from '../../read/query';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { combinations, requireAll } from './key-values';
import { isInequality } from './operands';
import type { Restriction } from './restriction';
import { namesValues } from './where';

export interface ClusteringPlan {
  /** = and IN, on the first columns. */
  readonly prefix: readonly Restriction[];
  /** Up to two bounds, starting at the next column. */
  readonly range: readonly Restriction[];
  /** What slices cannot express. */
  readonly scattered: readonly Restriction[];
  /** How many columns the prefix covers. */
  readonly depth: number;
  /** Whether the restrictions name whole rows, one by one. */
  readonly namesRows: boolean;
}

export function planClustering(table: Table, restrictions: readonly Restriction[]): ClusteringPlan {
  const prefix: Restriction[] = [];
  const range: Restriction[] = [];
  const scattered: Restriction[] = [];
  let depth = 0;
  for (const restriction of restrictions) {
    const isNext = restriction.columns[0].position === depth;
    if (isNext && namesValues(restriction)) {
      prefix.push(restriction);
      depth += restriction.columns.length;
    } else (isNext && isInequality(restriction.operator) ? range : scattered).push(restriction);
  }
  return { prefix, range, scattered, depth, namesRows: depth === table.clustering.length };
}

export const bindNames = (plan: ClusteringPlan, context: ExecutionContext): Clustering[] =>
  combinations(plan.prefix, context);

/** The prefix, and then the first `count` of the values. */
function extended(prefix: Clustering, values: readonly Bytes[], count: number): Clustering {
  const clustering = new Array<Bytes>(prefix.length + count);
  for (let n = 0; n < clustering.length; n++) clustering[n] = n < prefix.length ? prefix[n] : values[n - prefix.length];
  return clustering;
}

/** The rows under `prefix` that pass one bound. */
function slicesPassing(
  prefix: Clustering,
  { columns, operator }: Restriction,
  values: readonly Bytes[] | null,
): Slice[] {
  if (values === null) return (operator[0] === '>') !== columns[0].descending ? [sliceAround(prefix)] : [];
  if (values.length === 0) return [sliceAround(prefix)];
  const slices: Slice[] = [];
  for (let from = 0, to = 1; to <= values.length; to++) {
    const { descending } = columns[from];
    if (to < values.length && columns[to].descending === descending) continue;
    const whole = sliceAround(extended(prefix, values, from));
    const edge = extended(prefix, values, to);
    const inclusive = to === values.length && operator.endsWith('=');
    if ((operator[0] === '>') !== descending)
      slices.push({ start: inclusive ? before(edge) : after(edge), end: whole.end });
    else slices.push({ start: whole.start, end: inclusive ? after(edge) : before(edge) });
    from = to;
  }
  return slices;
}

const overlap = (shape: TableShape, a: Slice, b: Slice): Slice => ({
  start: shape.compare(a.start, b.start) >= 0 ? a.start : b.start,
  end: shape.compare(a.end, b.end) <= 0 ? a.end : b.end,
});

/** `nullIsFirst` takes a null bound for a place before all rows, as SELECT does. Otherwise it is refused. */
export function bindSlices(
  table: Table,
  plan: ClusteringPlan,
  context: ExecutionContext,
  nullIsFirst = false,
): readonly Slice[] {
  const { prefix, range } = plan;
  if (prefix.length === 0 && range.length === 0) return WHOLE_PARTITION;
  const prefixes = combinations(prefix, context);
  if (range.length === 0) return prefixes.map(sliceAround);
  const shape = shapeOf(table);
  const bounds = range.map((bound) => {
    const [values] = bound.bind(context);
    return nullIsFirst && !bound.isTuple && values[0] === null ? null : requireAll(bound, values);
  });
  const slices: Slice[] = [];
  for (const values of prefixes) {
    for (const first of slicesPassing(values, range[0], bounds[0])) {
      if (range.length === 1) slices.push(first);
      else for (const second of slicesPassing(values, range[1], bounds[1])) slices.push(overlap(shape, first, second));
    }
  }
  return normalizeSlices(shape, slices);
}

/** Which end of the slices each relation sets. */
export function clusteringSpans({ prefix, range }: ClusteringPlan): ReadQuery['clusteringSpans'] {
  return [...prefix, ...range].flatMap(({ columns, operator, span }) =>
    columns.map(({ name, descending }) => {
      const end = (operator[0] === '>') === descending ? 'end' : 'start';
      return { column: name, bound: isInequality(operator) ? end : 'both', span } as const;
    }),
  );
}
