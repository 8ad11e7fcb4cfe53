/**
 * A view is a table that the database writes for you. Its key is its base table's key in any order, plus at most one
 * more column: so each base row has at most one view row, and a write to the base knows which.
 */
import { invalid, syntaxError } from '../../../cql/errors';
import type { CreateView, Name, PrimaryKey, Relation, Selector } from '../../../cql/syntax/ast';
import { parseStatement } from '../../../cql/syntax/parser';
import { quoteName } from '../../../cql/syntax/quoting';
import { onlyPrimaryKey, placeColumns, refuseRepeats } from '../../schema/columns';
import { commaList, fullName, named, notFound, requireColumn } from '../../schema/lookup';
import { type Column, type Keyspace, type Table, allColumns, isCounterTable, isKeyColumn } from '../../schema/model';
import { newTableOptions } from '../../schema/options/table-options';
import { checkGraceForViews, checkViewTtl } from '../schema/alter-options';
import {
  type Outcome,
  type SchemaContext,
  alreadyExists,
  changedTables,
  checkTableName,
  newTableId,
  ownKeyspace,
} from '../schema/change';
import { prepareViewFilter } from './filter';
import { columnsIn, isNotNull, printWhereClause } from './where-clause';

export function createView(statement: CreateView, context: SchemaContext): Outcome {
  const { name, span } = statement.name.name;
  if (statement.compactStorage)
    throw syntaxError('A view cannot have COMPACT STORAGE.', { span: statement.compactStorage });
  const [marker] = parseStatement(context.text).markers;
  if (marker) throw invalid('The definition of a view cannot hold bind markers.', { span: marker.span });
  const key = onlyPrimaryKey(statement.primaryKeys, statement.name.name);

  const keyspace = ownKeyspace(context, statement.name.keyspace);
  const base = requireBase(statement, keyspace);
  const taken = named(keyspace.tables, name);
  if (taken && !taken.view) throw invalid(`There is a table ${fullName(taken)} already.`, { span });
  if (taken) {
    if (statement.ifNotExists) return null;
    throw alreadyExists(span, keyspace.name, taken);
  }

  const selected = selectedColumns(statement, base);
  const strictLiveness = checkKey(key, base, selected);
  const columns = placeColumns(selected, key, clusteringOrder(statement, key, base));
  checkWhere(statement, key, base, context);
  const options = newTableOptions(statement.properties, context);
  checkViewTtl(options, statement.span);
  checkTableName(statement.name.name);
  context.warn('Materialized views are experimental: a default Cassandra 5.0 refuses them until they are enabled.');

  const view = {
    baseId: base.id,
    baseName: base.name,
    includeAllColumns: statement.selectors.length === 0,
    whereClause: printWhereClause(statement.where),
    strictLiveness,
  };
  const id = newTableId(statement.properties, context);
  return changedTables(context, 'CREATED', [
    { id, keyspace: keyspace.name, name, ...columns, dropped: [], options, indexes: [], view },
  ]);
}

function requireBase({ base: name }: CreateView, keyspace: Keyspace): Table {
  const { span } = name;
  if (name.keyspace && name.keyspace.name !== keyspace.name) {
    throw invalid('A view must be in the keyspace of its base table.', {
      span,
      hint: 'Each replica of the base is paired with one of the view, so both need the same replication.',
    });
  }
  const base = named(keyspace.tables, name.name.name);
  if (!base) throw notFound('Table', keyspace.name, name.name, keyspace.tables);
  if (base.view)
    throw invalid(`${fullName(base)} is itself a view. Select from ${quoteName(base.view.baseName)}.`, { span });
  if (isCounterTable(base)) throw invalid(`${fullName(base)} holds counters, so it can have no views.`, { span });
  checkGraceForViews(base.options, span);
  return base;
}

function selectedName({ expression, alias, span }: Selector): Name {
  if (expression.kind === 'column' && !alias) return expression.name;
  throw invalid('A view selects whole columns, under their own names.', {
    span,
    hint: "It holds copies of its base's cells. Compute or rename when you read from it.",
  });
}

function selectedColumns({ selectors, span }: CreateView, base: Table): Column[] {
  const chosen = selectors.map((selector) => requireColumn(base, selectedName(selector)));
  const columns = selectors.length === 0 ? allColumns(base) : [...new Set(chosen)];
  const shared = columns.find(({ kind }) => kind === 'static');
  if (shared) {
    throw invalid(`Static column ${quoteName(shared.name)} cannot be in a view.`, {
      span: selectors[chosen.indexOf(shared)]?.span ?? span,
      hint: 'One write to it would have to change a view row for every row of its partition. Select the others by name.',
    });
  }
  return columns.map((column) => ({ ...column, kind: 'regular' }));
}

/** Returns whether the key has a column that the base's key does not. */
function checkKey(key: PrimaryKey, base: Table, selected: readonly Column[]): boolean {
  const names = [...key.partition, ...key.clustering];
  refuseRepeats(names, 'the PRIMARY KEY');
  const added = names.filter((name) => !isKeyColumn(requireColumn(base, name)));
  const unselected = names.find(({ name }) => !named(selected, name));
  if (unselected) {
    throw invalid(`${quoteName(unselected.name)} is in the view's PRIMARY KEY, so it must be selected.`, {
      span: unselected.span,
    });
  }
  const missing = allColumns(base).filter((column) => isKeyColumn(column) && !named(names, column.name));
  if (missing.length > 0) {
    throw invalid(`The view's PRIMARY KEY lacks ${commaList(missing)}, from the key of ${fullName(base)}.`, {
      span: key.span,
      hint: 'Without the whole key of the base, two base rows could claim one view row. Add it as clustering columns.',
    });
  }
  if (added.length > 1) {
    throw invalid(`A view's PRIMARY KEY can add one column to that of its base, and this adds ${commaList(added)}.`, {
      span: added[1].span,
      hint: 'A view row lives and dies by the timestamp of that one cell. For more, write a second table yourself.',
    });
  }
  return added.length === 1;
}

/** Unless it is given, each column is sorted as in the base. */
function clusteringOrder(
  { clusteringOrder: given }: CreateView,
  key: PrimaryKey,
  base: Table,
): CreateView['clusteringOrder'] {
  if (given.length === 0) {
    return key.clustering.map((column) => ({
      column,
      span: column.span,
      descending: requireColumn(base, column).descending,
    }));
  }
  if (given.length >= key.clustering.length) return given;
  throw invalid(`In a view, CLUSTERING ORDER BY must list every clustering column: ${commaList(key.clustering)}.`, {
    span: given[0].span,
  });
}

function checkRelation(relation: Relation, base: Table, keyNames: readonly Name[], context: SchemaContext): void {
  const { span } = relation;
  if (relation.kind === 'token' || relation.kind === 'custom' || relation.operator === 'LIKE') {
    throw invalid("A view's WHERE cannot use token(), expr() or LIKE.", { span });
  }
  for (const name of columnsIn(relation)) {
    if (isKeyColumn(requireColumn(base, name))) continue;
    if (!isNotNull(relation)) {
      throw invalid(
        `In a view, ${quoteName(name.name)} can only be tested with IS NOT NULL: it is not in the base's key.`,
        {
          span,
          hint: 'Its value can change, and rows would have to enter and leave the view. Filter when you read.',
        },
      );
    }
    if (!named(keyNames, name.name)) {
      context.warn(`${quoteName(name.name)} IS NOT NULL has no effect, as in Cassandra: it is not in the view's key.`);
    }
  }
}

function checkWhere({ where }: CreateView, key: PrimaryKey, base: Table, context: SchemaContext): void {
  const keyNames = [...key.partition, ...key.clustering];
  for (const relation of where) checkRelation(relation, base, keyNames, context);
  prepareViewFilter(where, base, context);
  const restricted = where.flatMap(columnsIn);
  const open = keyNames.filter(({ name }) => !named(restricted, name));
  if (open.length === 0) return;
  const tests = open.map(({ name }) => `${quoteName(name)} IS NOT NULL`).join(' AND ');
  const at = where.at(-1)?.span.end;
  throw invalid(`Every column of a view's key must be restricted in WHERE, which leaves out ${commaList(open)}.`, {
    span: open[0].span,
    hint: `A key cannot be null, so rows without a value stay out of the view. Say so with ${tests}.`,
    fix: at === undefined ? undefined : { title: `Add ${tests}`, span: { start: at, end: at }, text: ` AND ${tests}` },
  });
}
