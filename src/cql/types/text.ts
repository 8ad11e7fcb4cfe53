/** Scalars to and from their plain spelling, with no quotes: what stands inside a literal, a CSV field or a JSON string. */
import {
  type Bytes,
  fromDouble,
  fromFloat,
  fromHex,
  fromInt32,
  fromInt64,
  fromText,
  toDouble,
  toFloat,
  toHex,
  toInt64,
  toText,
} from '../bytes';
import { invalid } from '../errors';
import { standIn } from './custom';
import { fromDate, LocalDate, toDate } from './date';
import { Decimal, fromDecimal, MAX_DIGITS, toDecimal } from './decimal';
import { Duration, fromDuration, toDuration } from './duration';
import { formatJavaFloat, parseFloatingPoint } from './floats';
import { formatInetInFull, parseInet } from './inet';
import { fromInteger, type IntegerKind } from './integers';
import { bareTypeName } from './names';
import { fromTime, LocalTime, toTime } from './time';
import { formatTimestamp, parseTimestamp } from './timestamp';
import type { CqlType, CustomType, NativeKind, NativeType } from './type';
import { formatUuid, parseUuid } from './uuid';
import { validateValue } from './validate';
import { toVarint } from './varint';

interface Spelling {
  parse(text: string): Bytes;
  format(bytes: Bytes): string;
}

const integer = (kind: IntegerKind): Spelling => ({
  parse(text) {
    if (!/^[+-]?\d+$/.test(text)) throw invalid(`The type ${kind} holds whole numbers, such as 42 or -7.`);
    if (kind === 'int' && text.length < 10) return fromInt32(Number(text));
    if (text.length > MAX_DIGITS) throw invalid(`A number may have at most ${MAX_DIGITS} digits.`);
    return fromInteger(kind, BigInt(text));
  },
  format: (bytes) => toVarint(bytes).toString(),
});

function parseBlob(text: string): Bytes {
  const hex = text.replace(/^0x/i, '');
  if (hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex)) return fromHex(hex);
  throw invalid('A blob is written as 0x and two hexadecimal digits for each byte, such as 0x00ff.');
}

function parseBoolean(text: string): Bytes {
  if (!/^(true|false|)$/i.test(text)) throw invalid('A boolean is true or false.');
  return text.length === 'true'.length ? '\x01' : '\0';
}

const SPELLINGS: Record<NativeKind, Spelling> = {
  ascii: { parse: fromText, format: toText },
  text: { parse: fromText, format: toText },
  blob: { parse: parseBlob, format: (bytes) => `0x${toHex(bytes)}` },
  boolean: { parse: parseBoolean, format: (bytes) => String(bytes !== '\0') },
  tinyint: integer('tinyint'),
  smallint: integer('smallint'),
  int: integer('int'),
  bigint: integer('bigint'),
  counter: integer('counter'),
  varint: integer('varint'),
  float: {
    parse: (text) => fromFloat(parseFloatingPoint(text, 'float')),
    format: (bytes) => formatJavaFloat(toFloat(bytes), 'float'),
  },
  double: {
    parse: (text) => fromDouble(parseFloatingPoint(text, 'double')),
    format: (bytes) => formatJavaFloat(toDouble(bytes), 'double'),
  },
  decimal: { parse: (text) => fromDecimal(Decimal.parse(text)), format: (bytes) => toDecimal(bytes).toString() },
  date: { parse: (text) => fromDate(LocalDate.parse(text)), format: (bytes) => toDate(bytes).toString() },
  time: { parse: (text) => fromTime(LocalTime.parse(text)), format: (bytes) => toTime(bytes).toString() },
  timestamp: {
    parse: (text) => fromInt64(parseTimestamp(text)),
    format: (bytes) => `${formatTimestamp(toInt64(bytes), 'T')}Z`,
  },
  duration: { parse: (text) => fromDuration(Duration.parse(text)), format: (bytes) => toDuration(bytes).toString() },
  inet: { parse: parseInet, format: formatInetInFull },
  uuid: { parse: parseUuid, format: formatUuid },
  timeuuid: { parse: parseUuid, format: formatUuid },
};

/** For the other types, empty text stands for the empty value. */
const PARSES_EMPTY_TEXT: readonly NativeKind[] = ['boolean', 'date', 'time'];

export const isScalar = (type: CqlType): type is NativeType | CustomType =>
  type.kind === 'custom' || type.kind in SPELLINGS;

export const scalarKind = (type: NativeType | CustomType): NativeKind =>
  type.kind === 'custom' ? standIn(type).kind : type.kind;

/** The error says how a value of the type is written; the caller adds which value and where. */
export function parseText(type: CqlType, text: string): Bytes {
  if (!isScalar(type)) throw invalid(`A value of type ${bareTypeName(type)} cannot be written as plain text.`);
  const kind = scalarKind(type);
  if (text === '' && kind === 'duration') return fromDuration(new Duration(0, 0, 0n));
  if (text === '' && !PARSES_EMPTY_TEXT.includes(kind)) return '';
  const bytes = SPELLINGS[kind].parse(text);
  if (kind === 'ascii' || kind === 'timeuuid') validateValue(type, bytes);
  return bytes;
}

/** Exact: `parseText` reads it back. */
export function formatText(type: NativeType | CustomType, bytes: Bytes): string {
  const kind = scalarKind(type);
  return bytes === '' && kind !== 'blob' ? '' : SPELLINGS[kind].format(bytes);
}
