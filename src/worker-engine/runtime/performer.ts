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
import { type Database, type ExecutionContext, bareStatement, type PreparedStatement } from '../query/statement';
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

type Answer = Response<TraceEvent>;

/** One request, from when its statement is known. */
interface Execution extends ExecutionContext {
  readonly request: Request | BatchRequest;
  readonly plan: Plan;
  readonly warnings: string[];
  /** The cluster's count of writes when it began. */
  readonly changesBefore: number;
}

export class Performer {
  readonly statements: Statements;
  private readonly database: Database;
  private readonly cluster: Database['cluster'];
  private readonly journal: JournalKeeper;

  constructor(database: Database, journal: JournalKeeper) {
    this.database = database;
    this.cluster = database.cluster;
    this.journal = journal;
    this.statements = new Statements(database);
  }

  /** The whole life of a plain statement. Undefined, with nothing done, if the request needs `perform`. */
  attempt(request: Request, { statement, literal, warnings }: Plan, micros: number): Result | undefined {
    const { cluster } = this;
    const { consistency = 'ONE', values = NO_VALUES } = request;
    if (!statement.plain || !cluster.isOneNode || (consistency !== 'ONE' && consistency !== 'LOCAL_ONE'))
      return undefined;
    if (request.trace || request.names || request.coordinator !== undefined || warnings.length > 0) return undefined;
    const result = statement.plain.attempt(cluster.storage.nodes[0], literal ?? values, request, micros);
    if (result && statement.changes) {
      cluster.changes++;
      this.journal.record(request, micros);
    }
    return result;
  }

  /** `known` is the request's plan, if that has been looked up. */
  *perform(request: Request | BatchRequest, known: Plan | undefined, moment: Moment, pacer: Pacer): Task<Answer> {
    const { cluster, storage } = this.database;
    const coordinator =
      request.coordinator === undefined ? undefined : coordinatorAmong(cluster.nodes, request.coordinator);
    const plan = known ?? (yield* 'cql' in request ? this.statements.learn(request) : this.planBatch(request, pacer));
    const execution = this.begin(request, plan, moment, pacer);
    let result: Result;
    try {
      result = yield* plan.statement.execute(execution);
      cluster.conclude(execution);
    } catch (error) {
      throw this.failure(error, execution);
    }
    // A read changes the database too, if it repairs a replica.
    if (plan.statement.changes || cluster.changes !== execution.changesBefore) {
      this.record(execution);
      if (storage.needsMaintenance()) yield* this.maintain(execution);
    }
    return {
      result,
      warnings: execution.warnings,
      trace: execution.trace?.finish(),
      simulatedMillis: coordinator?.delay,
    };
  }

  private begin(request: Request | BatchRequest, plan: Plan, moment: Moment, pacer: Pacer): Execution {
    const { database } = this;
    const warnings = plan.warnings.length > 0 ? plan.warnings.slice() : [];
    return {
      request,
      plan,
      warnings,
      changesBefore: database.cluster.changes,
      database,
      moment,
      pacer,
      trace: request.trace ? new Trace(request.coordinator ?? database.cluster.firstUp(), moment.seconds) : null,
      warn: (message) => void (warnings.includes(message) || warnings.push(message)),
      consistency: request.consistency ?? 'ONE',
      serialConsistency: request.serialConsistency ?? 'SERIAL',
      coordinator: request.coordinator,
      values: plan.literal ?? ('cql' in request ? valuesFor(plan.statement, request) : NO_VALUES),
      timestamp: request.timestamp ?? moment.micros,
      pageSize: Math.max(request.pageSize ?? DEFAULT_PAGE_SIZE, 0),
      pagingState: request.pagingState,
      continuous: request.continuous,
    };
  }

  /** Nothing is rolled back: a write may time out, and a command may be cancelled with part of its work done. */
  private failure(error: unknown, execution: Execution): unknown {
    const { request, plan, pacer, trace } = execution;
    const hasWritten = this.database.cluster.changes !== execution.changesBefore;
    if (pacer.isCancelled && (hasWritten || (plan.statement.changes && 'cql' in request && isCommand(request.cql)))) {
      this.journal.abandon('cancelled');
    } else if (hasWritten) this.record(execution, true);
    const placed =
      plan.literal && 'cql' in request ? withSpan(error, { start: 0, end: request.cql.lastIndexOf(')') + 1 }) : error;
    return trace ? withTrace(placed, trace) : placed;
  }

  private record({ request, plan: { statement }, moment }: Execution, fails?: true): void {
    const { journal } = this;
    if (statement.imports) return journal.abandon('import');
    if (statement.changes) return journal.record(request, moment.micros, fails && { fails });
    // A replay must not write files.
    if ('cql' in request && firstWord(request.cql) === 'copy') return journal.abandon('import');
    journal.record(request, moment.micros, { pageSize: request.pageSize, pagingState: request.pagingState, fails });
  }

  private *planBatch({ type, statements, keyspace }: BatchRequest, pacer: Pacer): Task<Plan> {
    const members: { statement: PreparedStatement; values: readonly BoundValue[] }[] = [];
    for (const member of statements) {
      const { statement } = yield* this.statements.prepare(member.cql, member.keyspace ?? keyspace);
      members.push({ statement, values: valuesFor(statement, member) });
      if (pacer.due()) yield;
    }
    const statement = bareStatement(true, (context) => executeBatchRequest(type, members, context));
    return { statement, warnings: [], keyspace };
  }

  /** The statement has succeeded by now, so trouble here is no error of its own. */
  private *maintain(execution: Execution): Task<void> {
    try {
      yield* this.database.storage.maintain(execution);
    } catch (error) {
      if (!execution.pacer.isCancelled)
        execution.warn(`An automatic flush or compaction failed: ${toErrorData(error).message}`);
    }
  }
}
