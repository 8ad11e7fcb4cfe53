/**
 * A collection or user type that is not frozen is stored as one cell for each element, told apart by a path: a set's
 * element, a map's key, a field's number, and for a list the time of writing. So adding to one needs no read.
 */
import { type Bytes, fromInt16, fromInt64, toInt64 } from '../../../cql/bytes';
import { pairsOf, unpackCollection, unpackFields } from '../../../cql/types/composite';
import type { CqlType, ListType } from '../../../cql/types/type';
import type { Cell } from '../../data/rows';
import type { Moment } from '../../host/moment';
import type { RowWriter } from './row-writer';

/** 1 January 2010, in a timeuuid's units. */
const MIRROR = 134_815_968_000_000_000n;

export function elementCells(row: RowWriter, type: CqlType, value: Bytes, moment: Moment): Cell[] {
  switch (type.kind) {
    case 'list':
      return unpackCollection(type, value).map((element) => row.cell(element, moment.timeuuid()));
    case 'set':
      return unpackCollection(type, value).map((element) => row.cell('', element));
    case 'map':
      return pairsOf(unpackCollection(type, value)).map(([key, item]) => row.cell(item, key));
    default:
      return unpackFields(value).flatMap((field, at) => (field === null ? [] : [row.cell(field, fromInt16(at))]));
  }
}

/** The timeuuid as long before 2010 as this one is after it: the later the write, the earlier the path. */
function mirrored(uuid: Bytes): Bytes {
  const ticks = toInt64(uuid.slice(6, 8) + uuid.slice(4, 6) + uuid.slice(0, 4)) & (2n ** 60n - 1n);
  const time = fromInt64(BigInt.asUintN(60, 2n * MIRROR - ticks) | (1n << 60n));
  return time.slice(4) + time.slice(2, 4) + time.slice(0, 2) + uuid.slice(8);
}

export function prependedCells(row: RowWriter, type: ListType, value: Bytes, moment: Moment): Cell[] {
  const lastFirst = unpackCollection(type, value).reverse();
  return lastFirst.map((element) => row.cell(element, mirrored(moment.timeuuid()))).reverse();
}
