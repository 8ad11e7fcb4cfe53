/** count, min, max, sum and avg. A sum or an average has the type of its values, so avg of ints is cut to an int. */
import { type Bytes, fromInt64, toDouble, toFloat, toInt32 } from '../../../cql/bytes';
import { type Long, longAt } from '../../../cql/long';
import { type Comparator, comparatorFor } from '../../../cql/types/compare';
import { Decimal, fromDecimal, toDecimal } from '../../../cql/types/decimal';
import type { FloatKind } from '../../../cql/types/floats';
import { type IntegerKind, wrapInteger } from '../../../cql/types/integers';
import { type CqlType, NATIVE } from '../../../cql/types/type';
import { toVarint } from '../../../cql/types/varint';
import { addExactly, divideToScale, negate } from './decimal-math';
import {
  type Accumulator,
  type AggregateFunction,
  type Family,
  fixed,
  passedOn,
  requireArity,
  typeOfArgument,
} from './function';
import { decimalFromFloat, fromNumber, fromResult, isFloatKind, NUMBER_KINDS, type NumberKind } from './numbers';

class Count implements Accumulator {
  private count = 0;

  add(): void {
    this.count++;
  }

  addUnseen(count: number): void {
    this.count += count;
  }

  result(): Bytes {
    return fromInt64(this.count);
  }
}

class Extreme implements Accumulator {
  private best: Bytes | null = null;
  private readonly compare: Comparator;
  private readonly sign: number;

  constructor(compare: Comparator, sign: 1 | -1) {
    this.compare = compare;
    this.sign = sign;
  }

  add(value: Bytes): void {
    if (this.best === null || this.sign * this.compare(value, this.best) > 0) this.best = value;
  }

  result(): Bytes | null {
    return this.best;
  }
}

/** Exact until the end, when a sum wraps around to its type. */
class IntegerTotal implements Accumulator {
  private small = 0;
  private large = 0n;
  private count = 0;
  private readonly kind: IntegerKind;
  private readonly averages: boolean;

  constructor(kind: IntegerKind, averages: boolean) {
    this.kind = kind;
    this.averages = averages;
  }

  add(bytes: Bytes): void {
    if (bytes === '') return;
    this.count++;
    const value: Long = bytes.length === 4 ? toInt32(bytes) : bytes.length === 8 ? longAt(bytes) : toVarint(bytes);
    if (typeof value === 'number' && Number.isSafeInteger(this.small + value)) this.small += value;
    else this.large += BigInt(value);
  }

  result(): Bytes {
    const sum = this.large + BigInt(this.small);
    return wrapInteger(this.kind, this.averages && this.count > 0 ? sum / BigInt(this.count) : sum);
  }
}

/** Kahan's summation, which carries along what each addition rounded away. */
class FloatTotal implements Accumulator {
  private sum = 0;
  private lost = 0;
  private plainSum = 0;
  private nan: Bytes | undefined;
  private count = 0;
  /** An average goes on in decimals once its sum is too large for a double. */
  private overflowed: Decimal | undefined;
  private readonly kind: FloatKind;
  private readonly averages: boolean;

  constructor(kind: FloatKind, averages: boolean) {
    this.kind = kind;
    this.averages = averages;
  }

  add(bytes: Bytes): void {
    if (bytes === '') return;
    const value = bytes.length === 8 ? toDouble(bytes) : toFloat(bytes);
    if (Number.isNaN(value)) this.nan = bytes;
    const corrected = value - this.lost;
    const sum = this.sum + corrected;
    const overflows = Math.abs(sum) === Infinity && Number.isFinite(value) && Number.isFinite(this.sum);
    if (this.overflowed || (overflows && this.averages)) {
      this.overflowed = addExactly(this.overflowed ?? decimalFromFloat(this.sum), decimalFromFloat(value));
    }
    this.lost = sum - this.sum - corrected;
    this.sum = sum;
    this.plainSum += value;
    this.count++;
  }

  /** Doubles with a finite sum need none of the checks in `add`. */
  addAll(values: readonly Bytes[], count: number): void {
    let { sum, lost, plainSum } = this;
    let added = 0;
    for (; added < count && values[added].length === 8 && !this.overflowed; added++) {
      const value = toDouble(values[added]);
      const corrected = value - lost;
      const next = sum + corrected;
      if (!Number.isFinite(next)) break;
      lost = next - sum - corrected;
      sum = next;
      plainSum += value;
    }
    this.sum = sum;
    this.lost = lost;
    this.plainSum = plainSum;
    this.count += added;
    while (added < count) this.add(values[added++]);
  }

  result(): Bytes {
    if (this.overflowed) return fromNumber(this.kind, share(this.overflowed, this.count).toNumber());
    const total = this.sum + this.lost;
    const sum = Number.isNaN(total) && Math.abs(this.plainSum) === Infinity ? this.plainSum : total;
    return fromResult(this.kind, this.averages && this.count > 0 ? sum / this.count : sum, this.nan);
  }
}

const share = (total: Decimal, count: number): Decimal =>
  divideToScale(total, new Decimal(BigInt(count)), total.scale, 'even');

/** The average is a running one, rounded to its values' scale at each step, so their order matters. */
class DecimalTotal implements Accumulator {
  private total = new Decimal(0n);
  private count = 0;
  private readonly averages: boolean;

  constructor(averages: boolean) {
    this.averages = averages;
  }

  add(bytes: Bytes): void {
    if (bytes === '') return;
    const value = toDecimal(bytes);
    const step = this.averages ? share(addExactly(value, negate(this.total)), ++this.count) : value;
    this.total = addExactly(this.total, step);
  }

  result(): Bytes {
    return fromDecimal(this.total);
  }
}

function aggregate(parameters: CqlType[], returns: CqlType, start: () => Accumulator): AggregateFunction {
  return { kind: 'aggregate', parameters, returns, start };
}

export function totalOf(kind: NumberKind, averages: boolean): AggregateFunction {
  return aggregate([NATIVE[kind]], NATIVE[kind], () => {
    if (kind === 'decimal') return new DecimalTotal(averages);
    return isFloatKind(kind) ? new FloatTotal(kind, averages) : new IntegerTotal(kind, averages);
  });
}

export function extremeOf(type: CqlType, sign: 1 | -1): AggregateFunction {
  const compare = comparatorFor(type);
  return aggregate([type], type, () => new Extreme(compare, sign));
}

const extreme =
  (sign: 1 | -1): Family =>
  (call) => {
    requireArity(call, 1);
    const type = typeOfArgument(call, 0);
    return [{ ...extremeOf(type, sign), returns: passedOn(call) }];
  };

export const COUNT_ROWS = aggregate([], NATIVE.bigint, () => new Count());

export const AGGREGATES: Record<string, Family> = {
  count_rows: () => [COUNT_ROWS],
  countRows: () => [COUNT_ROWS],
  count: () => [{ ...COUNT_ROWS, parameters: [NATIVE.blob] }],
  min: extreme(-1),
  max: extreme(1),
  sum: fixed(() => NUMBER_KINDS.map((kind) => totalOf(kind, false))),
  avg: fixed(() => NUMBER_KINDS.map((kind) => totalOf(kind, true))),
};
