/** CQL's types, as plain data: they are stored in the schema and cross the worker boundary as they are. */

// prettier-ignore
export const NATIVE_KINDS = [
  'ascii', 'bigint', 'blob', 'boolean', 'counter', 'date', 'decimal', 'double', 'duration', 'float', 'inet',
  'int', 'smallint', 'text', 'time', 'timestamp', 'timeuuid', 'tinyint', 'uuid', 'varint',
] as const;
export type NativeKind = (typeof NATIVE_KINDS)[number];

export interface NativeType {
  readonly kind: NativeKind;
}

/** A frozen value is one cell; otherwise each element or field is a cell. All that is nested is frozen. */
interface Freezable {
  readonly frozen: boolean;
}

export interface ListType extends Freezable {
  readonly kind: 'list';
  readonly element: CqlType;
}

export interface SetType extends Freezable {
  readonly kind: 'set';
  readonly element: CqlType;
}

export interface MapType extends Freezable {
  readonly kind: 'map';
  readonly key: CqlType;
  readonly value: CqlType;
}

export interface UserType extends Freezable {
  readonly kind: 'udt';
  readonly keyspace: string;
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: CqlType }[];
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly elements: readonly CqlType[];
}

export interface VectorType {
  readonly kind: 'vector';
  readonly element: CqlType;
  readonly dimension: number;
}

/** One of Cassandra's Java types that has no CQL name. */
export interface CustomType {
  readonly kind: 'custom';
  readonly className: string;
}

export type CollectionType = ListType | SetType | MapType;
export type CqlType = NativeType | CollectionType | UserType | TupleType | VectorType | CustomType;

export const NATIVE = Object.fromEntries(NATIVE_KINDS.map((kind) => [kind, { kind }])) as Record<
  NativeKind,
  NativeType
>;

export const isCollection = (type: CqlType): type is CollectionType =>
  type.kind === 'list' || type.kind === 'set' || type.kind === 'map';

export const isMultiCell = (type: CqlType): boolean => 'frozen' in type && !type.frozen;

/** The type of the path that tells the cells of a multi-cell column apart, and orders them. */
export function cellPathType(type: CqlType): CqlType {
  if (type.kind === 'set') return type.element;
  if (type.kind === 'map') return type.key;
  return type.kind === 'list' ? NATIVE.timeuuid : NATIVE.smallint;
}
