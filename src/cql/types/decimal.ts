import { type Bytes, fromInt32, toInt32 } from '../bytes';
import { invalid } from '../errors';
import { asBigint } from './integers';
import { fromVarint, toVarint } from './varint';

/** The most digits that a number may be written with, or be expanded to. Longer ones take seconds to convert. */
export const MAX_DIGITS = 100_000;

const SPELLING = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** An exact decimal number, `unscaled` times ten to the power of minus `scale`. 1.0 and 1.00 differ, yet tie. */
export class Decimal {
  readonly unscaled: bigint;
  readonly scale: number;

  constructor(unscaled: bigint, scale = 0) {
    if (scale !== (scale | 0)) throw invalid(`A decimal's exponent must fit in 32 bits; ${-scale} does not.`);
    this.unscaled = asBigint(unscaled, "A decimal's unscaled value");
    this.scale = scale | 0;
    Object.freeze(this);
  }

  static parse(text: string): Decimal {
    if (text.length > MAX_DIGITS) throw invalid(`A number may have at most ${MAX_DIGITS} digits.`);
    const [, sign, whole = '', fraction = '', exponent = '0'] = SPELLING.exec(text) ?? [];
    if (whole + fraction === '') throw invalid('A decimal is written like 12, -0.5 or 1.2e10.');
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  toString(): string {
    const digits = digitsOf(this.unscaled);
    const sign = this.unscaled < 0n ? '-' : '';
    const exponent = digits.length - 1 - this.scale;
    if (this.scale === 0) return sign + digits;
    if (this.scale > 0 && exponent >= -6) {
      const padded = digits.padStart(this.scale + 1, '0');
      return `${sign}${padded.slice(0, -this.scale)}.${padded.slice(-this.scale)}`;
    }
    const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
    return `${sign}${mantissa}E${exponent < 0 ? '' : '+'}${exponent}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(this.toString());
  }
}

export const digitsOf = (value: bigint): string => (value < 0n ? -value : value).toString();

/** The same number with the fewest digits, but with a scale of at least `leastScale`. */
export function stripZeros({ unscaled, scale }: Decimal, leastScale = -Infinity): Decimal {
  if (unscaled === 0n) return new Decimal(0n);
  const digits = digitsOf(unscaled);
  let zeros = 0;
  while (digits[digits.length - 1 - zeros] === '0' && scale - zeros > leastScale) zeros++;
  return new Decimal(unscaled / 10n ** BigInt(zeros), scale - zeros);
}

export const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

export const fromDecimal = (value: Decimal): Bytes => fromInt32(value.scale) + fromVarint(value.unscaled);
export const toDecimal = (bytes: Bytes): Decimal => new Decimal(toVarint(bytes.slice(4)), toInt32(bytes));

/** How many digits stand before the point; negative when zeros follow it. */
export const magnitudeOf = (value: Decimal): number => digitsOf(value.unscaled).length - value.scale;

export function compareDecimals(a: Decimal, b: Decimal): number {
  const sign = signOf(a.unscaled);
  if (a.scale === b.scale) return signOf(a.unscaled - b.unscaled);
  if (sign !== signOf(b.unscaled) || sign === 0) return sign - signOf(b.unscaled);
  // Magnitudes first, so that 1e999999999 is never written out.
  const byMagnitude = magnitudeOf(a) - magnitudeOf(b);
  if (byMagnitude !== 0) return sign * byMagnitude;
  const shift = 10n ** BigInt(Math.abs(a.scale - b.scale));
  return signOf(a.scale < b.scale ? a.unscaled * shift - b.unscaled : a.unscaled - b.unscaled * shift);
}
