/** Each of these gives the type that it is given, so `log(100)` is the int 4. */
import type { Bytes } from '../../../cql/bytes';
import { type Decimal, fromDecimal, toDecimal } from '../../../cql/types/decimal';
import { fromVarint, toVarint } from '../../../cql/types/varint';
import { negateNumber } from './arithmetic';
import { decimalExp, decimalLog, decimalLog10 } from './decimal-logarithms';
import { truncate, withScale } from './decimal-math';
import { type Family, fixed, strict } from './function';
import {
  asDecimal,
  asDouble,
  fromNumber,
  fromResult,
  isFloatKind,
  NUMBER_KINDS,
  type NumberKind,
  saturate,
} from './numbers';

const onEveryNumber = (run: (kind: NumberKind, bytes: Bytes) => Bytes): Family =>
  fixed(() => NUMBER_KINDS.map((kind) => strict([kind], kind, (bytes) => run(kind, bytes))));

const transcendental = (onDouble: (value: number) => number, onDecimal: (value: Decimal) => Decimal): Family =>
  onEveryNumber((kind, bytes) => {
    if (kind === 'decimal') return fromDecimal(onDecimal(toDecimal(bytes)));
    if (kind === 'varint') return fromVarint(truncate(onDecimal(asDecimal(kind, bytes))));
    const value = asDouble(kind, bytes);
    return fromResult(kind, onDouble(value), Number.isNaN(value) ? bytes : undefined);
  });

export const MATH_FUNCTIONS: Record<string, Family> = {
  abs: onEveryNumber((kind, bytes) => {
    if (isFloatKind(kind)) return fromNumber(kind, Math.abs(asDouble(kind, bytes)));
    return toVarint(kind === 'decimal' ? bytes.slice(4) : bytes) < 0n ? negateNumber(kind, bytes) : bytes;
  }),
  round: onEveryNumber((kind, bytes) => {
    if (kind === 'decimal') return fromDecimal(withScale(toDecimal(bytes), 0));
    if (!isFloatKind(kind)) return bytes;
    // Java rounds a float to an int and a double to a long, so the result stops at their limits.
    return fromNumber(kind, Number(saturate(Math.round(asDouble(kind, bytes)), kind === 'float' ? 32 : 64)));
  }),
  exp: transcendental(Math.exp, decimalExp),
  log: transcendental(Math.log, decimalLog),
  log10: transcendental(Math.log10, decimalLog10),
};
