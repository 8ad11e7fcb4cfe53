/**
 * Finds the table in a CSV file. An option that is given is obeyed. One that is not is taken from the file, where the
 * file leaves no doubt, and `note` hears of each place where that departs from what cqlsh would assume.
 */
import { counted } from '../../../cql/plural';
import { csvRecords, type Dialect, literally, prepareCsv } from './csv-records';
import type { CopyOptions } from './options';
import { countLines, type Field, type FileRecord, looseName, type Sheet } from './records';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 1 << 18;
const SAMPLE_RECORDS = 50;

const isEmpty = (field: Field): boolean => !field || field.trim() === '';
/** Spaces in quotes are a value. */
const isBlank = ({ fields, source, fault }: FileRecord, { quote }: Dialect): boolean =>
  !fault && fields.every((field) => isEmpty(field) && !(field && source.includes(quote + field + quote)));
const filled = ({ fields }: FileRecord): number => fields.filter((field) => !isEmpty(field)).length;

function sampleOf(text: string, dialect: Dialect): FileRecord[] {
  const sample: FileRecord[] = [];
  for (const record of csvRecords(prepareCsv(text.slice(0, SAMPLE_CHARACTERS), dialect), dialect)) {
    if (!isBlank(record, dialect) && sample.push(record) === SAMPLE_RECORDS) break;
  }
  return sample;
}

/** The most common number of fields, and how many records have it. */
function usualWidth(sample: readonly FileRecord[]): { width: number; votes: number } {
  const votes = new Map<number, number>();
  for (const { fields } of sample) votes.set(fields.length, (votes.get(fields.length) ?? 0) + 1);
  const [width = 0, count = 0] = [...votes].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, votes: count };
}

/** The record that names the columns: most of its fields do, or it has them all. */
function namingRecord(sample: readonly FileRecord[], columns: readonly string[]): FileRecord | undefined {
  const wanted = new Set(columns.map(looseName));
  return sample.find((record) => {
    const named = new Set(
      record.fields.map((field) => looseName(field ?? '')).filter((name) => name && wanted.has(name)),
    );
    const isTitle = filled(record) === 1 && usualWidth(sample).width > 1;
    return !isTitle && (named.size === wanted.size || named.size * 2 > filled(record));
  });
}

function chooseDelimiter(text: string, dialect: Dialect, columns: readonly string[] | undefined): string {
  if (columns?.length === 1) return ',';
  const scores = DELIMITERS.map((delimiter) => {
    const sample = sampleOf(text, { ...dialect, delimiter });
    const { width, votes } = usualWidth(sample);
    if (width < 2) return 0;
    const fits = columns && (width === columns.length || namingRecord(sample, columns));
    // A comma may also be a decimal mark, so it loses a tie unless it fits the table.
    return (fits ? 2 : 0) + votes / sample.length + (delimiter === ',' ? (fits ? 0.001 : -0.001) : 0);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** cqlsh writes a backslash only before another or a quote. Any other shows that they are plain text, as in C:\temp. */
function usesBackslashes(text: string, quote: string): boolean {
  if (!text.includes('\\')) return true;
  const rest = text.replaceAll('\\\\', '');
  if (new RegExp(`\\\\(?![${literally(quote)}\r])`).test(rest)) return false;
  const faults = (escape: string): number =>
    sampleOf(text, { delimiter: DELIMITERS.find((it) => text.includes(it)) ?? ',', quote, escape }).filter(
      ({ fault }) => fault,
    ).length;
  return faults('\\') <= faults('');
}

/** Whether nearly every record has a space after each delimiter, or at least a quote. */
function isSpacedOut(sample: readonly FileRecord[], delimiter: string, quote: string): boolean {
  const isSpaced = ({ fields, source }: FileRecord): boolean =>
    fields.slice(1).some((field) => field?.startsWith(' ')) &&
    fields.slice(1).every((field) => !field || field[0] === ' ' || source.includes(delimiter + quote + field[0]));
  return sample.filter(isSpaced).length > Math.max(1, sample.length * 0.7);
}

/** With no names to go by, the header is the first record that is about as full as the rest. */
function firstFullRecord(sample: readonly FileRecord[]): FileRecord | undefined {
  const { width } = usualWidth(sample);
  const fullest = Math.max(...sample.map(filled));
  return (
    sample.find((record) => record.fields.length >= Math.min(width, fullest) && filled(record) * 2 > fullest) ??
    sample[0]
  );
}

const looksLikeNames = ({ fields }: FileRecord): boolean =>
  fields.every(
    (field) =>
      !/^\s*(?:[-+]?[\d.,:/ -]*\d|[\da-f]{8}-[\da-f-]{27}|\d{4}-\d\d-\d\d.*)\s*$/i.test(field?.slice(0, 100) ?? ''),
  );

function findHeader(
  sample: readonly FileRecord[],
  header: boolean | undefined,
  columns: readonly string[] | undefined,
): FileRecord | undefined {
  if (header === false) return undefined;
  const named = columns && namingRecord(sample, columns);
  // Rows above it would be lost, so only what cannot be a row counts as a title.
  const first = firstFullRecord(sample);
  if (named && (first === undefined || named.line <= first.line || header)) return named;
  return header || (!columns && first && looksLikeNames(first)) ? first : undefined;
}

/** `columns` are the table's, if there is a table. */
export function csvSheet(
  whole: string,
  options: CopyOptions,
  columns: readonly string[] | undefined,
  note: (remark: string) => void,
): Sheet {
  // Excel's own way to name the delimiter. The line is emptied, so that the others keep their numbers.
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(whole);
  const text = whole.slice(declared?.[0].length).replace(/\x1a\s*$/, '');
  const quote = options.quote ?? '"';
  const escape = options.escape ?? (usesBackslashes(text, quote) ? '\\' : '');
  const delimiter =
    options.delimiter ?? declared?.[1] ?? chooseDelimiter(text, { delimiter: ',', quote, escape }, columns);
  const tight = sampleOf(text, { delimiter, quote, escape });
  const isPadded = options.delimiter === undefined && delimiter !== ' ' && isSpacedOut(tight, delimiter, quote);
  const dialect = { delimiter, quote, escape, isPadded };
  const sample = isPadded ? sampleOf(text, dialect) : tight;
  const header = findHeader(sample, options.header, columns);

  if (options.delimiter === undefined && delimiter !== ',')
    note(`Fields are separated by ${delimiter === '\t' ? 'tabs' : `'${delimiter}'`}.`);
  if (options.escape === undefined && text.includes('\\'))
    note(
      escape
        ? "A backslash escapes the next character, as in cqlsh; ESCAPE = '' keeps them all."
        : 'Backslashes are kept as text.',
    );
  if (isPadded) note('Spaces around the delimiters are left out; naming the DELIMITER keeps them.');
  if (header && options.header === undefined) note(`Line ${header.line} is the header.`);
  const titles = header ? sample.indexOf(header) : 0;
  if (titles > 0) note(`Skipped ${counted(titles, 'line')} above the header.`);

  const prepared = prepareCsv(text, dialect);
  const names = header?.fields.map((field) => (field ?? '').trim());
  return {
    format: 'csv',
    names,
    width: names?.length ?? usualWidth(sample).width,
    preamble: header ? `${header.source}\n` : '',
    hasPlainNumbers: options.delimiter !== undefined || delimiter !== ';',
    lineCount: countLines(prepared) + 1,
    *records() {
      for (const record of csvRecords(prepared, dialect)) {
        if (record.line <= (header?.line ?? 0) || isBlank(record, dialect)) continue;
        if (record.source === header?.source) note('The header is repeated further down, and was skipped there.');
        else yield record;
      }
    },
  };
}
