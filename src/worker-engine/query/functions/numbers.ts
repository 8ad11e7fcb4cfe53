/** The numeric types, read as one another by Java's rules: a fraction is cut off, and a whole number wraps around. */
import { type Bytes, fromDouble, fromFloat, fromInt8, toDouble, toFloat, toInt32 } from '../../../cql/bytes';
import { Decimal, fromDecimal, MAX_DIGITS, signOf, toDecimal } from '../../../cql/types/decimal';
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

/** Rounded once. By way of a double, a long whole number would be rounded twice, and could end one step off. */
export function asFloat(kind: NumberKind, bytes: Bytes): number {
  const nearest = asDouble(kind, bytes);
  if (isFloatKind(kind) || kind === 'decimal' || !Number.isFinite(nearest)) return Math.fround(nearest);
  const side = signOf(toVarint(bytes) - BigInt(nearest));
  return Math.fround(nearest + side * Math.abs(nearest) * Number.EPSILON);
}

export function decimalFromFloat(value: number, kind: FloatKind = 'double'): Decimal {
  if (!Number.isFinite(value)) throw failure(`${value} cannot be made a decimal.`);
  return Decimal.parse(formatJavaFloat(value, kind));
}

/** As operators read it: all but a varint go through a double, so the int 7 is 7.0, and the float 1.1 is 1.100000023841858. */
export function asDecimal(kind: NumberKind, bytes: Bytes): Decimal {
  return kind === 'decimal' || kind === 'varint' ? exactly(kind, bytes) : decimalFromFloat(asDouble(kind, bytes));
}

function exactly(kind: NumberKind, bytes: Bytes): Decimal {
  if (isFloatKind(kind)) return decimalFromFloat(asDouble(kind, bytes), kind);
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

export const flipSign = (float: Bytes): Bytes => fromInt8(float.charCodeAt(0) ^ 0x80) + float.slice(1);

/**
 * The result of a calculation. Cassandra sends a NaN as the processor made it, and this follows x86: one that came
 * in, `nanOperand`, keeps its sign, and a new one is negative.
 */
export function fromResult(kind: Exclude<NumberKind, 'decimal'>, value: number, nanOperand?: Bytes): Bytes {
  const bytes = fromNumber(kind, value);
  return isFloatKind(kind) && Number.isNaN(value) && (nanOperand ?? '\x80') >= '\x80' ? flipSign(bytes) : bytes;
}

/** Even a cast to varint goes through 64 bits. */
export function convertNumber(from: NumberKind, to: NumberKind, bytes: Bytes): Bytes {
  if (to === 'decimal') return fromDecimal(exactly(from, bytes));
  if (to === 'float') return fromFloat(asFloat(from, bytes));
  if (to === 'double' || isFloatKind(from)) return fromNumber(to, asDouble(from, bytes));
  const value = exactly(from, bytes);
  // So many zeros at the end leave none of the low 64 bits set.
  return wrapInteger(to, value.scale < -MAX_DIGITS ? 0n : BigInt.asIntN(64, truncate(value)));
}
