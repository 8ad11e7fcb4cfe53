import { type Bytes, fromInt64 } from '../bytes';
import { invalid } from '../errors';
import type { CqlType } from './type';
import { fromVarint } from './varint';

const INTEGER_BYTES = { tinyint: 1, smallint: 2, int: 4, bigint: 8, counter: 8, varint: Infinity } as const;
export type IntegerKind = keyof typeof INTEGER_BYTES;

export const isIntegerKind = (kind: CqlType['kind']): kind is IntegerKind => kind in INTEGER_BYTES;

/** Keeps the low bits of what does not fit, as Java's arithmetic and casts do. */
export function wrapInteger(kind: IntegerKind, value: bigint): Bytes {
  return kind === 'varint' ? fromVarint(value) : fromInt64(value).slice(8 - INTEGER_BYTES[kind]);
}

export function fitsInteger(kind: IntegerKind, value: bigint): boolean {
  return kind === 'varint' || value === BigInt.asIntN(8 * INTEGER_BYTES[kind], value);
}

/** Refuses what does not fit. */
export function fromInteger(kind: IntegerKind, value: bigint): Bytes {
  if (fitsInteger(kind, value)) return wrapInteger(kind, value);
  const limit = 1n << BigInt(8 * INTEGER_BYTES[kind] - 1);
  const wider = (['int', 'bigint', 'varint'] as const).find((other) => fitsInteger(other, value));
  throw invalid(`The type ${kind} goes from ${-limit} to ${limit - 1n}; ${wider} would hold this number.`);
}

/** For the fields of a value class: a program with no types may give a number where a bigint is meant. */
export function asBigint(value: bigint, what: string): bigint {
  if (typeof value === 'bigint') return value;
  if (Number.isSafeInteger(value)) return BigInt(value);
  throw invalid(`${what} must be a bigint, or a whole number below 2^53.`);
}
