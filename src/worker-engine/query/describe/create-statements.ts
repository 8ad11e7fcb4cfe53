/** The CQL that would make each part of a schema again, laid out exactly as Cassandra's DESCRIBE lays it out. */
import { quoteName, quoteString } from '../../../cql/syntax/quoting';
import { formatJavaFloat } from '../../../cql/types/floats';
import { formatLiteral } from '../../../cql/types/format';
import { typeName } from '../../../cql/types/names';
import { type UserType, isMultiCell } from '../../../cql/types/type';
import { REPLICATION_PACKAGE } from '../../schema/defaults';
import { commaList, findColumn, fullName, named } from '../../schema/lookup';
import {
  type Column,
  type IndexDefinition,
  type Keyspace,
  type StringMap,
  type Table,
  type TableOptions,
  type ViewDefinition,
} from '../../schema/model';
import { sortedMap } from '../../schema/options/properties';
import { isVirtualKeyspace } from '../../virtual/catalog';

// prettier-ignore
const OPTION_ORDER: readonly (keyof TableOptions)[] = [
  'additional_write_policy', 'allow_auto_snapshot', 'bloom_filter_fp_chance', 'caching', 'cdc', 'comment', 'compaction',
  'compression', 'memtable', 'crc_check_chance', 'default_time_to_live', 'extensions', 'gc_grace_seconds',
  'incremental_backups', 'max_index_interval', 'memtable_flush_period_in_ms', 'min_index_interval', 'read_repair',
  'speculative_retry',
];

const indented = (lines: readonly string[]): string => lines.map((line) => `    ${line}`).join(',\n');

/** Unlike SELECT *, DESCRIBE follows storage, where single cells come before collections. */
const declaredColumns = ({ partitionKey, clustering, statics, regulars }: Table): Column[] =>
  [partitionKey, clustering, statics, regulars].flatMap((columns) =>
    columns.toSorted((a, b) => Number(isMultiCell(a.type)) - Number(isMultiCell(b.type))),
  );

const mapLiteral = (map: StringMap): string =>
  `{${Object.entries(map)
    .map(([name, value]) => `${quoteString(name)}: ${quoteString(value)}`)
    .join(', ')}}`;

const forReference = (what: 'Keyspace' | 'Table', name: string, structure: string): string =>
  `/*\nWarning: ${what} ${name} is a virtual ${what.toLowerCase()} and cannot be recreated with CQL.\n` +
  `Structure, for reference:\nVIRTUAL ${structure}\n*/`;

export function keyspaceCql(keyspace: Keyspace): string {
  const name = quoteName(keyspace.name);
  if (isVirtualKeyspace(keyspace)) return forReference('Keyspace', name, `KEYSPACE ${name};`);
  const { class: strategy, ...counts } = keyspace.replication;
  const replication = mapLiteral({ class: strategy.replace(REPLICATION_PACKAGE, ''), ...counts });
  return `CREATE KEYSPACE ${name} WITH replication = ${replication}  AND durable_writes = ${keyspace.durableWrites};`;
}

export const typeCql = (type: UserType): string =>
  `CREATE TYPE ${fullName(type)} (\n${indented(type.fields.map((f) => `${quoteName(f.name)} ${typeName(f.type)}`))}\n);`;

export function indexCql(table: Table, { name, kind, options }: IndexDefinition): string {
  const { target = '', class_name: className, ...others } = options;
  const head = `INDEX ${quoteName(name)} ON ${fullName(table)} (${target})`;
  if (kind !== 'CUSTOM') return `CREATE ${head};`;
  const tail = Object.keys(others).length > 0 ? ` WITH OPTIONS = ${mapLiteral(sortedMap(others))}` : '';
  return `CREATE CUSTOM ${head} USING ${quoteString(className)}${tail};`;
}

function columnCql({ name, type, kind, mask }: Column): string {
  const args = mask?.args.map((arg) => formatLiteral(arg.type, arg.value)).join(', ');
  const masking = mask ? ` MASKED WITH system.${mask.function}(${args})` : '';
  return `${quoteName(name)} ${typeName(type)}${kind === 'static' ? ' static' : ''}${masking}`;
}

function primaryKeyCql({ partitionKey, clustering }: Table): string {
  const partition = partitionKey.length > 1 ? `(${commaList(partitionKey)})` : commaList(partitionKey);
  return `PRIMARY KEY (${clustering.length > 0 ? `${partition}, ${commaList(clustering)}` : partition})`;
}

function optionCql(options: TableOptions, name: keyof TableOptions): string {
  const value = options[name];
  if (typeof value === 'object') return `${name} = ${mapLiteral(value)}`;
  if (typeof value === 'string') return `${name} = ${quoteString(value)}`;
  return `${name} = ${name.endsWith('_chance') ? formatJavaFloat(Number(value), 'double') : value}`;
}

function withClause(table: Table, internals: boolean): string {
  const order = table.clustering.map(({ name, descending }) => `${quoteName(name)} ${descending ? 'DESC' : 'ASC'}`);
  const shown = OPTION_ORDER.filter((name) =>
    table.orderedByKey ? name === 'comment' : !(table.view && name === 'default_time_to_live'),
  );
  const clauses = [
    ...(internals ? [`ID = ${table.id}`] : []),
    ...(order.length > 0 ? [`CLUSTERING ORDER BY (${order.join(', ')})`] : []),
    ...shown.map((name) => optionCql(table.options, name)),
  ];
  return ` WITH ${clauses.join('\n    AND ')};`;
}

function viewCql(table: Table, view: ViewDefinition, internals: boolean): string {
  return [
    `CREATE MATERIALIZED VIEW ${fullName(table)} AS`,
    `    SELECT ${view.includeAllColumns ? '*' : commaList(declaredColumns(table))}`,
    `    FROM ${fullName({ keyspace: table.keyspace, name: view.baseName })}`,
    `    WHERE ${view.whereClause}`,
    `    ${primaryKeyCql(table)}`,
    withClause(table, internals),
  ].join('\n');
}

/** With its internals, a table is made as it once was and then altered, so that its old SSTables can be loaded. */
export function tableCql(table: Table, internals: boolean): string {
  if (table.view) return viewCql(table, table.view, internals);
  const name = fullName(table);
  const dropped = internals ? table.dropped : [];
  const lines = [...declaredColumns(table).filter((column) => !named(dropped, column.name)), ...dropped].map(columnCql);
  if (table.partitionKey.length + table.clustering.length === 1) lines[0] += ' PRIMARY KEY';
  else lines.push(primaryKeyCql(table));

  const structure = `TABLE ${name} (\n${indented(lines)}\n)${withClause(table, internals)}`;
  if (table.orderedByKey) return forReference('Table', name, structure);
  const history = dropped.flatMap((column) => {
    const returned = findColumn(table, column.name);
    const drop = `ALTER TABLE ${name} DROP ${quoteName(column.name)} USING TIMESTAMP ${column.droppedAt};`;
    return returned ? [drop, `ALTER TABLE ${name} ADD ${columnCql(returned)};`] : [drop];
  });
  return [`CREATE ${structure}`, ...history].join('\n');
}
