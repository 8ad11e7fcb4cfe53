/** From a user's file to a sheet of records. */
import { CqlError, invalid } from '../../../cql/errors';
import { decodeFile, markedEncoding } from '../../../cql/script/decode';
import type { DataFile } from '../outcome';
import type { Breather } from '../transfer';
import { csvSheet } from './csv-sheet';
import { jsonSheet } from './json-sheet';
import type { CopyOptions } from './options';
import { Ambiguity } from './question';
import { firstOf, type Sheet } from './records';

const MAX_FILE_MEGABYTES = 100;

const CODE_PAGES = ['windows-1252', 'windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gbk'];
const CONTEXT_BYTES = 16;

export const formatOf = (name: string, options: CopyOptions): NonNullable<CopyOptions['format']> =>
  options.format ?? (/\.json$/i.test(name) ? 'json' : /\.(jsonl|ndjson)$/i.test(name) ? 'jsonl' : 'csv');

/** Nothing in a file says which code page it is in, so the user is shown the first odd word in each. */
function whichCodePage(bytes: Uint8Array, text: string): Ambiguity {
  const at = bytes.findIndex((byte) => byte > 127);
  const around = bytes.subarray(Math.max(0, at - CONTEXT_BYTES), at + CONTEXT_BYTES);
  const wordIn = (encoding: string): string =>
    /[\w']*[^\0-\x7f][^\s,;"|]*/.exec(new TextDecoder(encoding).decode(around, { stream: true }))?.[0] ?? '\ufffd';
  const answers = CODE_PAGES.map((value) => ({ value, meaning: wordIn(value) }));
  return new Ambiguity({
    text,
    option: 'encoding',
    answers: answers.filter(({ meaning }) => !meaning.includes('\ufffd')),
  });
}

/** Python's names, which cqlsh takes, where they differ from the web's. */
const webName = (encoding: string): string =>
  encoding
    .toLowerCase()
    .replace(/^utf[-_]?8[-_]sig$/, 'utf-8')
    .replace(/^latin[-_]/, 'latin')
    .replace(/^utf_?(\d)/, 'utf-$1')
    .replace(/^mac_?roman$/, 'macintosh');

export async function textOf(file: DataFile, encoding: string | undefined): Promise<string> {
  if (file.size > MAX_FILE_MEGABYTES * 2 ** 20) {
    throw invalid(`${file.name} is larger than the limit of ${MAX_FILE_MEGABYTES} MB.`, {
      hint: 'The database lives in memory. Split the file, or import a part of it.',
    });
  }
  const bytes = await file.bytes();
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw invalid(`${file.name} is a workbook or a zip archive, not text.`, { hint: 'Save the sheet as CSV.' });
  }
  try {
    return decodeFile(bytes, file.name, encoding && webName(encoding)).replace(/^\ufeff+/, '');
  } catch (error) {
    if (!(error instanceof CqlError) || encoding || markedEncoding(bytes) || bytes.includes(0)) throw error;
    throw whichCodePage(bytes, error.message);
  }
}

/** `columns` are the table's, if there is a table. */
export async function sheetOf(
  { name, text }: { readonly name: string; readonly text: string },
  options: CopyOptions,
  columns: readonly string[] | undefined,
  note: (remark: string) => void,
  breather: Breather,
  mostRows = Infinity,
): Promise<Sheet> {
  // A code fence, copied along from a page. Its lines stay, empty, so that the others keep their numbers.
  if (/^\s*```/.test(text)) text = text.replace(/^[ \t]*```\w*[ \t]*$/gm, '');
  const sheet =
    formatOf(name, options) === 'csv'
      ? csvSheet(text, options, columns, note)
      : await jsonSheet(text, columns, note, breather, mostRows);
  return mostRows === Infinity ? sheet : { ...sheet, records: () => firstOf(sheet.records(), mostRows) };
}
