/** The page's end of the sandbox's port: it passes requests on to the database, and lists them. */
import { toErrorData } from '../../cql/errors';
import type { BatchRequest, Request, Response } from '../../cql/requests';
import type { StreamControl, StreamOptions } from '../../worker-engine/read/page-stream';
import type { Answer } from '../../worker-engine/workbench/messages';
import type { Connection } from '../connection/connection';
import type { Listing } from './listing';
import type { FromSandbox, Question, ToSandbox } from './sandbox/messages';

type Reply = Pick<Extract<ToSandbox, { kind: 'answer' }>, 'value' | 'error'>;

/** Every request is traced for the panels, but the program gets the trace only if it asked. */
const asAsked = <R extends Response>(response: R, { trace }: Request | BatchRequest): R =>
  trace ? response : { ...response, trace: undefined };

export class Host {
  private readonly connection: Connection;
  private readonly listing: Listing;
  private readonly send: (message: ToSandbox) => void;
  private readonly streams = new Map<number, StreamControl>();
  /** Results are listed in the order of their answers, although each waits to be told its table. */
  private listed = Promise.resolve();
  private answering: Promise<unknown> = Promise.resolve();

  constructor(connection: Connection, listing: Listing, send: (message: ToSandbox) => void) {
    this.connection = connection;
    this.listing = listing;
    this.send = send;
  }

  receive(message: Exclude<FromSandbox, { kind: 'print' | 'end' }>): void {
    const { id } = message;
    if (message.kind === 'took') return this.streams.get(id)?.took(Number(message.credit));
    if (message.kind === 'cancel') return this.streams.get(id)?.cancel();
    if (message.kind === 'stream') return this.stream(id, message.request, message.options);
    const answered = this.answer(message)
      .catch((error: unknown) => ({ error: toErrorData(error) }))
      .then((reply) => this.send({ kind: 'answer', id, ...reply }));
    this.answering = this.answering.then(() => answered);
  }

  /** Resolves once all that was sent has been listed. */
  async close(): Promise<void> {
    for (const stream of this.streams.values()) stream.cancel();
    await this.answering;
    await this.listed;
  }

  private async answer(question: Question): Promise<Reply> {
    const { connection } = this;
    if (question.kind === 'prepare') {
      const { cql, keyspace } = question;
      const { prepared, error } = await connection.prepare(cql, keyspace);
      if (prepared) this.listing.variables.set(cql, prepared.variables);
      else this.list({ cql, keyspace }, { error, millis: 0 });
      return { value: prepared, error };
    }
    const isListed = question.kind !== 'metadata';
    const request = { ...question.request, trace: isListed };
    const answer = await ('cql' in request ? connection.execute(request) : connection.batch(request));
    if (isListed) this.list(request, answer);
    return { value: answer.response && asAsked(answer.response, question.request), error: answer.error };
  }

  private stream(id: number, request: Request, options: StreamOptions): void {
    let { pagingState } = request;
    let last = performance.now();
    const control = this.connection.stream?.({ ...request, trace: true }, options, (message) => {
      const asked = { ...request, pagingState, pageSize: options.pageUnit === 'rows' ? options.pageSize : undefined };
      this.list(asked, { ...message, millis: performance.now() - last } as Answer);
      last = performance.now();
      if ('error' in message) return this.send({ kind: 'streamed', id, message });
      pagingState = message.response.result.pagingState ?? undefined;
      this.send({ kind: 'streamed', id, message: { ...message, response: asAsked(message.response, request) } });
    });
    if (control) this.streams.set(id, control);
  }

  private list(request: Request | BatchRequest, answer: Answer): void {
    const cql = 'cql' in request ? request.cql : (request.statements[0]?.cql ?? '');
    const subject = this.connection.subjectOf?.(cql, request.keyspace).catch(() => undefined);
    // A request too malformed to be listed has had its error already.
    this.listed = this.listed.then(async () => this.listing.add(request, answer, await subject)).catch(() => undefined);
  }
}
