/** The life of one request: prepare, execute, journal, and then whatever flush or compaction has fallen due. */
import { CqlError, fromErrorData, type Span, toErrorData } from '../../cql/errors';
import {
  type BatchRequest,
  type BoundValue,
  DEFAULT_PAGE_SIZE,
  type Request,
  type Response,
  type Result,
} from '../../cql/requests';
import { firstWord } from '../../cql/script/kinds';
import type { Moment } from '../host/moment';
import type { Pacer, Task } from '../host/task';
import { type Database, type ExecutionContext, plainStatement, type PreparedStatement } from '../query/statement';
import { executeBatchRequest } from '../query/write/prepare-write';
import { coordinatorAmong } from '../ring/topology';
import { isCommand } from '../shell/commands';
import { Trace, type TraceEvent } from '../trace/trace';
import type { JournalKeeper } from './journal';
import { NO_VALUES, type Plan, Statements, valuesFor } from './statements';

/** The trace shows which replicas let a request down. */
const withTrace = (error: unknown, trace: Trace): unknown =>
  error instanceof CqlError && error.details?.consistency
    ? fromErrorData({ ...toErrorData(error), trace: trace.finish() })
    : error;

const withSpan = (error: unknown, span: Span): unknown =>
  error instanceof CqlError && error.span ? fromErrorData({ ...toErrorData(error), span }) : error;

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
    const { database, statements } = this;
    const coordinator =
      request.coordinator === undefined ? undefined : coordinatorAmong(database.cluster.nodes, request.coordinator);
    const warnings: string[] = [];
    let statement: PreparedStatement;
    let literal: Plan['literal'];
    let values = NO_VALUES;
    if ('cql' in request) {
      const { cql, keyspace } = request;
      const plan =
        request.values?.length || request.names
          ? (statements.cached(cql, keyspace) ?? (yield* statements.prepare(cql, keyspace)))
          : yield* statements.prepareLiteral(cql, keyspace);
      ({ statement, literal } = plan);
      values = literal?.values ?? valuesFor(statement, request);
      if (plan.warnings.length > 0) warnings.push(...plan.warnings);
    } else {
      statement = yield* this.prepareBatch(request, pacer);
    }

    const context: ExecutionContext = {
      database,
      moment,
      pacer,
      trace: request.trace ? new Trace(request.coordinator ?? database.cluster.firstUp(), moment.seconds) : null,
      warn: (message) => void (warnings.includes(message) || warnings.push(message)),
      consistency: request.consistency ?? 'ONE',
      serialConsistency: request.serialConsistency ?? 'SERIAL',
      coordinator: request.coordinator,
      values,
      timestamp: request.timestamp ?? moment.micros,
      pageSize: Math.max(request.pageSize ?? DEFAULT_PAGE_SIZE, 0),
      pagingState: request.pagingState,
      continuous: request.continuous,
    };

    const { cluster } = database;
    const changesBefore = cluster.changes;
    let result: Result;
    try {
      result = yield* statement.execute(context);
      cluster.conclude(context);
    } catch (error) {
      // Nothing is rolled back: a write may time out, and a command may be cancelled with part of its work done.
      const hasWritten = cluster.changes !== changesBefore;
      if (pacer.isCancelled && (hasWritten || (statement.changes && 'cql' in request && isCommand(request.cql)))) {
        this.journal.abandon('cancelled');
      } else if (hasWritten) this.record(request, statement, moment, true);
      const placed = literal ? withSpan(error, literal.span) : error;
      throw context.trace ? withTrace(placed, context.trace) : placed;
    }
    // A read changes the database too, if it repairs a replica.
    if (statement.changes || cluster.changes !== changesBefore) {
      this.record(request, statement, moment);
      if (database.storage.needsMaintenance()) yield* this.maintain(context);
    }
    return { result, warnings, trace: context.trace?.finish(), simulatedMillis: coordinator?.delay };
  }

  private record(request: Request | BatchRequest, statement: PreparedStatement, moment: Moment, fails?: true): void {
    const { journal } = this;
    if (statement.imports) return journal.abandon('import');
    if (statement.changes) return journal.record(request, moment.micros, fails && { fails });
    // A replay must not write files.
    if ('cql' in request && firstWord(request.cql) === 'copy') return journal.abandon('import');
    journal.record(request, moment.micros, { pageSize: request.pageSize, pagingState: request.pagingState, fails });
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
