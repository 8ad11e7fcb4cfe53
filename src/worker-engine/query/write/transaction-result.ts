/** What a conditional write answers: `[applied]`, and if that is false, what it found. */
import type { Bytes } from '../../../cql/bytes';
import type { Result } from '../../../cql/requests';
import { NATIVE } from '../../../cql/types/type';
import { type PartitionKey, splitKey } from '../../data/keys';
import type { Row } from '../../data/rows';
import { columnValue } from '../../data/values';
import { allColumns, type Column, type Table } from '../../schema/model';
import { receiverIn } from '../restrictions/receivers';
import { specOf } from '../terms/term';
import { type BoundMember, conditionsOf } from './row-checks';
import type { StoredRows } from './stored-rows';
import { isStatic } from './write';

/** What was tested; a test of existence shows everything. A batch adds the key, since it may test several rows. */
export function shownColumns(table: Table, members: readonly BoundMember[], isBatch: boolean): Column[] {
  if (members.some(({ write: { guard } }) => guard && guard.kind !== 'columns')) return allColumns(table);
  const tested = members
    .map(conditionsOf)
    .flatMap((conditions) => [
      ...conditions.filter((condition) => !isStatic(condition)),
      ...conditions.filter(isStatic),
    ]);
  const key = isBatch ? [...table.partitionKey, ...table.clustering] : [];
  return [...key, ...new Set(tested.map(({ column }) => column))];
}

function resultOf(table: Table, applied: boolean, columns: readonly Column[], rows: (Bytes | null)[][]): Result {
  return {
    kind: 'rows',
    columns: [receiverIn(table, '[applied]', NATIVE.boolean), ...columns.map((column) => specOf(table, column))],
    rows: rows.map((row) => [applied ? '\x01' : '\0', ...row]),
    pagingState: null,
  };
}

export const success = (table: Table): Result => resultOf(table, true, [], [[]]);

export function failure(table: Table, key: PartitionKey, stored: StoredRows, columns: readonly Column[]): Result {
  const { staticRow, rows } = stored;
  if (!staticRow && rows.length === 0) return resultOf(table, false, [], [[]]);
  const keyParts = splitKey(table, key);
  function valueOf(column: Column, row: Row | null): Bytes | null {
    if (column.kind === 'partition') return keyParts[column.position];
    if (column.kind === 'clustering') return row?.clustering[column.position] ?? null;
    return columnValue(column, (column.kind === 'static' ? staticRow : row)?.cells[column.position]);
  }
  const shown = (rows.length > 0 ? rows : [null]).map((row) => columns.map((column) => valueOf(column, row)));
  return resultOf(table, false, columns, shown);
}
