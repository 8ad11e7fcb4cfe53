/** The worker inside the sandboxed frame. It is built into one script, which the page hands to the frame as text. */
import { fromErrorData } from '../../../cql/errors';
import type { Connection } from '../../../driver/connection';
import { quoteName } from '../../../cql/syntax/quoting';
import type { OpenStream } from '../../../worker-engine/read/page-stream';
import type { PrintedLine } from '../draft';
import { type FromSandbox, LONGEST_LINE, MOST_LINES, type Question, type Start, type ToSandbox } from './messages';
import { PlacedSession } from './placed-session';
import { describeThrown, placeOf, runProgram } from './program';

function serve(port: MessagePort): void {
  const send = (message: FromSandbox): void => port.postMessage(message);
  const listeners = new Map<number, (message: ToSandbox) => void>();
  let ids = 0;
  let lines = 0;

  async function ask<T>(question: Question): Promise<T> {
    const id = ++ids;
    send({ ...question, id });
    const message = await new Promise<ToSandbox>((resolve) => listeners.set(id, resolve));
    listeners.delete(id);
    const { value, error } = message as Extract<ToSandbox, { kind: 'answer' }>;
    if (error) throw fromErrorData(error);
    return value as T;
  }

  const stream: OpenStream = (request, options, deliver) => {
    const id = ++ids;
    listeners.set(id, (message) => message.kind === 'streamed' && deliver(message.message));
    send({ kind: 'stream', id, request, options });
    return { took: (credit) => send({ kind: 'took', id, credit }), cancel: () => send({ kind: 'cancel', id }) };
  };

  /** A loop that prints without end must not keep the page from seeing Stop. */
  function print({ text, isError }: PrintedLine): void {
    if (++lines > MOST_LINES + 1) return;
    const shown = lines > MOST_LINES ? `Only the first ${MOST_LINES} lines are shown.` : text.slice(0, LONGEST_LINE);
    send({ kind: 'print', line: { text: shown, isError } });
  }

  async function start({ code, keyspace, canStream }: Start): Promise<void> {
    let isSettingUp = true;
    const connection: Connection = {
      prepare: (cql, within) => ask({ kind: 'prepare', cql, keyspace: within }),
      execute: (request) => ask({ kind: isSettingUp ? 'metadata' : 'execute', request }),
      batch: (request) => ask({ kind: 'batch', request }),
      readMetadata: (request) => ask({ kind: 'metadata', request }),
      stream: canStream ? stream : undefined,
    };
    const session = new PlacedSession(connection);
    // The console's keyspace may have been dropped since.
    if (keyspace) await session.execute(`USE ${quoteName(keyspace)}`).catch(() => undefined);
    isSettingUp = false;
    await runProgram(code, session, print);
    await session.close();
  }

  const fail = (thrown: unknown): void => send({ kind: 'end', error: describeThrown(thrown), place: placeOf(thrown) });
  addEventListener('unhandledrejection', (event) => {
    event.preventDefault();
    fail(event.reason);
  });
  addEventListener('error', (event) => {
    event.preventDefault();
    fail(event.error ?? event.message);
  });
  // The timer gives a statement that no one awaited the time to be reported as rejected.
  const finish = (): unknown => setTimeout(() => setTimeout(() => send({ kind: 'end' })));
  port.onmessage = ({ data }: MessageEvent<ToSandbox>): void =>
    data.kind === 'start' ? void start(data).then(finish, fail) : listeners.get(data.id)?.(data);
}

// The library's own calls would fill the usual ten.
Object.assign(Error, { stackTraceLimit: 100 });
addEventListener('message', ({ ports }) => serve(ports[0]), { once: true });
