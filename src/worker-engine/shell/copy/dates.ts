/** Dates and times as people write them. Only the order of 01/02/2024 can be in doubt, and the century of 01/02/24. */
import { daysInMonth, padded } from '../../../cql/types/calendar';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** `day` as CQL spells it; `clock` and `zone` are empty where the text has none. */
export interface Instant {
  readonly day: string;
  readonly clock: string;
  readonly zone: string;
}

// prettier-ignore
export const MONTHS = [
  'January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December',
];

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const PART = String.raw`(\d{1,4}|[a-z]{3,9})(?:(?<=\d)(?:st|nd|rd|th))?`;
const DATE = new RegExp(
  String.raw`^${PART}([-/.]|[.,]? ) ?${PART}(?:[-/.]|[.,]? ) ?${PART}(?:(?:T|,? (?:at )?)(.+))?$`,
  'i',
);
const COMPACT = /^([12]\d{3})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)(.*))?$/;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])\.?m\.?)?(?: ?(?:(?:GMT|UTC)(?=[+-]))?(Z|[+-]\d\d(?::?\d\d)?|[A-Z][\w/]+))?$/i;

/** 0 if it is none. */
export function monthNamed(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.toLowerCase().startsWith(word.toLowerCase())) + 1;
}

/** As C does it: 68 is 2068, and 69 is 1969. */
export const fullYear = (digits: string): number =>
  Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 69 ? 2000 : 1900);

export function civilDay(year: number, month: number, day: number): string | undefined {
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  return exists ? `${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}` : undefined;
}

export function readClock(text: string): Omit<Instant, 'day'> | undefined {
  const [, hours, minutes, seconds = '00', fraction, half, zone = ''] = CLOCK.exec(text.replace(/\s+/g, ' ')) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return { clock: `${padded(hour, 2)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}`, zone };
}

function dayOf(parts: readonly string[], order: DateOrder): string | undefined {
  const [day, month, year] = [...'dmy'].map((letter) => parts[order.indexOf(letter)]);
  if (!/^\d\d?$/.test(day) || !/^(\d\d){1,2}$/.test(year)) return undefined;
  return civilDay(fullYear(year), /^\d\d?$/.test(month) ? Number(month) : monthNamed(month), Number(day));
}

export interface DateReadings {
  /** One for each order under which the text is a date. */
  readonly instants: ReadonlyMap<DateOrder, Instant>;
  readonly hasShortYear: boolean;
  /** Its spelling settles its order, so it says nothing about the others in its file. */
  readonly isSelfEvident: boolean;
}

export function readDate(text: string): DateReadings | undefined {
  const plain = text.replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const compact = COMPACT.exec(plain);
  const spelt = compact
    ? `${compact.slice(1, 4).join('-')}${compact[4] ? `T${compact.slice(4, 7).join(':')}${compact[7]}` : ''}`
    : plain;
  const [, first, , second, third, rest] = DATE.exec(spelt) ?? [];
  const time = rest === undefined ? { clock: '', zone: '' } : readClock(rest);
  if (first === undefined || !time) return undefined;
  const parts = [first, second, third];
  const instants = new Map<DateOrder, Instant>();
  for (const order of ['dmy', 'mdy', 'ymd'] as const) {
    const day = dayOf(parts, order);
    if (day) instants.set(order, { day, ...time });
  }
  const hasShortYear = !parts.some((part) => /^\d{4}$/.test(part));
  const isSelfEvident = !hasShortYear && (first.length === 4 || /[a-z]/i.test(first + second));
  return instants.size > 0 ? { instants, hasShortYear, isSelfEvident } : undefined;
}

/** `2024-02-01` as `1 February 2024`. */
export function dayInWords(day: string): string {
  const [year, month, date] = day.split('-').map(Number);
  return `${date} ${MONTHS[month - 1]} ${year}`;
}
