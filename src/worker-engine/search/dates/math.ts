/** Calendar units, lengths of time such as `15s`, and date math such as `now-1d/d`. */
import { MILLIS_PER_DAY, addMonths, civilFromDays, daysFromCivil } from '../../../cql/types/calendar';
import { illegal } from '../errors';
import { shown } from '../json';
import { type DateFormat, MAX_MILLIS } from './formats';
import type { Zone } from './zone';

/** A number of months, which differ in length, or of milliseconds. */
export type Interval = { readonly months: number } | { readonly millis: number };

const WEEK = 7 * MILLIS_PER_DAY;
/** 1970 began on a Thursday, and a week begins on Monday. */
const FIRST_MONDAY = 4 * MILLIS_PER_DAY;

export const UNITS: ReadonlyMap<string, Interval> = new Map<string, Interval>([
  ['y', { months: 12 }],
  ['q', { months: 3 }],
  ['M', { months: 1 }],
  ['w', { millis: WEEK }],
  ['d', { millis: MILLIS_PER_DAY }],
  ['h', { millis: 3_600_000 }],
  ['H', { millis: 3_600_000 }],
  ['m', { millis: 60_000 }],
  ['s', { millis: 1000 }],
  ['ms', { millis: 1 }],
]);

/** Undefined unless it is a whole number of `ms`, `s`, `m`, `h` or `d`. */
export function lengthOfTime(text: string): number | undefined {
  const [, count, unit = ''] = /^(\d{1,12})(ms|[smhd])$/.exec(text) ?? [];
  const interval = UNITS.get(unit);
  return interval && 'millis' in interval ? Number(count) * interval.millis : undefined;
}

function floorLocal(local: number, interval: Interval): number {
  if ('millis' in interval) {
    const origin = interval.millis === WEEK ? FIRST_MONDAY : 0;
    return Math.floor((local - origin) / interval.millis) * interval.millis + origin;
  }
  const { year, month } = civilFromDays(Math.floor(local / MILLIS_PER_DAY));
  return daysFromCivil(year, month - ((month - 1) % interval.months), 1) * MILLIS_PER_DAY;
}

/** A day may last 23 or 25 hours where clocks change; an hour is always an hour. */
const followsClocks = (interval: Interval): boolean => 'months' in interval || interval.millis >= MILLIS_PER_DAY;

export function roundDown(instant: number, interval: Interval, zone: Zone): number {
  const local = zone.toLocal(instant);
  const start = floorLocal(local, interval);
  return followsClocks(interval) ? zone.toInstant(start) : instant - (local - start);
}

export function addIntervals(instant: number, count: number, interval: Interval, zone: Zone): number {
  if ('millis' in interval && !followsClocks(interval)) return instant + count * interval.millis;
  const local = zone.toLocal(instant);
  if ('millis' in interval) return zone.toInstant(local + count * interval.millis);
  const days = Math.floor(local / MILLIS_PER_DAY);
  return zone.toInstant(local + (addMonths(days, count * interval.months) - days) * MILLIS_PER_DAY);
}

export interface DateReading {
  readonly format: DateFormat;
  readonly zone: Zone;
  readonly now: number;
  /** For `gt` and `lte`: what is rounded or left out goes to its last millisecond. */
  readonly roundUp: boolean;
}

const STEP = /([+-]\d{0,9}|\/)([yMwdhHms])/gy;

export function evaluateDate(text: string, { format, zone, now, roundUp }: DateReading): number {
  const [anchor, steps] = text.startsWith('now') ? ['now', text.slice(3)] : text.split('||', 2);
  let instant = anchor === 'now' ? now : format.parse(anchor, zone, roundUp && steps === undefined);
  if (instant === undefined) throw illegal(`${shown(anchor)} is not a date in the format [${format.text}].`);
  if (steps?.replace(STEP, '')) throw illegal(`${shown(text)} is not date math. Write it like now-1d/d.`);
  for (const [, operation, unit] of steps?.matchAll(STEP) ?? []) {
    const interval = UNITS.get(unit)!;
    if (operation === '/') {
      instant = roundDown(instant, interval, zone);
      if (roundUp) instant = addIntervals(instant, 1, interval, zone) - 1;
    } else instant = addIntervals(instant, Number(operation.length > 1 ? operation : `${operation}1`), interval, zone);
    if (!(Math.abs(instant) <= MAX_MILLIS)) throw illegal(`${shown(text)} lies beyond the dates that can be held.`);
  }
  return instant;
}
