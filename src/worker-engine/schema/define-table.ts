/** From CREATE TABLE to a Table. */
import { type CqlError, type Span, invalid } from '../../cql/errors';
import type { CreateTable } from '../../cql/syntax/ast';
import { parseStatement } from '../../cql/syntax/parser';
import { quoteName } from '../../cql/syntax/quoting';
import { defineColumn, onlyPrimaryKey, placeColumns, refuseRepeats, staticNeedsClustering } from './columns';
import { COMPACTION_PACKAGE, qualifiedClass } from './defaults';
import type { Keyspace, Table } from './model';
import { type TableOptionRules, newTableOptions } from './options/table-options';

const NIL_UUID = '00000000-0000-0000-0000-000000000000';

/** What can be checked before looking at the schema; Cassandra does so even when IF NOT EXISTS finds the table. */
export function checkTableOutline(statement: CreateTable): void {
  const { columns, clusteringOrder, primaryKeys, name } = statement;
  refuseRepeats(
    columns.map((column) => column.name),
    'the list of columns',
  );
  refuseRepeats(
    clusteringOrder.map(({ column }) => column),
    'CLUSTERING ORDER BY',
  );
  onlyPrimaryKey(primaryKeys, name.name);
}

export const countersNeverExpire = (span: Span): CqlError =>
  invalid('A table of counters cannot have a default_time_to_live.', {
    span,
    hint: 'A counter is the sum of all its increments, so no part of it can expire. Delete old rows instead.',
  });

export const COUNTERS_APART =
  'Counters are read before they are written, on a path of their own, so they need a table of their own.';

/** The statement has passed `checkTableOutline`. Masks are left to the caller, who knows the functions. */
export function defineTable(statement: CreateTable, keyspace: Keyspace, id: string, rules: TableOptionRules): Table {
  const options = newTableOptions(statement.properties, rules);
  const definitions = new Map(statement.columns.map((column) => [column.name.name, column]));
  const columns = placeColumns(
    statement.columns.map((column) => defineColumn(column, keyspace)),
    statement.primaryKeys[0],
    statement.clusteringOrder,
    (name) => definitions.get(name)?.type.span,
  );

  const firstStatic = statement.columns.find((column) => column.isStatic);
  if (firstStatic && columns.clustering.length === 0) throw staticNeedsClustering(firstStatic.name);

  const values = [...columns.statics, ...columns.regulars];
  if (values.some(({ type }) => type.kind === 'counter')) {
    const other = values.find(({ type }) => type.kind !== 'counter');
    if (other) {
      throw invalid(`Column ${quoteName(other.name)} is not a counter, so it cannot share a table with counters.`, {
        span: definitions.get(other.name)?.span,
        hint: COUNTERS_APART,
      });
    }
    if (options.default_time_to_live > 0) throw countersNeverExpire(statement.name.span);
  }
  return { id, keyspace: keyspace.name, name: statement.name.name.name, ...columns, dropped: [], options, indexes: [] };
}

export const emptyKeyspace = (name: string): Keyspace => ({
  name,
  replication: {},
  durableWrites: true,
  tables: [],
  types: [],
});

const TRUSTING: TableOptionRules = {
  strict: true,
  warn: () => {},
  compaction: (options) => ({ ...options, class: qualifiedClass(options.class, COMPACTION_PACKAGE) }),
};

/**
 * A table that stands alone, from a whole CREATE TABLE; its keyspace is `ks` unless it names one. Compaction options
 * are taken as they are.
 */
export function tableFromCql(cql: string, id = NIL_UUID): Table {
  const { statement } = parseStatement(cql);
  if (statement.kind !== 'create-table') throw invalid('A CREATE TABLE statement is needed.', { span: statement.span });
  checkTableOutline(statement);
  const keyspace = statement.name.keyspace?.name ?? 'ks';
  return defineTable(statement, emptyKeyspace(keyspace), id, TRUSTING);
}
