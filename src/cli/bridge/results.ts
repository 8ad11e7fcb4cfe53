/** Reads the body of a RESULT message. Values stay the bytes that the server sent. */
import type { Bytes } from '../../cql/bytes';
import type { ColumnSpec, Prepared, Result, SchemaChange } from '../../cql/requests';
import { parseJavaType } from '../../cql/types/java-names';
import { type CqlType, NATIVE, type NativeKind } from '../../cql/types/type';
import { BodyReader } from '../protocol/body-reader';
import { protocolError } from '../protocol/frames';
import { CUSTOM_TYPE_ID, MetadataFlag, ResultKind, TYPE_IDS } from '../protocol/responses';

/** Of version 5, but ScyllaDB sends it in version 4 too. */
const DURATION_ID = 21;
const KINDS = new Map(Object.entries(TYPE_IDS).map(([kind, id]) => [id, kind]));

/** The protocol does not say what is frozen. It makes no difference to a value's bytes. */
function readType(reader: BodyReader, frozen = false): CqlType {
  const id = reader.short();
  const inner = (): CqlType => readType(reader, true);
  if (id === CUSTOM_TYPE_ID) return parseJavaType(reader.string()).type;
  if (id === DURATION_ID) return NATIVE.duration;
  const kind = KINDS.get(id);
  switch (kind) {
    case undefined:
      throw protocolError(`The server sent a column of the unknown type ${id}.`);
    case 'list':
    case 'set':
      return { kind, element: inner(), frozen };
    case 'map':
      return { kind, key: inner(), value: inner(), frozen };
    case 'tuple':
      return { kind, elements: reader.list(inner) };
    case 'udt': {
      const [keyspace, name] = [reader.string(), reader.string()];
      return { kind, keyspace, name, fields: reader.list(() => ({ name: reader.string(), type: inner() })), frozen };
    }
    default:
      return NATIVE[kind as NativeKind];
  }
}

/** `between` reads what stands between the count and the columns. */
function readMetadata<T>(reader: BodyReader, between: (flags: number) => T): [ColumnSpec[], T] {
  const [flags, length] = [reader.int(), reader.int()];
  const extra = between(flags);
  if (flags & MetadataFlag.none) return [[], extra];
  const readTable = (): Pick<ColumnSpec, 'keyspace' | 'table'> => ({
    keyspace: reader.string(),
    table: reader.string(),
  });
  const shared = flags & MetadataFlag.oneTable ? readTable() : undefined;
  const readColumn = (): ColumnSpec => ({ ...(shared ?? readTable()), name: reader.string(), type: readType(reader) });
  return [Array.from({ length }, readColumn), extra];
}

export function decodeResult(body: Bytes): Result {
  const reader = new BodyReader(body);
  const cell = (): Bytes | null => reader.value() ?? null;
  switch (reader.int()) {
    case ResultKind.rows: {
      const [columns, pagingState] = readMetadata(reader, (flags) => (flags & MetadataFlag.morePages ? cell() : null));
      return {
        kind: 'rows',
        columns,
        pagingState,
        rows: Array.from({ length: reader.int() }, () => columns.map(cell)),
      };
    }
    case ResultKind.keyspace:
      return { kind: 'keyspace', keyspace: reader.string() };
    case ResultKind.schema: {
      const [change, target, keyspace] = [reader.string(), reader.string(), reader.string()];
      const name = target === 'KEYSPACE' ? undefined : reader.string();
      return { kind: 'schema', change: { change, target, keyspace, name } as SchemaChange };
    }
    default:
      return { kind: 'void' };
  }
}

export function decodePrepared(body: Bytes): { id: Bytes; prepared: Prepared } {
  const reader = new BodyReader(body);
  if (reader.int() !== ResultKind.prepared) throw protocolError('The server did not answer PREPARE with an id.');
  const id = reader.take(reader.short());
  const readIndexes = (): number[] => Array.from({ length: reader.int() }, () => reader.short());
  const [variables, partitionKeyIndexes] = readMetadata(reader, readIndexes);
  const [columns] = readMetadata(reader, () => undefined);
  return { id, prepared: { variables, partitionKeyIndexes, columns } };
}
