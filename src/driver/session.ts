/**
 * A statement takes one of two roads. With one node and no options there is nothing to decide, so it is bound and
 * handed straight to the connection. Otherwise it becomes a call (call.ts), which the router sends as the policies say.
 */
import { invalid } from '../cql/errors';
import type { BatchRequest, Request } from '../cql/requests';
import { Turns } from '../worker-engine/runtime/turns';
import { snapshot, type Values } from './binding';
import { type Call, callFor, tokenOfKey } from './call';
import { CodecRegistry } from './codecs/registry';
import type { Connection } from './connection';
import type { ContinuousOptions, ContinuousResult } from './continuous';
import type { Node } from './metadata/nodes';
import type { KeyspaceMetadata } from './metadata/schema';
import { Meter, type Metrics } from './metrics';
import { checkDefaults, type ExecuteOptions, type RoutingKey, type SessionDefaults } from './options';
import { Plans } from './plans';
import type { QueryLog } from './query-log';
import { converterFor, type PageSource, type Reply, ResultSet, type Row } from './result-set';
import type { Router } from './router';
import { runEach } from './script';
import { Batch, combine, PreparedStatement, type StatementLike } from './statement';

/** Reading the clock twice is a good part of a plain request, so only one in this many is timed. */
const PLAIN_REQUESTS_PER_TIMING = 16;

/** The queue watches the promise that it is given, which would hide a failure that the caller forgot to await. */
const ownPromise = <T>(outcome: T | Promise<T>): Promise<T> =>
  outcome instanceof Promise ? outcome.then() : Promise.resolve(outcome);

export class Session {
  /** Stored files that could not be opened, and were left in place. */
  readonly problems: readonly string[];
  readonly codecs = new CodecRegistry();
  readonly #connection: Connection;
  readonly #plans: Plans;
  readonly #meter = new Meter();
  readonly #logs = new Set<QueryLog>();
  /** Statements run in the order of their calls, so each is bound against the keyspace and schema that it will meet. */
  readonly #turns = new Turns();
  readonly #plainSource: PageSource;
  #router: Router | undefined;
  #defaults: SessionDefaults | undefined;
  #keyspace: string | undefined;
  #isClosed = false;

  constructor(connection: Connection, problems: readonly string[] = []) {
    this.#connection = connection;
    this.problems = problems;
    this.#plans = new Plans(connection, this.codecs);
    this.#plainSource = { fetch: (request) => this.#measured(() => connection.execute(request)) };
    connection.onSchemaChange?.(() => this.#schemaChanged());
  }

  /** The one that the last USE named. */
  get keyspace(): string | undefined {
    return this.#keyspace;
  }

  get metrics(): Metrics {
    return this.#meter;
  }

  /** Sets options for the statements that do not say otherwise. One given as undefined is taken away. */
  configure(defaults: SessionDefaults): void {
    const all = checkDefaults({ ...this.#defaults, ...defaults });
    this.#defaults = Object.keys(all).length > 0 ? all : undefined;
  }

  /** Tells `log` of each request to a node. Returns the function that stops it. */
  onRequest(log: QueryLog): () => void {
    this.#logs.add(log);
    return () => void this.#logs.delete(log);
  }

  /** Runs a statement, a batch, or one line such as `nodetool flush`. It rejects with a CqlError. */
  execute<R = Row>(
    statement: StatementLike | Batch,
    values?: Values | null,
    options?: ExecuteOptions,
  ): Promise<ResultSet<R>> {
    if (!this.#turns.isFree) return this.#executeLater<R>(statement, snapshot(values), options);
    try {
      this.#requireOpen();
      return ownPromise(this.#turns.keep(this.#execute<R>(statement, values, options)));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Statements that are bound from it run in the keyspace that the session has now. */
  prepare(statement: StatementLike, options?: ExecuteOptions): Promise<PreparedStatement> {
    return this.#inTurn(async () => {
      const given = combine(statement, undefined, options);
      if (given instanceof Batch || given.values)
        throw invalid('Only a single statement with no values can be prepared.');
      const plan = await this.#plans.prepare(given.cql, given.options.keyspace ?? this.#keyspace);
      return new PreparedStatement(given.cql, plan, given.options);
    });
  }

  /** Reads a large result in pages that are sent ahead, without a request for each. It resolves at the first. */
  executeContinuously<R = Row>(
    statement: StatementLike,
    values?: Values | null,
    options: ContinuousOptions = {},
  ): Promise<ContinuousResult<R>> {
    const given = snapshot(values);
    return this.#inTurn(async () => {
      const { openContinuous, splitOptions } = await import('./continuous');
      const [own, others] = splitOptions(options);
      const call = await this.#callFor(combine(statement, given, others));
      const router = await this.#loadRouter();
      return openContinuous<R>(call, own, {
        connection: this.#connection,
        convert: converterFor(call.options, this.codecs),
        route: (first, send) => this.#measured(() => router.route(first, send)),
      });
    });
  }

  /**
   * Runs the statements of a script in order, and gives a result for each. It stops at the first error, whose span
   * is in the script; the statements before that one stay done.
   */
  executeScript(script: string): Promise<ResultSet[]> {
    return this.#inTurn(() => {
      if (typeof script !== 'string') throw invalid('A script must be given as a string.');
      const connection = this.#connection;
      if (!connection.script || this.#defaults || this.#logs.size > 0) {
        return runEach(script, (cql) => this.#perform(combine(cql)));
      }
      return connection.script((executor) => runEach(script, (cql) => this.#plain(executor, cql, undefined)));
    });
  }

  nodes(): Promise<readonly Node[]> {
    return this.#inTurn(async () => {
      const router = await this.#loadRouter();
      router.forget();
      return (await router.ring()).nodes;
    });
  }

  /** The nodes that hold a partition, its token's owner first. */
  replicas(keyspace: string, key: RoutingKey): Promise<readonly Node[]> {
    return this.#inTurn(async () => (await (await this.#loadRouter()).ring()).replicas(keyspace, tokenOfKey(key)));
  }

  keyspaces(): Promise<string[]> {
    return this.#inTurn(async () => {
      const { query } = await this.#loadRouter();
      const rows = await query<{ name: string }>({ cql: 'SELECT keyspace_name AS name FROM system_schema.keyspaces' });
      return rows.map(({ name }) => name).sort();
    });
  }

  /** The tables and types of a keyspace: the session's own, unless another is named. Undefined if there is none. */
  schema(keyspace?: string): Promise<KeyspaceMetadata | undefined> {
    return this.#inTurn(async () => {
      const name = keyspace ?? this.#keyspace;
      const { readKeyspace } = await import('./metadata/schema');
      return name ? readKeyspace((await this.#loadRouter()).query, name) : undefined;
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

  #inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    return ownPromise(
      this.#turns.take(() => {
        this.#requireOpen();
        return work();
      }),
    );
  }

  #requireOpen(): void {
    if (this.#isClosed) throw invalid('This session has been closed.');
  }

  #executeLater<R>(statement: StatementLike | Batch, values?: Values, options?: ExecuteOptions): Promise<ResultSet<R>> {
    return this.#inTurn(() => this.#execute<R>(statement, values, options));
  }

  #execute<R>(
    statement: StatementLike | Batch,
    values: Values | null | undefined,
    options: ExecuteOptions | undefined,
  ): ResultSet<R> | Promise<ResultSet<R>> {
    if (typeof statement === 'string' && !options && !this.#defaults && this.#hasNoChoice()) {
      if (!values) return this.#plain<R>(this.#connection, statement, undefined);
      const plan = this.#plans.cached(statement, this.#keyspace);
      if (plan) return this.#plain<R>(this.#connection, statement, plan.bind(values));
    }
    return this.#perform<R>(combine(statement, snapshot(values), options));
  }

  #hasNoChoice(): boolean {
    return this.#logs.size === 0 && this.#connection.isOneNode?.() === true;
  }

  #plain<R = Row>(executor: Connection, cql: string, values: Request['values']): ResultSet<R> | Promise<ResultSet<R>> {
    const request = { cql, values, keyspace: this.#keyspace };
    const started = this.#meter.requests++ % PLAIN_REQUESTS_PER_TIMING === 0 ? performance.now() : undefined;
    let sent: Reply | Promise<Reply>;
    try {
      sent = executor.executeAtOnce?.(request) ?? executor.execute(request);
    } catch (error) {
      return this.#failed(error);
    }
    if ('result' in sent) return this.#plainResult(sent, request, started);
    return this.#plainResultLater(sent, request, started);
  }

  #plainResultLater<R>(sent: Promise<Reply>, request: Request, started: number | undefined): Promise<ResultSet<R>> {
    return sent.then((reply) => this.#plainResult<R>(reply, request, started), this.#failed);
  }

  #plainResult<R>(reply: Reply, request: Request, started: number | undefined): ResultSet<R> {
    if (started !== undefined) this.#meter.record(performance.now() - started);
    return this.#received<R>(reply, request, this.#plainSource);
  }

  #callFor(statement: Call['statement']): Promise<Call> {
    return callFor(statement, this.#defaults ?? {}, this.#keyspace, this.#plans);
  }

  async #perform<R = Row>(statement: Call['statement']): Promise<ResultSet<R>> {
    const call = await this.#callFor(statement);
    const { timeout, loadBalancing, retry, speculative } = call.options;
    const fetch = (request: Request | BatchRequest): Promise<Reply> =>
      this.#measured(async () => {
        if (timeout || loadBalancing || retry || speculative || !this.#hasNoChoice()) {
          return (await this.#loadRouter()).route({ ...call, request });
        }
        return 'cql' in request ? this.#connection.execute(request) : this.#connection.batch(request);
      });
    const source = { fetch, convert: converterFor(call.options, this.codecs) };
    return this.#received<R>(await fetch(call.request), call.request, source);
  }

  #measured(send: () => Promise<Reply>): Promise<Reply> {
    const started = performance.now();
    this.#meter.requests++;
    return send().then((reply) => {
      this.#meter.record(performance.now() - started + (reply.simulatedMillis ?? 0));
      return reply;
    }, this.#failed);
  }

  readonly #failed = (error: unknown): never => {
    this.#meter.errors++;
    throw error;
  };

  #received<R>(reply: Reply, request: Request | BatchRequest, source: PageSource): ResultSet<R> {
    const { result } = reply;
    if (result.kind === 'keyspace') this.#keyspace = result.keyspace;
    // A command may have stopped, started or added a node, and a search request may have changed a table.
    else if (result.kind === 'schema' || result.kind === 'text') this.#schemaChanged();
    return new ResultSet<R>(reply, request, source);
  }

  #schemaChanged(): void {
    this.#plans.clear();
    this.#router?.forget();
  }

  async #loadRouter(): Promise<Router> {
    if (this.#router) return this.#router;
    const { Router } = await import('./router');
    return (this.#router ??= new Router(this.#connection, this.#meter, this.#logs));
  }
}
