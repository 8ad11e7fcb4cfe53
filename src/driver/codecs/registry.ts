/** Finds codecs. Built-in ones come first, then those registered, in order, and last one made up for a nested type. */
import { type CqlError, invalid } from '../../cql/errors';
import { bareTypeName } from '../../cql/types/names';
import type { CqlType } from '../../cql/types/type';
import { named } from '../../worker-engine/schema/lookup';
import { innerTypes } from '../../worker-engine/schema/nested-types';
import type { Codec } from './codec';
import { isRecord, list, map, set, tuple, udt, vector } from './containers';
import { custom, NATIVE_CODECS } from './natives';

/** `inner` gives the codec for each type that this one holds. */
function assemble(type: CqlType, inner: (type: CqlType) => Codec): Codec {
  switch (type.kind) {
    case 'list':
      return list(inner(type.element));
    case 'set':
      return set(inner(type.element));
    case 'vector':
      return vector(inner(type.element), type.dimension);
    case 'map':
      return map(inner(type.key), inner(type.value));
    case 'tuple':
      return tuple(...type.elements.map(inner));
    case 'udt':
      return udt(type.name, Object.fromEntries(type.fields.map((it) => [it.name, inner(it.type)])), type.keyspace);
    case 'custom':
      return custom(type.className);
    default:
      return NATIVE_CODECS[type.kind];
  }
}

const builtIn = (type: CqlType): Codec => assemble(type, builtIn);

const notFound = (type: CqlType | undefined, what: string): CqlError =>
  invalid(`There is no codec between ${type ? `the type ${bareTypeName(type)}` : 'any CQL type'} and ${what}.`, {
    hint: 'Make one with convert, and add it with session.codecs.register.',
  });

const describe = (value: unknown): string => `this ${isRecord(value) ? 'object' : Object(value).constructor?.name}`;

export class CodecRegistry {
  readonly #registered: Codec[] = [];

  /** Returns false, and changes nothing, if there is a codec for this CQL type and this name already. */
  register(codec: Codec): boolean {
    if (this.#named(codec.type, codec.name)) return false;
    this.#registered.push(codec);
    return true;
  }

  /** With a name, the codec for that JavaScript type, or for a nested type that holds it. */
  forType<T = unknown>(type: CqlType, name?: string): Codec<T> {
    const codec = name === undefined ? builtIn(type) : this.#holding(type, name);
    if (!codec) throw notFound(type, `${name}`);
    return codec as Codec<T>;
  }

  /** Without a type, a collection is judged by its first element, and an empty one is taken to hold blobs. */
  forValue<T>(value: T, type?: CqlType): Codec<T> {
    if (value == null) throw invalid('Null is of no type, so it has no codec.');
    const codec = type ? this.#accepting(type, value) : this.#guess(value);
    if (!codec) throw notFound(type, describe(value));
    return codec as Codec<T>;
  }

  /** Converts whatever in a bound value only a registered codec accepts, at any depth. */
  toPlain(type: CqlType, value: unknown): unknown {
    if (this.#registered.length === 0 || value == null) return value;
    const codec = this.#registered.find((it) => it.acceptsType(type) && it.accepts(value));
    if (codec && !builtIn(type).accepts(value)) return codec.toPlain(value);
    if (type.kind === 'map' && (value instanceof Map || isRecord(value))) {
      const entries = value instanceof Map ? [...value] : Object.entries(value);
      return new Map(entries.map(([key, item]) => [this.toPlain(type.key, key), this.toPlain(type.value, item)]));
    }
    if (type.kind === 'udt' && isRecord(value)) {
      const convert = ([name, item]: [string, unknown]): [string, unknown] => {
        const field = named(type.fields, name);
        return [name, field ? this.toPlain(field.type, item) : item];
      };
      return Object.fromEntries(Object.entries(value).map(convert));
    }
    if (type.kind === 'tuple' && Array.isArray(value) && value.length <= type.elements.length) {
      return value.map((item, n) => this.toPlain(type.elements[n], item));
    }
    const isSequence = Array.isArray(value) || value instanceof Set;
    return isSequence && 'element' in type ? Array.from(value, (item) => this.toPlain(type.element, item)) : value;
  }

  #named(type: CqlType, name: string): Codec | undefined {
    return [builtIn(type), ...this.#registered].find((codec) => codec.name === name && codec.acceptsType(type));
  }

  #holding(type: CqlType, name: string): Codec | undefined {
    const whole = this.#named(type, name);
    if (whole) return whole;
    const found = new Map(innerTypes(type).map((inner) => [inner, this.#holding(inner, name)]));
    return [...found.values()].some(Boolean) ? assemble(type, (it) => found.get(it) ?? builtIn(it)) : undefined;
  }

  #accepting(type: CqlType, value: unknown): Codec | undefined {
    const candidates = [builtIn(type), ...this.#registered.map(({ name }) => this.#holding(type, name))];
    return candidates.find((codec) => codec?.accepts(value));
  }

  #guess(value: unknown): Codec | undefined {
    const whole = [...Object.values(NATIVE_CODECS), ...this.#registered].find((codec) => codec.accepts(value));
    if (whole) return whole;
    const ofFirst = ([first]: Iterable<unknown>): Codec =>
      first === undefined ? NATIVE_CODECS.blob : this.forValue(first);
    if (value instanceof Map) return map(ofFirst(value.keys()), ofFirst(value.values()));
    if (value instanceof Set) return set(ofFirst(value));
    return Array.isArray(value) ? list(ofFirst(value)) : undefined;
  }
}
