/**
 * One connection of `cassandra-driver`, which does the socket, TLS, signing in, stream ids and heartbeats.
 *
 * Its public Client will not do here. That turns every value into a JavaScript object, which loses bytes (an empty int,
 * a timestamp past the year 275760), and keeps a row by column name, which loses one of `SELECT a, a`. So this file,
 * and no other, reaches below the public API, and takes each result before the driver decodes it.
 */
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import cassandra from 'cassandra-driver';
import type { Bytes } from '../../cql/bytes';
import { type BoundValue, CONSISTENCY_LEVELS, DEFAULT_PAGE_SIZE, type RequestOptions } from '../../cql/requests';
import type { BatchType } from '../../cql/syntax/ast';
import { VERSION } from '../protocol/frames';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly user?: string;
  readonly password?: string;
  readonly tls?: ConnectionOptions;
}

/** A RESULT message. */
export interface Reply {
  readonly body: Bytes;
  readonly warnings?: string[];
  readonly traceId?: { getBuffer(): Buffer };
}

export interface BatchMember {
  readonly id: Bytes;
  readonly values: readonly BoundValue[];
}

interface Parser {
  parseResult(frame: { header: { bodyLength: number }; flagsInfo: object }, reader: { read(): Buffer }): void;
  push(item: object): void;
}

interface DriverConnection {
  readonly parser: Parser;
  readonly netClient?: Socket;
  readonly isSocketOpen: boolean;
  openAsync(): Promise<void>;
  clearAndInvokePending(): void;
  send(request: object, options: null): Promise<Reply>;
}

type Makes<T> = new (...args: unknown[]) => T;
const load = createRequire(import.meta.url);
const Connection: Makes<DriverConnection> = load('cassandra-driver/lib/connection');
const requests: Record<`${'Query' | 'Prepare' | 'Batch'}Request`, Makes<object>> = load(
  'cassandra-driver/lib/requests',
);
const ExecutionOptions: Makes<object> = load('cassandra-driver').ExecutionOptions;

/** Longer than a server's own timeouts, the longest of which is a minute, so that its error is the one shown. */
const ANSWER_MILLIS = 70_000;
const MAX_RESULT_BYTES = 64 * 2 ** 20;

const toBuffer = (value: BoundValue): unknown =>
  value === undefined ? cassandra.types.unset : value === null ? null : Buffer.from(value, 'latin1');

const levelOf = ({ consistency = 'ONE' }: RequestOptions): number => CONSISTENCY_LEVELS.indexOf(consistency);

function executionOptions(options: RequestOptions, batch?: BatchType): object {
  const { serialConsistency, timestamp, pageSize = DEFAULT_PAGE_SIZE, pagingState, trace, payload } = options;
  return Object.assign(new ExecutionOptions(), {
    getConsistency: () => levelOf(options),
    getSerialConsistency: () => serialConsistency && CONSISTENCY_LEVELS.indexOf(serialConsistency),
    getOrGenerateTimestamp: () => (timestamp === undefined ? null : cassandra.types.Long.fromString(`${timestamp}`)),
    getFetchSize: () => pageSize,
    getPageState: () => pagingState && toBuffer(pagingState),
    getCustomPayload: () =>
      payload && Object.fromEntries(Object.entries(payload).map(([key, it]) => [key, toBuffer(it)])),
    isQueryTracing: () => trace,
    isBatchLogged: () => batch === 'logged',
    isBatchCounter: () => batch === 'counter',
  });
}

function keepResultsRaw(parser: Parser): void {
  parser.parseResult = ({ header, flagsInfo }, reader): void => {
    if (header.bodyLength > MAX_RESULT_BYTES) {
      const message = `The result is past the bridge's limit of ${MAX_RESULT_BYTES / 2 ** 20} MB. Use a smaller page.`;
      return parser.push({ header, error: new RangeError(message) });
    }
    parser.push({ header, result: { ...flagsInfo, body: reader.read().toString('latin1', 0, header.bodyLength) } });
  };
}

/** Its methods reject with the driver's errors. Nothing is ever sent twice. */
export class Link {
  private readonly connection: DriverConnection;

  constructor({ host, port, user, password = '', tls }: Endpoint) {
    const defaults = cassandra.defaultOptions();
    this.connection = new Connection(`${host}:${port}`, VERSION, {
      ...defaults,
      applicationName: 'Cassette',
      logEmitter: () => undefined,
      socketOptions: { ...defaults.socketOptions, readTimeout: ANSWER_MILLIS },
      authProvider: user === undefined ? undefined : new cassandra.auth.PlainTextAuthProvider(user, password),
      sslOptions: tls,
    });
  }

  get isOpen(): boolean {
    return this.connection.isSocketOpen;
  }

  async open(): Promise<void> {
    const opened = this.connection.openAsync();
    // The driver would go on waiting for a server that hangs up during the handshake.
    this.connection.netClient?.once('close', () => this.connection.clearAndInvokePending());
    await opened;
    keepResultsRaw(this.connection.parser);
  }

  private send(request: object): Promise<Reply> {
    return this.connection.send(request, null).catch((error: unknown) => {
      // A network that has gone silent closes no socket, and the next request should get a new one.
      if (error instanceof cassandra.errors.OperationTimedOutError) this.close();
      throw error;
    });
  }

  query(cql: string, values: readonly BoundValue[], options: RequestOptions): Promise<Reply> {
    const request = new requests.QueryRequest(cql, values.map(toBuffer), executionOptions(options));
    // The driver takes ANY, whose code is 0, for no level at all.
    return this.send(Object.assign(request, { consistency: levelOf(options) }));
  }

  prepare(cql: string): Promise<Reply> {
    return this.send(new requests.PrepareRequest(cql));
  }

  batch(type: BatchType, members: readonly BatchMember[], options: RequestOptions): Promise<Reply> {
    const queries = members.map(({ id, values }) => ({
      queryId: toBuffer(id),
      params: values.map(toBuffer),
      meta: { columns: values.map(() => ({})) },
    }));
    return this.send(new requests.BatchRequest(queries, executionOptions(options, type)));
  }

  close(): void {
    this.connection.netClient?.destroy();
  }
}
