/** The schema, as immutable plain data. A change makes a new object, so what is derived can be cached by identity. */
import type { Bytes } from '../../cql/bytes';
import type { CqlType, UserType } from '../../cql/types/type';

export type StringMap = Readonly<Record<string, string>>;

export interface ColumnMask {
  readonly function: string;
  /** Those after the column itself. */
  readonly args: readonly { readonly type: CqlType; readonly value: Bytes | null }[];
}

export interface Column {
  readonly name: string;
  readonly type: CqlType;
  readonly kind: 'partition' | 'clustering' | 'static' | 'regular';
  /**
   * For a key column, its place in its key. For the others, its slot in `Row.cells`: static and regular columns
   * share one numbering, which never changes. A column that is dropped and added again gets its old slot.
   */
  readonly position: number;
  readonly descending: boolean;
  readonly mask?: ColumnMask;
}

/** Cells written at or before `droppedAt` are never read again. */
export interface DroppedColumn extends Column {
  /** Microseconds, as decimal text, since JSON holds no 64-bit integer. */
  readonly droppedAt: string;
}

/** Named and normalized as in `system_schema.tables`. */
export interface TableOptions {
  readonly additional_write_policy: string;
  readonly allow_auto_snapshot: boolean;
  readonly bloom_filter_fp_chance: number;
  readonly caching: StringMap;
  readonly cdc: boolean;
  readonly comment: string;
  readonly compaction: StringMap;
  readonly compression: StringMap;
  readonly crc_check_chance: number;
  readonly default_time_to_live: number;
  readonly extensions: StringMap;
  readonly gc_grace_seconds: number;
  readonly incremental_backups: boolean;
  readonly max_index_interval: number;
  readonly memtable: string;
  readonly memtable_flush_period_in_ms: number;
  readonly min_index_interval: number;
  readonly read_repair: string;
  readonly speculative_retry: string;
}

/** As in `system_schema.indexes`: `options` holds `target`, and `class_name` for a custom index. */
export interface IndexDefinition {
  readonly name: string;
  readonly kind: 'COMPOSITES' | 'CUSTOM';
  readonly options: StringMap;
}

export interface ViewDefinition {
  readonly baseId: string;
  readonly baseName: string;
  readonly includeAllColumns: boolean;
  readonly whereClause: string;
  /** The view's key holds a regular column of the base, so a row lives by its liveness alone, whatever cells it has. */
  readonly strictLiveness: boolean;
}

export interface Table {
  /** A uuid, with dashes. */
  readonly id: string;
  readonly keyspace: string;
  readonly name: string;
  readonly partitionKey: readonly Column[];
  readonly clustering: readonly Column[];
  /** These two are in the order of `SELECT *`. */
  readonly statics: readonly Column[];
  readonly regulars: readonly Column[];
  readonly dropped: readonly DroppedColumn[];
  readonly options: TableOptions;
  readonly indexes: readonly IndexDefinition[];
  /** Present on a materialized view. */
  readonly view?: ViewDefinition;
  /** Its rows are made on request, by a VirtualTable. */
  readonly generated?: boolean;
  /** Partitions are in the order of their keys, not of their tokens. */
  readonly orderedByKey?: boolean;
}

export interface Keyspace {
  readonly name: string;
  /** As in `system_schema.keyspaces`, with the full name of the `class`. */
  readonly replication: StringMap;
  readonly durableWrites: boolean;
  /** In microseconds. It tells a keyspace from a dropped one of its name. An older database has none. */
  readonly createdAt?: number;
  /** Views too. */
  readonly tables: readonly Table[];
  readonly types: readonly UserType[];
}

/** The keyspaces that users made. The system's own are not stored. */
export interface Schema {
  readonly keyspaces: readonly Keyspace[];
}

/** In the order of `SELECT *`. */
export const allColumns = (table: Table): Column[] => [
  ...table.partitionKey,
  ...table.clustering,
  ...table.statics,
  ...table.regulars,
];

export const isKeyColumn = (column: Column): boolean => column.kind === 'partition' || column.kind === 'clustering';
/** It stays one even when all its counters have been dropped. */
export const isCounterTable = (table: Table): boolean =>
  (table.regulars[0] ?? table.statics[0] ?? table.dropped[0])?.type.kind === 'counter';
