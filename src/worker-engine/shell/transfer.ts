/** What COPY and EXPORT share: how they reach the database and files, and how they say what they did. */
import { type ErrorData, invalid } from '../../cql/errors';
import type { Executor, Request, RowsResult } from '../../cql/requests';
import { PageQueue } from '../read/page-queue';
import { STREAM_DEFAULTS, streamsOver } from '../read/page-stream';
import { cancelled, Pacer, type Progress } from '../host/task';
import type { FileAccess, FileWriter, ShellState, TransferReport } from './outcome';

export interface TransferHost {
  readonly executor: Executor;
  readonly state: ShellState;
  readonly files: FileAccess | undefined;
  /** The file that holds the command, if SOURCE ran it. */
  readonly currentFile?: string;
  isCancelled?(): boolean;
  onProgress?(progress: Progress): void;
}

/** It has a `text` or an `error`. */
export interface TransferAnswer {
  readonly text?: string;
  readonly error?: ErrorData;
  readonly transfer?: TransferReport;
}

/** Lets progress out and a cancellation in, about every 30 ms. */
export class Breather extends Pacer {
  private readonly host: Pick<TransferHost, 'isCancelled' | 'onProgress'>;

  constructor(host: Pick<TransferHost, 'isCancelled' | 'onProgress'>) {
    super((progress) => host.onProgress?.(progress));
    this.host = host;
  }

  async breathe(progress: Progress): Promise<void> {
    this.report(progress);
    if (this.overdue()) await this.pause();
    if (this.host.isCancelled?.()) throw cancelled();
  }
}

export async function* pagesOf({ executor, state }: TransferHost, request: Request): AsyncGenerator<RowsResult> {
  const { keyspace, consistency } = state;
  for (let pagingState: string | undefined; ;) {
    const { result } = await executor.execute({ keyspace, consistency, ...request, pagingState });
    if (result.kind !== 'rows') return;
    yield result;
    if (result.pagingState === null) return;
    pagingState = result.pagingState;
  }
}

/** A whole table, as a continuous read: the next pages are read while one is being written. */
export async function* streamedPagesOf(
  { executor, state }: TransferHost,
  request: Request,
): AsyncGenerator<RowsResult> {
  const { keyspace, consistency } = state;
  // The reader waits only for the user's own disk, which is no reason to give up on it.
  const options = { ...STREAM_DEFAULTS, pageSize: request.pageSize ?? STREAM_DEFAULTS.pageSize, stallTimeout: 0 };
  let reading: Promise<unknown> | undefined;
  const open = streamsOver((page) => (reading = executor.execute(page)));
  const queue = new PageQueue(open, { keyspace, consistency, ...request }, options);
  try {
    for (let page = await queue.take(); page; page = await queue.take()) yield page.response.result;
  } finally {
    queue.cancel();
    // No read may outlast the script that it is part of.
    await reading?.catch(() => undefined);
  }
}

/** STDOUT is one result, which is held whole. */
const MOST_PRINTED_CHARACTERS = 50_000_000;

/** Returns what was written, if `path` is null. A file is replaced only once all of it has been written. */
export async function writeTo(
  { files }: TransferHost,
  path: string | null,
  fill: (write: FileWriter['write']) => Promise<void>,
): Promise<{ readonly printed?: string; readonly saved?: TransferReport['saved'] }> {
  if (path === null) {
    let printed = '';
    await fill(async (text) => {
      printed += text;
      if (printed.length > MOST_PRINTED_CHARACTERS) throw invalid('STDOUT takes at most 50 MB. Write to a file.');
    });
    return { printed };
  }
  if (!files?.create) throw invalid('No files can be written from here.', { hint: 'Write TO STDOUT instead.' });
  const writer = await files.create(path);
  try {
    await fill(writer.write);
    return { saved: await writer.finish() };
  } catch (error) {
    await writer.abandon();
    throw error;
  }
}
