/** `system_schema` and `system_virtual_schema`: the schema as rows, from which drivers build their metadata. */
import { type Bytes, fromText, toArray } from '../../../cql/bytes';
import { formatLiteral } from '../../../cql/types/format';
import { typeName } from '../../../cql/types/names';
import { formatText, isScalar } from '../../../cql/types/text';
import type { CqlType } from '../../../cql/types/type';
import { namesOf } from '../../schema/lookup';
import { type Column, type Keyspace, type Table, allColumns, isCounterTable, isKeyColumn } from '../../schema/model';
import { type SystemSources, isVirtualKeyspace } from '../catalog';
import type { ListedTable, Values } from '../contract';
import { VACANT_SCHEMA_TABLES } from './vacant-tables';

const MAP = 'frozen<map<text, text>>';
const TEXTS = 'frozen<list<text>>';

const OPTION_COLUMNS = `id uuid, additional_write_policy text, allow_auto_snapshot boolean,
  bloom_filter_fp_chance double, caching ${MAP}, cdc boolean, comment text, compaction ${MAP}, compression ${MAP},
  crc_check_chance double, dclocal_read_repair_chance double, default_time_to_live int,
  extensions frozen<map<text, blob>>, gc_grace_seconds int, incremental_backups boolean, max_index_interval int,
  memtable text, memtable_flush_period_in_ms int, min_index_interval int, read_repair text, read_repair_chance double,
  speculative_retry text`;

/** Newer options are null at their defaults, so that older nodes compute the same schema version. */
const optionValues = ({ id, options }: Table): Values => ({
  ...options,
  id,
  allow_auto_snapshot: options.allow_auto_snapshot ? null : false,
  incremental_backups: options.incremental_backups ? null : false,
  cdc: null,
  memtable: null,
  read_repair_chance: 0,
  dclocal_read_repair_chance: 0,
});

const columnValues = (column: Column): Values => ({
  column_name: column.name,
  column_name_bytes: toArray(fromText(column.name)),
  clustering_order: column.kind !== 'clustering' ? 'none' : column.descending ? 'desc' : 'asc',
  kind: column.kind === 'partition' ? 'partition_key' : column.kind,
  position: isKeyColumn(column) ? column.position : -1,
  type: typeName(column.type),
});

const argumentText = (type: CqlType, value: Bytes | null): string =>
  value === null ? '' : isScalar(type) ? formatText(type, value) : formatLiteral(type, value);

function maskValues({ name, mask }: Column): Values[] {
  if (!mask) return [];
  return [
    {
      column_name: name,
      function_keyspace: 'system',
      function_name: mask.function,
      function_argument_types: mask.args.map(({ type }) => typeName(type)),
      function_argument_values: mask.args.map(({ type, value }) => argumentText(type, value)),
      function_argument_nulls: mask.args.map(({ value }) => value === null),
    },
  ];
}

const eachTable =
  (rowsOf: (table: Table) => Values[]) =>
  (keyspace: Keyspace): Values[] =>
    keyspace.tables.flatMap((table) => rowsOf(table).map((row) => ({ table_name: table.name, ...row })));

type Definer = (
  name: string,
  clustering: string[],
  columns: string,
  rowsOf: (keyspace: Keyspace) => Values[],
) => ListedTable;

/** Each of these tables has a partition for a keyspace, and rows that are clustered by names. */
const definerOver =
  ({ catalog }: SystemSources, virtual: boolean): Definer =>
  (name, clustering, columns, rowsOf) => {
    const key = ['keyspace_name', ...clustering];
    const definitions = [...key.map((column) => `${column} text`), columns].filter(Boolean);
    return {
      definition: `CREATE TABLE ${name} (${definitions.join(', ')}, PRIMARY KEY (${key.join(', ')}))`,
      list: ({ key: wanted }) =>
        catalog
          .keyspaces()
          .filter((keyspace) => isVirtualKeyspace(keyspace) === virtual)
          .filter((keyspace) => !wanted || wanted.keyspace_name === keyspace.name)
          .flatMap((keyspace) => rowsOf(keyspace).map((row) => ({ keyspace_name: keyspace.name, ...row }))),
    };
  };

const columnsTable = (define: Definer): ListedTable =>
  define(
    'columns',
    ['table_name', 'column_name'],
    'clustering_order text, column_name_bytes blob, kind text, position int, type text',
    eachTable((table) => allColumns(table).map(columnValues)),
  );

export function schemaTables(sources: SystemSources): ListedTable[] {
  const define = definerOver(sources, false);
  return [
    define('keyspaces', [], `durable_writes boolean, replication ${MAP}`, ({ durableWrites, replication }) => [
      { durable_writes: durableWrites, replication },
    ]),
    define(
      'tables',
      ['table_name'],
      `flags frozen<set<text>>, ${OPTION_COLUMNS}`,
      eachTable((table) =>
        table.view
          ? []
          : [{ ...optionValues(table), flags: isCounterTable(table) ? ['compound', 'counter'] : ['compound'] }],
      ),
    ),
    define(
      'views',
      ['view_name'],
      `base_table_id uuid, base_table_name text, include_all_columns boolean, where_clause text, ${OPTION_COLUMNS}`,
      eachTable((table) => {
        if (!table.view) return [];
        const { baseId, baseName, includeAllColumns, whereClause } = table.view;
        const base = { base_table_id: baseId, base_table_name: baseName };
        const selection = { include_all_columns: includeAllColumns, where_clause: whereClause };
        return [{ ...optionValues(table), view_name: table.name, ...base, ...selection }];
      }),
    ),
    columnsTable(define),
    define(
      'dropped_columns',
      ['table_name', 'column_name'],
      'dropped_time timestamp, kind text, type text',
      eachTable(({ dropped }) =>
        dropped.map((column) => ({ ...columnValues(column), dropped_time: BigInt(column.droppedAt) / 1000n })),
      ),
    ),
    define(
      'column_masks',
      ['table_name', 'column_name'],
      `function_keyspace text, function_name text, function_argument_types ${TEXTS}, function_argument_values ${TEXTS},
       function_argument_nulls frozen<list<boolean>>`,
      eachTable((table) => allColumns(table).flatMap(maskValues)),
    ),
    define(
      'indexes',
      ['table_name', 'index_name'],
      `kind text, options ${MAP}`,
      eachTable(({ indexes }) => indexes.map(({ name, kind, options }) => ({ index_name: name, kind, options }))),
    ),
    define('types', ['type_name'], `field_names ${TEXTS}, field_types ${TEXTS}`, ({ types }) =>
      types.map(({ name, fields }) => ({
        type_name: name,
        field_names: namesOf(fields),
        field_types: fields.map(({ type }) => typeName(type)),
      })),
    ),
    ...VACANT_SCHEMA_TABLES,
  ];
}

export function virtualSchemaTables(sources: SystemSources): ListedTable[] {
  const define = definerOver(sources, true);
  return [
    define('keyspaces', [], '', () => [{}]),
    define(
      'tables',
      ['table_name'],
      'comment text',
      eachTable(({ options }) => [{ comment: options.comment }]),
    ),
    columnsTable(define),
  ];
}
