/**
 * A codec pairs a CQL type with a JavaScript type. The bytes of every CQL type are made in src/cql/types, from a
 * *plain* value: what a row holds when no codec is asked for. So a codec only converts to and from that plain value,
 * and one for a user type goes on working when the type gains a field.
 */
import { type Bytes, fromArray, toArray } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import { decoderFor, encoderFor } from '../../cql/types/codec';
import { formatLiteral } from '../../cql/types/format';
import { type CqlType, isCollection } from '../../cql/types/type';
import { validateValue } from '../../cql/types/validate';
import { fits } from './fits';
import { parseLiteral } from './literals';

export interface Conversion<From, To> {
  /** Of the JavaScript type. Types leave nothing at run time, so a registry is asked by this name. */
  readonly name: string;
  /** Whether a value is of the JavaScript type. */
  accepts(value: unknown): boolean;
  encode(value: To): From;
  decode(value: From): To;
}

export type ValueOf<C> = C extends Codec<infer T> ? T : never;

export class Codec<T = unknown> {
  readonly type: CqlType;
  readonly name: string;
  /** The codecs that it is made of. */
  readonly parts: readonly Codec[];
  readonly #conversion: Conversion<unknown, T>;

  constructor(type: CqlType, conversion: Conversion<unknown, T>, parts: readonly Codec[] = []) {
    this.type = type;
    this.name = conversion.name;
    this.parts = parts;
    this.#conversion = conversion;
  }

  serialize(value: T | null | undefined): Uint8Array | null {
    return value == null ? null : toArray(this.#bytesOf(value));
  }

  /** Null is an empty list, set or map, as it is to Cassandra. No bytes are null where the type has no empty value. */
  deserialize(bytes: Uint8Array | null): T | null {
    if (bytes === null && !isCollection(this.type)) return null;
    if (bytes?.length === 0 && this.type.kind === 'vector') return null;
    return this.fromPlain(decoderFor(this.type)(validated(this.type, bytes ? fromArray(bytes) : '')));
  }

  /** As a CQL literal. */
  format(value: T | null | undefined): string {
    return value == null ? 'NULL' : formatLiteral(this.type, this.#bytesOf(value));
  }

  parse(literal: string | null): T | null {
    return literal?.trim() ? this.fromPlain(parseLiteral(this.type, literal)) : null;
  }

  accepts(value: unknown): value is T {
    if (value == null) throw invalid('Null is of no type, so no codec can be asked about it.');
    return this.#conversion.accepts(value);
  }

  /** Whether it can read and write a column of this type. Being frozen makes no difference. */
  acceptsType(type: CqlType): boolean {
    return fits(this.type, type);
  }

  /** A codec for the same CQL type and a JavaScript type of your own. The conversion never sees null. */
  convert<To>(conversion: Conversion<T, To>): Codec<To> {
    const own = this.#conversion;
    return new Codec<To>(
      this.type,
      {
        name: conversion.name,
        accepts: (value) => conversion.accepts(value),
        encode: (value) => own.encode(conversion.encode(value)),
        decode: (plain) => conversion.decode(own.decode(plain)),
      },
      this.parts,
    );
  }

  /** Null and unset stay as they are. */
  toPlain(value: T | null | undefined): unknown {
    return value == null ? value : this.#conversion.encode(value);
  }

  fromPlain(plain: unknown): T | null {
    return plain == null ? null : this.#conversion.decode(plain);
  }

  #bytesOf(value: T): Bytes {
    return encoderFor(this.type)(this.toPlain(value));
  }
}

function validated(type: CqlType, bytes: Bytes): Bytes {
  if (bytes !== '') validateValue(type, bytes);
  return bytes;
}
