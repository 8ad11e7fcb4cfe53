/** The reader's end of a continuous read (page-stream.ts): it holds the pages that have come, and grants credit. */
import { CqlError, ErrorCode, fromErrorData } from '../../cql/errors';
import type { Request } from '../../cql/requests';
import type { OpenStream, StreamControl, StreamMessage, StreamOptions, StreamPage } from './page-stream';

export class PageQueue {
  private readonly options: StreamOptions;
  private readonly control: StreamControl;
  private readonly pages: StreamPage[] = [];
  private granted: number;
  private received = 0;
  private isComplete = false;
  private error: CqlError | undefined;
  private readonly waiting: (() => void)[] = [];

  constructor(open: OpenStream, request: Request, options: StreamOptions) {
    this.options = options;
    this.granted = options.maxEnqueuedPages;
    this.control = open(request, options, (message) => this.receive(message));
  }

  /** Null after the last. The pages that came before an error are given first. */
  async take(): Promise<StreamPage | null> {
    while (this.pages.length === 0) {
      if (this.error) throw this.error;
      if (this.isComplete) return null;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    const [page] = this.pages.splice(0, 1);
    if (!this.isComplete && !this.error) this.control.took(this.grant());
    return page;
  }

  /** Stops the stream and drops the queued pages. From now on, `take` fails. */
  cancel(reason = new CqlError(ErrorCode.server, 'This continuous read has been cancelled.')): void {
    this.pages.length = 0;
    this.fail(reason);
  }

  /** Credit goes out half a queue at a time, not with every page. */
  private grant(): number {
    const { maxEnqueuedPages, maxPages } = this.options;
    const room = maxEnqueuedPages - this.pages.length - (this.granted - this.received);
    if (room < Math.floor(maxEnqueuedPages / 2) || (maxPages > 0 && this.granted >= maxPages)) return 0;
    this.granted += room;
    return room;
  }

  private receive(message: StreamMessage): void {
    if (this.error) return;
    if ('error' in message) return this.fail(fromErrorData(message.error));
    if (message.number !== ++this.received) {
      return this.fail(
        new CqlError(ErrorCode.protocol, `Page ${message.number} came in place of page ${this.received}.`),
      );
    }
    this.pages.push(message);
    this.isComplete = message.isLast;
    this.wake();
  }

  private fail(error: CqlError): void {
    if (this.error) return;
    this.error = error;
    this.control.cancel();
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
