import Papa from 'papaparse';
import type { Bytes } from '../../cql/bytes';
import { guarded } from '../../cql/results/formulas';
import { formatGrid } from '../../cql/results/table';
import { formatCell } from '../../cql/types/format';
import { toJson } from '../../cql/types/json';
import type { CqlType } from '../../cql/types/type';
import { isNumeric, type Sheet, valueText } from './sheet';

type Rows = Pick<Sheet, 'columns' | 'rows'>;

const cellsOf = <T>({ columns, rows }: Rows, format: (type: CqlType, bytes: Bytes | null) => T): T[][] =>
  rows.map((row) => columns.map(({ type }, at) => format(type, row[at])));

const namesOf = ({ columns }: Rows): string[] => columns.map(({ name }) => name);

/** Null is nothing, and an empty value is `""`. A number's minus sign starts no formula, and must stay bare. */
function csv(sheet: Rows): string {
  const cells = cellsOf(sheet, (type, bytes) =>
    bytes === null ? null : isNumeric(type) ? valueText(type, bytes) : guarded(valueText(type, bytes)),
  );
  const quotes = (value: unknown): boolean => value === '' || /[;\t]/.test(String(value));
  return `${Papa.unparse([namesOf(sheet).map(guarded), ...cells], { quotes })}\r\n`;
}

/** Written as text, since a bigint or a decimal would not survive as a JavaScript number. */
function json(sheet: Rows): string {
  const names = namesOf(sheet).map((name) => JSON.stringify(name));
  const objects = cellsOf(sheet, toJson).map(
    (values) => `  {${values.map((value, at) => `${names[at]}: ${value}`).join(', ')}}`,
  );
  return objects.length === 0 ? '[]\n' : `[\n${objects.join(',\n')}\n]\n`;
}

function markdown(sheet: Rows): string {
  const escape = (text: string): string => text.replace(/[\\`*_[\]<>|~&$]/g, '\\$&').replace(/\r\n?|\n/g, '<br>');
  const lines = [
    namesOf(sheet).map(escape),
    sheet.columns.map(({ type }) => (isNumeric(type) ? '---:' : '---')),
    ...cellsOf(sheet, (type, bytes) => (bytes === null ? '*null*' : escape(valueText(type, bytes)))),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

export const FORMATS: Readonly<Record<'Text' | 'CSV' | 'JSON' | 'Markdown', (sheet: Rows) => string>> = {
  Text: (sheet) => formatGrid(namesOf(sheet), cellsOf(sheet, formatCell)),
  CSV: csv,
  JSON: json,
  Markdown: markdown,
};
