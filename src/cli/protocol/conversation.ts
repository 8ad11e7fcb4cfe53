/** What one client has said so far, and the answer to its next frame. It knows nothing of sockets. */
import type { Bytes } from '../../cql/bytes';
import { toErrorData } from '../../cql/errors';
import type { BatchRequest, Executor, Response } from '../../cql/requests';
import { type Frame, FrameFlag, Opcode, protocolError } from './frames';
import type { PreparedIds } from './prepared-ids';
import { decodeMessage, type Message, type Sent } from './requests';
import {
  encodeError,
  encodePrepared,
  encodeResult,
  encodeStrings,
  encodeSupported,
  encodeUnprepared,
} from './responses';

type Reply = Omit<Frame, 'stream'>;

const SUPPORTED = { CQL_VERSION: ['3.4.7'], COMPRESSION: [], PROTOCOL_VERSIONS: ['4/v4'] };
const EVENT_TYPES = ['SCHEMA_CHANGE', 'STATUS_CHANGE', 'TOPOLOGY_CHANGE'];
const NO_TRACE =
  'Traces are not sent over the native protocol. TRACING ON shows them in `cassette run` and in the playground.';

const reply = (opcode: number, body: Bytes = ''): Reply => ({ flags: 0, opcode, body });

export const errorFrame = (stream: number, error: unknown): Frame => ({
  stream,
  ...reply(Opcode.error, encodeError(toErrorData(error))),
});

export class Conversation {
  private readonly executor: Executor;
  private readonly prepared: PreparedIds;
  private started = false;
  private keyspace: string | undefined;
  wantsSchemaEvents = false;

  constructor(executor: Executor, prepared: PreparedIds) {
    this.executor = executor;
    this.prepared = prepared;
  }

  /** Never rejects: whatever goes wrong is answered with an ERROR frame. */
  async answer(frame: Frame): Promise<Frame> {
    try {
      return { stream: frame.stream, ...(await this.handle(decodeMessage(frame), frame.flags)) };
    } catch (error) {
      return errorFrame(frame.stream, error);
    }
  }

  private async handle(message: Message, flags: number): Promise<Reply> {
    if (message.kind === 'options') return reply(Opcode.supported, encodeSupported(SUPPORTED));
    if (message.kind === 'startup') return this.start(message.options);
    if (!this.started) throw protocolError('A connection must begin with STARTUP.');
    if (message.kind === 'register') return this.register(message.events);
    if (message.kind === 'prepare') {
      const text = { cql: message.cql, keyspace: this.keyspace };
      const prepared = await this.executor.prepare(text.cql, text.keyspace);
      return reply(Opcode.result, encodePrepared(this.prepared.add(text), prepared));
    }
    const statements: BatchRequest['statements'][number][] = [];
    for (const sent of message.kind === 'batch' ? message.statements : [message.statement]) {
      const statement = this.resolve(sent);
      if (typeof statement === 'string') return reply(Opcode.error, encodeUnprepared(statement));
      statements.push(statement);
    }
    const response = await (message.kind === 'batch'
      ? this.executor.batch({ ...message.options, keyspace: this.keyspace, type: message.type, statements })
      : this.executor.execute({ ...message.options, ...statements[0] }));
    return this.result(response, flags);
  }

  private start(options: ReadonlyMap<string, string>): Reply {
    if (this.started) throw protocolError('STARTUP was sent twice.');
    if (!options.has('CQL_VERSION')) throw protocolError('STARTUP must give a CQL_VERSION.');
    if (options.get('COMPRESSION'))
      throw protocolError('This server does not compress. Turn compression off in the driver.');
    this.started = true;
    return reply(Opcode.ready);
  }

  private register(events: readonly string[]): Reply {
    const unknown = events.find((event) => !EVENT_TYPES.includes(event));
    if (unknown !== undefined) throw protocolError(`There are no events of the type ${unknown}.`);
    this.wantsSchemaEvents ||= events.includes('SCHEMA_CHANGE');
    return reply(Opcode.ready);
  }

  /** An id that is not known is returned as it is. */
  private resolve(sent: Sent): BatchRequest['statements'][number] | Bytes {
    const { values, names } = sent;
    if ('cql' in sent) return { cql: sent.cql, keyspace: this.keyspace, values, names };
    const text = this.prepared.get(sent.id);
    return text ? { ...text, values, names } : sent.id;
  }

  private result({ result, warnings }: Response, flags: number): Reply {
    if (result.kind === 'keyspace') this.keyspace = result.keyspace;
    const all = flags & FrameFlag.tracing ? [...warnings, NO_TRACE] : warnings;
    if (all.length === 0) return reply(Opcode.result, encodeResult(result));
    return { flags: FrameFlag.warnings, opcode: Opcode.result, body: encodeStrings(all) + encodeResult(result) };
  }
}
