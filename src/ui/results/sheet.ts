import type { Bytes } from '../../cql/bytes';
import type { ColumnSpec } from '../../cql/requests';
import { formatLiteral } from '../../cql/types/format';
import { bareTypeName } from '../../cql/types/names';
import { formatText, isScalar } from '../../cql/types/text';
import type { CqlType } from '../../cql/types/type';
import type { Column, Table } from '../../worker-engine/schema/model';
import type { RowRef } from '../panels/kit/contract';
import { columnNamed } from '../schema/roles';
import type { ListedResult } from '../state/result-log';
import { aliasedColumns } from './aliases';

export type Row = readonly (Bytes | null)[];

export interface SheetColumn extends ColumnSpec {
  /** The table's own column, unless this is an expression. */
  readonly column: Column | undefined;
}

/** The rows of all the pages that have been fetched, as one list. */
export interface Sheet {
  readonly table: Table | undefined;
  readonly columns: readonly SheetColumn[];
  readonly rows: readonly Row[];
  /** The index of the first row of each page. */
  readonly pageStarts: readonly number[];
}

const LONGEST_PREVIEW = 300;
const NUMBERS = new Set(['tinyint', 'smallint', 'int', 'bigint', 'counter', 'varint', 'float', 'double', 'decimal']);

export const isNumeric = (type: CqlType): boolean => NUMBERS.has(type.kind);

export function sheetOf({ pages, table, text }: ListedResult): Sheet | undefined {
  const first = pages[0].result;
  if (first?.kind !== 'rows') return undefined;
  const pageStarts: number[] = [];
  let rows: readonly Row[] = [];
  for (const { result } of pages) {
    pageStarts.push(rows.length);
    if (result?.kind === 'rows') rows = rows.length === 0 ? result.rows : rows.concat(result.rows);
  }
  const aliased = aliasedColumns(text);
  const columns = first.columns.map((spec, at) => {
    const column = aliased[at] === null ? undefined : columnNamed(table, aliased[at] ?? spec.name);
    return { ...spec, column: column && bareTypeName(column.type) === bareTypeName(spec.type) ? column : undefined };
  });
  return { table, columns, rows, pageStarts };
}

/** Exact, where cqlsh would round a float. A scalar has no quotes. */
export const valueText = (type: CqlType, bytes: Bytes): string =>
  isScalar(type) ? formatText(type, bytes) : formatLiteral(type, bytes);

export interface Preview {
  readonly text: string;
  readonly kind: 'null' | 'empty' | 'value';
}

/** One line, of bounded length. */
export function preview(type: CqlType, bytes: Bytes | null): Preview {
  if (bytes === null) return { text: 'null', kind: 'null' };
  if (bytes === '') return { text: 'empty', kind: 'empty' };
  const mayBeCut = type.kind === 'text' || type.kind === 'ascii' || type.kind === 'blob';
  const text = valueText(type, mayBeCut ? bytes.slice(0, 4 * LONGEST_PREVIEW) : bytes).slice(0, LONGEST_PREVIEW);
  return { text: text.replace(/\r?\n/g, '↵').replace(/[\0-\x1f\x7f]/g, '·'), kind: 'value' };
}

/** The literals of these key columns in a row, up to the first that the row lacks. */
export function keyLiterals({ columns }: Sheet, row: Row, key: readonly Column[]): string[] {
  const literals: string[] = [];
  for (const column of key) {
    const value = row[columns.findIndex((it) => it.column === column)];
    if (value == null) break;
    literals.push(formatLiteral(column.type, value));
  }
  return literals;
}

/** Null when the partition key was not selected. */
export function rowRefOf(sheet: Sheet, row: Row): RowRef | null {
  if (!sheet.table) return null;
  const key = keyLiterals(sheet, row, sheet.table.partitionKey);
  if (key.length < sheet.table.partitionKey.length) return null;
  return {
    key: key.length === 1 ? key[0] : `(${key.join(', ')})`,
    clustering: keyLiterals(sheet, row, sheet.table.clustering),
  };
}
