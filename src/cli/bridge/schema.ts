/** Builds our model of a schema from a cluster's `system_schema`, for the schema tree and for completion. */
import { compareBytes } from '../../cql/bytes';
import type { Executor } from '../../cql/requests';
import { typeIn, type TypeRow, userTypesOf } from '../../driver/metadata/types';
import { groupColumns, type TableColumns } from '../../worker-engine/schema/columns';
import { DEFAULT_TABLE_OPTIONS } from '../../worker-engine/schema/defaults';
import { emptyKeyspace } from '../../worker-engine/schema/define-table';
import type { Column, IndexDefinition, Keyspace, StringMap, Table } from '../../worker-engine/schema/model';
import { readRecords } from './records';

interface Rows {
  keyspaces: { keyspace_name: string; replication: StringMap; durable_writes: boolean };
  types: TypeRow;
  tables: { table_name: string; id: string };
  views: {
    view_name: string;
    id: string;
    base_table_id: string;
    base_table_name: string;
    include_all_columns: boolean;
    where_clause: string;
  };
  columns: {
    table_name: string;
    column_name: string;
    kind: 'partition_key' | 'clustering' | 'static' | 'regular';
    position: number;
    clustering_order: string;
    type: string;
  };
  indexes: { table_name: string; index_name: string; kind: IndexDefinition['kind']; options?: StringMap };
}

function columnsOf(rows: readonly Rows['columns'][], keyspace: Keyspace): TableColumns {
  const columns = rows.map((row, slot): Column => ({
    name: row.column_name,
    type: typeIn(keyspace, row.type),
    kind: row.kind === 'partition_key' ? 'partition' : row.kind,
    position: row.position < 0 ? slot : row.position,
    descending: row.clustering_order.toLowerCase() === 'desc',
  }));
  return groupColumns(columns);
}

/** The system's keyspaces too. */
export async function readKeyspaces(executor: Executor): Promise<Keyspace[]> {
  /** Gives the rows of one keyspace, or of one table in it. */
  async function read<Name extends keyof Rows>(name: Name): Promise<(...path: string[]) => Rows[Name][]> {
    type Row = Rows[Name] & { keyspace_name: string; table_name?: string };
    const groups = new Map<string, Row[]>();
    for (const row of await readRecords<Row>(executor, `SELECT * FROM system_schema.${name}`)) {
      const isPart = name === 'columns' || name === 'indexes';
      const key = isPart ? `${row.keyspace_name}.${row.table_name}` : name === 'keyspaces' ? '' : row.keyspace_name;
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    return (...path) => groups.get(path.join('.')) ?? [];
  }
  const [keyspaces, types, tables, views, columns, indexes] = await Promise.all([
    read('keyspaces'),
    read('types'),
    read('tables'),
    read('views'),
    read('columns'),
    read('indexes'),
  ]);

  function tableOf(keyspace: Keyspace, name: string, row: { id: string }): Table {
    const options = Object.entries(row).filter(([option]) => Object.hasOwn(DEFAULT_TABLE_OPTIONS, option));
    return {
      id: row.id,
      keyspace: keyspace.name,
      name,
      ...columnsOf(columns(keyspace.name, name), keyspace),
      dropped: [],
      options: { ...DEFAULT_TABLE_OPTIONS, ...Object.fromEntries(options) },
      indexes: indexes(keyspace.name, name).map((index) => {
        return { name: index.index_name, kind: index.kind, options: index.options ?? {} };
      }),
    };
  }

  function viewOf(keyspace: Keyspace, row: Rows['views']): Table {
    const table = tableOf(keyspace, row.view_name, row);
    const baseRegulars = columns(keyspace.name, row.base_table_name).filter(({ kind }) => kind === 'regular');
    const key = [...table.partitionKey, ...table.clustering];
    const view = {
      baseId: row.base_table_id,
      baseName: row.base_table_name,
      includeAllColumns: row.include_all_columns,
      whereClause: row.where_clause,
      strictLiveness: key.some(({ name }) => baseRegulars.some((column) => column.column_name === name)),
    };
    return { ...table, view };
  }

  return keyspaces()
    .map(({ keyspace_name: name, replication, durable_writes: durableWrites }) => {
      const keyspace = { ...emptyKeyspace(name), replication, durableWrites, types: userTypesOf(name, types(name)) };
      const own = tables(name).map((row) => tableOf(keyspace, row.table_name, row));
      return { ...keyspace, tables: [...own, ...views(name).map((row) => viewOf(keyspace, row))] };
    })
    .sort((a, b) => compareBytes(a.name, b.name));
}
