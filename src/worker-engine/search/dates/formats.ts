/** A date's `format`: named formats and patterns such as `yyyy/MM/dd`, joined by `||`. The first one prints. */
import { MILLIS_PER_DAY, civilFromDays, daysFromCivil, daysInMonth, padded } from '../../../cql/types/calendar';
import { formatTimestamp } from '../../../cql/types/timestamp';
import { unsupported } from '../errors';
import { UTC, type Zone } from './zone';

export interface DateFormat {
  readonly text: string;
  /** With `roundUp`, a time of day that is left out is its last millisecond. Undefined if the text does not fit. */
  parse(text: string, zone?: Zone, roundUp?: boolean): number | undefined;
  print(millis: number, zone?: Zone): string;
}

type Spelling = Omit<DateFormat, 'text'>;
type Parts = Partial<Record<string, string>>;

const DEFAULT_FORMAT = 'strict_date_optional_time||epoch_millis';
export const MAX_MILLIS = 8.64e15;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const OFFSET = String.raw`(?<offset>Z|[+-]\d\d(?::?\d\d)?)`;

function instantOf(parts: Parts, zone: Zone, roundUp: boolean): number | undefined {
  const timePart = (text: string | undefined, last: number): number => Number(text ?? (roundUp ? last : 0));
  const [year, day] = [Number(parts.year ?? 1970), Number(parts.day ?? 1)];
  const month = parts.monthName ? MONTHS.indexOf(parts.monthName) + 1 : Number(parts.month ?? 1);
  const [hour, minute, second] = [timePart(parts.hour, 23), timePart(parts.minute, 59), timePart(parts.second, 59)];
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  const milli = timePart(parts.fraction?.padEnd(3, '0').slice(0, 3), 999);
  const local = daysFromCivil(year, month, day) * MILLIS_PER_DAY + ((hour * 60 + minute) * 60 + second) * 1000 + milli;
  if (parts.offset === undefined) return zone.toInstant(local);
  const [hours = 0, minutes = 0] = (parts.offset.match(/\d\d/g) ?? []).map(Number);
  return local - (parts.offset[0] === '-' ? -1 : 1) * (hours * 60 + minutes) * 60_000;
}

const parserOf =
  (pattern: RegExp): Spelling['parse'] =>
  (text, zone = UTC, roundUp = false) => {
    const parts = pattern.exec(text)?.groups;
    return parts && instantOf(parts, zone, roundUp);
  };

function printOffset(millis: number, separator: string): string {
  const minutes = Math.round(Math.abs(millis) / 60_000);
  return `${millis < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60), 2)}${separator}${padded(minutes % 60, 2)}`;
}

function iso(strict: boolean): Spelling {
  const [four, two] = strict ? [String.raw`\d{4}`, String.raw`\d\d`] : [String.raw`-?\d{1,5}`, String.raw`\d\d?`];
  const time = String.raw`(?<hour>${two})(?::(?<minute>${two})(?::(?<second>${two})(?:[.,](?<fraction>\d{1,9}))?)?)?`;
  return {
    parse: parserOf(new RegExp(`^(?<year>${four})(?:-(?<month>${two})(?:-(?<day>${two}))?)?(?:T${time}${OFFSET}?)?$`)),
    print(millis, zone = UTC) {
      const local = zone.toLocal(millis);
      return formatTimestamp(BigInt(local), 'T') + (local === millis ? 'Z' : printOffset(local - millis, ':'));
    },
  };
}

const epoch = (unit: number): Spelling => ({
  parse(text) {
    const millis = /^-?\d+(\.\d+)?$/.test(text) ? Math.floor(Number((Number(text) * unit).toFixed(3))) : NaN;
    return Math.abs(millis) <= MAX_MILLIS ? millis : undefined;
  },
  print: (millis) => String(Math.floor(millis / unit)),
});

const NUMBERED: Parts = { y: 'year', Y: 'year', M: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' };

/** One run of a letter, or some literal text: how it is matched, and how it is printed from a local time. */
function pieceOf(token: string, pattern: string): { source: string; print(local: number, offset: number): string } {
  const [letter, width] = [token[0], token.length];
  const parts = (local: number): Record<string, number> => {
    const days = Math.floor(local / MILLIS_PER_DAY);
    const seconds = Math.floor((local - days * MILLIS_PER_DAY) / 1000);
    const clock = { hour: Math.floor(seconds / 3600), minute: Math.floor(seconds / 60) % 60, second: seconds % 60 };
    return { ...civilFromDays(days), ...clock, milli: ((local % 1000) + 1000) % 1000 };
  };
  const part = NUMBERED[letter];
  if (token === 'MMM') return { source: '(?<monthName>[A-Z][a-z]{2})', print: (at) => MONTHS[parts(at).month - 1] };
  if (part && (part === 'year' ? width === 4 : width <= 2)) {
    const digits = part === 'year' ? '{4}' : '{1,2}';
    return { source: String.raw`(?<${part}>\d${digits})`, print: (at) => padded(parts(at)[part], width) };
  }
  if (letter === 'S') {
    const print = (at: number): string => padded(parts(at).milli, 3).padEnd(width, '0').slice(0, width);
    return { source: String.raw`(?<fraction>\d{1,${width}})`, print };
  }
  if (letter === 'Z' || letter === 'X') {
    const print = (_: number, offset: number): string =>
      offset === 0 && token !== 'Z' ? 'Z' : printOffset(offset, width > 1 ? ':' : '');
    return { source: OFFSET, print };
  }
  if (/[a-z]/i.test(letter)) {
    throw unsupported(`The date format [${pattern}]`, 'A pattern is made of yyyy, MM, MMM, dd, HH, mm, ss, SSS and Z.');
  }
  const literal = letter === "'" && width > 1 ? token.slice(1, -1) || "'" : token;
  return { source: literal.replace(/[^\w\s]/g, '\\$&'), print: () => literal };
}

function patterned(pattern: string): Spelling {
  const tokens = pattern.match(/'[^']*'|([a-zA-Z])\1*|./gs) ?? [];
  const pieces = tokens.map((token) => pieceOf(token, pattern));
  const source = pieces.map((piece) => piece.source).join('');
  const names = source.match(/\(\?<\w+>/g) ?? [];
  if (names.length === 0 || new Set(names).size < names.length) {
    throw unsupported(`The date format [${pattern}]`, 'A pattern names some parts of a date, each of them once.');
  }
  return {
    parse: parserOf(new RegExp(`^${source}$`)),
    print(millis, zone = UTC) {
      const local = zone.toLocal(millis);
      return pieces.map((piece) => piece.print(local, local - millis)).join('');
    },
  };
}

const NAMED_PATTERNS = new Map([
  ['date', 'yyyy-MM-dd'],
  ['year_month_day', 'yyyy-MM-dd'],
  ['year_month', 'yyyy-MM'],
  ['year', 'yyyy'],
  ['basic_date', 'yyyyMMdd'],
  ['date_time', "yyyy-MM-dd'T'HH:mm:ss.SSSZZ"],
  ['date_time_no_millis', "yyyy-MM-dd'T'HH:mm:ssZZ"],
  ['date_hour_minute', "yyyy-MM-dd'T'HH:mm"],
  ['date_hour_minute_second', "yyyy-MM-dd'T'HH:mm:ss"],
  ['date_hour_minute_second_millis', "yyyy-MM-dd'T'HH:mm:ss.SSS"],
]);

function spellingOf(name: string): Spelling {
  const bare = name.replace(/^strict_/, '');
  if (bare === 'date_optional_time' || bare === 'dateOptionalTime') return iso(bare !== name);
  if (name === 'epoch_millis' || name === 'epoch_second') return epoch(name === 'epoch_millis' ? 1 : 1000);
  return patterned(NAMED_PATTERNS.get(bare) ?? name);
}

export function dateFormat(text: string = DEFAULT_FORMAT): DateFormat {
  const spellings = text.split('||').map(spellingOf);
  return {
    text,
    print: spellings[0].print,
    parse(date, zone, roundUp) {
      for (const { parse } of spellings) {
        const millis = parse(date, zone, roundUp);
        if (millis !== undefined) return millis;
      }
      return undefined;
    },
  };
}
