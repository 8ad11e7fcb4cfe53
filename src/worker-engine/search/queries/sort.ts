import { shortFloat } from '../documents/stored';
import { SearchError } from '../errors';
import type { MappedIndex } from '../indices/state';
import { choiceOf, isObject, type Json, listOf, objectOf, onlyMember, textOf } from '../json';
import { isNumericType, type Leaf, type Value } from '../mapping/model';
import { compareValues, fieldColumn } from './columns';
import type { Hit } from './find';

export interface SortKey {
  readonly field: string;
  readonly type: Leaf['type'] | undefined;
  /** 1 or -1. */
  readonly direction: number;
  readonly missingFirst: boolean;
  valueOf(hit: Hit, position: number): Value | undefined;
}

export interface Ranked {
  readonly hit: Hit;
  readonly keys: readonly (Value | undefined)[];
}

const SPECIAL = new Map<string, Pick<SortKey, 'type' | 'valueOf'>>([
  ['_score', { type: 'float', valueOf: ({ score }) => score }],
  ['_doc', { type: 'long', valueOf: (_, position) => BigInt(position) }],
]);

/** `"at"`, `{"at": "desc"}` or `{"at": {"order": "desc"}}`. */
function sortKey(json: Json, indices: readonly MappedIndex[]): SortKey {
  const [field, body] = isObject(json) ? onlyMember(json, 'sort') : [textOf(json, 'sort'), new Map()];
  const options = objectOf(isObject(body) ? body : new Map([['order', body]]), 'sort', [
    'order',
    'missing',
    'mode',
    'unmapped_type',
  ]);
  const order = choiceOf(options.get('order'), 'order', field === '_score' ? ['desc', 'asc'] : ['asc', 'desc']);
  const missingFirst = choiceOf(options.get('missing'), 'missing', ['_last', '_first']) === '_first';
  const common = { field, direction: order === 'asc' ? 1 : -1, missingFirst };
  const special = SPECIAL.get(field);
  if (special) return { ...common, ...special };
  const { leaf, valuesIn } = fieldColumn(field, indices);
  if (!leaf && indices.length > 0 && !options.has('unmapped_type')) {
    throw new SearchError(400, 'query_shard_exception', `There is no field [${field}] to sort on.`);
  }
  const sign =
    choiceOf(options.get('mode'), 'mode', order === 'asc' ? ['min', 'max'] : ['max', 'min']) === 'min' ? 1 : -1;
  const better = (best: Value | undefined, value: Value): Value =>
    best === undefined || sign * compareValues(value, best, leaf?.type) < 0 ? value : best;
  return { ...common, type: leaf?.type, valueOf: (hit) => valuesIn(hit).reduce(better, undefined) };
}

export const parseSort = (json: Json | undefined, indices: readonly MappedIndex[]): SortKey[] =>
  (listOf(json).length > 0 ? listOf(json) : ['_score']).map((key) => sortKey(key, indices));

/** Ties stay in ring order. */
export function rank(hits: readonly Hit[], sort: readonly SortKey[]): Ranked[] {
  const ranked = hits.map((hit, position) => ({ hit, keys: sort.map((key) => key.valueOf(hit, position)) }));
  return ranked.sort((first, second) => {
    for (let n = 0; n < sort.length; n++) {
      const [a, b] = [first.keys[n], second.keys[n]];
      if (a === b) continue;
      if (a === undefined || b === undefined) return (a === undefined) === sort[n].missingFirst ? -1 : 1;
      const order = compareValues(a, b, sort[n].type);
      if (order !== 0) return order * sort[n].direction;
    }
    return 0;
  });
}

/** A number that is missing is shown as the extreme that it was sorted as. */
export function shownKey(value: Value | undefined, { type, direction, missingFirst }: SortKey): Json {
  const isFloating = type === 'float' || type === 'double';
  if (value === undefined) {
    if (!type || !isNumericType(type)) return null;
    const isHigh = direction > 0 !== missingFirst;
    return isFloating ? (isHigh ? Infinity : -Infinity) : isHigh ? 2n ** 63n - 1n : -(2n ** 63n);
  }
  if (typeof value === 'string' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean' || type === 'date') return BigInt(value);
  return type === 'float' ? shortFloat(value) : value;
}
