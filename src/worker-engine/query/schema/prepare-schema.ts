/** A schema statement is decided when it runs, against the schema of that moment. */
import { invalid, unauthorized } from '../../../cql/errors';
import type { Result } from '../../../cql/requests';
import type { CreateIndex, SchemaStatement, Unsupported } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { type Task, wait } from '../../host/task';
import { keyspaceNameOf, named } from '../../schema/lookup';
import { validateCompaction } from '../../storage/compaction/options';
import { REPLICATED_SYSTEM_KEYSPACES } from '../../virtual/system-names';
import { type ExecutionContext, type PrepareContext, type PreparedStatement, VOID, bareStatement } from '../statement';
import type { Outcome, SchemaContext } from './change';
import { alterKeyspace, checkKeyspaceName, createKeyspace, dropKeyspace } from './keyspaces';
import { createTable, dropTable } from './tables';
import { createType, dropType } from './types';

type Definition = Exclude<SchemaStatement, CreateIndex>;

export function prepareSchemaStatement(
  statement: SchemaStatement | Unsupported,
  prepare: PrepareContext,
): PreparedStatement {
  if (statement.kind === 'create-index') throw new Error('CREATE INDEX is prepared by prepareCreateIndex.');
  if (statement.kind === 'unsupported' || (statement.kind === 'drop' && /function|aggregate/.test(statement.what))) {
    return bareStatement(false, function* (): Task<Result> {
      const { refuse } = yield* wait(import('./unsupported'));
      refuse(statement, prepare);
      return VOID;
    });
  }
  const keyspace = actsOnKeyspace(statement)
    ? statement.name.name.name
    : keyspaceNameOf(statement.name, prepare.keyspace);
  return bareStatement(true, (execution) => execute(statement, { ...prepare, keyspace }, execution));
}

const actsOnKeyspace = (statement: Definition): boolean =>
  statement.kind === 'drop' ? statement.what === 'keyspace' : statement.kind.endsWith('-keyspace');

function* execute(
  statement: Definition,
  prepare: PrepareContext & { readonly keyspace: string },
  execution: ExecutionContext,
): Task<Result> {
  const { storage, catalog, indexes, strict } = execution.database;
  const warn = (message: string): void => execution.warn(message);
  const context: SchemaContext = {
    ...prepare,
    schema: storage.schema,
    moment: execution.moment,
    strict,
    warn,
    compaction: (options) => validateCompaction(options, strict, warn),
  };
  yield* catalog.load(context.keyspace);
  checkKeyspaceName(context.keyspace, (statement.name.keyspace ?? statement.name).span);
  checkModifiable(statement, context);

  const outcome = yield* decide(statement, context);
  if (!outcome) return VOID;
  storage.setSchema(outcome.schema);
  if (statement.kind === 'create-view') {
    try {
      const { buildView } = yield* wait(import('../views/build'));
      yield* buildView(catalog.requireTable(statement.name, context.keyspace), execution);
    } catch (error) {
      // A view that was cancelled half built would be wrong for ever.
      storage.setSchema(context.schema);
      throw error;
    }
  }
  yield* indexes.sync(execution);
  return { kind: 'schema', change: outcome.change };
}

function checkModifiable(statement: Definition, { database, schema, keyspace }: SchemaContext): void {
  if (named(schema.keyspaces, keyspace) || !database.catalog.keyspace(keyspace)) return;
  if (REPLICATED_SYSTEM_KEYSPACES.includes(keyspace) && statement.kind.endsWith('-keyspace')) return;
  throw (statement.kind === 'create-keyspace' ? invalid : unauthorized)(
    `Keyspace ${quoteName(keyspace)} cannot be changed: its tables are made by the database itself.`,
    { span: statement.name.span, hint: 'Use a keyspace of your own.' },
  );
}

/** What a first script seldom needs is loaded when it is used. */
function* decide(statement: Definition, context: SchemaContext): Task<Outcome> {
  switch (statement.kind) {
    case 'create-keyspace':
      return createKeyspace(statement, context);
    case 'alter-keyspace':
      return alterKeyspace(statement, context);
    case 'create-table':
      return createTable(statement, context);
    case 'create-type':
      return createType(statement, context);
    case 'create-view':
      return (yield* wait(import('../views/create-view'))).createView(statement, context);
    case 'alter-table':
      return (yield* wait(import('./alter-table'))).alterTable(statement, context);
    case 'alter-view':
      return (yield* wait(import('./alter-options'))).alterView(statement, context);
    case 'alter-type':
      return (yield* wait(import('./alter-type'))).alterType(statement, context);
    case 'drop':
      if (statement.what === 'keyspace') return dropKeyspace(statement, context);
      return statement.what === 'type' ? dropType(statement, context) : dropTable(statement, context);
  }
}
