/** Between a virtual table's JavaScript values and the rows that the read path works on. */
import { type Bytes, fromInt64 } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import { quoteName } from '../../cql/syntax/quoting';
import { encoderFor, objectDecoder } from '../../cql/types/codec';
import { pairsOf, unpackCollection } from '../../cql/types/composite';
import { type CqlType, isCollection } from '../../cql/types/type';
import { type ColumnData, type Liveness, NEVER, type Row, type Timestamp, makeCell, makeRow } from '../data/rows';
import { fullName } from '../schema/lookup';
import type { Column, Table } from '../schema/model';
import type { Values } from './contract';

export interface RowCodec {
  keyParts(values: Values): Bytes[];
  row(values: Values): Row;
}

function valueEncoder(table: Table, column: Column, isRequired: boolean): (values: Values) => Bytes | null {
  const encode = encoderFor(column.type);
  const { name } = column;
  const fault = (problem: string): Error =>
    invalid(`Virtual table ${fullName(table)} gave a bad value for ${quoteName(name)}. ${problem}`);
  return (values) => {
    const value = Object.hasOwn(values, name) ? values[name] : null;
    if (value == null) {
      if (isRequired) throw fault('It is missing, and is part of the primary key.');
      return null;
    }
    try {
      return encode(value);
    } catch (error) {
      throw fault(error instanceof Error ? error.message : String(error));
    }
  };
}

function columnData(type: CqlType, value: Bytes, timestamp: Timestamp): ColumnData {
  if (!isCollection(type) || type.frozen) return makeCell(value, timestamp, 0, NEVER, null);
  const items = unpackCollection(type, value);
  const entries =
    type.kind === 'map'
      ? pairsOf(items)
      : items.map((item, at) => (type.kind === 'set' ? [item, ''] : [fromInt64(at).padStart(16, '\0'), item]));
  return { deletion: null, cells: entries.map(([path, item]) => makeCell(item, timestamp, 0, NEVER, path)) };
}

/** Only the `wanted` columns are encoded. */
export function rowCodec(table: Table, wanted: readonly Column[], timestamp: Timestamp): RowCodec {
  const keyEncoder = (columns: readonly Column[]): ((values: Values) => Bytes[]) => {
    const encoders = columns.map((column) => valueEncoder(table, column, true));
    return (values) => encoders.map((encode) => encode(values) ?? '');
  };
  const clustering = keyEncoder(table.clustering);
  const encoders = wanted.map((column) => valueEncoder(table, column, false));
  const liveness: Liveness = { timestamp, ttl: 0, localDeletionTime: NEVER };
  return {
    keyParts: keyEncoder(table.partitionKey),
    row(values): Row {
      const cells: ColumnData[] = [];
      for (let n = 0; n < wanted.length; n++) {
        const value = encoders[n](values);
        if (value !== null) cells[wanted[n].position] = columnData(wanted[n].type, value, timestamp);
      }
      return makeRow(clustering(values), liveness, null, cells);
    },
  };
}

type PrefixDecoder = (prefix: readonly Bytes[]) => Values;

const prefixDecoders = new WeakMap<readonly Column[], PrefixDecoder[]>();

/** The first few of a key's columns, by name. */
export function decodePrefix(columns: readonly Column[], prefix: readonly Bytes[]): Values {
  let byLength = prefixDecoders.get(columns);
  if (!byLength) prefixDecoders.set(columns, (byLength = []));
  return (byLength[prefix.length] ??= objectDecoder(columns.slice(0, prefix.length)))(prefix);
}
