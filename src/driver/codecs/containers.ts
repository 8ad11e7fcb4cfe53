/** Codecs for types that hold other types. Each call makes a new one. */
import { invalid } from '../../cql/errors';
import { wrongValue } from '../../cql/types/scalar-codecs';
import type { CqlType, UserType } from '../../cql/types/type';
import { freeze } from '../../worker-engine/schema/nested-types';
import { Codec, type ValueOf } from './codec';

export type Fields = Readonly<Record<string, Codec>>;
export type ValuesOf<Parts> = { -readonly [Key in keyof Parts]: ValueOf<Parts[Key]> | null };

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

const acceptsItem = (codec: Codec, item: unknown): boolean => item != null && codec.accepts(item);
const acceptsField = (codec: Codec, field: unknown): boolean => field == null || codec.accepts(field);

function itemToPlain(codec: Codec, item: unknown): unknown {
  if (item == null) throw invalid('A collection or vector cannot hold null.');
  return codec.toPlain(item);
}

function sequence<T>(type: CqlType, element: Codec<T>, length?: number): Codec<T[]> {
  return new Codec<T[]>(
    type,
    {
      name: `${element.name}[]`,
      accepts: (value) =>
        Array.isArray(value) &&
        value.length === (length ?? value.length) &&
        value.every((it) => acceptsItem(element, it)),
      encode(value) {
        if (typeof value !== 'object' || !(Symbol.iterator in value)) throw wrongValue(type, 'an array', value);
        return Array.from(value, (item) => itemToPlain(element, item));
      },
      decode: (plain) => (plain as unknown[]).map((item) => element.fromPlain(item) as T),
    },
    [element],
  );
}

export const list = <T>(element: Codec<T>): Codec<T[]> =>
  sequence({ kind: 'list', element: freeze(element.type), frozen: false }, element);

export const set = <T>(element: Codec<T>): Codec<T[]> =>
  sequence({ kind: 'set', element: freeze(element.type), frozen: false }, element);

export const vector = <T>(element: Codec<T>, dimension: number): Codec<T[]> =>
  sequence({ kind: 'vector', element: freeze(element.type), dimension }, element, dimension);

export function map<K, V>(key: Codec<K>, value: Codec<V>): Codec<Map<K, V>> {
  const type: CqlType = { kind: 'map', key: freeze(key.type), value: freeze(value.type), frozen: false };
  const each = <A, B>(from: unknown, change: (codec: Codec, item: unknown) => unknown): Map<A, B> => {
    if (!(from instanceof Map)) throw wrongValue(type, 'a Map', from);
    return new Map(Array.from(from, ([k, v]) => [change(key, k) as A, change(value, v) as B]));
  };
  return new Codec<Map<K, V>>(
    type,
    {
      name: `Map<${key.name}, ${value.name}>`,
      accepts: (it) => it instanceof Map && [...it].every(([k, v]) => acceptsItem(key, k) && acceptsItem(value, v)),
      encode: (it) => each(it, itemToPlain),
      decode: (plain) => each(plain, (codec, item) => codec.fromPlain(item)),
    },
    [key, value],
  );
}

export function tuple<const Parts extends readonly Codec[]>(...parts: Parts): Codec<ValuesOf<Parts>> {
  const type: CqlType = { kind: 'tuple', elements: parts.map((part) => freeze(part.type)) };
  const isShortEnough = (value: unknown): value is unknown[] => Array.isArray(value) && value.length <= parts.length;
  return new Codec<ValuesOf<Parts>>(
    type,
    {
      name: `[${parts.map((part) => part.name).join(', ')}]`,
      accepts: (value) => isShortEnough(value) && value.every((item, n) => acceptsField(parts[n], item)),
      encode(value: unknown) {
        if (!isShortEnough(value)) throw wrongValue(type, `an array of ${parts.length}`, value);
        return value.map((item, n) => parts[n].toPlain(item));
      },
      decode: (plain) => parts.map((part, n) => part.fromPlain((plain as unknown[])[n])) as ValuesOf<Parts>,
    },
    parts,
  );
}

export interface Member {
  readonly property: string;
  readonly field: string;
  readonly codec: Codec;
}

/** For objects whose properties need not be named as the fields are. */
export function objectCodec<T>(
  name: string,
  { keyspace, name: typeName }: Pick<UserType, 'keyspace' | 'name'>,
  members: readonly Member[],
): Codec<T> {
  const fields = members.map(({ field, codec }) => ({ name: field, type: freeze(codec.type) }));
  const type: UserType = { kind: 'udt', keyspace, name: typeName, fields, frozen: false };
  const byProperty = new Map(members.map((member) => [member.property, member]));
  const acceptsEntry = ([property, value]: [string, unknown]): boolean => {
    const member = byProperty.get(property);
    return member !== undefined && acceptsField(member.codec, value);
  };
  const encodeEntry = ([property, value]: [string, unknown]): [string, unknown] => {
    const member = byProperty.get(property);
    if (!member) throw invalid(`The type ${typeName} has no field for the property ${property}.`);
    return [member.field, member.codec.toPlain(value)];
  };
  return new Codec<T>(
    type,
    {
      name,
      accepts: (value) => isRecord(value) && Object.entries(value).every(acceptsEntry),
      encode(value) {
        if (!isRecord(value)) throw wrongValue(type, 'a plain object', value);
        return Object.fromEntries(Object.entries(value).map(encodeEntry));
      },
      decode: (plain) =>
        Object.fromEntries(
          members.map(({ property, field, codec }) => [
            property,
            codec.fromPlain((plain as Record<string, unknown>)[field]),
          ]),
        ) as T,
    },
    members.map((member) => member.codec),
  );
}

/** The type's name and its fields' names are exact, and the fields are in the type's order. */
export function udt<const Parts extends Fields>(name: string, fields: Parts, keyspace = ''): Codec<ValuesOf<Parts>> {
  const members = Object.entries(fields).map(([field, codec]) => ({ property: field, field, codec }));
  return objectCodec('object', { keyspace, name }, members);
}

/** The same codec, but its type is frozen where a builder declares a column with it. */
export function frozen<T>(codec: Codec<T>): Codec<T> {
  return new Codec<T>(
    freeze(codec.type),
    {
      name: codec.name,
      accepts: (value) => codec.accepts(value),
      encode: (value) => codec.toPlain(value),
      decode: (plain) => codec.fromPlain(plain) as T,
    },
    codec.parts,
  );
}
