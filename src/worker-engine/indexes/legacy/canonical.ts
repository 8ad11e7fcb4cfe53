import type { Bytes } from '../../../cql/bytes';
import {
  fieldTypes,
  itemType,
  packCollection,
  packFields,
  unpackCollection,
  unpackFields,
} from '../../../cql/types/composite';
import { fromDecimal, stripZeros, toDecimal } from '../../../cql/types/decimal';
import { type CqlType, isCollection } from '../../../cql/types/type';
import { fromVarint, toVarint } from '../../../cql/types/varint';

/** One spelling for all values that are equal, such as 1.0 and 1.00, since a partition is found by its key's bytes. */
export function canonical(type: CqlType, value: Bytes): Bytes {
  if (value === '') return value;
  if (type.kind === 'decimal') return fromDecimal(stripZeros(toDecimal(value), -(2 ** 31)));
  if (type.kind === 'varint') return fromVarint(toVarint(value));
  if (isCollection(type)) {
    return packCollection(
      type,
      unpackCollection(type, value).map((item, n) => canonical(itemType(type, n), item)),
    );
  }
  if (type.kind !== 'tuple' && type.kind !== 'udt') return value;
  const types = fieldTypes(type);
  const fields = unpackFields(value).map((field, n) => (field === null ? null : canonical(types[n], field)));
  return packFields(fields.slice(0, fields.findLastIndex((field) => field !== null) + 1));
}
