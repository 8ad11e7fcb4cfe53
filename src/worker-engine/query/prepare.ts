/** From the text of one CQL statement to something that can be executed. */
import type { QualifiedName, Select, Statement, Use } from '../../cql/syntax/ast';
import { parseStatement } from '../../cql/syntax/parser';
import { done, type Task, wait } from '../host/task';
import { isSystemKeyspace } from '../virtual/system-names';
import { prepareSchemaStatement } from './schema/prepare-schema';
import { prepareSelect } from './select/select';
import { bareStatement, type PrepareContext, type PreparedStatement } from './statement';
import { type TermScope, Variables } from './terms/term';
import { prepareWrite } from './write/prepare-write';
import { prepareTruncate } from './write/truncate';

function prepareUse({ keyspace }: Use, { database }: PrepareContext): PreparedStatement {
  return bareStatement(false, () =>
    done({ kind: 'keyspace', keyspace: database.catalog.requireKeyspace(keyspace, undefined).name }),
  );
}

/** The system's keyspaces load when one is first named. */
function namesSystemKeyspace(statement: Statement, current: string | undefined): boolean {
  if (statement.kind === 'describe') return true;
  if (statement.kind === 'use') return isSystemKeyspace(statement.keyspace.name);
  if (statement.kind === 'batch') return statement.statements.some((member) => namesSystemKeyspace(member, current));
  const isSystem = (name: QualifiedName | undefined): boolean =>
    !!name && (isSystemKeyspace(name.keyspace?.name ?? current ?? '') || isSystemKeyspace(name.name.name));
  return ('table' in statement && isSystem(statement.table)) || ('name' in statement && isSystem(statement.name));
}

/** Lets a later layer answer some SELECTs itself. It gives undefined for the others. */
type SelectTaker = (select: Select, scope: TermScope) => Task<PreparedStatement | undefined>;

export function* prepareCql(context: PrepareContext, takeSelect?: SelectTaker): Task<PreparedStatement> {
  const { statement, markers } = parseStatement(context.text);
  if (namesSystemKeyspace(statement, context.keyspace)) yield* context.database.catalog.load('system');
  const { database, keyspace, text, warn } = context;
  const scope = { database, keyspace, text, warn, variables: new Variables(markers) };
  switch (statement.kind) {
    case 'select':
      return (takeSelect && (yield* takeSelect(statement, scope))) ?? prepareSelect(statement, scope);
    case 'insert':
    case 'update':
    case 'delete':
    case 'batch':
      return prepareWrite(statement, scope);
    case 'truncate':
      return prepareTruncate(statement, context);
    case 'use':
      return prepareUse(statement, context);
    case 'describe':
      return (yield* wait(import('./describe/describe'))).prepareDescribe(statement, context);
    case 'create-index':
      return (yield* wait(import('./indexes/prepare-index'))).prepareCreateIndex(statement, context);
    default:
      if (statement.kind === 'drop' && statement.what === 'index') {
        return (yield* wait(import('./indexes/prepare-index'))).prepareDropIndex(statement, context);
      }
      return prepareSchemaStatement(statement, context);
  }
}
