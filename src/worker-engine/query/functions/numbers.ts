/** The numeric types, read as one another by Java's rules: a fraction is cut off, and a whole number wraps around. */
import { type Bytes, fromDouble, fromFloat, toDouble, toFloat, toInt32 } from '../../../cql/bytes';
import { Decimal, fromDecimal, MAX_DIGITS, toDecimal } from '../../../cql/types/decimal';
import { type FloatKind, formatJavaFloat } from '../../../cql/types/floats';
import { type IntegerKind, wrapInteger } from '../../../cql/types/integers';
import type { CqlType } from '../../../cql/types/type';
import { toVarint } from '../../../cql/types/varint';
import { truncate } from './decimal-math';
import { failure } from './function';

export type NumberKind = IntegerKind | FloatKind | 'decimal';

// prettier-ignore
export const NUMBER_KINDS: readonly NumberKind[] = [
  'tinyint', 'smallint', 'int', 'bigint', 'float', 'double', 'decimal', 'varint', 'counter',
];

export const isNumberKind = (kind: CqlType['kind']): kind is NumberKind => NUMBER_KINDS.includes(kind as NumberKind);
export const isFloatKind = (kind: NumberKind): kind is FloatKind => kind === 'float' || kind === 'double';

export function asDouble(kind: NumberKind, bytes: Bytes): number {
  if (isFloatKind(kind)) return kind === 'float' ? toFloat(bytes) : toDouble(bytes);
  if (kind === 'int') return toInt32(bytes);
  return kind === 'decimal' ? toDecimal(bytes).toNumber() : Number(toVarint(bytes));
}

export function decimalFromFloat(value: number, kind: FloatKind = 'double'): Decimal {
  if (!Number.isFinite(value)) throw failure(`${value} cannot be made a decimal.`);
  return Decimal.parse(formatJavaFloat(value, kind));
}

/** A float is widened to a double first, so that 1.1 becomes 1.100000023841858. */
export function asDecimal(kind: NumberKind, bytes: Bytes): Decimal {
  if (isFloatKind(kind)) return decimalFromFloat(asDouble(kind, bytes));
  return kind === 'decimal' ? toDecimal(bytes) : new Decimal(toVarint(bytes));
}

/** Java's cast of a double: it stops at the ends of the range, and NaN is 0. */
export function saturate(value: number, bits: 32 | 64): bigint {
  const limit = 1n << BigInt(bits - 1);
  if (Number.isNaN(value)) return 0n;
  return value >= limit ? limit - 1n : value <= -limit ? -limit : BigInt(Math.trunc(value));
}

export function fromNumber(kind: Exclude<NumberKind, 'decimal'>, value: number): Bytes {
  if (isFloatKind(kind)) return kind === 'float' ? fromFloat(value) : fromDouble(value);
  return wrapInteger(kind, saturate(value, kind === 'tinyint' || kind === 'smallint' || kind === 'int' ? 32 : 64));
}

/** Even a cast to varint goes through 64 bits. */
export function convertNumber(from: NumberKind, to: NumberKind, bytes: Bytes): Bytes {
  if (to === 'decimal') {
    return fromDecimal(from === 'float' ? decimalFromFloat(toFloat(bytes), 'float') : asDecimal(from, bytes));
  }
  if (isFloatKind(to) || isFloatKind(from)) return fromNumber(to, asDouble(from, bytes));
  const value = asDecimal(from, bytes);
  // So many zeros at the end leave none of the low 64 bits set.
  return wrapInteger(to, value.scale < -MAX_DIGITS ? 0n : BigInt.asIntN(64, truncate(value)));
}
