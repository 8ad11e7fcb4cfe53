/** A keyspace, as `system_schema` tells it. */
import { fromText } from '../../cql/bytes';
import type { CqlType, UserType } from '../../cql/types/type';
import type { Query } from './nodes';
import { typeIn, type TypeRow, userTypesOf } from './types';

export interface ColumnMetadata {
  readonly name: string;
  readonly type: CqlType;
  readonly kind: 'partition_key' | 'clustering' | 'static' | 'regular';
  readonly descending: boolean;
}

export interface IndexMetadata {
  readonly name: string;
  readonly kind: string;
  /** With its `target`, and the `class_name` of a custom index. */
  readonly options: Readonly<Record<string, string>>;
}

/** Of a table or a materialized view. */
export interface TableMetadata {
  readonly name: string;
  readonly columns: readonly ColumnMetadata[];
  readonly partitionKey: readonly string[];
  readonly clusteringKey: readonly string[];
  readonly indexes: readonly IndexMetadata[];
}

export interface KeyspaceMetadata {
  readonly name: string;
  readonly replication: Readonly<Record<string, string>>;
  readonly durableWrites: boolean;
  readonly tables: readonly TableMetadata[];
  readonly types: readonly UserType[];
}

interface Rows {
  keyspaces: { replication: Map<string, string>; durable_writes: boolean };
  types: TypeRow;
  indexes: { table_name: string; index_name: string; kind: string; options: Map<string, string> };
  columns: {
    table_name: string;
    column_name: string;
    type: string;
    kind: ColumnMetadata['kind'];
    position: number;
    clustering_order: string;
  };
}

export async function readKeyspace(query: Query, name: string): Promise<KeyspaceMetadata | undefined> {
  const read = <Table extends keyof Rows>(table: Table): Promise<Rows[Table][]> =>
    query({ cql: `SELECT * FROM system_schema.${table} WHERE keyspace_name = ?`, values: [fromText(name)] });
  const [[keyspace], typeRows, columnRows, indexRows] = await Promise.all([
    read('keyspaces'),
    read('types'),
    read('columns'),
    read('indexes'),
  ]);
  if (!keyspace) return undefined;
  const types = userTypesOf(name, typeRows);

  function tableOf(table: string): TableMetadata {
    const rows = columnRows.filter((row) => row.table_name === table).sort((a, b) => a.position - b.position);
    const ofKind = (kind: string): typeof rows => rows.filter((row) => row.kind === kind);
    return {
      name: table,
      columns: ['partition_key', 'clustering', 'static', 'regular'].flatMap(ofKind).map((row) => ({
        name: row.column_name,
        type: typeIn({ name, types }, row.type),
        kind: row.kind,
        descending: row.clustering_order === 'desc',
      })),
      partitionKey: ofKind('partition_key').map((row) => row.column_name),
      clusteringKey: ofKind('clustering').map((row) => row.column_name),
      indexes: indexRows
        .filter((row) => row.table_name === table)
        .map((row) => ({ name: row.index_name, kind: row.kind, options: Object.fromEntries(row.options) })),
    };
  }

  const tables = [...new Set(columnRows.map((row) => row.table_name))].map(tableOf);
  const replication = Object.fromEntries(keyspace.replication);
  return { name, replication, durableWrites: keyspace.durable_writes, tables, types };
}
