/** Arithmetic on decimals, with the scales and the rounding that Cassandra's results have. */
import { Decimal, digitsOf, magnitudeOf, MAX_DIGITS, signOf, stripZeros } from '../../../cql/types/decimal';
import { failure } from './function';

/** Sums and products are rounded to this many digits. */
const MAX_PRECISION = 10_000;
const QUOTIENT_DIGITS = 32;
const MAX_QUOTIENT_SCALE = 1000;

function powerOfTen(exponent: number): bigint {
  if (exponent > 2 * MAX_DIGITS) throw failure(`It would need a number of more than ${MAX_DIGITS} digits.`);
  return 10n ** BigInt(exponent);
}

const absolute = (value: bigint): bigint => (value < 0n ? -value : value);
export const negate = (value: Decimal): Decimal => new Decimal(-value.unscaled, value.scale);

/** What is done with an exact half: away from zero, or to the even neighbour. */
type Ties = 'up' | 'even';

function divideRounding(dividend: bigint, divisor: bigint, ties: Ties): bigint {
  const quotient = dividend / divisor;
  const excess = 2n * absolute(dividend % divisor) - absolute(divisor);
  const away = excess > 0n || (excess === 0n && (ties === 'up' || quotient % 2n !== 0n));
  return away ? quotient + BigInt(signOf(dividend) * signOf(divisor)) : quotient;
}

export function withScale(value: Decimal, scale: number): Decimal {
  if (value.unscaled === 0n || magnitudeOf(value) < -scale) return new Decimal(0n, scale);
  if (scale >= value.scale) return new Decimal(value.unscaled * powerOfTen(scale - value.scale), scale);
  return new Decimal(divideRounding(value.unscaled, powerOfTen(value.scale - scale), 'up'), scale);
}

export function withPrecision(value: Decimal, precision: number): Decimal {
  const excess = digitsOf(value.unscaled).length - precision;
  return excess > 0 ? withPrecision(withScale(value, value.scale - excess), precision) : value;
}

export function truncate(value: Decimal): bigint {
  if (value.scale <= 0) return withScale(value, 0).unscaled;
  return magnitudeOf(value) <= 0 ? 0n : value.unscaled / powerOfTen(value.scale);
}

export function addExactly(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return new Decimal(withScale(a, scale).unscaled + withScale(b, scale).unscaled, scale);
}

export function add(a: Decimal, b: Decimal): Decimal {
  const [small, large] = magnitudeOf(a) < magnitudeOf(b) ? [a, b] : [b, a];
  // What lies far below the last digit kept counts only by its sign, so 1e999999999 + 1 is never written out.
  const farBelow = Math.max(MAX_PRECISION - magnitudeOf(large), large.scale) + 2;
  const isNegligible = large.unscaled !== 0n && -magnitudeOf(small) > farBelow;
  const addend = isNegligible ? new Decimal(BigInt(signOf(small.unscaled)), farBelow) : small;
  return withPrecision(addExactly(large, addend), MAX_PRECISION);
}

export const multiply = (a: Decimal, b: Decimal): Decimal =>
  withPrecision(new Decimal(a.unscaled * b.unscaled, a.scale + b.scale), MAX_PRECISION);

export function requireDivisor(divisor: bigint): bigint {
  if (divisor === 0n) throw failure('It divides by zero.');
  return divisor;
}

export function divideToScale(a: Decimal, b: Decimal, scale: number, ties: Ties): Decimal {
  const shift = scale - a.scale + b.scale;
  const divisor = requireDivisor(b.unscaled) * powerOfTen(Math.max(-shift, 0));
  return new Decimal(divideRounding(a.unscaled * powerOfTen(Math.max(shift, 0)), divisor, ties), scale);
}

/** To at least 32 digits and 32 decimals, without the zeros at the end. */
export function divide(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(QUOTIENT_DIGITS - (magnitudeOf(a) - magnitudeOf(b)), a.scale, b.scale, QUOTIENT_DIGITS);
  return stripZeros(divideToScale(a, b, Math.min(scale, MAX_QUOTIENT_SCALE), 'up'));
}

export function remainder(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  const whole = withScale(a, scale).unscaled / requireDivisor(withScale(b, scale).unscaled);
  if (whole === 0n) return a;
  const quotient = stripZeros(new Decimal(whole), a.scale - b.scale);
  return addExactly(a, new Decimal(-quotient.unscaled * b.unscaled, quotient.scale + b.scale));
}
