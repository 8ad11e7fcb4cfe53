/** Keys and positions as text, for traces and inspectors. */
import type { Bytes } from '../../cql/bytes';
import { formatLiteral } from '../../cql/types/format';
import type { Column, Table } from '../schema/model';
import type { DeletionView } from '../trace/merge-events';
import type { KeyView, PositionView, SliceView } from '../trace/views';
import { type PartitionKey, splitKey, tokenToBigint } from './keys';
import type { Deletion, Position } from './rows';
import type { Slice } from './slices';

export const literalsOf = (columns: readonly Column[], values: readonly Bytes[]): string[] =>
  values.map((value, n) => formatLiteral(columns[n].type, value));

/** One item alone, several in parentheses. */
export const asTuple = (items: readonly string[]): string => (items.length === 1 ? items[0] : `(${items.join(', ')})`);

export const describeKey = (table: Table, key: PartitionKey): KeyView => ({
  text: asTuple(literalsOf(table.partitionKey, splitKey(table, key))),
  token: String(tokenToBigint(key)),
});

export const describePosition = (table: Table, { clustering, side }: Position): PositionView => ({
  values: literalsOf(table.clustering, clustering),
  side,
});

export const describeSlice = (table: Table, { start, end }: Slice): SliceView => ({
  start: describePosition(table, start),
  end: describePosition(table, end),
});

export const describeDeletion = (deletion: Deletion | null): DeletionView | null =>
  deletion && { timestamp: String(deletion.timestamp), localDeletionTime: deletion.localDeletionTime };
