/** Values as JSON, spelt as `SELECT JSON` and `to_json` spell them. */
import { type Bytes, toInt64 } from '../bytes';
import { invalid } from '../errors';
import { fieldTypes, itemType, pairsOf, unpackFields, unpackWithNulls } from './composite';
import { isIntegerKind } from './integers';
import { formatText, isScalar, scalarKind } from './text';
import { formatTimestamp } from './timestamp';
import { type CqlType, NATIVE, type NativeKind } from './type';

const MAX_QUOTED_LENGTH = 32 * 2 ** 20;
const HEX_WITH_LETTER = /[\x0b\x0e\x0f\x1a-\x1f]/;

export function quoteJson(text: string): string {
  // JSON within JSON doubles its backslashes at each level, so a short statement could ask for terabytes.
  if (text.length > MAX_QUOTED_LENGTH) throw invalid('A string in JSON may be at most 32 MB long.');
  const json = JSON.stringify(text);
  if (!HEX_WITH_LETTER.test(text)) return json;
  // Cassandra writes the digits of a \u escape in capitals.
  return json.replace(/\\(?:u(00[01][a-f])|.)/g, (all, hex?: string) => (hex ? `\\u${hex.toUpperCase()}` : all));
}

/** A column or field name as a JSON key. One with capitals keeps its CQL quotes, inside the JSON ones. */
export const jsonKey = (name: string): string => quoteJson(name === name.toLowerCase() ? name : `"${name}"`);

function scalarJson(kind: NativeKind, bytes: Bytes): string {
  const text = formatText(NATIVE[kind], bytes);
  if (text === '' || (kind === 'duration' && text === '0s')) return '""';
  if (kind === 'timestamp') return `"${formatTimestamp(toInt64(bytes), ' ', true)}Z"`;
  if (kind === 'float' || kind === 'double') return /^-?\d/.test(text) ? text : 'null';
  return isIntegerKind(kind) || kind === 'decimal' || kind === 'boolean' ? text : quoteJson(text);
}

/** SELECT JSON loses NaN, infinities, a zero duration and the sign of a year. This keeps them, as strings. */
function exactScalarJson(kind: NativeKind, bytes: Bytes): string {
  const json = scalarJson(kind, bytes);
  return json === 'null' || kind === 'timestamp' || kind === 'duration'
    ? quoteJson(formatText(NATIVE[kind], bytes))
    : json;
}

export const toJson = (type: CqlType, bytes: Bytes | null): string => jsonOf(type, bytes, scalarJson);
export const toExactJson = (type: CqlType, bytes: Bytes | null): string => jsonOf(type, bytes, exactScalarJson);

function jsonOf(type: CqlType, bytes: Bytes | null, scalar: typeof scalarJson): string {
  if (bytes === null) return 'null';
  if (isScalar(type)) return scalar(scalarKind(type), bytes);
  if (type.kind === 'tuple' || type.kind === 'udt') {
    const values = unpackFields(bytes);
    const fields = fieldTypes(type).map((field, index) => jsonOf(field, values[index] ?? null, scalar));
    if (type.kind === 'tuple') return `[${fields.join(', ')}]`;
    return `{${type.fields.map(({ name }, index) => `${jsonKey(name)}: ${fields[index]}`).join(', ')}}`;
  }
  const items = unpackWithNulls(type, bytes).map((item, index) => jsonOf(itemType(type, index), item, scalar));
  if (type.kind !== 'map') return `[${items.join(', ')}]`;
  const members = pairsOf(items).map(([key, value]) => `${key.startsWith('"') ? key : quoteJson(key)}: ${value}`);
  return `{${members.join(', ')}}`;
}
