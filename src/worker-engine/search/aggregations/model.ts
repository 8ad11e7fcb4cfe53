import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { illegal } from '../errors';
import type { MappedIndex } from '../indices/state';
import { type JsonObject, numberOf, textOf } from '../json';
import { isNumericType, type Value } from '../mapping/model';
import { valueOf } from '../mapping/values';
import { type FieldColumn, fieldColumn } from '../queries/columns';
import type { Hit } from '../queries/find';

export const MAX_BUCKETS = 10_000;

/** Works one aggregation out over some hits: all of them, or those of one bucket. */
export type Aggregator = (hits: readonly Hit[]) => Task<JsonObject>;

export interface AggregationScope {
  readonly context: ExecutionContext;
  readonly indices: readonly MappedIndex[];
  /** Called before buckets are made. It throws when the reply would have too many. */
  reserve(buckets: number): void;
}

/** `inner` gives the results of the aggregations inside this one, by name. */
export type AggregationParser = (options: JsonObject, scope: AggregationScope, inner: Aggregator) => Aggregator;

/** The `field`, with `missing` standing in for a document that has no value. */
export function columnFor(options: JsonObject, { indices }: AggregationScope): FieldColumn {
  const column = fieldColumn(textOf(options.get('field'), 'field'), indices);
  const given = options.get('missing');
  if (given === undefined) return column;
  const missing = column.leaf ? valueOf(given, column.leaf) : typeof given === 'object' ? '' : given;
  return {
    leaf: column.leaf,
    valuesIn(hit) {
      const values = column.valuesIn(hit);
      return values.length > 0 ? values : [missing];
    },
  };
}

export function numericColumn(options: JsonObject, scope: AggregationScope): FieldColumn {
  const column = columnFor(options, scope);
  const { leaf } = column;
  if (!leaf && options.has('missing')) numberOf(options.get('missing'), 'missing');
  if (!leaf || isNumericType(leaf.type)) return column;
  throw illegal(`This aggregation needs numbers or dates, and field [${leaf.path}] is of type [${leaf.type}].`);
}

/** A document is in a group once, however many of its values lead there. */
export function* groupHits<Key extends Value>(
  hits: readonly Hit[],
  keysOf: (hit: Hit) => readonly Key[],
  { context: { pacer } }: AggregationScope,
): Task<Map<Key, Hit[]>> {
  const groups = new Map<Key, Hit[]>();
  for (const hit of hits) {
    for (const key of keysOf(hit)) {
      const group = groups.get(key);
      if (!group) groups.set(key, [hit]);
      else if (group.at(-1) !== hit) group.push(hit);
    }
    if (pacer.overdue()) yield;
  }
  return groups;
}

export function* bucketOf(head: JsonObject, hits: readonly Hit[], inner: Aggregator): Task<JsonObject> {
  return new Map([...head, ['doc_count', BigInt(hits.length)], ...(yield* inner(hits))]);
}
