/** Answers a ReadCommand from a virtual table, as partitions and rows of the same shape as stored ones. */
import { invalid } from '../../cql/errors';
import { type PartitionKey, inRange, makeKey, splitKey } from '../data/keys';
import { PartitionBuffer } from '../data/partition-buffer';
import {
  AFTER,
  BEFORE,
  type Cursor,
  type Partition,
  type Position,
  type Row,
  type Timestamp,
  cursorFrom,
  emptyPartition,
  emptyRow,
} from '../data/rows';
import { type TableShape, shapeOf } from '../data/shape';
import { type Slice, sliceContains } from '../data/slices';
import type { ReadCommand } from '../read/query';
import { selectionOf } from '../read/selection';
import { fullName, namesOf } from '../schema/lookup';
import type { KeyStretch, ListedTable, SeekableTable, VirtualTable } from './contract';
import { keyAxis, wantedKeys } from './key-order';
import { type RowCodec, decodePrefix, rowCodec } from './row-codec';

interface Reading {
  readonly command: ReadCommand;
  readonly codec: RowCodec;
  readonly columns: ReadonlySet<string>;
  readonly node: number;
}

export function readGenerated(
  source: VirtualTable,
  command: ReadCommand,
  timestamp: Timestamp,
  node: number,
): Cursor<Partition> {
  const codec = rowCodec(command.table, command.columns, timestamp);
  const reading = { command, codec, node, columns: new Set(namesOf(command.columns)) };
  return cursorFrom('list' in source ? listedPartitions(source, reading) : soughtPartitions(source, reading));
}

function* listedPartitions(
  source: ListedTable,
  { command, codec, columns, node }: Reading,
): Generator<Partition, void> {
  const { table, partitions } = command;
  const shape = shapeOf(table);
  const named = partitions.kind === 'keys' ? partitions.keys : [];
  const onlyKey = named.length === 1 ? decodePrefix(table.partitionKey, splitKey(table, named[0])) : undefined;

  const buffers = new Map<PartitionKey, PartitionBuffer>();
  for (const values of source.list({ key: onlyKey, columns, node })) {
    const key = makeKey(table, codec.keyParts(values));
    const buffer = buffers.get(key) ?? new PartitionBuffer(key);
    buffer.apply(shape, { deletion: null, staticRow: null, rows: [codec.row(values)], ranges: [] });
    buffers.set(key, buffer);
  }
  for (const key of keysInOrder([...buffers.keys()], command)) {
    const buffer = buffers.get(key);
    if (buffer) yield buffer.read(shape, selectionOf(command, key));
  }
}

function keysInOrder(keys: PartitionKey[], command: ReadCommand): readonly PartitionKey[] {
  const { table, partitions } = command;
  if (partitions.kind === 'keys') return partitions.keys;
  if (!table.orderedByKey) return keys.filter((key) => inRange(partitions.range, key)).sort();
  const axis = keyAxis(table);
  const slice = wantedKeys(command, partitions.range);
  return keys
    .map((key) => emptyRow(splitKey(table, key)))
    .filter((position) => slice && sliceContains(axis, slice, position))
    .sort(axis.compare)
    .map(({ clustering }) => makeKey(table, clustering));
}

function stretchOf({ table }: TableShape, { start, end }: Slice, reversed: boolean, node: number): KeyStretch {
  const [from, to] = reversed ? [end, start] : [start, end];
  return {
    from: decodePrefix(table.clustering, from.clustering),
    includesFrom: (from.side === BEFORE) !== reversed,
    to: decodePrefix(table.clustering, to.clustering),
    includesTo: (to.side === AFTER) !== reversed,
    node,
  };
}

/**
 * Follows what a table gives, and says where each item lies. Paging resumes by key, so items out of order would be
 * silently lost between pages; they are refused instead.
 */
function tracker(shape: TableShape, slice: Slice, reversed: boolean): (item: Position) => 'early' | 'within' | 'past' {
  const direction = reversed ? -1 : 1;
  const [from, to] = reversed ? [slice.end, slice.start] : [slice.start, slice.end];
  let last: Position | undefined;
  return (item) => {
    if (last && direction * shape.compare(last, item) >= 0) {
      throw invalid(`Virtual table ${fullName(shape.table)} gave its keys out of order, or one of them twice.`, {
        hint: 'partitions() must ascend, and rows() must follow the clustering order, or go against it when `reversed`.',
      });
    }
    last = item;
    if (direction * shape.compare(item, from) < 0) return 'early';
    return direction * shape.compare(item, to) > 0 ? 'past' : 'within';
  };
}

function* soughtPartitions(source: SeekableTable, reading: Reading): Generator<Partition, void> {
  const { command, codec, node } = reading;
  const { table, partitions } = command;
  const open = (key: PartitionKey): Partition => ({
    key,
    deletion: null,
    staticRow: null,
    rows: cursorFrom(soughtRows(source, key, reading)),
  });
  if (partitions.kind === 'keys') {
    for (const key of partitions.keys) yield open(key);
    return;
  }
  const slice = wantedKeys(command, partitions.range);
  if (!slice) return;
  const axis = keyAxis(table);
  const locate = tracker(axis, slice, false);
  for (const values of source.partitions(stretchOf(axis, slice, false, node))) {
    const parts = codec.keyParts(values);
    const place = locate(emptyRow(parts));
    if (place === 'past') return;
    yield (place === 'within' ? open : emptyPartition)(makeKey(table, parts));
  }
}

function* soughtRows(source: SeekableTable, key: PartitionKey, reading: Reading): Generator<Row, void> {
  const { command, codec, columns, node } = reading;
  const { table } = command;
  const shape = shapeOf(table);
  const { slices, reversed } = selectionOf(command, key);
  const keyValues = decodePrefix(table.partitionKey, splitKey(table, key));
  for (const slice of reversed ? slices.toReversed() : slices) {
    const locate = tracker(shape, slice, reversed);
    const { from, includesFrom, to, includesTo } = stretchOf(shape, slice, reversed, node);
    for (const values of source.rows({ key: keyValues, from, includesFrom, to, includesTo, reversed, columns, node })) {
      const row = codec.row(values);
      const place = locate(row);
      if (place === 'past') break;
      yield place === 'within' ? row : emptyRow(row.clustering);
    }
  }
}
