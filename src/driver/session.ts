import { fromHex } from '../cql/bytes';
import { invalid } from '../cql/errors';
import { toLong } from '../cql/long';
import {
  type Consistency,
  CONSISTENCY_LEVELS,
  type Executor,
  type Request,
  type RequestOptions,
} from '../cql/requests';
import { Turns } from '../worker-engine/runtime/turns';
import { type Binder, binderFor, type Values } from './binding';
import { ResultSet, type Row } from './result-set';

export interface ExecuteOptions {
  /** Rows in a page: 5,000 unless given, and 0 for all rows at once. */
  readonly pageSize?: number;
  /** From an earlier result of the same statement. */
  readonly pagingState?: string | null;
  /** ONE unless given. */
  readonly consistency?: Consistency;
  readonly serialConsistency?: Consistency;
  /** Microseconds, for writes without USING TIMESTAMP. */
  readonly timestamp?: number | bigint;
}

/** What a session sends its statements to: the engine in this thread, a worker, or a cluster. */
export interface Connection extends Executor {
  /** Tells of changes that other clients make. */
  onSchemaChange?(listener: () => void): unknown;
  close?(): Promise<void>;
}

const BINDERS_KEPT = 1000;

function requestOptions(options: ExecuteOptions): RequestOptions {
  const { pageSize, pagingState, consistency, serialConsistency, timestamp } = options;
  if (pageSize !== undefined && !(Number.isInteger(pageSize) && pageSize >= 0 && pageSize < 2 ** 31)) {
    throw invalid(`pageSize is a whole number of rows, or 0 for no paging; ${pageSize} is neither.`);
  }
  if (
    pagingState != null &&
    (typeof pagingState !== 'string' || pagingState.length % 2 || /[^0-9a-f]/.test(pagingState))
  ) {
    throw invalid('This pagingState did not come from a result.');
  }
  const level = [consistency, serialConsistency].find((it) => it !== undefined && !CONSISTENCY_LEVELS.includes(it));
  if (level !== undefined)
    throw invalid(`${level} is not one of the consistency levels ${CONSISTENCY_LEVELS.join(', ')}.`);
  const fits =
    typeof timestamp === 'bigint' ? timestamp === BigInt.asIntN(64, timestamp) : Number.isSafeInteger(timestamp ?? 0);
  if (!fits)
    throw invalid(`timestamp is a whole number of microseconds that fits in 64 bits, and ${timestamp} is not.`);
  return {
    pageSize,
    pagingState: pagingState ? fromHex(pagingState) : undefined,
    consistency,
    serialConsistency,
    timestamp: typeof timestamp === 'bigint' ? toLong(timestamp) : timestamp,
  };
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
      if (typeof cql !== 'string') throw invalid('execute takes the statement as a string.');
      if (this.#isClosed) throw invalid('This session has been closed.');
      const extra = options && requestOptions(options);
      if (given == null) return this.#send<R>(cql, undefined, extra);
      const bind = this.#binders.get(cql);
      if (bind) return this.#send<R>(cql, bind(given), extra);
      return this.#prepare(cql).then((prepared) => this.#send<R>(cql, prepared(given), extra));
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

  async #prepare(cql: string): Promise<Binder> {
    const bind = binderFor((await this.#connection.prepare(cql, this.#keyspace)).variables);
    if (this.#binders.size >= BINDERS_KEPT) this.#binders.clear();
    this.#binders.set(cql, bind);
    return bind;
  }

  #send<R>(cql: string, values: Request['values'], options: RequestOptions | undefined): Promise<ResultSet<R>> {
    const plain = { cql, values, keyspace: this.#keyspace };
    const request: Request = options ? { ...plain, ...options } : plain;
    return this.#connection.execute(request).then((response) => {
      const { result } = response;
      if (result.kind === 'keyspace') this.#keyspace = result.keyspace;
      if (result.kind === 'keyspace' || result.kind === 'schema') this.#binders.clear();
      return new ResultSet<R>(response, (pagingState) => this.#connection.execute({ ...request, pagingState }));
    });
  }
}
