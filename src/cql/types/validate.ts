import { type Bytes, isAscii } from '../bytes';
import { invalid } from '../errors';
import { packSorted } from './compare';
import { fieldTypes, itemType, unpackFields, unpackItems } from './composite';
import { standIn } from './custom';
import { toDuration } from './duration';
import { bareTypeName } from './names';
import { type CqlType, isCollection, type NativeKind } from './type';
import { uuidVersion } from './uuid';

/** The lengths that a value may have. The older types also allow the empty value, a legacy of Thrift. */
// prettier-ignore
const LENGTHS: Partial<Record<NativeKind, readonly number[]>> = {
  tinyint: [1], smallint: [2], date: [4], time: [8],
  boolean: [1, 0], int: [4, 0], float: [4, 0], bigint: [8, 0], counter: [8, 0], double: [8, 0], timestamp: [8, 0],
  uuid: [16, 0], timeuuid: [16, 0], inet: [4, 16, 0],
};

/** Cassandra's check is looser than the standard: it lets Java's two-byte NUL and lone surrogates through. */
const UTF8_SEQUENCE =
  /\xc0\x80|(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|(?:[\xe1-\xef]|\xf0[\x90-\xbf]|[\xf1-\xf7][\x80-\xbf])[\x80-\xbf])[\x80-\xbf]/g;

function validateNative(kind: NativeKind, bytes: Bytes): void {
  if (kind === 'text') {
    if (!isAscii(bytes) && !isAscii(bytes.replace(UTF8_SEQUENCE, ''))) throw invalid('These bytes are not UTF-8 text.');
    return;
  }
  const lengths = LENGTHS[kind];
  if (lengths && lengths[0] !== bytes.length && !lengths.includes(bytes.length)) {
    throw invalid(`A value of type ${kind} has ${lengths.filter(Boolean).join(' or ')} bytes, not ${bytes.length}.`);
  }
  if (kind === 'ascii' && !isAscii(bytes)) {
    throw invalid('The type ascii holds only US-ASCII characters; the type text holds any.');
  } else if (kind === 'decimal' && bytes.length > 0 && bytes.length < 4) {
    throw invalid(`A value of type decimal has at least 4 bytes, not ${bytes.length}.`);
  } else if (kind === 'timeuuid' && bytes !== '' && uuidVersion(bytes) !== 1) {
    throw invalid(`A timeuuid is a version 1 uuid, such as now() makes; this one is version ${uuidVersion(bytes)}.`);
  } else if (kind === 'duration') toDuration(bytes);
}

/** A length at which any bytes are a value of the type. */
export const uncheckedLength = ({ kind }: CqlType): number | undefined =>
  kind === 'timeuuid' ? undefined : LENGTHS[kind as NativeKind]?.[0];

/** Throws unless the bytes are a value of the type. */
export function validateValue(type: CqlType, bytes: Bytes): void {
  switch (type.kind) {
    case 'list':
    case 'set':
    case 'map':
    case 'vector':
      if (bytes === '') throw invalid(`Zero bytes are not a value of type ${bareTypeName(type)}.`);
      return unpackItems(type, bytes).forEach((item, index) => validateValue(itemType(type, index), item));
    case 'tuple':
    case 'udt': {
      const types = fieldTypes(type);
      const fields = unpackFields(bytes);
      if (fields.length > types.length) {
        throw invalid(`The type ${bareTypeName(type)} has ${types.length} fields, but the value has ${fields.length}.`);
      }
      return fields.forEach((field, index) => field !== null && validateValue(types[index], field));
    }
    case 'custom':
      return validateNative(standIn(type).kind, bytes);
    default:
      return validateNative(type.kind, bytes);
  }
}

/** Like Cassandra, it sorts through collections, and leaves what is inside a tuple or user type as it came. */
function sorted(type: CqlType, bytes: Bytes): Bytes {
  if (!isCollection(type)) return bytes;
  return packSorted(
    type,
    unpackItems(type, bytes).map((item, index) => sorted(itemType(type, index), item)),
  );
}

/** Validates bytes from a client, and puts their sets and maps in order. */
export function acceptValue(type: CqlType, bytes: Bytes): Bytes {
  validateValue(type, bytes);
  return sorted(type, bytes);
}

/** Whether zero bytes are no real value of this type, so that functions take them for null. */
export const emptyIsNull = (type: CqlType): boolean =>
  type.kind !== 'text' && type.kind !== 'ascii' && type.kind !== 'blob' && type.kind !== 'custom';
