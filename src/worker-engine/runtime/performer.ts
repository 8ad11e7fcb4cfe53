/** The life of one request: prepare, execute, journal, and then whatever flush or compaction has fallen due. */
import { CqlError, ErrorCode, toErrorData } from '../../cql/errors';
import {
  type BatchRequest,
  type BoundValue,
  DEFAULT_PAGE_SIZE,
  type Request,
  type Response,
  type Result,
} from '../../cql/requests';
import type { Moment } from '../host/moment';
import type { Pacer, Task } from '../host/task';
import { type Database, type ExecutionContext, plainStatement, type PreparedStatement } from '../query/statement';
import { executeBatchRequest } from '../query/write/prepare-write';
import { isCommand } from '../shell/commands';
import { Trace, type TraceEvent } from '../trace/trace';
import type { JournalKeeper } from './journal';
import { Statements, valuesFor } from './statements';

export class Performer {
  readonly statements: Statements;
  private readonly database: Database;
  private readonly journal: JournalKeeper;

  constructor(database: Database, journal: JournalKeeper) {
    this.database = database;
    this.journal = journal;
    this.statements = new Statements(database);
  }

  *perform(request: Request | BatchRequest, moment: Moment, pacer: Pacer): Task<Response<TraceEvent>> {
    const { database, statements, journal } = this;
    const warnings: string[] = [];
    let statement: PreparedStatement;
    let values: readonly BoundValue[] = [];
    if ('cql' in request) {
      const plan =
        statements.cached(request.cql, request.keyspace) ?? (yield* statements.prepare(request.cql, request.keyspace));
      statement = plan.statement;
      values = valuesFor(statement, request);
      for (const warning of plan.warnings) warnings.push(warning);
    } else {
      statement = yield* this.prepareBatch(request, pacer);
    }

    const context: ExecutionContext = {
      database,
      moment,
      pacer,
      trace: request.trace ? new Trace(request.coordinator ?? database.storage.nodes[0].id, moment.seconds) : null,
      warn: (message) => void (warnings.includes(message) || warnings.push(message)),
      consistency: request.consistency ?? 'ONE',
      serialConsistency: request.serialConsistency ?? 'SERIAL',
      coordinator: request.coordinator,
      values,
      timestamp: request.timestamp ?? moment.micros,
      pageSize: Math.max(request.pageSize ?? DEFAULT_PAGE_SIZE, 0),
      pagingState: request.pagingState,
    };

    let result: Result;
    try {
      result = yield* statement.execute(context);
    } catch (error) {
      // A write that timed out is not rolled back, and a command that was cancelled may have done part of its work.
      if (error instanceof CqlError && error.code === ErrorCode.writeTimeout) journal.record(request, moment.micros);
      else if (pacer.isCancelled && statement.changes && 'cql' in request && isCommand(request.cql))
        journal.abandon('cancelled');
      throw error;
    }
    if (statement.imports) journal.abandon('import');
    else if (statement.changes) journal.record(request, moment.micros);
    if (statement.changes && database.storage.needsMaintenance()) yield* this.maintain(context);
    return { result, warnings, trace: context.trace?.finish() };
  }

  private *prepareBatch({ type, statements, keyspace }: BatchRequest, pacer: Pacer): Task<PreparedStatement> {
    const members: { statement: PreparedStatement; values: readonly BoundValue[] }[] = [];
    for (const member of statements) {
      const { statement } = yield* this.statements.prepare(member.cql, member.keyspace ?? keyspace);
      members.push({ statement, values: valuesFor(statement, member) });
      if (pacer.due()) yield;
    }
    return plainStatement(true, (context) => executeBatchRequest(type, members, context));
  }

  /** The statement has succeeded by now, so trouble here is no error of its own. */
  private *maintain(context: ExecutionContext): Task<void> {
    try {
      yield* this.database.storage.maintain(context);
    } catch (error) {
      if (!context.pacer.isCancelled)
        context.warn(`An automatic flush or compaction failed: ${toErrorData(error).message}`);
    }
  }
}
