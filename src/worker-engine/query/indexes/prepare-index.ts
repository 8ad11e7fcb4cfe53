/** CREATE INDEX and DROP INDEX. Like all schema statements, they are decided when they run. */
import { CqlError, fromErrorData, invalid, toErrorData, unauthorized } from '../../../cql/errors';
import type { Result } from '../../../cql/requests';
import type { CreateIndex, Drop } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { WHOLE_RING } from '../../data/keys';
import type { Task } from '../../host/task';
import { familyOf } from '../../indexes/classes';
import { keyspaceNameOf, named, notFound, without, withTable } from '../../schema/lookup';
import type { IndexDefinition, Table } from '../../schema/model';
import { isUnchanged } from '../schema/change';
import { type ExecutionContext, type PrepareContext, type PreparedStatement, VOID, bareStatement } from '../statement';
import { checkIndexable, defineIndex, readOptions, tableWithIndex } from './index-definition';

const NO_ROWS = { slices: [], reversed: false };

function* withIndexes(table: Table, indexes: readonly IndexDefinition[], context: ExecutionContext): Task<Result> {
  const { storage, indexes: manager } = context.database;
  yield* manager.sync(context, withTable(storage.schema, { ...table, indexes }));
  return { kind: 'schema', change: { change: 'UPDATED', target: 'TABLE', keyspace: table.keyspace, name: table.name } };
}

/** One of the system's, or one of registered virtual tables. */
function* isGeneratedKeyspace(name: string, { database: { catalog, storage } }: ExecutionContext): Task<boolean> {
  yield* catalog.load(name);
  return !named(storage.schema.keyspaces, name) && catalog.keyspace(name) !== undefined;
}

function hasUnflushedRows(table: Table, { database }: ExecutionContext): boolean {
  return database.storage.nodes.some((node) =>
    node
      .table(table.id)
      .memtable.scan(WHOLE_RING, () => NO_ROWS)
      .next(),
  );
}

function* createIndex(statement: CreateIndex, keyspaceName: string, context: ExecutionContext): Task<Result> {
  const { catalog, indexes } = context.database;
  const { span } = statement.table;
  if (yield* isGeneratedKeyspace(keyspaceName, context)) {
    throw unauthorized(
      `The tables of ${quoteName(keyspaceName)} are made by the database itself, and cannot be indexed.`,
      { span },
    );
  }
  readOptions(statement);
  const table = catalog.requireTable(statement.table, keyspaceName);
  const keyspace = catalog.requireKeyspace(undefined, keyspaceName);
  const owner = statement.name && tableWithIndex(keyspace, statement.name.name.name);
  if (statement.name && owner) {
    if (statement.ifNotExists) return VOID;
    throw invalid(`Index ${quoteName(statement.name.name.name)} already exists, on table ${quoteName(owner.name)}.`, {
      span: statement.name.span,
      hint: 'The indexes of a keyspace all have different names. Choose another, or add IF NOT EXISTS.',
    });
  }
  checkIndexable(table, span);
  const definition = defineIndex(statement, keyspace, table);
  const twin = table.indexes.find((other) => isUnchanged(other, { ...definition, name: other.name }));
  if (twin) {
    if (statement.ifNotExists) return VOID;
    throw invalid(`The same index already exists, as ${quoteName(twin.name)}.`, {
      span: statement.span,
      hint: 'Add IF NOT EXISTS to leave it as it is.',
    });
  }
  try {
    yield* indexes.validate(definition, table, context);
  } catch (error) {
    if (!(error instanceof CqlError)) throw error;
    throw fromErrorData({ ...toErrorData(error), span: (statement.properties[0] ?? statement).span });
  }
  if (familyOf(definition) === 'sasi' && hasUnflushedRows(table, context)) {
    context.warn(
      'Cassandra would miss the rows that are in the memtable now until their next flush: a new SASI index reads only SSTables. Here they are found at once.',
    );
  }
  return yield* withIndexes(table, [...table.indexes, definition], context);
}

function* dropIndex(statement: Drop, keyspaceName: string, context: ExecutionContext): Task<Result> {
  const { name } = statement.name;
  if (yield* isGeneratedKeyspace(keyspaceName, context)) {
    throw invalid(`Keyspace ${quoteName(keyspaceName)} cannot be changed.`, { span: statement.name.span });
  }
  const keyspace = named(context.database.storage.schema.keyspaces, keyspaceName);
  const table = keyspace && tableWithIndex(keyspace, name.name);
  if (table) return yield* withIndexes(table, without(table.indexes, name.name), context);
  if (statement.ifExists) return VOID;
  throw notFound('Index', keyspaceName, name, keyspace?.tables.flatMap(({ indexes }) => indexes) ?? []);
}

export function prepareCreateIndex(statement: CreateIndex, prepare: PrepareContext): PreparedStatement {
  const keyspace = keyspaceNameOf(statement.table, prepare.keyspace);
  return bareStatement(true, (context) => createIndex(statement, keyspace, context));
}

export function prepareDropIndex(statement: Drop, prepare: PrepareContext): PreparedStatement {
  const keyspace = keyspaceNameOf(statement.name, prepare.keyspace);
  return bareStatement(true, (context) => dropIndex(statement, keyspace, context));
}
