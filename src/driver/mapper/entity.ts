/** An entity is a description of a table, from which TypeScript infers the type of its rows. */
import { invalid } from '../../cql/errors';
import { Codec } from '../codecs/codec';
import { objectCodec, type ValuesOf } from '../codecs/containers';
import { type Naming, namerFor } from './naming';

/** Stands for the codec that the session's registry has for the column's type and this name. */
export interface Registered<T> {
  readonly registered: string;
  /** Never set: it only carries the type. */
  readonly value?: T;
}

export const registered = <T>(name: string): Registered<T> => ({ registered: name });

type Typed<T> = Codec<T> | Registered<T>;

export interface Renamed<Type> {
  readonly name: string;
  readonly type: Type;
}

/** A column or field with an exact name of its own, whatever the naming convention. */
export const named = <Type extends Typed<unknown>>(name: string, type: Type): Renamed<Type> => ({ name, type });

export interface Computed<T> {
  readonly selector: string;
  readonly type: Typed<T>;
}

/** It is selected, as with `computed('ttl(note)', codecs.int)`, and never written. */
export const computed = <T>(selector: string, type: Typed<T>): Computed<T> => ({ selector, type });

export type Field = Typed<unknown> | Renamed<Typed<unknown>> | Computed<unknown>;
export type Fields = Readonly<Record<string, Field>>;

type ValueOfTyped<F> = F extends Codec<infer T> ? T : F extends Registered<infer T> ? T : never;
type ValueOfField<F> = F extends Codec
  ? ValueOfTyped<F>
  : F extends { type: infer T }
    ? ValueOfTyped<T>
    : ValueOfTyped<F>;
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type Keys<F> = readonly (keyof F & string)[];

export interface EntityDefinition<F extends Fields, P extends Keys<F>, C extends Keys<F>> {
  readonly fields: F;
  readonly partitionKey: P;
  readonly clusteringKey?: C;
  /** For a DAO that gets none from its own options or from the mapper. */
  readonly keyspace?: string;
  /** The entity's name, converted, unless given. */
  readonly table?: string;
  readonly naming?: Naming;
}

export interface Property {
  readonly name: string;
  /** For a computed property, the alias under which it is selected. */
  readonly column: string;
  readonly selector: string | undefined;
  readonly type: Typed<unknown>;
}

/** The TypeScript types that go with an entity. */
export interface Shape {
  readonly row: object;
  readonly written: object;
  readonly key: object;
  readonly keyPrefix: object;
  readonly deltas: object;
}

export interface Entity<S extends Shape = Shape> {
  readonly name: string;
  readonly keyspace: string | undefined;
  readonly table: string;
  readonly properties: readonly Property[];
  readonly partitionKey: readonly string[];
  readonly clusteringKey: readonly string[];
  /** Never set: it only carries the types. */
  readonly shape?: S;
}

export type RowOf<E extends Entity> = NonNullable<E['shape']>['row'];

type ValuesAt<F, Names extends keyof F> = { -readonly [Name in Names]: ValueOfField<F[Name]> };
type Nullable<T> = { [Name in keyof T]: T[Name] | null };
type NamesWhere<F, Test> = { [Name in keyof F]: F[Name] extends Test ? Name : never }[keyof F];

/** None of the clustering columns, or the first and a prefix of the rest. */
type Prefixes<F, C extends readonly unknown[]> = C extends readonly [infer First extends keyof F, ...infer Rest]
  ? { [Name in C[number] & keyof F]?: never } | (ValuesAt<F, First> & Prefixes<F, Rest>)
  : unknown;

export interface ShapeOf<F, P extends Keys<F>, C extends Keys<F>, Key extends keyof F = P[number] | C[number]> {
  readonly row: Flat<ValuesAt<F, Key> & Nullable<ValuesAt<F, Exclude<keyof F, Key>>>>;
  readonly written: Flat<ValuesAt<F, Key> & Partial<Nullable<ValuesAt<F, Exclude<keyof F, Key>>>>>;
  readonly key: Flat<ValuesAt<F, Key>>;
  readonly keyPrefix: ValuesAt<F, P[number]> & Prefixes<F, C>;
  readonly deltas: {
    [Name in Exclude<NamesWhere<ValuesAt<F, keyof F>, bigint>, Key>]?: number | bigint | null;
  };
}

function propertyOf(name: string, field: Field, nameOf: (name: string) => string): Property {
  const usual = { name, column: nameOf(name), selector: undefined };
  if (field instanceof Codec || 'registered' in field) return { ...usual, type: field };
  return 'selector' in field ? { ...usual, ...field } : { ...usual, column: field.name, type: field.type };
}

export function entity<
  const F extends Fields,
  const P extends readonly [keyof F & string, ...Keys<F>],
  const C extends Keys<F> = [],
>(name: string, definition: EntityDefinition<F, P, C>): Entity<ShapeOf<F, P, C>> {
  const { fields, partitionKey, clusteringKey = [], keyspace, table, naming } = definition;
  const nameOf = namerFor(naming);
  const properties = Object.entries(fields).map(([property, field]) => propertyOf(property, field, nameOf));
  if (!partitionKey?.length) throw invalid(`The entity ${name} needs a partitionKey.`);
  for (const key of [...partitionKey, ...clusteringKey]) {
    if (!properties.some((it) => it.name === key && it.selector === undefined)) {
      throw invalid(`The key of ${name} has ${key}, which is not one of its columns.`);
    }
  }
  const twice = properties.find((it, n) => properties.findIndex(({ column }) => column === it.column) < n);
  if (twice) throw invalid(`Two properties of ${name} have the column ${twice.column}.`);
  return { name, keyspace, table: table ?? nameOf(name), properties, partitionKey, clusteringKey };
}

type UserTypeFields = Readonly<Record<string, Codec | Renamed<Codec>>>;
type CodecsOf<F> = {
  [Name in keyof F]: F[Name] extends Codec ? F[Name] : F[Name] extends Renamed<infer C> ? C : never;
};

/** A codec between a user type and objects, with names converted as an entity's are. */
export function userType<const F extends UserTypeFields>(
  name: string,
  fields: F,
  options: { readonly keyspace?: string; readonly type?: string; readonly naming?: Naming } = {},
): Codec<Flat<ValuesOf<CodecsOf<F>>>> {
  const nameOf = namerFor(options.naming);
  const members = Object.entries(fields).map(([property, field]) =>
    field instanceof Codec
      ? { property, field: nameOf(property), codec: field }
      : { property, field: field.name, codec: field.type },
  );
  return objectCodec(name, { keyspace: options.keyspace ?? '', name: options.type ?? nameOf(name) }, members);
}
