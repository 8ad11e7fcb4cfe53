/** A mapping says what each field of a document is: how it is stored in a column, and how it is searched. */
import type { NativeKind } from '../../../cql/types/type';
import type { Analyzer } from '../../indexes/analyzer';
import type { DateFormat } from '../dates/formats';
import type { Json, JsonObject } from '../json';

/** For each type of field, the CQL types that it can index. A new column gets the first. */
export const COLUMN_KINDS = {
  keyword: ['text', 'uuid', 'timeuuid', 'decimal'],
  text: ['text'],
  date: ['timestamp', 'date', 'timeuuid'],
  byte: ['tinyint'],
  short: ['smallint'],
  integer: ['int'],
  long: ['bigint', 'time'],
  float: ['float'],
  double: ['double'],
  boolean: ['boolean'],
  binary: ['blob'],
  ip: ['inet'],
} as const satisfies Record<string, readonly NativeKind[]>;

export type ScalarType = keyof typeof COLUMN_KINDS;
export type Dynamic = 'true' | 'false' | 'strict';

/** A field's value as it is searched. Whole numbers are bigints; a date is a `number` of milliseconds. */
export type Value = string | number | bigint | boolean;

export interface Parent {
  /** Empty for the document itself. */
  readonly path: string;
  readonly dynamic: Dynamic;
  readonly properties: ReadonlyMap<string, Field>;
}

export interface Field extends Parent {
  readonly name: string;
  readonly type: ScalarType | 'object' | 'nested';
  readonly collection: 'list' | 'set' | 'singleton';
  readonly struct: 'udt' | 'map';
  readonly udtName: string | undefined;
  readonly cqlType: NativeKind | undefined;
  /** Its place in the whole primary key, or -1. */
  readonly keyOrder: number;
  readonly inPartitionKey: boolean;
  readonly descending: boolean;
  readonly isStatic: boolean;
  /** False for an object that is kept as JSON text, and not looked into. */
  readonly enabled: boolean;
  readonly indexed: boolean;
  readonly nullValue: Value | undefined;
  readonly ignoreAbove: number;
  readonly format: DateFormat;
  readonly analyzer: Analyzer;
  /** Other ways of indexing the same column, such as `msg.keyword`. */
  readonly variants: readonly Field[];
  /** As it was written, to tell when two mappings agree. */
  readonly definition: JsonObject;
}

/** A field that holds values and no other fields. */
export interface Leaf extends Field {
  readonly type: ScalarType;
  /** The names that lead from a row to its values: the column, then fields of user types. */
  readonly steps: readonly string[];
  /** The path of the innermost `nested` field around it, or ''. */
  readonly scope: string;
  /** It indexes the column of the field around it, whose type may be another. */
  readonly isVariant: boolean;
}

export interface DynamicTemplate {
  readonly conditions: ReadonlyMap<string, string>;
  readonly mapping: JsonObject;
}

export interface Mapping extends Parent {
  readonly definition: JsonObject;
  readonly meta: ReadonlyMap<string, Json>;
  readonly templates: readonly DynamicTemplate[];
  readonly detectsDates: boolean;
  /** Both by full path. `fields` has objects too. */
  readonly fields: ReadonlyMap<string, Field>;
  readonly leaves: ReadonlyMap<string, Leaf>;
}

export const isObjectField = ({ type }: Field): boolean => type === 'object' || type === 'nested';
export const pathOf = (parent: Pick<Parent, 'path'>, name: string): string =>
  parent.path === '' ? name : `${parent.path}.${name}`;

export const isWholeType = (type: Field['type']): boolean => ['byte', 'short', 'integer', 'long'].includes(type);
export const isTextType = (type: Field['type']): boolean => type === 'text' || type === 'keyword';
export const isNumericType = (type: Field['type']): boolean =>
  isWholeType(type) || ['float', 'double', 'date', 'boolean'].includes(type);
