import { type Bytes, toInt64 } from '../../../cql/bytes';
import type { Consistency } from '../../../cql/requests';
import { makeKey } from '../../data/keys';
import type { Task } from '../../host/task';
import { fetchFor } from '../../query/fetch';
import type { ExecutionContext } from '../../query/statement';
import { readPage } from '../../read/pager';
import { NO_LIMIT, type ReadQuery, type RowSink } from '../../read/query';
import { findColumn } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import { isOn, type MappedIndex } from '../indices/state';
import { VERSION_COLUMN } from '../mapping/tables';
import { bytesOf, type StoredRow } from './stored';

/** An ordinary read by primary key. It does not use the index, so it needs no refresh. */
export function* readRow(
  context: ExecutionContext,
  table: Table,
  key: readonly Bytes[],
  consistency: Consistency = 'LOCAL_ONE',
): Task<StoredRow | undefined> {
  const width = table.partitionKey.length;
  const query: ReadQuery = {
    table,
    partitions: { kind: 'keys', keys: [makeKey(table, key.slice(0, width))] },
    filter: { kind: 'names', names: [key.slice(width)], reversed: false },
    columns: [...table.statics, ...table.regulars],
    predicates: [],
    nowSeconds: context.moment.seconds,
    limit: NO_LIMIT,
    perPartitionLimit: NO_LIMIT,
    distinct: false,
    returnsStaticOnly: false,
  };
  let found: StoredRow | undefined;
  const sink: RowSink = {
    startGroup() {},
    add(partition, staticRow, row) {
      if (row) found = { table, key: partition, staticRow, row };
    },
  };
  const reading = { ...context, consistency };
  yield* readPage(query, fetchFor(reading), { pageSize: 0, pagingState: undefined }, sink, reading);
  return found;
}

export const keepsVersions = (index: MappedIndex): boolean => !isOn(index, 'version_less_engine');

/** Always 1, unless the index counts versions in a column. */
export function versionOf(index: MappedIndex, stored: StoredRow): bigint {
  const column = keepsVersions(index) ? findColumn(index.table, VERSION_COLUMN) : undefined;
  const bytes = column && bytesOf(stored, column);
  return bytes ? toInt64(bytes) : 1n;
}
