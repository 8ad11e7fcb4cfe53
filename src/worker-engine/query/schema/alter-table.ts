/** ALTER TABLE changes only the schema: no stored row is rewritten, which is why so little can be altered. */
import { type CqlError, configurationError, invalid, syntaxError } from '../../../cql/errors';
import type { AlterTable, ColumnDefinition, Constant, Name } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { typeName } from '../../../cql/types/names';
import { indexesOnColumn } from '../../indexes/target';
import { defineColumn, groupColumns, staticNeedsClustering } from '../../schema/columns';
import { COUNTERS_APART } from '../../schema/define-table';
import { findColumn, fullName, including, named, requireColumn, viewsOf, without } from '../../schema/lookup';
import {
  type Column,
  type DroppedColumn,
  type Table,
  allColumns,
  isCounterTable,
  isKeyColumn,
} from '../../schema/model';
import { withoutUserTypes } from '../../schema/nested-types';
import { tolerate } from '../../schema/options/properties';
import { renameInWhereClause } from '../views/where-clause';
import { withOptions } from './alter-options';
import { type Outcome, type SchemaContext, changedTables, existing, ownKeyspace } from './change';
import { canReplaceDropped } from './compatible-types';
import { masked } from './tables';

/** A table, and then its views, which follow its columns. */
type Family = readonly Table[];

/** Each column makes a new table, so the work grows with the square of their number. */
const MAX_COLUMNS_AT_ONCE = 1000;

const withColumns = (table: Table, columns: readonly Column[]): Table => ({ ...table, ...groupColumns(columns) });

const cannot = (verb: string, { name, span }: Name, reason: string, hint?: string): CqlError =>
  invalid(`Column ${quoteName(name)} cannot be ${verb}: ${reason}.`, { span, hint });

export function alterTable(statement: AlterTable, context: SchemaContext): Outcome {
  const table = existing(statement, context, 'Table', ({ tables }) => tables);
  if (!table) return null;
  if (table.view) {
    throw invalid(`${fullName(table)} is a materialized view.`, {
      span: statement.name.span,
      hint: 'Its columns follow its base table. For its options, use ALTER MATERIALIZED VIEW.',
    });
  }
  return changedTables(context, 'UPDATED', alter([table, ...viewsOf(ownKeyspace(context), table)], statement, context));
}

function alter(family: Family, { change, span }: AlterTable, context: SchemaContext): Family {
  const [table] = family;
  const listed = change.kind === 'rename' ? change.names : 'columns' in change ? change.columns : [];
  if (listed.length > MAX_COLUMNS_AT_ONCE) {
    throw invalid(`One ALTER TABLE can name ${MAX_COLUMNS_AT_ONCE} columns at most. Use several.`, { span });
  }
  switch (change.kind) {
    case 'options':
      return [withOptions(table, change.properties, span, context)];
    case 'add':
      return change.columns.reduce((tables, column) => {
        if (!findColumn(tables[0], column.name.name)) return addColumn(tables, column, context);
        if (change.ifNotExists) return tables;
        throw cannot('added', column.name, `${fullName(table)} already has it`);
      }, family);
    case 'drop': {
      const droppedAt = String(change.timestamp ? timestampOf(change.timestamp) : context.moment.micros);
      const names = [...new Map(change.columns.map((name) => [name.name, name])).values()];
      return names
        .filter(({ name }) => !change.ifExists || findColumn(table, name))
        .reduce((tables, name) => dropColumn(tables, name, droppedAt), family);
    }
    case 'rename': {
      const renames = [...new Map(change.names.map((pair) => [pair[0].name, pair])).values()];
      return renames
        .filter(([from, to]) => mayRename(table, from, to, change.ifExists, context))
        .reduce(renameColumn, family);
    }
    case 'mask': {
      if (change.ifExists && !findColumn(table, change.column.name)) return family;
      const column = { ...requireColumn(table, change.column), mask: undefined };
      const { mask } = masked(table, column, change.mask, context);
      return family.map((member) => changeColumn(member, column.name, { mask }));
    }
    case 'retype':
      throw cannot(
        'given another type',
        change.name,
        'stored cells keep the bytes of the old one',
        'Add a new column.',
      );
    case 'drop-compact-storage': {
      const refusal = invalid('DROP COMPACT STORAGE is turned off.', { span });
      tolerate(context, refusal, `${fullName(table)} is a plain table already.`);
      return family;
    }
  }
}

const changeColumn = (table: Table, name: string, change: Partial<Column>): Table =>
  withColumns(
    table,
    allColumns(table).map((column) => (column.name === name ? { ...column, ...change } : column)),
  );

/** Every column that has a slot in the table's rows, or ever had one. */
const slotted = (table: Table): Column[] => [...table.statics, ...table.regulars, ...table.dropped];

const slotFor = (table: Table, name: string): number =>
  named(table.dropped, name)?.position ??
  slotted(table).reduce((free, { position }) => Math.max(free, position + 1), 0);

function addColumn([table, ...views]: Family, definition: ColumnDefinition, context: SchemaContext): Family {
  const { name } = definition;
  const plain = { ...defineColumn(definition, ownKeyspace(context)), position: 0, descending: false };
  const column = masked(table, plain, definition.mask, context);
  if (column.kind === 'static' && table.clustering.length === 0) throw staticNeedsClustering(name);
  const dropped = named(table.dropped, name.name);
  if (dropped) checkReturn(column, dropped, name);
  const holdsCounters = isCounterTable(table);
  if (holdsCounters !== (column.type.kind === 'counter')) {
    const rule = holdsCounters ? 'only counters' : 'no counters';
    throw configurationError(`Column ${quoteName(name.name)} cannot be added: ${fullName(table)} holds ${rule}.`, {
      span: definition.span,
      hint: COUNTERS_APART,
    });
  }
  const add = (to: Table): Table =>
    withColumns(to, [...allColumns(to), { ...column, position: slotFor(to, name.name) }]);
  return [
    add(table),
    ...views.map((view) => (view.view?.includeAllColumns && column.kind === 'regular' ? add(view) : view)),
  ];
}

function checkReturn(column: Column, dropped: DroppedColumn, name: Name): void {
  const hint = 'Cells of the dropped column may still be in SSTables, under this name. Choose another name.';
  if (!canReplaceDropped(column.type, dropped.type)) {
    throw cannot(`added as ${typeName(column.type)}`, name, `it was ${typeName(dropped.type)} when dropped`, hint);
  }
  if (column.kind !== dropped.kind)
    throw cannot(`added as ${column.kind}`, name, `it was ${dropped.kind} when dropped`, hint);
  if (dropped.type.kind === 'counter') throw cannot('added', name, 'a dropped counter can never return', hint);
}

function refuseIfIndexed(table: Table, verb: string, name: Name): void {
  const [index] = indexesOnColumn(table, requireColumn(table, name));
  if (index) throw cannot(verb, name, 'it is indexed', `Run DROP INDEX ${quoteName(index.name)} first.`);
}

function timestampOf({ text, span }: Constant): bigint {
  const timestamp = BigInt(text);
  if (timestamp !== BigInt.asIntN(64, timestamp)) throw syntaxError('A timestamp must fit in 64 bits.', { span });
  return timestamp;
}

function dropColumn([table, ...views]: Family, name: Name, droppedAt: string): Family {
  const column = requireColumn(table, name);
  if (isKeyColumn(column)) {
    throw cannot('dropped', name, 'it is part of the PRIMARY KEY', 'Rows are stored by it. Copy them to a new table.');
  }
  if (column.type.kind === 'udt' && !column.type.frozen) {
    throw cannot(
      'dropped',
      name,
      'it is a user type that is not frozen',
      'Its cells could not be read without the type.',
    );
  }
  refuseIfIndexed(table, 'dropped', name);
  if (views.length > 0) {
    throw cannot(
      'dropped',
      name,
      'its table has materialized views',
      `Drop ${views.map(fullName).join(' and ')} first.`,
    );
  }
  const dropped = { ...column, type: withoutUserTypes(column.type), mask: undefined, droppedAt };
  return [
    { ...withColumns(table, without(allColumns(table), column.name)), dropped: including(table.dropped, dropped) },
  ];
}

/** Each rename is judged against the table as it was, so two columns cannot swap names. */
function mayRename(table: Table, from: Name, to: Name, ifExists: boolean, context: SchemaContext): boolean {
  if (ifExists && !findColumn(table, from.name)) {
    tolerate(
      context,
      cannot('renamed', from, 'there is none, and Cassandra 5.0 ignores IF EXISTS here'),
      'It was skipped.',
    );
    return false;
  }
  if (!isKeyColumn(requireColumn(table, from))) {
    const hint = 'SSTables know other columns by name, and key columns only by position. Add a new column.';
    throw cannot('renamed', from, 'it is not part of the PRIMARY KEY', hint);
  }
  refuseIfTaken(table, from, to);
  refuseIfIndexed(table, 'renamed', from);
  return true;
}

function refuseIfTaken(table: Table, from: Name, to: Name): void {
  if (findColumn(table, to.name)) throw cannot('renamed', from, `there is a column ${quoteName(to.name)} already`);
}

function renameColumn(family: Family, [from, to]: readonly [Name, Name]): Family {
  refuseIfTaken(family[0], from, to);
  return family.map((member) => {
    const renamed = changeColumn(member, from.name, { name: to.name });
    const { view } = member;
    return view
      ? { ...renamed, view: { ...view, whereClause: renameInWhereClause(view.whereClause, from.name, to) } }
      : renamed;
  });
}
