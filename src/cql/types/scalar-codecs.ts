/** The native types in JavaScript. docs/library.md has the table. */
import {
  type Bytes,
  fromArray,
  fromDouble,
  fromFloat,
  fromInt8,
  fromInt16,
  fromInt32,
  fromInt64,
  fromText,
  toArray,
  toDouble,
  toFloat,
  toInt8,
  toInt16,
  toInt32,
  toInt64,
  toText,
} from '../bytes';
import { type CqlError, invalid } from '../errors';
import { longAt } from '../long';
import { fromDate, LocalDate, toDate } from './date';
import { Decimal, fromDecimal, toDecimal } from './decimal';
import { Duration, fromDuration, toDuration } from './duration';
import { formatInet } from './inet';
import { fromInteger, type IntegerKind } from './integers';
import { bareTypeName } from './names';
import { parseText } from './text';
import { fromTime, LocalTime, toTime } from './time';
import { type CqlType, NATIVE, type NativeKind } from './type';
import { formatUuid } from './uuid';
import { toVarint } from './varint';

const MAX_DATE_MILLIS = 8.64e15;

/** A timestamp beyond what a Date can hold stays a bigint of milliseconds. */
function toTimestamp(bytes: Bytes): Date | bigint {
  const millis = longAt(bytes);
  return typeof millis === 'number' && Math.abs(millis) <= MAX_DATE_MILLIS ? new Date(millis) : BigInt(millis);
}

// Each is a function of its own, not one wrapper shared by all, so that V8 inlines its call.
export const SCALAR_DECODERS: Record<NativeKind, (bytes: Bytes) => unknown> = {
  ascii: toText,
  text: toText,
  blob: toArray,
  boolean: (bytes) => (bytes === '' ? null : bytes !== '\0'),
  tinyint: (bytes) => (bytes === '' ? null : toInt8(bytes)),
  smallint: (bytes) => (bytes === '' ? null : toInt16(bytes)),
  int: (bytes) => (bytes === '' ? null : toInt32(bytes)),
  bigint: (bytes) => (bytes === '' ? null : toInt64(bytes)),
  counter: (bytes) => (bytes === '' ? null : toInt64(bytes)),
  varint: (bytes) => (bytes === '' ? null : toVarint(bytes)),
  float: (bytes) => (bytes === '' ? null : toFloat(bytes)),
  double: (bytes) => (bytes === '' ? null : toDouble(bytes)),
  decimal: (bytes) => (bytes === '' ? null : toDecimal(bytes)),
  date: (bytes) => (bytes === '' ? null : toDate(bytes)),
  time: (bytes) => (bytes === '' ? null : toTime(bytes)),
  timestamp: (bytes) => (bytes === '' ? null : toTimestamp(bytes)),
  duration: (bytes) => (bytes === '' ? null : toDuration(bytes)),
  inet: (bytes) => (bytes === '' ? null : formatInet(bytes)),
  uuid: (bytes) => (bytes === '' ? null : formatUuid(bytes)),
  timeuuid: (bytes) => (bytes === '' ? null : formatUuid(bytes)),
};

function describe(value: unknown): string {
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value instanceof Date && Number.isNaN(value.getTime())) return 'an invalid Date';
  if (typeof value === 'string') return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'object' && value !== null) return `an instance of ${value.constructor?.name ?? 'Object'}`;
  return typeof value === 'function' ? 'a function' : String(value);
}

export const wrongValue = (type: CqlType, wanted: string, value: unknown): CqlError =>
  invalid(`The type ${bareTypeName(type)} takes ${wanted}, not ${describe(value)}.`);

/** What a type takes, in words, and its bytes; undefined for any other value. */
type Accepting = readonly [wanted: string, encode: (value: unknown) => Bytes | undefined];

function integer(kind: IntegerKind, fast?: (value: number) => Bytes, limit = 0): Accepting {
  return [
    'a bigint, or a whole number below 2^53',
    (value) => {
      if (typeof value === 'bigint') return fromInteger(kind, value);
      if (typeof value !== 'number' || !Number.isSafeInteger(value)) return undefined;
      return fast && value >= -limit && value < limit ? fast(value) : fromInteger(kind, BigInt(value));
    },
  ];
}

const spelt = (kind: NativeKind, value: unknown): Bytes | undefined =>
  typeof value === 'string' && (value !== '' || kind === 'ascii') ? parseText(NATIVE[kind], value) : undefined;

function encodeTimestamp(value: unknown): Bytes | undefined {
  const millis = value instanceof Date ? value.getTime() : value;
  if (typeof millis === 'number') return Number.isSafeInteger(millis) ? fromInt64(millis) : undefined;
  return typeof millis === 'bigint' ? fromInteger('bigint', millis) : spelt('timestamp', value);
}

function encodeDecimal(value: unknown): Bytes | undefined {
  if (value instanceof Decimal) return fromDecimal(value);
  return spelt('decimal', typeof value === 'bigint' || Number.isFinite(value) ? String(value) : value);
}

const ACCEPTING: Record<NativeKind, Accepting> = {
  ascii: ['a string', (value) => spelt('ascii', value)],
  text: ['a string', (value) => (typeof value === 'string' ? fromText(value) : undefined)],
  blob: ['a Uint8Array', (value) => (value instanceof Uint8Array ? fromArray(value) : undefined)],
  boolean: ['true or false', (value) => (typeof value === 'boolean' ? fromInt8(Number(value)) : undefined)],
  tinyint: integer('tinyint', fromInt8, 2 ** 7),
  smallint: integer('smallint', fromInt16, 2 ** 15),
  int: integer('int', fromInt32, 2 ** 31),
  bigint: integer('bigint', fromInt64, Infinity),
  counter: integer('counter', fromInt64, Infinity),
  varint: integer('varint'),
  float: ['a number', (value) => (typeof value === 'number' ? fromFloat(value) : undefined)],
  double: ['a number', (value) => (typeof value === 'number' ? fromDouble(value) : undefined)],
  decimal: ['a Decimal, a finite number or a string', encodeDecimal],
  date: ['a LocalDate or a string', (value) => (value instanceof LocalDate ? fromDate(value) : spelt('date', value))],
  time: ['a LocalTime or a string', (value) => (value instanceof LocalTime ? fromTime(value) : spelt('time', value))],
  timestamp: ['a Date, milliseconds or a string', encodeTimestamp],
  duration: ['a Duration or a string', (it) => (it instanceof Duration ? fromDuration(it) : spelt('duration', it))],
  inet: ['an address as a string', (value) => spelt('inet', value)],
  uuid: ['a uuid as a string', (value) => spelt('uuid', value)],
  timeuuid: ['a uuid as a string', (value) => spelt('timeuuid', value)],
};

export function scalarEncoder(kind: NativeKind): (value: unknown) => Bytes {
  const [wanted, encode] = ACCEPTING[kind];
  return (value) => {
    const bytes = encode(value);
    if (bytes === undefined) throw wrongValue(NATIVE[kind], wanted, value);
    return bytes;
  };
}
