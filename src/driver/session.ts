import { CqlError, fromErrorData, invalid, type Span, toErrorData } from '../cql/errors';
import type { Executor, Request, RequestOptions, Response } from '../cql/requests';
import { splitScript } from '../cql/script/split';
import { Turns } from '../worker-engine/runtime/turns';
import { type Binder, binderFor, type Values } from './binding';
import { type ExecuteOptions, requestOptions } from './options';
import { ResultSet, type Row } from './result-set';

/** What a session sends its statements to: the engine in this thread, a worker, or a cluster. */
export interface Connection extends Executor {
  /** Tells of changes that other clients make. */
  onSchemaChange?(listener: () => void): unknown;
  /** Gives `body` the database to itself, and saves its writes together. */
  script?<T>(body: (executor: Executor) => Promise<T>): Promise<T>;
  close?(): Promise<void>;
}

const BINDERS_KEPT = 1000;

/** The same error, with its places counted from the start of the script. */
function withinScript(error: CqlError, statement: Span): CqlError {
  const moved = ({ start, end }: Span): Span => ({ start: start + statement.start, end: end + statement.start });
  const { span, fix } = error;
  return fromErrorData({
    ...toErrorData(error),
    span: span ? moved(span) : statement,
    fix: fix && { ...fix, span: moved(fix.span) },
  });
}

export class Session {
  /** Stored files that could not be opened, and were left in place. */
  readonly problems: readonly string[];
  readonly #connection: Connection;
  readonly #binders = new Map<string, Binder>();
  /** Statements run in the order of their calls, so each is bound against the keyspace and schema that it will meet. */
  readonly #turns = new Turns();
  #keyspace: string | undefined;
  #isClosed = false;

  constructor(connection: Connection, problems: readonly string[] = []) {
    this.#connection = connection;
    this.problems = problems;
    connection.onSchemaChange?.(() => this.#binders.clear());
  }

  /** The one that the last USE named. */
  get keyspace(): string | undefined {
    return this.#keyspace;
  }

  /** Runs one statement, or one line such as `nodetool flush`. It rejects with a CqlError. */
  execute<R = Row>(cql: string, values?: Values | null, options?: ExecuteOptions): Promise<ResultSet<R>> {
    // A statement may have to wait its turn, and meanwhile the caller may reuse its array.
    const given = Array.isArray(values) ? values.slice() : values;
    return this.#turns.take(() => {
      this.#check(cql);
      const extra = options && requestOptions(options);
      if (given == null) return this.#send<R>(cql, undefined, extra);
      const bind = this.#binders.get(cql);
      if (bind) return this.#send<R>(cql, bind(given), extra);
      return this.#prepare(cql).then((prepared) => this.#send<R>(cql, prepared(given), extra));
    });
  }

  /**
   * Runs the statements of a script in order, and gives a result for each. It stops at the first error, whose span
   * is in the script; the statements before that one stay done.
   */
  executeScript(script: string): Promise<ResultSet[]> {
    const run = async (executor: Executor): Promise<ResultSet[]> => {
      const results: ResultSet[] = [];
      for (const { text, span } of splitScript(script)) {
        const request = { cql: text, keyspace: this.#keyspace };
        try {
          results.push(this.#received(request, await executor.execute(request)));
        } catch (error) {
          throw error instanceof CqlError ? withinScript(error, span) : error;
        }
      }
      return results;
    };
    return this.#turns.take(() => {
      this.#check(script);
      return this.#connection.script?.(run) ?? run(this.#connection);
    });
  }

  /** Waits for the statements already sent, and lets go of the database. */
  close(): Promise<void> {
    return this.#turns.take(async () => {
      if (this.#isClosed) return;
      this.#isClosed = true;
      await this.#connection.close?.();
    });
  }

  #check(text: unknown): void {
    if (typeof text !== 'string') throw invalid('A statement or script must be given as a string.');
    if (this.#isClosed) throw invalid('This session has been closed.');
  }

  async #prepare(cql: string): Promise<Binder> {
    const bind = binderFor((await this.#connection.prepare(cql, this.#keyspace)).variables);
    if (this.#binders.size >= BINDERS_KEPT) this.#binders.clear();
    this.#binders.set(cql, bind);
    return bind;
  }

  #send<R>(cql: string, values: Request['values'], options: RequestOptions | undefined): Promise<ResultSet<R>> {
    const plain = { cql, values, keyspace: this.#keyspace };
    const request: Request = options ? { ...plain, ...options } : plain;
    return this.#connection.execute(request).then((response) => this.#received<R>(request, response));
  }

  #received<R = Row>(request: Request, response: Response): ResultSet<R> {
    const { result } = response;
    if (result.kind === 'keyspace') this.#keyspace = result.keyspace;
    if (result.kind === 'keyspace' || result.kind === 'schema') this.#binders.clear();
    return new ResultSet<R>(response, (pagingState) => this.#connection.execute({ ...request, pagingState }));
  }
}
