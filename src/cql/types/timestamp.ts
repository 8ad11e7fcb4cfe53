/** A timestamp is a signed 64-bit count of milliseconds. Text with no zone is read as UTC, where Cassandra uses its host's zone. */
import { type CqlError, invalid } from '../errors';
import {
  CIVIL_PATTERN,
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  floorDivide,
  formatCivil,
  MILLIS_PER_DAY,
  padded,
} from './calendar';
import { formatClock } from './time';
import { offsetSeconds } from './time-zone';

const CLOCK = String.raw`(\d{1,9}):(\d{1,9})(?::(\d{1,9})(?:\.(\d{0,9}))?)?`;
const SPELLING = new RegExp(String.raw`^${CIVIL_PATTERN}(?:[T ]${CLOCK})?( ?(?:Z|[+-][\d:]{2,5})| [A-Z].{0,60})?$`);

const misspelt = (): CqlError =>
  invalid("A timestamp is written like '2024-01-31', '2024-01-31 08:30' or '2024-01-31T08:30:00.123+0100'.");

export function parseTimestamp(text: string): bigint {
  const millis = /^-?\d{1,40}$/.test(text) ? BigInt(text) : parseSpelling(text);
  if (millis !== BigInt.asIntN(64, millis)) throw invalid("A timestamp's milliseconds must fit in 64 bits.");
  return millis;
}

function parseSpelling(text: string): bigint {
  const match = SPELLING.exec(text);
  if (!match) throw misspelt();
  const [year, month, day, hours, minutes, seconds] = match.slice(1, 7).map((part = '0') => Number(part));
  const millis = Number((match[7] ?? '').padEnd(3, '0').slice(0, 3));
  const clock = ((hours * 60 + minutes) * 60 + seconds) * 1000 + millis;
  if (minutes > 59 || seconds > 59 || clock > MILLIS_PER_DAY) throw misspelt();
  // Unlike a date, a timestamp forgives 30 February, and takes the month's last day.
  const days = daysFromCivil(year, month, Math.min(day, daysInMonth(year, month)));
  const offset = match[8] ? offsetSeconds(match[8].trimStart(), days * MILLIS_PER_DAY + clock) : 0;
  if (offset === undefined) throw invalid(`${match[8].trim()} is not a time zone. Use Z, or an offset such as +0100.`);
  return BigInt(days) * BigInt(MILLIS_PER_DAY) + BigInt(clock - offset * 1000);
}

/** The day, counted from 1970, and the milliseconds into it. */
export function splitTimestamp(millis: bigint): [days: number, millisOfDay: number] {
  const days = floorDivide(millis, BigInt(MILLIS_PER_DAY));
  return [Number(days), Number(millis - days * BigInt(MILLIS_PER_DAY))];
}

/**
 * In UTC, to the millisecond, with no zone. Cassandra's JSON and casts print the year within its era, so that 1 BC
 * looks like AD 1; `eraYears` does the same.
 */
export function formatTimestamp(millis: bigint, separator: 'T' | ' ', eraYears = false): string {
  const [days, rest] = splitTimestamp(millis);
  const date = civilFromDays(days);
  const year = eraYears && date.year < 1 ? 1 - date.year : date.year;
  return `${formatCivil({ ...date, year })}${separator}${formatClock(Math.floor(rest / 1000))}.${padded(rest % 1000, 3)}`;
}
