/** Proposes columns for a file that has no table: for each field, the narrowest type that loses nothing of any value. */
import { readClock, readDate } from './dates';
import { parseNested } from './nested';
import { readNumber } from './numbers';
import { NULL_WORDS } from './read-values';
import { looseName, type Sheet } from './records';

export interface ProposedColumn {
  readonly name: string;
  /** As CQL spells it. */
  readonly type: string;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** A postcode or a phone number would lose its 0 or its +. */
const IS_A_CODE = /^(?:0\d|\+\d+$|\+\d+ )/;

const wholeWithin =
  (bits: number) =>
  (text: string): boolean =>
    /^-?\d{1,19}$/.test(text) && !IS_A_CODE.test(text) && BigInt(text) === BigInt.asIntN(bits, BigInt(text));
const isNumber = (text: string): boolean =>
  !IS_A_CODE.test(text) && (readNumber(text, '.') ?? readNumber(text, ',')) !== undefined;
const clockOf = (text: string): string | undefined =>
  /^\d{1,2}\.\d{1,2}\.\d{1,2}$/.test(text) ? undefined : readDate(text)?.instants.values().next().value?.clock;

/** In the order of preference. */
const SCALARS: readonly (readonly [string, (text: string) => boolean])[] = [
  ['boolean', (text) => /^(?:true|false|yes|no)$/i.test(text)],
  ['int', wholeWithin(32)],
  ['bigint', wholeWithin(64)],
  ['varint', (text) => /^-?[1-9]\d{0,99}$|^0$/.test(text)],
  ['decimal', (text) => isNumber(text) && !/e/i.test(text)],
  ['double', (text) => isNumber(text) || /^(?:NaN|-?Infinity)$/.test(text)],
  ['uuid', (text) => UUID.test(text)],
  ['date', (text) => clockOf(text) === ''],
  ['timestamp', (text) => clockOf(text) !== undefined],
  ['time', (text) => readClock(text)?.zone === ''],
  ['blob', (text) => /^0x(?:[\da-f]{2})+$/i.test(text)],
];

function scalarType(values: readonly string[]): string {
  const present = values.map((text) => text.trim()).filter((text) => !NULL_WORDS.test(text));
  return (present.length > 0 && SCALARS.find(([, fits]) => present.every(fits))?.[0]) || 'text';
}

function collectionType(values: readonly string[]): string | undefined {
  if (values.length === 0 || !values.every((text) => /^[[{]/.test(text) && text[0] === values[0][0])) return undefined;
  let parsed;
  try {
    parsed = values.map(parseNested);
  } catch {
    return undefined;
  }
  const items = parsed.flatMap((value) => value.items);
  const keyed = parsed.reduce((count, { keys }) => count + keys.length, 0);
  if (items.some(({ text }) => text === null) || (keyed > 0 && keyed < items.length)) return undefined;
  const element = scalarType(items.map(({ text }) => text ?? ''));
  return values[0][0] === '['
    ? `list<${element}>`
    : keyed === items.length
      ? `map<text, ${element}>`
      : `set<${element}>`;
}

const snakeCase = (name: string): string =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, '_')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');

export function guessColumns(sheet: Sheet): ProposedColumn[] {
  const { names, format, width } = sheet;
  const records = [...sheet.records()];
  const fields = Array.from({ length: width }, (_, at) => ({
    given: names?.[at] ?? '',
    values: records.flatMap((record) => record.fields[at] || []),
  }));
  // Spreadsheets leave delimiters at the ends of lines.
  while (fields.at(-1)?.given === '' && fields.at(-1)?.values.length === 0) fields.pop();
  const taken = new Set<string>();
  return fields.flatMap(({ given, values }, at) => {
    const base = snakeCase(given) || (format === 'json' && given) || `column_${at + 1}`;
    const isTaken = taken.has(looseName(base) || base);
    taken.add(looseName(base) || base);
    if (isTaken && format === 'json') return [];
    return { name: isTaken ? `${base}_${at + 1}` : base, type: collectionType(values) ?? scalarType(values) };
  });
}
