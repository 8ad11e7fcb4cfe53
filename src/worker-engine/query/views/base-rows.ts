/** Reading a view's base table. A view has no ranges or partitions in common with it, so all is done row by row. */
import { laterDeletion } from '../../data/merge-rows';
import {
  type Clustering,
  type Cursor,
  type Deletion,
  type Marker,
  type Partition,
  type Row,
  emptyRow,
  isEmptyRow,
  isRow,
  itemsOf,
  makeRow,
} from '../../data/rows';
import type { TableShape } from '../../data/shape';
import type { Slice } from '../../data/slices';
import { firstIndex } from '../../data/sorted';
import type { Pacer, Task } from '../../host/task';
import type { Partitions } from '../../read/query';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';

export function readBase(
  table: Table,
  partitions: Partitions,
  slices: readonly Slice[],
  context: ExecutionContext,
): Task<Cursor<Partition>> {
  const filter = { kind: 'slices', slices, reversed: false } as const;
  const command = {
    table,
    partitions,
    filter,
    columns: table.regulars,
    predicates: [],
    nowSeconds: context.moment.seconds,
  };
  return context.database.cluster.gather(command, context);
}

export const withDeletion = (row: Row, deletion: Deletion | null): Row =>
  deletion ? makeRow(row.clustering, row.liveness, laterDeletion(row.deletion, deletion), row.cells) : row;

export interface RowSet {
  readonly rows: readonly Row[];
  /** The row at this place, empty if there is none, with whatever deletion covers it as its own. */
  at(clustering: Clustering): Row;
}

export function* collectRows(shape: TableShape, partition: Partition, pacer: Pacer): Task<RowSet> {
  const rows: Row[] = [];
  const markers: Marker[] = [];
  for (const item of itemsOf(partition.rows)) {
    if (pacer.due()) yield;
    if (!isRow(item)) markers.push(item);
    else if (!isEmptyRow(item)) rows.push(item);
  }
  function at(clustering: Clustering): Row {
    const place = emptyRow(clustering);
    const next = rows[firstIndex(rows.length, (n) => shape.compare(rows[n], place) >= 0)];
    const opened = markers[firstIndex(markers.length, (n) => shape.compare(markers[n], place) > 0) - 1];
    const row = next && shape.compare(next, place) === 0 ? next : place;
    return withDeletion(row, laterDeletion(partition.deletion, opened?.after ?? null));
  }
  return { rows, at };
}
