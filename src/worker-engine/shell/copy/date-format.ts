/** DATETIMEFORMAT, whose directives are those of C's strftime. */
import { invalid } from '../../../cql/errors';
import { civilFromDays, daysFromCivil, padded } from '../../../cql/types/calendar';
import { splitTimestamp } from '../../../cql/types/timestamp';
import { literally } from './csv-records';
import { civilDay, fullYear, type Instant, monthNamed, MONTHS } from './dates';

const WEEKDAYS = ['Thursday', 'Friday', 'Saturday', 'Sunday', 'Monday', 'Tuesday', 'Wednesday'];
const TWO = String.raw`\d\d?`;
const WORD = '[a-z]+';
// prettier-ignore
const PATTERNS: Readonly<Record<string, string>> = {
  Y: String.raw`\d{4}`, y: String.raw`\d\d`, m: TWO, d: TWO, H: TWO, I: TWO, M: TWO, S: TWO, f: String.raw`\d{1,9}`,
  j: String.raw`\d{1,3}`, b: WORD, B: WORD, a: WORD, A: WORD, p: '[ap]m', z: String.raw`Z|[+-]\d\d:?\d\d|`, Z: WORD, '%': '%',
};

/** Literal text at the even places, and a directive's letter at the odd ones. */
function piecesOf(format: string): string[] {
  const pieces = format.replace(/%./g, (it) => ({ '%F': '%Y-%m-%d', '%T': '%H:%M:%S' })[it] ?? it).split(/%(.?)/);
  const unknown = pieces.find((piece, at) => at % 2 === 1 && !Object.hasOwn(PATTERNS, piece));
  if (unknown === undefined) return pieces;
  const known = Object.keys(PATTERNS).map((letter) => `%${letter}`);
  throw invalid(`DATETIMEFORMAT has no directive %${unknown}.`, { hint: `It has ${known.join(' ')} %F %T.` });
}

export function dateReader(format: string): (text: string) => Instant | undefined {
  const pieces = piecesOf(format);
  const letters = pieces.filter((_, at) => at % 2 === 1);
  if (new Set(letters).size < letters.length - letters.filter((it) => it === '%').length)
    throw invalid('DATETIMEFORMAT may hold each directive once.');
  const pattern = new RegExp(
    `^${pieces.map((it, at) => (at % 2 ? `(${PATTERNS[it]})` : literally(it))).join('')}$`,
    'i',
  );
  return (text) => {
    const found = pattern.exec(text);
    if (!found) return undefined;
    const part = (letter: string): string | undefined =>
      letters.includes(letter) ? found[letters.indexOf(letter) + 1] : undefined;
    const number = (letter: string, otherwise = 0): number => Number(part(letter) ?? otherwise);
    const year = fullYear(part('Y') ?? part('y') ?? '1900');
    const name = part('b') ?? part('B');
    const civil = part('j')
      ? civilFromDays(daysFromCivil(year, 1, number('j')))
      : { year, month: name ? monthNamed(name) : number('m', 1), day: number('d', 1) };
    if (civil.year !== year || number('I') > 12) return undefined;
    const hour = part('I') ? (number('I') % 12) + (part('p')?.toLowerCase() === 'pm' ? 12 : 0) : number('H');
    const clock = `${[hour, number('M'), number('S')].map((it) => padded(it, 2)).join(':')}.${part('f') ?? 0}`;
    const day = civilDay(year, civil.month, civil.day);
    return day ? { day, clock, zone: part('z') || (part('Z') ?? '') } : undefined;
  };
}

/** Always in UTC. */
export function dateWriter(format: string): (millis: bigint) => string {
  const pieces = piecesOf(format);
  return (millis) => {
    const [days, rest] = splitTimestamp(millis);
    const { year, month, day } = civilFromDays(days);
    const hour = Math.floor(rest / 3_600_000);
    const weekday = WEEKDAYS[((days % 7) + 7) % 7];
    // prettier-ignore
    const parts: Record<string, string> = {
      Y: padded(year, 4), y: padded(year % 100, 2), m: padded(month, 2), d: padded(day, 2), H: padded(hour, 2),
      I: padded(hour % 12 || 12, 2), M: padded(Math.floor(rest / 60_000) % 60, 2), S: padded(Math.floor(rest / 1000) % 60, 2),
      f: padded(rest % 1000, 3), j: padded(days - daysFromCivil(year, 1, 0), 3), b: MONTHS[month - 1].slice(0, 3),
      B: MONTHS[month - 1], a: weekday.slice(0, 3), A: weekday, p: hour < 12 ? 'AM' : 'PM', z: '+0000', Z: 'UTC', '%': '%',
    };
    return pieces.map((piece, at) => (at % 2 ? parts[piece] : piece)).join('');
  };
}
