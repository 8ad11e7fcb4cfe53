/** Values to and from JavaScript. A codec is made once for a type, so that each cell costs one call. */
import type { Bytes } from '../bytes';
import { invalid } from '../errors';
import { packSorted } from './compare';
import { packFields, packVector, unpackFields, unpackWithNulls } from './composite';
import { bareTypeName } from './names';
import { SCALAR_DECODERS, scalarEncoder, wrongValue } from './scalar-codecs';
import { isScalar, scalarKind } from './text';
import type { CqlType, ListType, MapType, SetType, TupleType, UserType, VectorType } from './type';

export type Encoder = (value: unknown) => Bytes;
export type Decoder = (bytes: Bytes) => unknown;

/** An instance of a user's class counts; an array, a Map or a Date does not. */
export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.prototype.toString.call(value) === '[object Object]';

/** Builds objects with these keys. Assignment is fastest, but would take `__proto__` for the prototype. */
export function objectDecoder(
  fields: readonly { readonly name: string; readonly type: CqlType }[],
): (values: readonly (Bytes | null)[]) => Record<string, unknown> {
  const names = fields.map((field) => field.name);
  const decoders = fields.map((field) => decoderFor(field.type));
  const template = Object.fromEntries(names.map((name) => [name, null]));
  return (values) => {
    // The copy has every key as its own already, so that no assignment reaches the prototype.
    const object: Record<string, unknown> = { ...template };
    for (let n = 0; n < names.length && n < values.length; n++) {
      const value = values[n];
      if (value !== null) object[names[n]] = decoders[n](value);
    }
    return object;
  };
}

function nullableDecoder(type: CqlType): (bytes: Bytes | null) => unknown {
  const decode = decoderFor(type);
  return (bytes) => (bytes === null ? null : decode(bytes));
}

/** The empty value, of zero bytes, is null in the types that have no JavaScript value for it. */
export function decoderFor(type: CqlType): Decoder {
  if (isScalar(type)) return SCALAR_DECODERS[scalarKind(type)];
  switch (type.kind) {
    case 'map': {
      const [key, value] = [type.key, type.value].map(nullableDecoder);
      return (bytes) => {
        const items = unpackWithNulls(type, bytes);
        const map = new Map<unknown, unknown>();
        for (let n = 0; n < items.length; n += 2) map.set(key(items[n]), value(items[n + 1]));
        return map;
      };
    }
    case 'tuple': {
      const decoders = type.elements.map(nullableDecoder);
      return (bytes) => {
        const fields = unpackFields(bytes);
        return decoders.map((decode, n) => decode(fields[n] ?? null));
      };
    }
    case 'udt': {
      const decode = objectDecoder(type.fields);
      return (bytes) => decode(unpackFields(bytes));
    }
    default: {
      const decode = nullableDecoder(type.element);
      return (bytes) => unpackWithNulls(type, bytes).map(decode);
    }
  }
}

function sequenceEncoder(type: ListType | SetType | VectorType): Encoder {
  const encode = encoderFor(type.element);
  return (value) => {
    const isSequence = Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && 'length' in value);
    if (!isSequence) throw wrongValue(type, 'an array', value);
    const items = Array.from(value as Iterable<unknown>, (item) => encode(item));
    if (type.kind !== 'vector') return packSorted(type, items);
    if (items.length !== type.dimension) throw wrongValue(type, `an array of ${type.dimension}`, value);
    return packVector(type, items);
  };
}

function mapEncoder(type: MapType): Encoder {
  const [encodeKey, encodeValue] = [type.key, type.value].map(encoderFor);
  return (value) => {
    const entries = value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
    if (!entries) throw wrongValue(type, 'a Map', value);
    const items = entries.flatMap(([key, item]) => [encodeKey(key), encodeValue(item)]);
    return packSorted(type, items);
  };
}

function tupleEncoder(type: TupleType): Encoder {
  const encoders = type.elements.map(encoderFor);
  return (value) => {
    if (!Array.isArray(value) || value.length > encoders.length) {
      throw wrongValue(type, `an array of ${encoders.length}`, value);
    }
    return packFields(Array.from(value, (item, n) => (item == null ? null : encoders[n](item))));
  };
}

function userTypeEncoder(type: UserType): Encoder {
  const encoders = new Map(type.fields.map((field) => [field.name, encoderFor(field.type)]));
  return (value) => {
    if (!isPlainObject(value)) throw wrongValue(type, 'an object', value);
    const unknown = Object.keys(value).find((name) => !encoders.has(name));
    if (unknown !== undefined) throw invalid(`The type ${bareTypeName(type)} has no field ${unknown}.`);
    return packFields(
      [...encoders].map(([name, encode]) =>
        Object.hasOwn(value, name) && value[name] != null ? encode(value[name]) : null,
      ),
    );
  };
}

/** Refuses what would not come back equal, null included: the caller sends that as no bytes at all. */
export function encoderFor(type: CqlType): Encoder {
  if (isScalar(type)) return scalarEncoder(scalarKind(type));
  if (type.kind === 'map') return mapEncoder(type);
  if (type.kind === 'tuple') return tupleEncoder(type);
  return type.kind === 'udt' ? userTypeEncoder(type) : sequenceEncoder(type);
}
