/** exp and log of decimals, to 32 digits, by their series in fixed point. */
import { compareDecimals, Decimal, digitsOf, magnitudeOf } from '../../../cql/types/decimal';
import { withPrecision, withScale } from './decimal-math';
import { failure } from './function';

const DIGITS = 32;
const WORKING_SCALE = 120;
const ONE = 10n ** BigInt(WORKING_SCALE);
const MAX_EXPONENT = 2e9;

const toResult = (fixed: bigint, exponent = 0): Decimal =>
  withPrecision(new Decimal(fixed, WORKING_SCALE - exponent), DIGITS);

/** ln x = 2 (z + z^3/3 + z^5/5 + ...), where z = (x - 1) / (x + 1). For x from 1 to 10. */
function fixedLog(x: bigint): bigint {
  const z = ((x - ONE) * ONE) / (x + ONE);
  let sum = 0n;
  for (let power = z, n = 1n; power !== 0n; power = (power * z * z) / ONE / ONE, n += 2n) sum += power / n;
  return 2n * sum;
}

/** The value as a number from 1 to 10, and a power of ten. */
function normalize(value: Decimal): [mantissa: bigint, exponent: bigint] {
  if (value.unscaled <= 0n) throw failure('Only a positive number has a logarithm.');
  const mantissa = new Decimal(value.unscaled, digitsOf(value.unscaled).length - 1);
  return [withScale(mantissa, WORKING_SCALE).unscaled, BigInt(magnitudeOf(value) - 1)];
}

export function decimalLog(value: Decimal): Decimal {
  const [mantissa, exponent] = normalize(value);
  if (compareDecimals(value, new Decimal(1n)) === 0) return new Decimal(0n);
  return toResult(fixedLog(mantissa) + exponent * fixedLog(10n * ONE));
}

export function decimalLog10(value: Decimal): Decimal {
  const [mantissa, exponent] = normalize(value);
  if (mantissa === ONE && exponent >= 0n) return new Decimal(exponent);
  return toResult((fixedLog(mantissa) * ONE) / fixedLog(10n * ONE) + exponent * ONE);
}

/** e^x = 10^k e^r, where r is what remains of x after k times ln 10. */
export function decimalExp(value: Decimal): Decimal {
  if (value.unscaled === 0n) return new Decimal(1n);
  if (Math.abs(value.toNumber()) > MAX_EXPONENT) throw failure('The result is out of range for a decimal.');
  const x = withScale(value, WORKING_SCALE).unscaled;
  const logOfTen = fixedLog(10n * ONE);
  const rest = x % logOfTen;
  let sum = 0n;
  for (let term = ONE, n = 1n; term !== 0n; term = (term * rest) / ONE / n++) sum += term;
  return toResult(sum, Number(x / logOfTen));
}
