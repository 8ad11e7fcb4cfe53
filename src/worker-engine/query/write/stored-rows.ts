/** The read that goes before a conditional write, or before a change to a list by index or by value. */
import type { PartitionKey } from '../../data/keys';
import { liveRow } from '../../data/live';
import { type Clustering, isRow, makeRow, type Row } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import { WHOLE_PARTITION } from '../../data/slices';
import { firstIndex } from '../../data/sorted';
import type { Task } from '../../host/task';
import type { ClusteringFilter, Fetch } from '../../read/query';
import type { Column, Table } from '../../schema/model';
import type { Work } from '../../storage/contracts';

/** Only what is live. */
export interface StoredRows {
  readonly staticRow: Row | null;
  readonly rows: readonly Row[];
}

export interface StoredRead {
  readonly table: Table;
  readonly key: PartitionKey;
  /** Sorted, with no repeats. */
  readonly rows: readonly Clustering[] | 'first';
  readonly columns: readonly Column[];
}

export function* readStored(
  { table, key, rows: wanted, columns }: StoredRead,
  fetch: Fetch,
  work: Work,
): Task<StoredRows> {
  const nowSeconds = work.moment.seconds;
  const filter: ClusteringFilter =
    wanted === 'first'
      ? { kind: 'slices', slices: WHOLE_PARTITION, reversed: false }
      : { kind: 'names', names: wanted, reversed: false };
  const partitions = yield* fetch({
    table,
    partitions: { kind: 'keys', keys: [key] },
    filter,
    columns,
    predicates: [],
    nowSeconds,
  });
  const partition = partitions.next();
  if (!partition) return { staticRow: null, rows: [] };

  const slots = new Set(columns.map(({ position }) => position));
  function visible(row: Row): Row | null {
    const cells = row.cells.map((data, slot) => (slots.has(slot) ? data : undefined));
    return liveRow(makeRow(row.clustering, row.liveness, row.deletion, cells), nowSeconds);
  }
  const rows: Row[] = [];
  for (let item = partition.rows.next(); item !== null; item = partition.rows.next()) {
    const row = isRow(item) ? visible(item) : null;
    if (row) rows.push(row);
    if (row && wanted === 'first') break;
    if (work.pacer.due()) yield;
  }
  return { staticRow: partition.staticRow && visible(partition.staticRow), rows };
}

export function storedRow(table: Table, { rows }: StoredRows, clustering: Clustering): Row | null {
  const { compareClusterings } = shapeOf(table);
  const row = rows[firstIndex(rows.length, (at) => compareClusterings(rows[at].clustering, clustering) >= 0)];
  return row && compareClusterings(row.clustering, clustering) === 0 ? row : null;
}
