/**
 * A load is one INSERT over and over: a marker for each column, and no clause after them. Such a write leaves nothing
 * to decide, so its values go straight to the memtable, with no mutation made of them on the way. Whatever is unusual
 * or wrong is declined, with nothing changed, and takes the road of every other write.
 */
import { type Bytes, isAscii } from '../../../cql/bytes';
import { CqlError } from '../../../cql/errors';
import type { BoundValue } from '../../../cql/requests';
import { type CqlType, isMultiCell } from '../../../cql/types/type';
import { acceptValue, uncheckedLength } from '../../../cql/types/validate';
import { joinKey, MAX_KEY_BYTES } from '../../data/keys';
import { shapeOf } from '../../data/shape';
import { requireColumn, viewsOf } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import type { NodeStore } from '../../storage/contracts';
import type { TermScope } from '../terms/term';
import type { Write } from './write';

interface Target {
  readonly column: Column;
  readonly isText: boolean;
  /** Any value of this length is valid; -1 if there is no such length. */
  readonly validLength: number;
}

function isAcceptedAsItIs(type: CqlType, value: Bytes): boolean {
  try {
    return acceptValue(type, value) === value;
  } catch (error) {
    if (error instanceof CqlError) return false;
    throw error;
  }
}

export class PlainInsert {
  private readonly table: Table;
  /** By marker. */
  private readonly targets: readonly Target[];
  private readonly slots: number;

  constructor(table: Table, columns: readonly Column[]) {
    this.table = table;
    this.slots = shapeOf(table).slots.length;
    this.targets = columns.map((column) => ({
      column,
      isText: column.type.kind === 'text',
      validLength: uncheckedLength(column.type) ?? -1,
    }));
  }

  /** False if it declines. */
  write(node: NodeStore, values: readonly BoundValue[], timestamp: number): boolean {
    const { table, targets } = this;
    if (values.length !== targets.length) return false;
    const parts = new Array<Bytes>(table.partitionKey.length);
    const clustering = new Array<Bytes>(table.clustering.length);
    const cells = new Array<Bytes | undefined>(this.slots);
    let clusteringBytes = 0;
    for (let n = 0; n < targets.length; n++) {
      const { column, isText, validLength } = targets[n];
      const value = values[n];
      if (value === undefined && column.kind === 'regular') continue;
      if (typeof value !== 'string') return false;
      if (value.length !== validLength && !(isText && isAscii(value)) && !isAcceptedAsItIs(column.type, value))
        return false;
      if (column.kind === 'regular') cells[column.position] = value;
      else if (column.kind === 'partition') parts[column.position] = value;
      else clusteringBytes += (clustering[column.position] = value).length;
    }
    const key = joinKey(parts);
    if (key.length === 0 || key.length > MAX_KEY_BYTES || clusteringBytes > MAX_KEY_BYTES) return false;
    return node.table(table.id).insert(key, clustering, cells, timestamp);
  }
}

export function asPlainInsert(
  { statement, table, guard, timestamp, ttl }: Write,
  scope: TermScope,
): PlainInsert | undefined {
  if (statement.kind !== 'insert' || statement.row.kind !== 'values' || guard || timestamp || ttl) return undefined;
  const columns = statement.row.columns.map((name) => requireColumn(table, name));
  const isPlain =
    statement.row.values.every(({ kind }) => kind === 'marker') &&
    columns.every(({ kind, type }) => kind !== 'static' && !isMultiCell(type)) &&
    table.options.default_time_to_live === 0 &&
    table.indexes.length === 0 &&
    viewsOf(scope.database.catalog.keyspace(table.keyspace)!, table).length === 0;
  return isPlain ? new PlainInsert(table, columns) : undefined;
}
