/**
 * Floating-point numbers as text. JSON output and casts must spell them as Java 17 does, which is nearly, but not
 * quite, with the fewest digits that read back as the same number: 2e23 comes out as 1.9999999999999998E23.
 */
import { invalid } from '../errors';
import { compareDecimals, Decimal } from './decimal';

export type FloatKind = 'float' | 'double';

const FORMATS = { float: { bits: 24, lowestBit: -149 }, double: { bits: 53, lowestBit: -1074 } };
const SPELLING = /^[+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fFdD]?)$/;

/** Text that is read as a double and lands just between two floats may itself lie to one side. */
function nearestFloat(text: string, value: number): number {
  const [below, above] = [-1, 1].map((side) => Math.fround(value + side * Math.abs(value) * Number.EPSILON));
  if (below === above || value !== (below + above) / 2) return Math.fround(value);
  const side = compareDecimals(Decimal.parse(text), new Decimal(BigInt(value * 2 ** 150) * 5n ** 150n, 150));
  return side === 0 ? Math.fround(value) : side < 0 ? below : above;
}

export function parseFloatingPoint(text: string, kind: FloatKind): number {
  const trimmed = text.trim();
  if (!SPELLING.test(trimmed)) throw invalid('A floating-point number is written like 1.5, -2e10, NaN or Infinity.');
  const digits = trimmed.replace(/[fFdD]$/, '');
  return kind === 'float' ? nearestFloat(digits, Number(digits)) : Number(digits);
}

/** `digits` with a point after the first, times ten to the `exponent`. */
interface Scientific {
  readonly digits: string;
  readonly exponent: number;
}

function scientific(whole: bigint, exponent: number): Scientific {
  const digits = whole.toString();
  return { digits: digits.replace(/0+$/, ''), exponent: exponent + digits.length - 1 };
}

function binaryExponent(value: number): number {
  const guess = Math.floor(Math.log2(value));
  return 2 ** guess > value ? guess - 1 : guess;
}

/** A whole number below 2^63 keeps its true digits, but for those well below its precision. */
function wholeDigits(value: number, kind: FloatKind): Scientific {
  const dropped = Math.max(0, Math.floor((binaryExponent(value) - FORMATS[kind].bits - 1) * Math.log10(2)));
  const unit = 10n ** BigInt(dropped);
  return scientific((BigInt(value) + unit / 2n) / unit, dropped);
}

/** Takes ever more digits, until rounding them down or up lands strictly closer to the value than to a neighbour. */
function shortestDigits(value: number, kind: FloatKind): Scientific {
  const top = binaryExponent(value);
  const gapBit = Math.max(top - FORMATS[kind].bits + 1, FORMATS[kind].lowestBit);
  const first = Number(value.toExponential(20).split('e')[1]);
  // All in quarters of the gap between neighbours. A power of two has a closer neighbour below.
  const quarters = 4n * BigInt(value / 2 ** gapBit);
  const reach = value === 2 ** top ? 1n : 2n;
  for (let last = first < -3 || first >= 8 ? first - 1 : first; ; last--) {
    const quarter = 2n ** BigInt(Math.max(gapBit - 2, 0)) * 10n ** BigInt(Math.max(-last, 0));
    const unit = 2n ** BigInt(Math.max(2 - gapBit, 0)) * 10n ** BigInt(Math.max(last, 0));
    const floor = (quarters * quarter) / unit;
    const below = (quarters * quarter) % unit;
    const downFits = below < reach * quarter;
    const upFits = unit - below < reach * quarter;
    const upIsNearer = 2n * below > unit || (2n * below === unit && floor % 2n === 1n);
    if (downFits || upFits) return scientific(upFits && (!downFits || upIsNearer) ? floor + 1n : floor, last);
  }
}

export function formatJavaFloat(value: number, kind: FloatKind): string {
  if (!Number.isFinite(value)) return String(value);
  if (value < 0 || Object.is(value, -0)) return `-${formatJavaFloat(-value, kind)}`;
  const isPlain = value === 0 || (value >= 1e-3 && value < 1e7);
  if (isPlain && Number.isInteger(value)) return `${value}.0`;
  if (isPlain && kind === 'double') return String(value);
  const isWhole = Number.isInteger(value) && value < 2 ** 63;
  const { digits, exponent } = isWhole ? wholeDigits(value, kind) : shortestDigits(value, kind);
  return isPlain ? String(Number(`0.${digits}e${exponent + 1}`)) : `${digits[0]}.${digits.slice(1) || 0}E${exponent}`;
}

const CQLSH_PRECISION = 5;
const TIE_DIGITS = 60;

/** Rounded for reading, as cqlsh does: five decimals for everyday sizes, and otherwise five digits. */
export function formatRoundedFloat(value: number): string {
  if (!Number.isFinite(value) || value === 0) return Object.is(value, -0) ? '-0' : String(value);
  const size = Math.trunc(Math.log10(Math.abs(value)));
  const precision = CQLSH_PRECISION + (size >= -4 && size < CQLSH_PRECISION ? size + 1 : 0);
  const [mantissa, exponent] = roundHalfEven(value, precision).split('e').map(Number);
  if (exponent >= -4 && exponent < precision) return String(Number(`${mantissa}e${exponent}`));
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** `toExponential` rounds an exact tie away from zero, where C's printf rounds it to even. */
function roundHalfEven(value: number, precision: number): string {
  const exact = value.toExponential(TIE_DIGITS);
  const tie = new RegExp(String.raw`^(-?\d\.\d{${precision - 2}}[02468])50*(e.*)$`).exec(exact);
  return tie ? tie[1] + tie[2] : value.toExponential(precision - 1);
}
