/** The operators. Two numbers are worked out in the wider of their types, and whole numbers overflow silently. */
import { type Bytes, fromInt64, toInt64 } from '../../../cql/bytes';
import { toDate } from '../../../cql/types/date';
import { type Decimal, fromDecimal, toDecimal } from '../../../cql/types/decimal';
import { toDuration } from '../../../cql/types/duration';
import { wrapInteger } from '../../../cql/types/integers';
import { toVarint } from '../../../cql/types/varint';
import { add, divide, multiply, negate, remainder, requireDivisor } from './decimal-math';
import { type Family, failing, fixed, type ScalarFunction, strict } from './function';
import {
  asDecimal,
  asDouble,
  asFloat,
  flipSign,
  fromResult,
  isFloatKind,
  NUMBER_KINDS,
  type NumberKind,
} from './numbers';
import { addDuration, dateAt, millisOfDate, requirePrecision } from './time-math';

interface Operation {
  whole(a: bigint, b: bigint): bigint;
  float(a: number, b: number): number;
  decimal(a: Decimal, b: Decimal): Decimal;
}

// prettier-ignore
const WIDTHS: Record<NumberKind, number> = {
  tinyint: 1, smallint: 2, int: 4, float: 4, bigint: 8, counter: 8, double: 8, varint: Infinity, decimal: Infinity,
};

function resultKind(left: NumberKind, right: NumberKind): NumberKind {
  const hasFraction = [left, right].some((kind) => isFloatKind(kind) || kind === 'decimal');
  const choices: NumberKind[] = hasFraction
    ? ['float', 'double', 'decimal']
    : ['tinyint', 'smallint', 'int', 'bigint', 'varint'];
  return choices.filter((kind) => WIDTHS[kind] >= Math.max(WIDTHS[left], WIDTHS[right]))[0];
}

function numeric(operation: Operation, left: NumberKind, right: NumberKind): ScalarFunction {
  const kind = resultKind(left, right);

  return strict([left, right], kind, (a, b) => {
    if (kind === 'decimal')
      return failing(() => fromDecimal(operation.decimal(asDecimal(left, a), asDecimal(right, b))));
    if (!isFloatKind(kind)) return wrapInteger(kind, operation.whole(toVarint(a), toVarint(b)));
    const [x, y] = kind === 'float' ? [asFloat(left, a), asFloat(right, b)] : [asDouble(left, a), asDouble(right, b)];
    return fromResult(kind, operation.float(x, y), Number.isNaN(x) ? a : Number.isNaN(y) ? b : undefined);
  });
}

function operator(operation: Operation, others: () => ScalarFunction[] = () => []): Family {
  return fixed(() => [
    ...NUMBER_KINDS.flatMap((left) => NUMBER_KINDS.map((right) => numeric(operation, left, right))),
    ...others(),
  ]);
}

function shifts(sign: 1 | -1): ScalarFunction[] {
  const shift = (millis: bigint, duration: Bytes, unit: 'millisecond' | 'day'): bigint =>
    failing(() => addDuration(millis, requirePrecision(toDuration(duration), unit), sign));
  return [
    strict(['timestamp', 'duration'], 'timestamp', (at, by) => fromInt64(shift(toInt64(at), by, 'millisecond'))),
    strict(['date', 'duration'], 'date', (at, by) => dateAt(shift(millisOfDate(toDate(at)), by, 'day'))),
  ];
}

const TEXT_KINDS = ['ascii', 'text'] as const;

const joins = (): ScalarFunction[] =>
  TEXT_KINDS.flatMap((left) =>
    TEXT_KINDS.map((right) => strict([left, right], left === right ? left : 'text', (a, b) => a + b)),
  );

export function negateNumber(kind: NumberKind, bytes: Bytes): Bytes {
  if (kind === 'decimal') return fromDecimal(negate(toDecimal(bytes)));
  return isFloatKind(kind) ? flipSign(bytes) : wrapInteger(kind, -toVarint(bytes));
}

export const OPERATORS: Record<string, Family> = {
  _add: operator({ whole: (a, b) => a + b, float: (a, b) => a + b, decimal: add }, () => [...shifts(1), ...joins()]),
  // Cassandra's own spelling, which shows in the names of bind markers.
  _substract: operator({ whole: (a, b) => a - b, float: (a, b) => a - b, decimal: (a, b) => add(a, negate(b)) }, () =>
    shifts(-1),
  ),
  _multiply: operator({ whole: (a, b) => a * b, float: (a, b) => a * b, decimal: multiply }),
  _divide: operator({ whole: (a, b) => a / requireDivisor(b), float: (a, b) => a / b, decimal: divide }),
  _modulo: operator({ whole: (a, b) => a % requireDivisor(b), float: (a, b) => a % b, decimal: remainder }),
  _negate: fixed(() => NUMBER_KINDS.map((kind) => strict([kind], kind, (it) => negateNumber(kind, it)))),
};
