import { type Span, invalid } from '../../../cql/errors';
import type { CreateTable, Drop, Mask } from '../../../cql/syntax/ast';
import { isMultiCell } from '../../../cql/types/type';
import { groupColumns } from '../../schema/columns';
import { checkTableOutline, defineTable } from '../../schema/define-table';
import { fullName, named, viewsOf, without } from '../../schema/lookup';
import { type Column, type Table, allColumns } from '../../schema/model';
import { prepareMask } from '../functions/masks';
import { specOf } from '../terms/term';
import {
  type Outcome,
  type SchemaContext,
  alreadyExists,
  changed,
  changedTables,
  checkTableName,
  existing,
  newTableId,
  ownKeyspace,
} from './change';

export const masked = (table: Table, column: Column, mask: Mask | undefined, context: SchemaContext): Column =>
  mask ? { ...column, mask: prepareMask(mask, specOf(table, column), context) } : column;

export function createTable(statement: CreateTable, context: SchemaContext): Outcome {
  checkTableOutline(statement);
  const keyspace = ownKeyspace(context, statement.name.keyspace);
  const taken = named(keyspace.tables, statement.name.name.name);
  if (taken) {
    if (statement.ifNotExists) return null;
    throw alreadyExists(statement.name.span, keyspace.name, taken);
  }
  const table = defineTable(statement, keyspace, newTableId(statement.properties, context), context);
  if (statement.compactStorage) acceptCompactStorage(table, statement.compactStorage, context);
  checkTableName(statement.name.name);

  const masks = new Map(statement.columns.map(({ name, mask }) => [name.name, mask]));
  const columns = allColumns(table).map((column) => masked(table, column, masks.get(column.name), context));
  return changedTables(context, 'CREATED', [{ ...table, ...groupColumns(columns) }]);
}

/** Cassandra 5.0 still makes tables in Thrift's layout. Cassette holds them to the same rules, and makes plain ones. */
function acceptCompactStorage(table: Table, span: Span, context: SchemaContext): void {
  const { clustering, statics, regulars } = table;
  const rules: [boolean, string][] = [
    [regulars.some(({ type }) => isMultiCell(type)), 'can have no collection or user type that is not frozen'],
    [statics.length > 0, 'can have no static column'],
    [clustering.length > 0 && regulars.length > 1, 'and clustering columns can have one other column at most'],
    [clustering.length === 0 && regulars.length === 0, 'needs a column besides its partition key'],
  ];
  const broken = rules.find(([isBroken]) => isBroken);
  if (broken) throw invalid(`A table with COMPACT STORAGE ${broken[1]}.`, { span, hint: 'Leave COMPACT STORAGE out.' });
  context.warn(
    `COMPACT STORAGE was left out: ${fullName(table)} is a plain table. Cassandra 5.0 would keep the old layout, ` +
      'in which a row vanishes with its last value and no column can be added.',
  );
}

/** DROP TABLE and DROP MATERIALIZED VIEW. */
export function dropTable(statement: Drop, context: SchemaContext): Outcome {
  const table =
    statement.what === 'view'
      ? existingView(statement, context)
      : existing(statement, context, 'Table', (k) => k.tables);
  if (!table) return null;
  const { span } = statement.name;
  if (table.view && statement.what !== 'view') {
    throw invalid(`${fullName(table)} is a materialized view.`, { span, hint: 'Use DROP MATERIALIZED VIEW.' });
  }
  const keyspace = ownKeyspace(context);
  const views = viewsOf(keyspace, table);
  if (views.length > 0) {
    throw invalid(`Table ${fullName(table)} cannot be dropped while it has materialized views.`, {
      span,
      hint: `Drop ${views.map(fullName).join(' and ')} first.`,
    });
  }
  return changed(
    context,
    { ...keyspace, tables: without(keyspace.tables, table.name) },
    'DROPPED',
    'TABLE',
    table.name,
  );
}

export const existingView = (statement: Pick<Drop, 'name' | 'ifExists'>, context: SchemaContext): Table | undefined =>
  existing(statement, context, 'Materialized view', ({ tables }) => tables.filter((table) => table.view));
