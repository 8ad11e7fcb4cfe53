/**
 * Is 01/02/2024 in January, and is 1,234 a thousand? One value cannot say, but another in the same file often can:
 * 25/02/2024 puts the day first, and 0,5 makes the comma a decimal mark. So the whole file is looked over before the
 * first row is written. A column goes by its own values, or else by the file's; if doubt remains, the user is asked.
 */
import { isIntegerKind } from '../../../cql/types/integers';
import type { CqlType } from '../../../cql/types/type';
import { type DateOrder, dayInWords, readDate } from './dates';
import { type DecimalMark, marksFitting, readNumber } from './numbers';
import type { CopyOptions } from './options';
import { Ambiguity, excerpt } from './question';
import type { Sheet } from './records';

export interface Conventions {
  readonly mark?: DecimalMark;
  readonly order?: DateOrder;
}

export const isFractional = ({ kind }: CqlType): boolean => kind === 'float' || kind === 'double' || kind === 'decimal';
export const isNumeric = (type: CqlType): boolean => isFractional(type) || isIntegerKind(type.kind);
const isDated = ({ kind }: CqlType): boolean => kind === 'date' || kind === 'timestamp';

interface Sighting {
  readonly text: string;
  readonly line: number;
}

/** What one column's values show. */
export class Evidence {
  /** The first value that fits only this mark, or this order. */
  readonly marks = new Map<DecimalMark, Sighting>();
  readonly orders = new Map<DateOrder, Sighting>();
  /** The first value that could be read in two ways. */
  doubtfulNumber: Sighting | undefined;
  doubtfulDate: Sighting | undefined;
  shortYear: Sighting | undefined;

  private seeNumber(text: string, line: number, isCertain: boolean): void {
    const marks = marksFitting(text);
    if (marks.length === 1 && !this.marks.has(marks[0])) this.marks.set(marks[0], { text, line });
    if (marks.length < 2 || isCertain || this.doubtfulNumber?.text.includes(',')) return;
    // One with a comma is the more doubtful, so it is the one to keep.
    if (!this.doubtfulNumber || text.includes(',')) this.doubtfulNumber = { text, line };
  }

  private seeDate(text: string, line: number): void {
    const readings = /^\d{4}-/.test(text) ? undefined : readDate(text);
    if (!readings || readings.isSelfEvident) return;
    const [order] = readings.instants.keys();
    if (readings.hasShortYear) this.shortYear ??= { text, line };
    else if (readings.instants.size === 1) this.orders.set(order, this.orders.get(order) ?? { text, line });
    else if (new Set([...readings.instants.values()].map(({ day }) => day)).size > 1)
      this.doubtfulDate ??= { text, line };
  }

  see(type: CqlType, text: string, line: number, isJsonNumber = false): void {
    if (isNumeric(type)) this.seeNumber(text.trim(), line, isJsonNumber);
    else if (isDated(type)) this.seeDate(text.trim(), line);
  }
}

export interface Surveyed {
  readonly name: string;
  readonly type: CqlType;
  readonly evidence: Evidence;
}

const where = ({ text, line }: Sighting, { name }: Surveyed): string =>
  `${excerpt(text)} in line ${line}, column ${name},`;

/** The one choice for which there is evidence: in the column, or if it has none, in the file. */
function only<Choice>(own: Map<Choice, Sighting>, all: Map<Choice, Sighting>[]): [Choice, Sighting] | undefined {
  const found = own.size > 0 ? own : new Map(all.flatMap((evidence) => [...evidence]));
  return found.size === 1 ? [...found][0] : undefined;
}

function markFor(
  column: Surveyed,
  all: readonly Surveyed[],
  sheet: Sheet,
  note: (remark: string) => void,
): DecimalMark {
  const { marks, doubtfulNumber: doubt } = column.evidence;
  const numeric = all.filter(({ type }) => isNumeric(type)).map(({ evidence }) => evidence.marks);
  const [mark, sighting] = only(marks, numeric) ?? [];
  if (marks.has(',') || (doubt && mark === ','))
    note(`A comma comes before the fraction, as ${excerpt((marks.get(',') ?? sighting)?.text ?? '')} shows.`);
  if (mark || !doubt) return mark ?? '.';
  // With nothing to the contrary, 1.234 is what cqlsh and CQL take it for.
  const isPlain = sheet.hasPlainNumbers && !marks.has(',') && !doubt.text.includes(',');
  if (isPlain) return '.';
  throw new Ambiguity({
    text: `${where(doubt, column)} can be read in two ways.`,
    option: 'decimalsep',
    answers: (['.', ','] as const).map((value) => {
      const plain = readNumber(doubt.text, value) ?? '';
      return { value, meaning: plain.includes('.') ? `${plain}, a fraction` : `${plain}, a whole number` };
    }),
  });
}

function orderFor(column: Surveyed, all: readonly Surveyed[], note: (remark: string) => void): DateOrder | undefined {
  const { orders, doubtfulDate, shortYear } = column.evidence;
  const dated = all.filter(({ type }) => isDated(type)).map(({ evidence }) => evidence.orders);
  const [order, sighting] = only(orders, dated) ?? [];
  const doubt = shortYear ?? (order ? undefined : doubtfulDate);
  if (!doubt) {
    if (sighting && doubtfulDate)
      note(`Dates have the ${order === 'dmy' ? 'day' : 'month'} first, as ${excerpt(sighting.text)} shows.`);
    return order;
  }
  throw new Ambiguity({
    text: `${where(doubt, column)} ${shortYear ? 'has a year of two digits' : 'can be read in two ways'}.`,
    option: 'dateorder',
    answers: [...(readDate(doubt.text)?.instants ?? [])].map(([value, { day }]) => ({
      value: value.toUpperCase(),
      meaning: dayInWords(day),
    })),
  });
}

export function conventionsOf(
  columns: readonly Surveyed[],
  sheet: Sheet,
  options: CopyOptions,
  note: (remark: string) => void,
): Conventions[] {
  const { decimalsep, thousandssep, dateorder, datetimeformat } = options;
  return columns.map((column) => {
    if (isNumeric(column.type))
      return decimalsep || thousandssep ? {} : { mark: markFor(column, columns, sheet, note) };
    return {
      order: dateorder ?? (isDated(column.type) && !datetimeformat ? orderFor(column, columns, note) : undefined),
    };
  });
}
