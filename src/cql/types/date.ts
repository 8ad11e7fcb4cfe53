import { type Bytes, fromInt32, toInt32 } from '../bytes';
import { invalid } from '../errors';
import { CIVIL_PATTERN, civilFromDays, daysFromCivil, daysInMonth, formatCivil } from './calendar';

const SPELLING = new RegExp(`^${CIVIL_PATTERN}$`);

/** A day in the calendar, with no time and no zone: CQL's `date`. */
export class LocalDate {
  /** Since 1970-01-01. */
  readonly days: number;

  constructor(days: number) {
    if (days !== (days | 0)) throw invalid('A date must lie between -5877641-06-23 and +5881580-07-11.');
    this.days = days | 0;
    Object.freeze(this);
  }

  /** A bare number is the stored form, in which 1970-01-01 is 2147483648. */
  static parse(text: string): LocalDate {
    if (/^-?\d+$/.test(text)) return new LocalDate(Number(text) - 2 ** 31);
    const match = SPELLING.exec(text);
    if (!match) throw invalid("A date is written like '2024-01-31', with two digits each for the month and the day.");
    const [year, month, day] = match.slice(1).map(Number);
    if (day > daysInMonth(year, month)) throw invalid(`That month has ${daysInMonth(year, month)} days.`);
    return new LocalDate(daysFromCivil(year, month, day));
  }

  toString(): string {
    return formatCivil(civilFromDays(this.days));
  }

  toJSON(): string {
    return this.toString();
  }
}

// The sign bit is flipped, so that dates sort as plain bytes.
export const fromDate = (date: LocalDate): Bytes => fromInt32(date.days ^ 0x80000000);
export const toDate = (bytes: Bytes): LocalDate => new LocalDate(toInt32(bytes) ^ 0x80000000);
