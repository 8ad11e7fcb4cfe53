/** Functions of one whole collection. */
import { fromInt32 } from '../../../cql/bytes';
import { packCollection, unpackCollection } from '../../../cql/types/composite';
import { type CollectionType, type CqlType, isCollection } from '../../../cql/types/type';
import { extremeOf, totalOf } from './aggregates';
import {
  type AggregateFunction,
  type Call,
  type Family,
  requireArity,
  strict,
  typeOfArgument,
  wrongArgument,
} from './function';
import { isNumberKind } from './numbers';

function onlyArgument(call: Call): CqlType {
  requireArity(call, 1);
  return typeOfArgument(call, 0);
}

const halfOfMap =
  (side: 0 | 1): Family =>
  (call) => {
    const map = onlyArgument(call);
    if (map.kind !== 'map') throw wrongArgument(call, 0, 'a map');
    const result: CollectionType =
      side === 0
        ? { kind: 'set', element: map.key, frozen: false }
        : { kind: 'list', element: map.value, frozen: false };
    const half = (items: string[]): string[] => items.filter((_, n) => n % 2 === side);
    return [strict([map], result, (bytes) => packCollection(result, half(unpackCollection(map, bytes))))];
  };

const overElements =
  (wanted: string, aggregateOf: (element: CqlType) => AggregateFunction | false): Family =>
  (call) => {
    const type = onlyArgument(call);
    const aggregate = (type.kind === 'list' || type.kind === 'set') && aggregateOf(type.element);
    if (!aggregate) throw wrongArgument(call, 0, wanted);
    return [
      strict([type], aggregate.returns, (bytes) => {
        const accumulator = aggregate.start();
        for (const element of unpackCollection(type, bytes)) accumulator.add(element);
        return accumulator.result();
      }),
    ];
  };

const total = (averages: boolean): Family =>
  overElements('a list or set of numbers', ({ kind }) => isNumberKind(kind) && totalOf(kind, averages));

export const COLLECTION_FUNCTIONS: Record<string, Family> = {
  map_keys: halfOfMap(0),
  map_values: halfOfMap(1),
  collection_count(call) {
    const type = onlyArgument(call);
    if (!isCollection(type)) throw wrongArgument(call, 0, 'a collection');
    const itemsEach = type.kind === 'map' ? 2 : 1;
    return [strict([type], 'int', (bytes) => fromInt32(unpackCollection(type, bytes).length / itemsEach))];
  },
  collection_min: overElements('a list or a set', (element) => extremeOf(element, -1)),
  collection_max: overElements('a list or a set', (element) => extremeOf(element, 1)),
  collection_sum: total(false),
  collection_avg: total(true),
};
