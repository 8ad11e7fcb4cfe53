/** Writes the bodies of the messages that the server sends. */
import { type Bytes, fromInt8, fromInt16, fromInt32, fromText } from '../../cql/bytes';
import { ErrorCode, type ErrorData } from '../../cql/errors';
import { type ColumnSpec, CONSISTENCY_LEVELS, type Prepared, type Result, type SchemaChange } from '../../cql/requests';
import { toJavaType } from '../../cql/types/java-names';
import { type CqlType, NATIVE, type NativeKind } from '../../cql/types/type';

export const ResultKind = { void: 1, rows: 2, keyspace: 3, prepared: 4, schema: 5 } as const;
export const MetadataFlag = { oneTable: 1, morePages: 2, none: 4 } as const;
// prettier-ignore
export const TYPE_IDS: Record<Exclude<NativeKind, 'duration'> | 'list' | 'map' | 'set' | 'udt' | 'tuple', number> = {
  ascii: 1, bigint: 2, blob: 3, boolean: 4, counter: 5, decimal: 6, double: 7, float: 8, int: 9, timestamp: 11, uuid: 12,
  text: 13, varint: 14, timeuuid: 15, inet: 16, date: 17, time: 18, smallint: 19, tinyint: 20,
  list: 0x20, map: 0x21, set: 0x22, udt: 0x30, tuple: 0x31,
};
export const CUSTOM_TYPE_ID = 0;
const MAX_STRING_BYTES = 0xffff;
const OUTPUT_COLUMN: ColumnSpec = { keyspace: 'system', table: 'shell', name: 'output', type: NATIVE.text };

const shortBytes = (bytes: Bytes): Bytes => fromInt16(bytes.length) + bytes;
const value = (bytes: Bytes | null): Bytes => (bytes === null ? fromInt32(-1) : fromInt32(bytes.length) + bytes);
const list = <T>(items: readonly T[], item: (item: T) => Bytes): Bytes =>
  fromInt16(items.length) + items.map(item).join('');

function string(text: string): Bytes {
  const bytes = fromText(text);
  // What is too long is cut before its last character, which may not be whole.
  return shortBytes(
    bytes.length > MAX_STRING_BYTES ? bytes.slice(0, MAX_STRING_BYTES).replace(/[\xc0-\xff][\x80-\xbf]*$/, '') : bytes,
  );
}

export const encodeStrings = (texts: readonly string[]): Bytes => list(texts, string);

function typeOption(type: CqlType): Bytes {
  switch (type.kind) {
    // Version 4 has no id for these, and gives the name of their Java class.
    case 'duration':
    case 'vector':
    case 'custom':
      return fromInt16(CUSTOM_TYPE_ID) + string(toJavaType(type));
    case 'list':
    case 'set':
      return fromInt16(TYPE_IDS[type.kind]) + typeOption(type.element);
    case 'map':
      return fromInt16(TYPE_IDS.map) + typeOption(type.key) + typeOption(type.value);
    case 'tuple':
      return fromInt16(TYPE_IDS.tuple) + list(type.elements, typeOption);
    case 'udt':
      return fromInt16(TYPE_IDS.udt) + string(type.keyspace) + string(type.name) + list(type.fields, nameAndType);
    default:
      return fromInt16(TYPE_IDS[type.kind]);
  }
}

const nameAndType = ({ name, type }: { name: string; type: CqlType }): Bytes => string(name) + typeOption(type);
const tableOf = ({ keyspace, table }: ColumnSpec): Bytes => string(keyspace) + string(table);

/** `extra` stands between the count and the columns. */
function metadata(columns: readonly ColumnSpec[], flags: number, extra: Bytes): Bytes {
  const [first] = columns;
  const oneTable =
    first && columns.every(({ keyspace, table }) => keyspace === first.keyspace && table === first.table);
  const specs = oneTable
    ? tableOf(first) + columns.map(nameAndType).join('')
    : columns.map((column) => tableOf(column) + nameAndType(column)).join('');
  return fromInt32(flags | (oneTable ? MetadataFlag.oneTable : 0)) + fromInt32(columns.length) + extra + specs;
}

/** The columns are sent even when the client offers to do without: its copy may be from before an ALTER. */
function rows(columns: readonly ColumnSpec[], cells: readonly (Bytes | null)[][], pagingState: Bytes | null): Bytes {
  const head =
    pagingState === null ? metadata(columns, 0, '') : metadata(columns, MetadataFlag.morePages, value(pagingState));
  return (
    fromInt32(ResultKind.rows) + head + fromInt32(cells.length) + cells.map((row) => row.map(value).join('')).join('')
  );
}

function schemaChange({ change, target, keyspace, name }: SchemaChange): Bytes {
  return string(change) + string(target) + string(keyspace) + (target === 'KEYSPACE' ? '' : string(name ?? ''));
}

export const encodeSchemaEvent = (change: SchemaChange): Bytes => string('SCHEMA_CHANGE') + schemaChange(change);

export function encodeResult(result: Result): Bytes {
  switch (result.kind) {
    case 'void':
      return fromInt32(ResultKind.void);
    case 'rows':
      return rows(result.columns, result.rows, result.pagingState);
    case 'keyspace':
      return fromInt32(ResultKind.keyspace) + string(result.keyspace);
    case 'schema':
      return fromInt32(ResultKind.schema) + schemaChange(result.change);
    case 'text': {
      const lines = result.text.trimEnd().split('\n');
      return result.text === ''
        ? fromInt32(ResultKind.void)
        : rows(
            [OUTPUT_COLUMN],
            lines.map((line) => [fromText(line)]),
            null,
          );
    }
  }
}

export function encodePrepared(id: Bytes, { variables, partitionKeyIndexes, columns }: Prepared): Bytes {
  const keyIndexes = fromInt32(partitionKeyIndexes.length) + partitionKeyIndexes.map(fromInt16).join('');
  const results = metadata(columns, columns.length === 0 ? MetadataFlag.none : 0, '');
  return fromInt32(ResultKind.prepared) + shortBytes(id) + metadata(variables, 0, keyIndexes) + results;
}

export function encodeSupported(options: Readonly<Record<string, readonly string[]>>): Bytes {
  return list(Object.entries(options), ([name, values]) => string(name) + encodeStrings(values));
}

function errorFields({ code, details = {} }: ErrorData): Bytes {
  const { required = 0, alive = 0, received = 0, failures = 0, keyspace = '' } = details;
  const consistency = fromInt16(CONSISTENCY_LEVELS.findIndex((level) => level === (details.consistency ?? 'ONE')));
  const counts = consistency + fromInt32(received) + fromInt32(required);
  const writeType = string(details.writeType ?? 'SIMPLE');
  const dataPresent = fromInt8(details.dataPresent ? 1 : 0);
  switch (code) {
    case ErrorCode.unavailable:
      return consistency + fromInt32(required) + fromInt32(alive);
    case ErrorCode.writeTimeout:
      return counts + writeType;
    case ErrorCode.readTimeout:
      return counts + dataPresent;
    case ErrorCode.writeFailure:
      return counts + fromInt32(failures) + writeType;
    case ErrorCode.readFailure:
      return counts + fromInt32(failures) + dataPresent;
    case ErrorCode.functionFailure:
      return string(keyspace) + string(details.function ?? '') + encodeStrings(details.argumentTypes ?? []);
    case ErrorCode.alreadyExists:
      return string(keyspace) + string(details.table ?? '');
    default:
      return '';
  }
}

export function encodeError(error: ErrorData): Bytes {
  const message = error.hint ? `${error.message} ${error.hint}` : error.message;
  return fromInt32(error.code) + string(message) + errorFields(error);
}

/** On this, a driver prepares the statement again. */
export function encodeUnprepared(id: Bytes): Bytes {
  return fromInt32(ErrorCode.unprepared) + string('No statement has been prepared with this id.') + shortBytes(id);
}
