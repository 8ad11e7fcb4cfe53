/** COPY TO, a page at a time. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import { guarded } from '../../../cql/results/formulas';
import { quoteJson, toExactJson } from '../../../cql/types/json';
import { type LaidColumn, nameList, type TableLayout } from '../table-layout';
import { Breather, streamedPagesOf, type TransferAnswer, type TransferHost, writeTo } from '../transfer';
import { isNumeric } from './conventions';
import { literally } from './csv-records';
import type { CopyOptions } from './options';
import { formatOf } from './sheet';
import { fieldWriter } from './write-values';

const PAGE_SIZE = 1000;

interface Layout {
  readonly opening: string;
  readonly closing: string;
  row(values: readonly (Bytes | null)[], isFirst: boolean): string;
}

function csvLayout(columns: readonly LaidColumn[], options: CopyOptions, newline: string): Layout {
  const { delimiter = ',', quote = '"', escape = '\\', spreadsheet } = options;
  if (spreadsheet && (quote !== '"' || !',;\t'.includes(delimiter))) {
    throw invalid('A file for a spreadsheet has a comma, semicolon or tab as its DELIMITER, and " as its QUOTE.', {
      hint: 'Otherwise a spreadsheet would cut values apart, and might run a part as a formula.',
    });
  }
  const hasEscape = escape !== '' && escape !== quote;
  // A spreadsheet knows only doubled quotes, and may take any of three characters for the delimiter.
  const doubles = spreadsheet || !hasEscape;
  const escaped = new RegExp(`[${literally(escape + (doubles ? '' : quote))}\r]`, 'g');
  // A row of nothing but spaces would pass for an empty line.
  const needsQuotes = new RegExp(
    `^\\s+$|[${literally(delimiter + (doubles ? quote : '') + (spreadsheet ? ',;\t' : ''))}\r\n]`,
  );
  const field = (value: string, isNumber = false): string => {
    const safe = spreadsheet && !(isNumber && /^-[\d.,' ]+(e[+-]?\d+)?$/i.test(value)) ? guarded(value) : value;
    const text = hasEscape ? safe.replace(escaped, (char) => escape + char) : safe;
    return needsQuotes.test(text) ? quote + (doubles ? text.replaceAll(quote, quote + quote) : text) + quote : text;
  };
  const line = (fields: string[]): string => (fields.join(delimiter) || quote + quote) + newline;
  const write = fieldWriter(options);
  const nullText = field(options.null ?? '');
  return {
    opening: options.header ? line(columns.map(({ name }) => field(name))) : '',
    closing: '',
    row: (values) =>
      line(
        values.map((bytes, at) =>
          bytes === null ? nullText : field(write(columns[at].type, bytes), isNumeric(columns[at].type)),
        ),
      ),
  };
}

function jsonLayout(columns: readonly LaidColumn[], isArray: boolean): Layout {
  const names = columns.map(({ name }) => quoteJson(name));
  const object = (values: readonly (Bytes | null)[]): string =>
    `{${values.map((bytes, at) => `${names[at]}: ${toExactJson(columns[at].type, bytes)}`).join(', ')}}`;
  return isArray
    ? { opening: '[', closing: '\n]\n', row: (values, isFirst) => `${isFirst ? '' : ','}\n  ${object(values)}` }
    : { opening: '', closing: '', row: (values) => `${object(values)}\n` };
}

function selectFor(table: TableLayout, columns: readonly LaidColumn[], { begintoken, endtoken }: CopyOptions): string {
  const token = `token(${nameList(table.columns.filter(({ role }) => role === 'partition_key'))})`;
  const bounds = [begintoken && `${token} > ${begintoken}`, endtoken && `${token} <= ${endtoken}`].filter(Boolean);
  return `SELECT ${nameList(columns)} FROM ${table.reference}${bounds.length > 0 ? ` WHERE ${bounds.join(' AND ')}` : ''}`;
}

export async function copyTo(
  host: TransferHost,
  table: TableLayout,
  columns: readonly LaidColumn[],
  path: string | null,
  options: CopyOptions,
): Promise<TransferAnswer> {
  if (!/^utf[-_]?8$/i.test(options.encoding ?? 'utf8')) throw invalid('COPY TO writes only UTF-8.');
  if ((options.maxoutputsize ?? Infinity) !== Infinity)
    throw invalid('MAXOUTPUTSIZE is not available: COPY TO writes one file.', {
      hint: 'BEGINTOKEN and ENDTOKEN choose a part of the table.',
    });
  const format = formatOf(path ?? '', options);
  if (format !== 'csv' && host.files?.guardsFormulas && path !== null && formatOf(path, {}) === 'csv')
    throw invalid('A file of JSON needs a name that ends in .json or .jsonl, so that no spreadsheet opens it.');
  const layout =
    format === 'csv'
      ? csvLayout(columns, options, path === null ? '\n' : '\r\n')
      : jsonLayout(columns, format === 'json');
  const breather = new Breather(host);
  let count = 0;
  const { printed, saved } = await writeTo(host, path, async (write) => {
    await write(layout.opening);
    for await (const { rows } of streamedPagesOf(host, {
      cql: selectFor(table, columns, options),
      pageSize: options.pagesize || PAGE_SIZE,
    })) {
      await write(rows.map((row) => layout.row(row, count++ === 0)).join(''));
      await breather.breathe({ label: 'Exporting rows', done: count });
    }
    await write(layout.closing);
  });
  return { text: printed ?? `${counted(count, 'row')} exported to ${path}.`, transfer: { saved } };
}
