/** Values from JSON, as `INSERT JSON` and `from_json` take them. Every type may also be given as a string. */
import { type Bytes, fromDouble, fromFloat } from '../bytes';
import { type CqlError, invalid } from '../errors';
import { packSorted } from './compare';
import { packFields, packVector } from './composite';
import { formatJavaFloat } from './floats';
import { fitsInteger, isIntegerKind } from './integers';
import { type JsonValue, parseJson } from './json-parser';
import { bareTypeName } from './names';
import { isScalar, parseText, scalarKind } from './text';
import { type CqlType, NATIVE, type NativeKind, type UserType } from './type';

function describe(json: JsonValue): string {
  if (json instanceof Map) return 'an object';
  return Array.isArray(json) ? `an array of ${json.length}` : typeof json === 'string' ? 'a string' : String(json);
}

const mismatch = (type: CqlType, wanted: string, json: JsonValue): CqlError =>
  invalid(`In JSON, a value of type ${bareTypeName(type)} is ${wanted}, not ${describe(json)}.`);

function scalarFromJson(kind: NativeKind, json: JsonValue): Bytes {
  const type = NATIVE[kind];
  if (typeof json === 'string') {
    if (kind === 'blob' && !json.startsWith('0x')) throw invalid('In JSON, a blob is a string that starts with 0x.');
    if (kind === 'varint' && json === '') throw mismatch(type, 'a whole number', json);
    // Half a surrogate pair has no UTF-8, and Cassandra stores a question mark for it.
    return parseText(type, kind === 'text' ? json.replace(/\p{Surrogate}/gu, '?') : json);
  }
  if (typeof json === 'number' || typeof json === 'bigint') {
    if (kind === 'float') return fromFloat(Number(json));
    if (kind === 'double') return fromDouble(Number(json));
    // Cassandra reads a fraction as a double first, so only a string keeps all the digits of a decimal.
    if (kind === 'decimal')
      return parseText(type, typeof json === 'number' ? formatJavaFloat(json, 'double') : `${json}`);
  }
  if (typeof json === 'bigint' && kind === 'timestamp' && fitsInteger('int', json)) {
    throw invalid(`Cassandra takes so small a number for a timestamp only as a string: "${json}".`);
  }
  if (typeof json === 'bigint' && (isIntegerKind(kind) || kind === 'timestamp')) return parseText(type, `${json}`);
  if (typeof json === 'boolean' && kind === 'boolean') return parseText(type, `${json}`);
  if (kind === 'float' || kind === 'double' || kind === 'decimal') throw mismatch(type, 'a number', json);
  throw mismatch(
    type,
    isIntegerKind(kind) ? 'a whole number' : kind === 'boolean' ? 'true or false' : 'a string',
    json,
  );
}

/** Keys are names as in CQL: folded to lower case, unless they hold their own double quotes. */
export function membersByName(object: ReadonlyMap<string, JsonValue>): Map<string, JsonValue> {
  const nameOf = (key: string): string => (/^".*"$/s.test(key) ? key.slice(1, -1) : key.toLowerCase());
  // Where two keys come to one name, the one that had to be changed wins.
  const members = [...object].sort(([a], [b]) => Number(nameOf(a) !== a) - Number(nameOf(b) !== b));
  return new Map(members.map(([key, value]) => [nameOf(key), value]));
}

function userTypeFromJson(type: UserType, object: ReadonlyMap<string, JsonValue>): Bytes {
  const members = membersByName(object);
  const unknown = [...members.keys()].find((name) => !type.fields.some((field) => field.name === name));
  if (unknown !== undefined) throw invalid(`The type ${bareTypeName(type)} has no field ${unknown}.`);
  return packFields(type.fields.map((field) => fromJson(field.type, members.get(field.name) ?? null)));
}

export function fromJson(type: CqlType, value: JsonValue): Bytes | null {
  if (value === null) return null;
  if (isScalar(type)) return scalarFromJson(scalarKind(type), value);
  const json = typeof value === 'string' ? parseJson(value) : value;
  const element = (elementType: CqlType, item: JsonValue): Bytes => {
    const bytes = fromJson(elementType, item);
    if (bytes === null) throw invalid(`A ${type.kind} cannot hold null.`);
    return bytes;
  };
  if (type.kind === 'map' || type.kind === 'udt') {
    if (!(json instanceof Map)) throw mismatch(type, 'an object', json);
    if (type.kind === 'udt') return userTypeFromJson(type, json);
    const items = [...json].flatMap(([key, item]) => [element(type.key, key), element(type.value, item)]);
    return packSorted(type, items);
  }
  const length = type.kind === 'tuple' ? type.elements.length : type.kind === 'vector' ? type.dimension : undefined;
  if (!Array.isArray(json) || json.length !== (length ?? json.length)) {
    throw mismatch(type, length === undefined ? 'an array' : `an array of ${length}`, json);
  }
  if (type.kind === 'tuple') return packFields(json.map((item, index) => fromJson(type.elements[index], item)));
  const items = json.map((item) => element(type.element, item));
  return type.kind === 'vector' ? packVector(type, items) : packSorted(type, items);
}
