/** How errors spell columns, keys and tables. */
import { quoteName } from '../../../cql/syntax/quoting';
import { commaList } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';

export const nameOf = (named: Column | Table): string => quoteName(named.name);

/** `a`, `a and b`, `a, b and c`. */
export function inWords(columns: readonly Column[]): string {
  if (columns.length < 2) return commaList(columns);
  return `${commaList(columns.slice(0, -1))} and ${nameOf(columns[columns.length - 1])}`;
}

/** `a = ... AND b = ...` */
export const equalities = (columns: readonly Column[]): string =>
  columns.map((column) => `${nameOf(column)} = ...`).join(' AND ');
