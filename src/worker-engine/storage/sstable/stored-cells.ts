/** Cells as tools show them: one at a time, each with its own type, and not put together into a column's value. */
import { type Bytes, toHex, toUint16 } from '../../../cql/bytes';
import { fieldTypes, unpackFields } from '../../../cql/types/composite';
import { formatText, isScalar, scalarKind } from '../../../cql/types/text';
import { cellPathType, type CqlType, NATIVE } from '../../../cql/types/type';

/** The type of one cell's value in a column of this type. */
export function cellType(type: CqlType, path: Bytes | null): CqlType {
  if (path === null) return type;
  if (type.kind === 'list') return type.element;
  if (type.kind === 'map') return type.value;
  return type.kind === 'udt' ? (type.fields[toUint16(path)]?.type ?? NATIVE.blob) : NATIVE.text;
}

/** A key or a path as Cassandra's tools print it: unquoted, with `:` between fields and collections in hexadecimal. */
export function toolText(type: CqlType, bytes: Bytes): string {
  if (isScalar(type)) return scalarKind(type) === 'blob' ? toHex(bytes) : formatText(type, bytes);
  if (type.kind !== 'tuple' && type.kind !== 'udt') return toHex(bytes);
  const types = fieldTypes(type);
  const escaped = (field: Bytes, at: number): string => toolText(types[at], field).replace(/[:@]/g, '\\$&');
  return unpackFields(bytes)
    .map((field, at) => (field === null ? '@' : escaped(field, at)))
    .join(':');
}

export function pathText(type: CqlType, path: Bytes): string {
  return (type.kind === 'udt' ? type.fields[toUint16(path)]?.name : undefined) ?? toolText(cellPathType(type), path);
}
