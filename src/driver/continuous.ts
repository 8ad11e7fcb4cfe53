/** The session's side of continuous paging. The stream itself is in worker-engine/read/page-stream.ts. */
import { invalid } from '../cql/errors';
import type { BatchRequest, Request, Response } from '../cql/requests';
import { firstWord } from '../cql/script/kinds';
import { PageQueue } from '../worker-engine/read/page-queue';
import { STREAM_DEFAULTS, type StreamOptions, streamsOver } from '../worker-engine/read/page-stream';
import type { Call } from './call';
import type { Connection } from './connection';
import { TimeoutError } from './errors';
import { unlessSettled } from './execution';
import { checked, count, type ExecuteOptions, oneOf, type Rule } from './options';
import { type PageSource, type Reply, ResultSet, type Row, rowsOfPages } from './result-set';

type OwnOptions = Partial<Omit<StreamOptions, 'pageSize'>>;

/** `timeout` is how long the reader waits for any one page. */
export type ContinuousOptions = ExecuteOptions & OwnOptions;

const RULES: Record<keyof OwnOptions, Rule> = {
  pageUnit: oneOf(['rows', 'bytes']),
  maxPages: count('a whole number, or 0 for all'),
  pagesPerSecond: count('a whole number, or 0 for no limit'),
  maxEnqueuedPages: count('a whole number from 1', 1),
  stallTimeout: count('a whole number of milliseconds, or 0 for no limit'),
};

export function splitOptions(options: ContinuousOptions): [OwnOptions, ExecuteOptions] {
  const { pageUnit, maxPages, pagesPerSecond, maxEnqueuedPages, stallTimeout, ...others } = options;
  return [checked({ pageUnit, maxPages, pagesPerSecond, maxEnqueuedPages, stallTimeout }, RULES), others];
}

interface Stream {
  readonly queue: PageQueue;
  readonly call: Call;
  readonly convert: PageSource['convert'];
}

/** One page of a continuous read. Unlike a plain result, it can be gone through only once. */
export class ContinuousResult<R = Row> extends ResultSet<R> {
  /** From 1. */
  readonly pageNumber: number;
  readonly #stream: Stream;
  #isTurned = false;
  #isIterated = false;

  constructor(reply: Reply, pageNumber: number, stream: Stream) {
    super(reply, stream.call.request, { convert: stream.convert });
    this.pageNumber = pageNumber;
    this.#stream = stream;
  }

  /** Null after the last page, or after `maxPages`. */
  override async nextPage(): Promise<ContinuousResult<R> | null> {
    // A page that kept the next would keep them all, for as long as the first is held.
    if (this.#isTurned) throw invalid(`The page after page ${this.pageNumber} has been taken already.`);
    this.#isTurned = true;
    const { queue, call } = this.#stream;
    const { timeout } = call.options;
    const taking = queue.take();
    const giveUp = (): void =>
      queue.cancel(new TimeoutError(`Page ${this.pageNumber + 1} did not come within ${timeout} ms.`));
    if (timeout) unlessSettled(taking, timeout, giveUp);
    const page = await taking;
    return page && new ContinuousResult<R>({ ...page.response, node: this.node }, page.number, this.#stream);
  }

  /** Stops the stream. This page's rows stay, and its `pagingState` resumes after them. */
  cancel(): void {
    this.#stream.queue.cancel();
  }

  /** Leaving the loop early cancels the stream. */
  override [Symbol.asyncIterator](): AsyncIterator<R, undefined> {
    if (this.#isIterated) throw invalid('A continuous result can be iterated only once.');
    this.#isIterated = true;
    return {
      ...rowsOfPages<R>(this),
      return: async () => {
        this.cancel();
        return { done: true, value: undefined };
      },
    };
  }
}

interface Opener {
  readonly connection: Connection;
  readonly convert: PageSource['convert'];
  route(call: Call, send: (request: Request | BatchRequest) => Promise<Response>): Promise<Reply>;
}

/** The policies have their say until the first page has come. The stream then stays on that node. */
export async function openContinuous<R>(call: Call, own: OwnOptions, opener: Opener): Promise<ContinuousResult<R>> {
  const { connection, convert, route } = opener;
  if (!('cql' in call.request) || firstWord(call.request.cql) !== 'select') {
    throw invalid('Only a SELECT can be read continuously.');
  }
  const options = { ...STREAM_DEFAULTS, ...own, pageSize: call.options.pageSize || STREAM_DEFAULTS.pageSize };
  const open = connection.stream?.bind(connection) ?? streamsOver((request) => connection.execute(request));
  const queues: PageQueue[] = [];

  async function start(request: Request | BatchRequest): Promise<Response> {
    queues.pop()?.cancel();
    queues.push(new PageQueue(open, request as Request, options));
    const first = await queues[0].take();
    if (!first) throw invalid('The stream ended before its first page.');
    return first.response;
  }

  try {
    const reply = await route({ ...call, options: { ...call.options, speculative: undefined } }, start);
    return new ContinuousResult<R>(reply, 1, { queue: queues[0], call, convert });
  } catch (error) {
    queues.pop()?.cancel();
    throw error;
  }
}
