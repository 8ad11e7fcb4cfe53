/** Rows as text, laid out as cqlsh does it. Like cqlsh, it fits the columns to one page at a time. */
import type { RowsResult } from '../requests';
import { escapeControls, formatCell } from '../types/format';
import { alignLeft, alignRight, widest } from './width';

type Page = Pick<RowsResult, 'columns' | 'rows'>;

const namesOf = ({ columns }: Page): string[] => columns.map(({ name }) => escapeControls(name));

const cellsOf = ({ columns, rows }: Page): string[][] =>
  rows.map((row) => columns.map(({ type }, at) => formatCell(type, row[at])));

export function formatGrid(names: readonly string[], rows: readonly (readonly string[])[], withHeader = true): string {
  const widths = names.map((name, at) => widest([name, ...rows.map((row) => row[at])]));
  const header = [
    ` ${names.map((name, at) => alignLeft(name, widths[at])).join(' | ')}`.trimEnd(),
    `-${widths.map((width) => '-'.repeat(width)).join('-+-')}-`,
  ];
  const body = rows.map((row) => ` ${row.map((cell, at) => alignRight(cell, widths[at])).join(' | ')}`);
  return (withHeader ? header.concat(body) : body).join('\n');
}

export function formatTable(page: Page, withHeader = true): string {
  return formatGrid(namesOf(page), cellsOf(page), withHeader);
}

/** As after EXPAND ON: each row is a list of its columns, followed by an empty line. */
export function formatExpanded(page: Page, rowsBefore = 0): string {
  const names = namesOf(page);
  const rows = cellsOf(page);
  const nameWidth = widest(names);
  const rule = `-${'-'.repeat(nameWidth)}-+-${'-'.repeat(widest(rows.flat()))}-`;
  const blocks = rows.map((row, index) => {
    const lines = row.map((cell, at) => ` ${alignLeft(names[at], nameWidth)} | ${cell}`.trimEnd());
    return `@ Row ${rowsBefore + index + 1}\n${rule}\n${lines.join('\n')}\n`;
  });
  return blocks.join('\n');
}
