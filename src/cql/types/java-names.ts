/** Types under the names of Cassandra's Java classes, which is how an SSTable's header records them. */
import { fromHex, fromText, toHex, toText } from '../bytes';
import { type CqlError, invalid } from '../errors';
import { type CqlType, NATIVE, NATIVE_KINDS, type NativeKind } from './type';

const PACKAGE = 'org.apache.cassandra.db.marshal.';
const MAX_DEPTH = 200;

// prettier-ignore
const CLASSES: Record<NativeKind, string> = {
  ascii: 'AsciiType', bigint: 'LongType', blob: 'BytesType', boolean: 'BooleanType', counter: 'CounterColumnType',
  date: 'SimpleDateType', decimal: 'DecimalType', double: 'DoubleType', duration: 'DurationType', float: 'FloatType',
  inet: 'InetAddressType', int: 'Int32Type', smallint: 'ShortType', text: 'UTF8Type', time: 'TimeType',
  timestamp: 'TimestampType', timeuuid: 'TimeUUIDType', tinyint: 'ByteType', uuid: 'UUIDType', varint: 'IntegerType',
};

const applied = (name: string, args: readonly string[]): string => `${PACKAGE}${name}(${args.join(',')})`;
const hexName = (name: string): string => toHex(fromText(name));

/** Inside a frozen type all is frozen, and nothing says so. */
function spell(type: CqlType, insideFrozen: boolean): string {
  if (!insideFrozen && 'frozen' in type && type.frozen) return applied('FrozenType', [spell(type, true)]);
  const inner = (nested: CqlType): string => spell(nested, insideFrozen || type.kind === 'tuple');
  switch (type.kind) {
    case 'list':
      return applied('ListType', [inner(type.element)]);
    case 'set':
      return applied('SetType', [inner(type.element)]);
    case 'map':
      return applied('MapType', [inner(type.key), inner(type.value)]);
    case 'tuple':
      return applied('TupleType', type.elements.map(inner));
    case 'vector':
      return applied('VectorType', [`${inner(type.element)} , ${type.dimension}`]);
    case 'udt': {
      const fields = type.fields.map((field) => `${hexName(field.name)}:${inner(field.type)}`);
      return applied('UserType', [type.keyspace, hexName(type.name), ...fields]);
    }
    case 'custom':
      return type.className;
    default:
      return PACKAGE + CLASSES[type.kind];
  }
}

export function toJavaType(type: CqlType, descending = false): string {
  return descending ? applied('ReversedType', [spell(type, false)]) : spell(type, false);
}

export function toJavaKeyType(types: readonly CqlType[]): string {
  const names = types.map((type) => toJavaType(type));
  return names.length === 1 ? names[0] : applied('CompositeType', names);
}

const unreadable = (text: string): CqlError =>
  invalid(`Cannot read ${text.slice(0, 200)} as one of Cassandra's types.`);

/** `Name(a,b(c))` as its short name and its outermost arguments. */
function split(text: string): { name: string; args: string[] } {
  const [, name, inside] = /^([\w.$]+)\s*(?:\((.*)\))?$/s.exec(text.trim()) ?? [];
  if (!name) throw unreadable(text);
  const args = inside ? [''] : [];
  let depth = 0;
  for (const character of inside ?? '') {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (depth < 0 || depth > MAX_DEPTH) throw unreadable(text);
    if (character === ',' && depth === 0) args.push('');
    else args[args.length - 1] += character;
  }
  if (depth !== 0) throw unreadable(text);
  return { name: name.replace(PACKAGE, ''), args: args.map((arg) => arg.trim()) };
}

function nameFromHex(hex = ''): string {
  if (!/^(?:[0-9a-f]{2})+$/i.test(hex)) throw unreadable(hex);
  return toText(fromHex(hex));
}

function read(text: string, frozen: boolean): CqlType {
  const { name, args } = split(text);
  const argument = (index: number): CqlType => read(args[index] ?? '', true);
  switch (name) {
    case 'FrozenType':
      return argument(0);
    case 'ListType':
      return { kind: 'list', element: argument(0), frozen };
    case 'SetType':
      return { kind: 'set', element: argument(0), frozen };
    case 'MapType':
      return { kind: 'map', key: argument(0), value: argument(1), frozen };
    case 'TupleType':
      return { kind: 'tuple', elements: args.map((_, index) => argument(index)) };
    case 'VectorType':
      if (!/^[1-9]\d{0,8}$/.test(args[1] ?? '')) throw unreadable(text);
      return { kind: 'vector', element: argument(0), dimension: Number(args[1]) };
    case 'UserType': {
      const fields = args.slice(2).map((field) => {
        const colon = field.indexOf(':');
        return { name: nameFromHex(field.slice(0, colon)), type: read(field.slice(colon + 1), true) };
      });
      return { kind: 'udt', keyspace: args[0], name: nameFromHex(args[1]), fields, frozen };
    }
    default: {
      const kind = NATIVE_KINDS.find((native) => CLASSES[native] === name);
      if (kind) return NATIVE[kind];
      return { kind: 'custom', className: /^[\w$]+\./.test(text.trim()) ? text.trim() : PACKAGE + text.trim() };
    }
  }
}

/** A class that CQL has no name for becomes a custom type. */
export function parseJavaType(text: string): { type: CqlType; descending: boolean } {
  const { name, args } = split(text);
  const descending = name === 'ReversedType';
  return { type: read(descending ? (args[0] ?? '') : text, false), descending };
}

export function parseJavaKeyType(text: string): CqlType[] {
  const { name, args } = split(text);
  return (name === 'CompositeType' ? args : [text]).map((part) => read(part, true));
}
