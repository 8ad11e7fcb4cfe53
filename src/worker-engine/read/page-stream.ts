/**
 * Continuous paging. With plain paging a reader asks for each page, and waits while it is read. Here one request is
 * answered by a stream of pages, which are read while the reader is busy with those before.
 *
 * The stream runs on credit. It starts with enough for a full queue, each page costs one, and the reader grants more
 * as it takes pages (page-queue.ts). So a slow reader slows the stream, and memory is bounded at both ends. Each page
 * is a request of its own to the engine, so other statements run between pages.
 */
import type { Bytes } from '../../cql/bytes';
import { CqlError, ErrorCode, type ErrorData, toErrorData } from '../../cql/errors';
import { DEFAULT_PAGE_SIZE, type Request, type Response, type RowsResult } from '../../cql/requests';
import type { PageStreamed, StreamedPage } from '../trace/stream-events';
import { type Execute, type RowsResponse, sizedReader, sizeOf } from './page-sizes';

export interface StreamOptions {
  readonly pageSize: number;
  /** A page in bytes holds at most that many bytes of values, but always one row. */
  readonly pageUnit: 'rows' | 'bytes';
  /** 0 for all. */
  readonly maxPages: number;
  /** 0 for no limit. */
  readonly pagesPerSecond: number;
  /** How far the stream may run ahead of its reader. */
  readonly maxEnqueuedPages: number;
  /** The stream gives up on a reader that takes no page for this many milliseconds; 0 for never. */
  readonly stallTimeout: number;
}

export const STREAM_DEFAULTS: StreamOptions = {
  pageSize: DEFAULT_PAGE_SIZE,
  pageUnit: 'rows',
  maxPages: 0,
  pagesPerSecond: 0,
  maxEnqueuedPages: 4,
  stallTimeout: 5000,
};

export interface StreamPage {
  /** From 1. */
  readonly number: number;
  readonly response: RowsResponse;
  readonly isLast: boolean;
}

/** Plain data, so that it can cross from a worker. An error ends the stream. */
export type StreamMessage = StreamPage | { readonly error: ErrorData };

export interface StreamControl {
  /** The reader has taken one more page, and grants this much credit, which may be none. */
  took(credit: number): void;
  cancel(): void;
}

export type OpenStream = (
  request: Request,
  options: StreamOptions,
  deliver: (message: StreamMessage) => void,
) => StreamControl;

const PAGES_IN_TRACE = 40;

export class PageStream implements StreamControl {
  private readonly options: StreamOptions;
  private readonly started = performance.now();
  private readonly recent: StreamedPage[] = [];
  private credit: number;
  private taken = 0;
  private isCancelled = false;
  private wake: (() => void) | undefined;

  constructor(execute: Execute, request: Request, options: StreamOptions, deliver: (message: StreamMessage) => void) {
    this.options = options;
    this.credit = options.maxEnqueuedPages;
    this.run(execute, request, deliver).catch((error: unknown) => {
      if (!this.isCancelled) deliver({ error: toErrorData(error) });
    });
  }

  took(credit: number): void {
    this.credit += credit;
    this.taken++;
    const page = this.recent.find(({ number }) => number === this.taken);
    if (page) page.takenAt = this.now();
    this.wake?.();
  }

  cancel(): void {
    this.isCancelled = true;
    this.wake?.();
  }

  private async run(execute: Execute, request: Request, deliver: (message: StreamMessage) => void): Promise<void> {
    const { pageSize, pageUnit, maxPages, pagesPerSecond } = this.options;
    const read = sizedReader(execute, { ...request, continuous: true }, pageSize, pageUnit);
    let cursor: Bytes | null | undefined = request.pagingState;
    let earliest = 0;
    for (let number = 1; ; number++) {
      const waitedFor = await this.mayRead(earliest);
      if (this.isCancelled) return;
      const readAt = this.now();
      const response = await read(cursor ?? undefined);
      if (this.isCancelled) return;
      this.credit--;
      cursor = response.result.pagingState;
      earliest = pagesPerSecond > 0 ? readAt + 1000 / pagesPerSecond : 0;
      const isLast = cursor === null || number === maxPages;
      const trace =
        response.trace && this.traced(response.trace, response.result, { number, waitedFor, readAt }, isLast);
      deliver({ number, response: { ...response, trace }, isLast });
      if (isLast) return;
    }
  }

  /** Waits for credit, and then for the rate limit. Gives which of them held it up last. */
  private async mayRead(earliest: number): Promise<StreamedPage['waitedFor']> {
    const { stallTimeout } = this.options;
    let waitedFor: StreamedPage['waitedFor'] = null;
    while (!this.isCancelled && this.credit <= 0) {
      waitedFor = 'reader';
      if (await this.sleep(stallTimeout || undefined)) continue;
      throw new CqlError(ErrorCode.readTimeout, `The stream ended, as no page was taken for ${stallTimeout} ms.`, {
        hint: 'Resume from the pagingState of the last page that was read, or raise stallTimeout.',
      });
    }
    while (!this.isCancelled && this.now() < earliest) {
      waitedFor = 'rate';
      await this.sleep(earliest - this.now());
    }
    return waitedFor;
  }

  /** Resolves to whether it was woken early. */
  private sleep(millis: number | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = millis === undefined ? undefined : setTimeout(() => resolve(false), millis);
      this.wake = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  private traced(
    trace: NonNullable<Response['trace']>,
    { rows }: RowsResult,
    page: Pick<StreamedPage, 'number' | 'waitedFor' | 'readAt'>,
    isLast: boolean,
  ): Response['trace'] {
    const bytes = rows.reduce((total, row) => total + sizeOf(row), 0);
    this.recent.push({ ...page, rows: rows.length, bytes, sentAt: this.now(), takenAt: null });
    if (this.recent.length > PAGES_IN_TRACE) this.recent.shift();
    const { maxEnqueuedPages, pagesPerSecond } = this.options;
    const event: PageStreamed = {
      type: 'page-streamed',
      number: page.number,
      isLast,
      queued: page.number - this.taken,
      credit: this.credit,
      maxEnqueuedPages,
      pagesPerSecond,
      pages: this.recent.map((it) => ({ ...it })),
    };
    const { node = 1, micros = 0 } = { ...trace.events.at(-1) };
    return { ...trace, events: [...trace.events, { ...event, node, micros }] };
  }

  private now(): number {
    return performance.now() - this.started;
  }
}

export const streamsOver =
  (execute: Execute): OpenStream =>
  (request, options, deliver) =>
    new PageStream(execute, request, options, deliver);
