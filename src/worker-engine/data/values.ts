/** From a column's cells to the one value that a client sees. */
import { type Bytes, fromInt64, toUint16 } from '../../cql/bytes';
import { packCollection, packFields } from '../../cql/types/composite';
import { formatLiteral } from '../../cql/types/format';
import type { CqlType } from '../../cql/types/type';
import type { Column } from '../schema/model';
import { counterTotal } from './counters';
import { type Cell, type ColumnData, isMultiCellData } from './rows';

function packCells(type: CqlType, cells: readonly Cell[]): Bytes | null {
  switch (type.kind) {
    case 'list':
      return packCollection(
        type,
        cells.map((cell) => cell.value ?? ''),
      );
    case 'set':
      return packCollection(
        type,
        cells.map((cell) => cell.path ?? ''),
      );
    case 'map':
      return packCollection(
        type,
        cells.flatMap((cell) => [cell.path ?? '', cell.value ?? '']),
      );
    case 'udt': {
      const fields: (Bytes | null)[] = type.fields.map(() => null);
      for (const cell of cells) fields[toUint16(cell.path ?? '')] = cell.value;
      return packFields(fields);
    }
    default:
      return null;
  }
}

/** `data` comes from a live row. A collection with no cells is null, as one that was never written is. */
export function columnValue(column: Column, data: ColumnData | undefined): Bytes | null {
  if (!data) return null;
  if (isMultiCellData(data)) return data.cells.length === 0 ? null : packCells(column.type, data.cells);
  return column.type.kind === 'counter' && data.value !== null ? fromInt64(counterTotal(data.value)) : data.value;
}

const DESCRIBED_LENGTH = 200;

/** One cell's value as a literal, cut short if it is long; null for a tombstone. */
export function describeCellValue({ type }: Column, { value, path }: Cell): string | null {
  if (value === null) return null;
  if (type.kind === 'counter') return String(counterTotal(value));
  let text: string;
  if (path === null) text = formatLiteral(type, value);
  else if (type.kind === 'set') text = formatLiteral(type.element, path);
  else if (type.kind === 'list') text = formatLiteral(type.element, value);
  else if (type.kind === 'map') text = formatLiteral(type.value, value);
  else text = formatLiteral(type.kind === 'udt' ? type.fields[toUint16(path)].type : type, value);
  return text.length > DESCRIBED_LENGTH ? `${text.slice(0, DESCRIBED_LENGTH)}…` : text;
}
