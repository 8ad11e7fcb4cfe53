import { LocalDate } from '../../cql/types/date';
import { Decimal } from '../../cql/types/decimal';
import { Duration } from '../../cql/types/duration';
import { scalarEncoder } from '../../cql/types/scalar-codecs';
import { LocalTime } from '../../cql/types/time';
import { type CqlType, NATIVE, type NativeKind } from '../../cql/types/type';
import { Codec } from './codec';

interface Primitives {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
}

function holds(kind: NativeKind, value: unknown): boolean {
  try {
    scalarEncoder(kind)(value);
    return true;
  } catch {
    return false;
  }
}

function native<T>(kind: NativeKind, name: string, isOwn: (value: unknown) => boolean, type?: CqlType): Codec<T> {
  return new Codec<T>(type ?? NATIVE[kind], {
    name,
    accepts: (value) => isOwn(value) && holds(kind, value),
    encode: (value) => value,
    decode: (plain) => plain as T,
  });
}

const primitive = <Name extends keyof Primitives>(kind: NativeKind, name: Name): Codec<Primitives[Name]> =>
  native(kind, name, (value) => typeof value === name);

const isBytes = (value: unknown): boolean => value instanceof Uint8Array;

/** For a type that is known only by its Java class. It passes the bytes as they are. */
export const custom = (className: string): Codec<Uint8Array> =>
  native('blob', 'Uint8Array', isBytes, { kind: 'custom', className });

/** When only a value is known, its codec is the first of these that accepts it. */
export const NATIVE_CODECS = {
  text: primitive('text', 'string'),
  int: primitive('int', 'number'),
  double: primitive('double', 'number'),
  bigint: primitive('bigint', 'bigint'),
  varint: primitive('varint', 'bigint'),
  boolean: primitive('boolean', 'boolean'),
  blob: native<Uint8Array>('blob', 'Uint8Array', isBytes),
  timestamp: native<Date>('timestamp', 'Date', (value) => value instanceof Date),
  decimal: native<Decimal>('decimal', 'Decimal', (value) => value instanceof Decimal),
  date: native<LocalDate>('date', 'LocalDate', (value) => value instanceof LocalDate),
  time: native<LocalTime>('time', 'LocalTime', (value) => value instanceof LocalTime),
  duration: native<Duration>('duration', 'Duration', (value) => value instanceof Duration),
  ascii: primitive('ascii', 'string'),
  uuid: primitive('uuid', 'string'),
  timeuuid: primitive('timeuuid', 'string'),
  inet: primitive('inet', 'string'),
  tinyint: primitive('tinyint', 'number'),
  smallint: primitive('smallint', 'number'),
  float: primitive('float', 'number'),
  counter: primitive('counter', 'bigint'),
} satisfies Record<NativeKind, Codec>;
