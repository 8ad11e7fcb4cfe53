/** COPY's options. One that is left out is undefined, so that the file itself may settle it. */
import { invalid } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import type { CopyCommand, CopyOption } from '../../../cql/syntax/parse-transfers';

function refuse({ name, value, span }: CopyOption, wanted: string): never {
  throw invalid(`${name.toUpperCase()} takes ${wanted}, not '${value}'.`, { span });
}

const text = ({ value }: CopyOption): string => value;

const oneOf =
  <Word extends string>(...words: Word[]) =>
  (option: CopyOption): Word =>
    words.find((word) => word === option.value.toLowerCase()) ?? refuse(option, words.join(' or '));

const flag = (option: CopyOption): boolean => oneOf('true', 'false')(option) === 'true';

function characterOrNone(option: CopyOption): string {
  const value = option.value === '\\t' ? '\t' : option.value === '\\\\' ? '\\' : option.value;
  return value.length <= 1 && !/[\r\n\0]/.test(value) ? value : refuse(option, 'one character');
}

const character = (option: CopyOption): string => characterOrNone(option) || refuse(option, 'one character');

const upTo =
  (highest: number) =>
  (option: CopyOption): number =>
    /^\d+$/.test(option.value) && Number(option.value) <= highest
      ? Number(option.value)
      : refuse(option, `a whole number from 0 to ${highest}`);

const count = upTo(2 ** 31 - 1);
/** -1 is no limit. */
const limit = (option: CopyOption): number => (option.value === '-1' ? Infinity : count(option));
const token = (option: CopyOption): string =>
  /^(-?\d+)?$/.test(option.value) ? option.value : refuse(option, 'a token');
const names = ({ value }: CopyOption): string[] => value.split(',').flatMap((name) => name.trim() || []);

function twoWords(option: CopyOption): string[] {
  const words = names(option);
  return new Set(words.map((word) => word.toLowerCase())).size === 2 && words.length === 2
    ? words
    : refuse(option, "a word for true and another for false, such as 'yes,no'");
}

const SHARED = {
  boolstyle: twoWords,
  datetimeformat: text,
  decimalsep: character,
  delimiter: character,
  encoding: text,
  escape: characterOrNone,
  format: oneOf('csv', 'json', 'jsonl'),
  header: flag,
  null: text,
  quote: character,
  spreadsheet: flag,
  thousandssep: characterOrNone,
};
const FROM = {
  dateorder: oneOf('dmy', 'mdy', 'ymd'),
  errfile: text,
  maxinserterrors: limit,
  maxparseerrors: limit,
  maxrows: limit,
  skipcols: names,
  skiprows: count,
  ttl: limit,
};
const TO = {
  begintoken: token,
  doubleprecision: upTo(100),
  endtoken: token,
  floatprecision: upTo(100),
  maxoutputsize: limit,
  pagesize: count,
};
const READERS = { ...SHARED, ...FROM, ...TO };

/** These pace cqlsh's worker processes. They change no row, so they are taken and have no effect. */
// prettier-ignore
const TUNING = [
  'childtimeout', 'chunksize', 'ingestrate', 'maxattempts', 'maxbackoffattempts', 'maxbatchsize', 'maxinflightmessages',
  'maxpendingchunks', 'maxrequests', 'minbatchsize', 'numprocesses', 'pagetimeout', 'preparedstatements',
  'reportfrequency', 'requesttimeout',
];

export type CopyOptions = { readonly [Name in keyof typeof READERS]?: ReturnType<(typeof READERS)[Name]> };

export function readOptions({ direction, options }: Pick<CopyCommand, 'direction' | 'options'>): CopyOptions {
  const known = Object.keys({ ...SHARED, ...(direction === 'from' ? FROM : TO) });
  const read: Record<string, unknown> = {};
  for (const option of options) {
    const { name, span } = option;
    if (known.includes(name)) read[name] = READERS[name as keyof CopyOptions](option);
    else if (!TUNING.includes(name)) {
      const closest = (closestName(name, known) ?? known.find((other) => name.startsWith(other)))?.toUpperCase();
      const place = { start: span.start, end: span.start + name.length };
      throw invalid(`COPY ${direction.toUpperCase()} has no option ${name.toUpperCase()}.`, {
        span: place,
        hint: closest ? `Did you mean ${closest}?` : `It has ${known.sort().join(', ').toUpperCase()}.`,
        fix: closest ? { title: `Change to ${closest}`, span: place, text: closest } : undefined,
      });
    }
  }
  const { delimiter, quote = '"', escape, decimalsep, thousandssep }: CopyOptions = read;
  if (delimiter !== undefined && (delimiter === quote || delimiter === escape))
    throw invalid('DELIMITER must differ from QUOTE and from ESCAPE.');
  if (decimalsep !== undefined && decimalsep === thousandssep)
    throw invalid('DECIMALSEP must differ from THOUSANDSSEP.');
  return read;
}

/** Where a point parts the thousands, a comma comes before the fraction. Undefined if neither option says. */
export const decimalMarkOf = ({ decimalsep, thousandssep }: CopyOptions): string | undefined =>
  decimalsep ?? (thousandssep === '.' ? ',' : thousandssep ? '.' : undefined);

/** For numbers that are spelt as in CQL, whatever the rest of the file has. */
export const withPlainNumbers = (options: CopyOptions): CopyOptions => ({
  ...options,
  decimalsep: '.',
  thousandssep: undefined,
});
