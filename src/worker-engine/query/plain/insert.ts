/** `INSERT INTO t (k, c, v) VALUES (?, ?, ?)`, as a plain statement (see markers.ts). */
import type { BoundValue, RequestOptions, Result } from '../../../cql/requests';
import { isMultiCell } from '../../../cql/types/type';
import { shapeOf } from '../../data/shape';
import { hasNoReplicas } from '../../ring/consistency';
import { requireColumn, viewsOf } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import type { NodeStore } from '../../storage/contracts';
import { type PlainStatement, type PrepareContext, VOID } from '../statement';
import type { Write } from '../write/write';
import { RowMarkers } from './markers';

export class PlainInsert implements PlainStatement {
  private readonly tableId: string;
  private readonly markers: RowMarkers;

  constructor(table: Table, columns: readonly Column[]) {
    this.tableId = table.id;
    this.markers = new RowMarkers(table, columns, shapeOf(table).slots.length);
  }

  attempt(node: NodeStore, values: readonly BoundValue[], options: RequestOptions, micros: number): Result | undefined {
    const { timestamp = micros } = options;
    const row = this.markers.bind(values);
    if (!row || typeof timestamp !== 'number') return undefined;
    return node.table(this.tableId).insert(row.key, row.clustering, row.cells, timestamp) ? VOID : undefined;
  }
}

export function asPlainInsert(write: Write, { database }: PrepareContext): PlainInsert | undefined {
  const { statement, table, guard, timestamp, ttl } = write;
  if (statement.kind !== 'insert' || statement.row.kind !== 'values' || guard || timestamp || ttl) return undefined;
  const columns = statement.row.columns.map((name) => requireColumn(table, name));
  const isPlain =
    statement.row.values.every(({ kind }) => kind === 'marker') &&
    columns.every(({ kind, type }) => kind !== 'static' && !isMultiCell(type)) &&
    table.options.default_time_to_live === 0 &&
    table.indexes.length === 0 &&
    !hasNoReplicas(database.storage.schema, table) &&
    viewsOf(database.catalog.keyspace(table.keyspace)!, table).length === 0;
  return isPlain ? new PlainInsert(table, columns) : undefined;
}
