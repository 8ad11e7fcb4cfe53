import type { Bytes } from '../bytes';
import { type CqlError, invalid } from '../errors';
import { fromSignedVint, signedVintAt, vintLength } from '../vint';
import { asBigint, fitsInteger } from './integers';

const MONTHS = 0;
const DAYS = 1;
const NANOS = 2;

/** From the largest down: the symbol, which of the three counts it adds to, and how much. */
// prettier-ignore
const UNITS = [
  ['y', MONTHS, 12n], ['mo', MONTHS, 1n], ['w', DAYS, 7n], ['d', DAYS, 1n],
  ['h', NANOS, 3_600_000_000_000n], ['m', NANOS, 60_000_000_000n], ['s', NANOS, 1_000_000_000n],
  ['ms', NANOS, 1_000_000n], ['us', NANOS, 1000n], ['ns', NANOS, 1n],
] as const;

const ISO_UNITS = ['y', 'mo', 'd', 'h', 'm', 's'];
const ISO = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const ISO_AS_DATE = /^P(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)$/;
const MAX_SPELLING = 1000;

const misspelt = (): CqlError =>
  invalid('A duration is written like 1h30m or P1DT12H; its units are y, mo, w, d, h, m, s, ms, us and ns.');

/** The amounts and their units, in the order written. */
function partsOf(text: string): (readonly [string, string])[] {
  if (text.length > MAX_SPELLING) throw misspelt();
  const iso = ISO.exec(text) ?? ISO_AS_DATE.exec(text);
  if (iso) return ISO_UNITS.map((unit, index) => [iso[index + 1] ?? '0', unit]);
  if (/^P\d+W$/.test(text)) return [[text.slice(1, -1), 'w']];
  const parts = [
    ...text
      .toLowerCase()
      .replaceAll('µ', 'u')
      .matchAll(/(\d+)(mo|[mun]s|[ywdhms])/gy),
  ];
  if (parts.length === 0 || parts.map(([part]) => part).join('').length !== text.length) throw misspelt();
  return parts.map(([, amount, unit]) => [amount, unit]);
}

/** Months, days and nanoseconds, kept apart because neither a month nor a day has one length. */
export class Duration {
  readonly months: number;
  readonly days: number;
  readonly nanoseconds: bigint;

  constructor(months: number, days: number, nanoseconds: bigint) {
    this.nanoseconds = asBigint(nanoseconds, "A duration's nanoseconds");
    if (months !== (months | 0) || days !== (days | 0) || !fitsInteger('bigint', this.nanoseconds)) {
      throw invalid("A duration's months and days must each fit in 32 bits, and its nanoseconds in 64.");
    }
    const counts = [months, days, nanoseconds];
    if (counts.some((count) => count < 0) && counts.some((count) => count > 0)) {
      throw invalid("A duration's months, days and nanoseconds must all have one sign.");
    }
    this.months = months | 0;
    this.days = days | 0;
    Object.freeze(this);
  }

  static parse(text: string): Duration {
    const negative = text.startsWith('-');
    const counts = [0n, 0n, 0n];
    let previous = -1;
    for (const [amount, symbol] of partsOf(negative ? text.slice(1) : text)) {
      const index = UNITS.findIndex(([name]) => name === symbol);
      if (index <= previous)
        throw invalid("A duration's units go from the largest to the smallest, each at most once.");
      const [, count, size] = UNITS[(previous = index)];
      counts[count] += BigInt(amount) * size;
    }
    const duration = new Duration(Number(counts[MONTHS]), Number(counts[DAYS]), counts[NANOS]);
    return negative ? new Duration(-duration.months, -duration.days, -duration.nanoseconds) : duration;
  }

  toString(): string {
    const signed = [BigInt(this.months), BigInt(this.days), this.nanoseconds];
    const counts = signed.map((count) => (count < 0n ? -count : count));
    let text = '';
    for (const [symbol, count, size] of UNITS) {
      if (symbol === 'w' || counts[count] < size) continue;
      text += `${counts[count] / size}${symbol}`;
      counts[count] %= size;
    }
    return (signed.some((count) => count < 0n) ? '-' : '') + (text || '0s');
  }

  toJSON(): string {
    return this.toString();
  }
}

export const fromDuration = ({ months, days, nanoseconds }: Duration): Bytes =>
  fromSignedVint(months) + fromSignedVint(days) + fromSignedVint(nanoseconds);

export function toDuration(bytes: Bytes): Duration {
  let at = 0;
  const next = (): bigint => {
    const start = at;
    at += vintLength(bytes.charCodeAt(at));
    if (at > bytes.length) throw invalid('A duration is three variable-length integers; these bytes end too soon.');
    return BigInt(signedVintAt(bytes, start));
  };
  return new Duration(Number(next()), Number(next()), next());
}
