/** Values as text, two ways: exactly, as CQL literals, and as cqlsh shows them. */
import { type Bytes, toDouble, toFloat, toInt64 } from '../bytes';
import { quoteName, quoteString } from '../syntax/quoting';
import { fieldTypes, itemType, pairsOf, unpackFields, unpackWithNulls } from './composite';
import { formatRoundedFloat } from './floats';
import { formatInet } from './inet';
import { formatText, isScalar, scalarKind } from './text';
import { formatTimestamp } from './timestamp';
import { type CqlType, type CustomType, NATIVE, type NativeKind, type NativeType } from './type';
import { emptyIsNull } from './validate';

export interface Style {
  scalar(kind: NativeKind, bytes: Bytes): string;
  fieldName(name: string): string;
  /** In a tuple or a list. */
  readonly nullItem: string;
}

const formatItem = (type: CqlType, bytes: Bytes | null, style: Style): string =>
  bytes === null ? style.nullItem : formatWith(type, bytes, style);

export function formatWith(type: CqlType, bytes: Bytes | null, style: Style): string {
  if (bytes === null) return 'null';
  if (isScalar(type)) return style.scalar(scalarKind(type), bytes);
  if (type.kind === 'tuple' || type.kind === 'udt') {
    const values = unpackFields(bytes);
    const inner = type.kind === 'tuple' ? formatItem : formatWith;
    const fields = fieldTypes(type).map((field, index) => inner(field, values[index] ?? null, style));
    if (type.kind === 'tuple') return `(${fields.join(', ')})`;
    return `{${type.fields.map(({ name }, index) => `${style.fieldName(name)}: ${fields[index]}`).join(', ')}}`;
  }
  const items = unpackWithNulls(type, bytes).map((item, index) => formatItem(itemType(type, index), item, style));
  const inside = (type.kind === 'map' ? pairsOf(items).map((pair) => pair.join(': ')) : items).join(', ');
  return type.kind === 'set' || type.kind === 'map' ? `{${inside}}` : `[${inside}]`;
}

const QUOTED_IN_CQL: readonly NativeKind[] = ['ascii', 'text', 'inet', 'timestamp', 'date', 'time'];

const LITERAL: Style = {
  scalar(kind, bytes) {
    // The empty value of a number has no literal of its own.
    if (bytes === '' && emptyIsNull(NATIVE[kind])) return `blob_as_${kind}(0x)`;
    const text = kind === 'inet' ? formatInet(bytes) : formatText(NATIVE[kind], bytes);
    return QUOTED_IN_CQL.includes(kind) ? quoteString(text) : text;
  },
  fieldName: quoteName,
  nullItem: 'null',
};

/** Exact: a statement that holds it writes the same value. */
export const formatLiteral = (type: CqlType, bytes: Bytes | null): string => formatWith(type, bytes, LITERAL);

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export const escapeControls = (text: string): string =>
  text.replace(
    /[\\\x00-\x1f\x7f-\xa0]/g,
    (it) => ESCAPES[it] ?? `\\x${it.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );

function cqlshScalar(type: NativeType | CustomType, bytes: Bytes): string {
  if (bytes === '') return formatText(type, bytes);
  switch (scalarKind(type)) {
    case 'ascii':
    case 'text':
      return escapeControls(formatText(type, bytes));
    case 'boolean':
      return bytes === '\0' ? 'False' : 'True';
    case 'float':
      return formatRoundedFloat(toFloat(bytes));
    case 'double':
      return formatRoundedFloat(toDouble(bytes));
    case 'inet':
      return formatInet(bytes);
    case 'timestamp':
      return `${formatTimestamp(toInt64(bytes), ' ')}000+0000`;
    default:
      return formatText(type, bytes);
  }
}

const QUOTED_IN_CQLSH: readonly NativeKind[] = ['ascii', 'text', 'inet', 'timestamp'];

const NESTED_IN_CQLSH: Style = {
  scalar(kind, bytes) {
    const text = cqlshScalar(NATIVE[kind], bytes);
    return QUOTED_IN_CQLSH.includes(kind) ? quoteString(text) : text;
  },
  fieldName: escapeControls,
  nullItem: 'None',
};

/** As cqlsh prints a cell. It rounds floats, so use `formatLiteral` or `formatText` where values must stay exact. */
export function formatCell(type: CqlType, bytes: Bytes | null): string {
  return bytes !== null && isScalar(type) ? cqlshScalar(type, bytes) : formatWith(type, bytes, NESTED_IN_CQLSH);
}
