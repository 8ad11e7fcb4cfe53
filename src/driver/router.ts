/** Sends calls where the policies say. It is loaded only when there is something to choose, to time or to log. */
import type { BatchRequest, Request, Response } from '../cql/requests';
import { type Call, routeOf } from './call';
import type { Connection } from './connection';
import { execution, type Flight } from './execution';
import { type Node, type Query, readRing, type RingView } from './metadata/nodes';
import type { Meter } from './metrics';
import { tokenAware } from './policies/load-balancing';
import type { QueryLog } from './query-log';
import { race } from './race';
import { type Reply, ResultSet } from './result-set';

/** Nothing tells a session that a node is back, so while one is down it looks again this often. */
const RECHECK_MILLIS = 1000;

export class Router {
  readonly #connection: Connection;
  readonly #meter: Meter;
  readonly #logs: ReadonlySet<QueryLog>;
  readonly #defaultPolicy = tokenAware();
  #ring: RingView | undefined;
  #expiry = Infinity;

  constructor(connection: Connection, meter: Meter, logs: ReadonlySet<QueryLog>) {
    this.#connection = connection;
    this.#meter = meter;
    this.#logs = logs;
  }

  readonly query: Query = async <R>(request: Request): Promise<R[]> => {
    const connection = this.#connection;
    const fetch = (page: Request): Promise<Response> => connection.readMetadata?.(page) ?? connection.execute(page);
    const rows: R[] = [];
    for await (const row of new ResultSet<R>(await fetch(request), request, { fetch })) rows.push(row);
    return rows;
  };

  async ring(): Promise<RingView> {
    if (this.#ring && performance.now() < this.#expiry) return this.#ring;
    const ring = await readRing(this.query);
    this.#expiry = ring.nodes.every(({ up }) => up) ? Infinity : performance.now() + RECHECK_MILLIS;
    return (this.#ring = ring);
  }

  /** The nodes or the keyspaces may have changed. */
  forget(): void {
    this.#ring = undefined;
  }

  /** `send` stands in for the connection. */
  async route(call: Call, send = (request: Request | BatchRequest) => this.#send(request)): Promise<Reply> {
    const { statement, options } = call;
    const ring = await this.ring();
    const { keyspace, token } = routeOf(call);
    const { loadBalancing = this.#defaultPolicy, speculative, idempotent } = options;
    const nodes = loadBalancing({ statement, keyspace, nodes: ring.nodes, replicas: ring.replicas(keyspace, token) });
    const plan: Iterator<Node> = nodes[Symbol.iterator]();
    const flight: Flight = {
      call,
      plan,
      errors: new Map(),
      meter: this.#meter,
      logs: this.#logs,
      isOver: false,
      isPlanSpent: false,
      send,
      onDown: () => this.forget(),
    };
    try {
      return await (speculative && idempotent ? race(flight, speculative) : execution(flight, plan.next().value));
    } finally {
      flight.isOver = true;
    }
  }

  #send(request: Request | BatchRequest): Promise<Response> {
    return 'cql' in request ? this.#connection.execute(request) : this.#connection.batch(request);
  }
}
