/** The Gregorian calendar, over millions of years. JavaScript's Date is asked only about one 400-year cycle. */

export const MILLIS_PER_DAY = 86_400_000;
const CYCLE_YEARS = 400;
const CYCLE_DAYS = 146_097;

/** Months and days count from 1; the year before 1 is 0. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** Days since 1970-01-01. A month or day past its range carries over. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const carried = Math.floor((month - 1) / 12);
  const cycles = Math.floor((year + carried - 2000) / CYCLE_YEARS);
  const millis = Date.UTC(year + carried - cycles * CYCLE_YEARS, month - 1 - carried * 12, day);
  return millis / MILLIS_PER_DAY + cycles * CYCLE_DAYS;
}

export function civilFromDays(days: number): CivilDate {
  const cycles = Math.floor(days / CYCLE_DAYS);
  const date = new Date((days - cycles * CYCLE_DAYS) * MILLIS_PER_DAY);
  return { year: date.getUTCFullYear() + cycles * CYCLE_YEARS, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export const daysInMonth = (year: number, month: number): number =>
  daysFromCivil(year, month + 1, 1) - daysFromCivil(year, month, 1);

/** A month after 31 January is the last day of February. */
export function addMonths(days: number, months: number): number {
  const { year, month, day } = civilFromDays(days);
  return daysFromCivil(year, month + months, Math.min(day, daysInMonth(year, month + months)));
}

export const padded = (value: number | bigint, width: number): string => String(value).padStart(width, '0');

export function formatCivil({ year, month, day }: CivilDate): string {
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

/** Four digits of year, or more after a sign; then two each of month and day. */
export const CIVIL_PATTERN = String.raw`(?!-0000)(-?\d{4}|[+-]\d{5,9})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;

export function floorDivide(value: bigint, divisor: bigint): bigint {
  const quotient = value / divisor;
  return value % divisor < 0n ? quotient - 1n : quotient;
}
