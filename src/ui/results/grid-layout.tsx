/** How a sheet is laid out in the grid: a line for each row or, after EXPAND ON, a line for each value. */
import type { ReactElement, ReactNode } from 'react';
import { typeName } from '../../cql/types/names';
import { RoleBadge } from '../schema/roles';
import { isNumeric, preview, type Sheet, type SheetColumn } from './sheet';

/** A value's place in the sheet. */
export interface CellAddress {
  readonly row: number;
  readonly column: number;
}

export interface GridLayout {
  readonly lines: number;
  /** Widths are in characters. */
  readonly headings: readonly { readonly content: ReactNode; readonly width: number; readonly className?: string }[];
  readonly linesPerRow: number;
  addressOf(line: number, place: number): CellAddress;
  cell(line: number, place: number): { readonly content: ReactNode; readonly className?: string };
}

const MEASURED_ROWS = 100;
const WIDEST = 48;

const Name = ({ column }: { column: SheetColumn }): ReactElement => (
  <span className="name">
    <RoleBadge column={column.column} />
    <span className="one-line">{column.name}</span>
  </span>
);

function valueCell(
  { columns, rows }: Sheet,
  { row, column }: CellAddress,
  aligns: boolean,
): ReturnType<GridLayout['cell']> {
  const { type } = columns[column];
  const { text, kind } = preview(type, rows[row][column]);
  return {
    content: kind === 'value' ? text : <i className={kind}>{text}</i>,
    className: aligns && isNumeric(type) ? 'numeric' : '',
  };
}

function widthOf({ columns, rows, pageStarts }: Sheet, at: number): number {
  const { name, type, column } = columns[at];
  const lastPage = pageStarts[pageStarts.length - 1];
  const sample = [
    ...rows.slice(0, MEASURED_ROWS),
    ...rows.slice(lastPage, lastPage + MEASURED_ROWS),
    ...rows.slice(-MEASURED_ROWS),
  ];
  const heading = Math.max(
    name.length + (column && column.kind !== 'regular' ? 3.5 : 0),
    Math.min(24, typeName(type).length),
  );
  // Most characters past the Latin, Greek and Cyrillic blocks are twice as wide.
  const widths = sample.map(
    (row) => preview(type, row[at]).text.replace(/[\u2e80-\ud7ff]/g, '..').length + (row[at] ? 0 : 1),
  );
  return Math.min(columns.length === 1 ? 300 : WIDEST, Math.max(heading, ...widths));
}

export const tabular = (sheet: Sheet): GridLayout => ({
  lines: sheet.rows.length,
  linesPerRow: 1,
  headings: sheet.columns.map((column, at) => ({
    content: (
      <>
        <Name column={column} /> <span className="type one-line">{typeName(column.type)}</span>
      </>
    ),
    width: widthOf(sheet, at),
    className: `${isNumeric(column.type) ? 'numeric' : ''} tone-${column.column?.kind ?? 'regular'}`,
  })),
  addressOf: (row, column) => ({ row, column }),
  cell: (row, column) => valueCell(sheet, { row, column }, true),
});

export function expanded(sheet: Sheet): GridLayout {
  const { columns, rows } = sheet;
  const addressOf = (line: number): CellAddress => ({
    row: Math.floor(line / columns.length),
    column: line % columns.length,
  });
  return {
    lines: rows.length * columns.length,
    linesPerRow: columns.length,
    headings: [
      { content: 'column', width: Math.min(WIDEST, Math.max(6, ...columns.map(({ name }) => name.length + 4))) },
      { content: 'value', width: Math.max(5, ...columns.map((_, at) => widthOf(sheet, at))) },
    ],
    addressOf,
    cell: (line, place) =>
      place === 0
        ? { content: <Name column={columns[line % columns.length]} /> }
        : valueCell(sheet, addressOf(line), false),
  };
}
