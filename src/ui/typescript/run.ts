import type { ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Desk } from '../state/desk';
import type { PrintedLine, ProgramEnd } from './draft';
import { EXAMPLE } from './example';
import { Host } from './host';
import type { Compiled } from './language/compiler';
import { languageService } from './language/service';
import { Listing } from './listing';
import { openSandbox } from './sandbox/frame';
import { type CodePlace, type FromSandbox, LONGEST_LINE, MOST_LINES, type ToSandbox } from './sandbox/messages';

const STOPPED = 'Stopped. The statements that had finished stay done.';

function print({ typescript: { output } }: Desk, { text, isError }: PrintedLine): void {
  output.set([...output.get(), { text: String(text).slice(0, LONGEST_LINE), isError: isError === true }]);
}

function withLine(error: string, place: CodePlace | undefined, { origins }: Compiled): string {
  const origin = place && origins.findLast(({ line, column }) => line === place.line && column <= place.column);
  return origin ? `Line ${origin.sourceLine}: ${error}` : error;
}

/** Resolves when the program ends, to its error if it has one. */
async function runInSandbox(
  desk: Desk,
  source: string,
  listing: Listing,
  stopped: Promise<string>,
): Promise<string | undefined> {
  const { connection, shell } = desk.session;
  const compiled = await Promise.race([languageService().compile(source), stopped]);
  if (typeof compiled === 'string') return compiled;
  if ('error' in compiled) return compiled.error;

  let end: (error: string | undefined) => void = () => {};
  const ended = new Promise<string | undefined>((resolve) => (end = resolve));
  const sandbox = openSandbox(end);
  const send = (message: ToSandbox): void => sandbox.port.postMessage(message);
  const host = new Host(connection, listing, send);
  sandbox.port.onmessage = ({ data }: MessageEvent<FromSandbox>): void => {
    if (data.kind === 'end')
      end(data.error === undefined ? undefined : withLine(String(data.error), data.place, compiled));
    else if (data.kind !== 'print') host.receive(data);
    else if (desk.typescript.output.get().length <= MOST_LINES) print(desk, data.line);
  };
  send({
    kind: 'start',
    code: compiled.code,
    keyspace: shell.get()?.keyspace,
    canStream: connection.stream !== undefined,
  });
  const error = await Promise.race([ended, stopped]);
  sandbox.close();
  await host.close();
  return error;
}

/** Runs the tab's text. Only a press of the reader's may lead here: never a link. */
export async function runTypeScript(desk: Desk): Promise<ProgramEnd> {
  const { session, typescript } = desk;
  if (typescript.stop.get()) return { printed: [], error: 'A program is running already.' };
  const source = typescript.text.get() ?? EXAMPLE;
  let error: string | undefined;
  let stopWatching = (): void => {};
  const stopped = new Promise<string>((resolve) => {
    stopWatching = session.activity.subscribe(() => session.activity.get()?.isCancelling && resolve(STOPPED));
  });

  async function run(onUpdate: (update: ScriptUpdate) => void): Promise<Omit<ScriptEnd, 'state'>> {
    const listing = new Listing(session, onUpdate);
    error = await runInSandbox(desk, source, listing, stopped).catch((fault: Error) => fault.message);
    listing.flush();
    const { finished, failed } = listing;
    return {
      reports: [],
      finished,
      failed,
      cancelled: error === STOPPED,
      halted: false,
      unsaved: session.unsaved.get(),
    };
  }

  typescript.output.set([]);
  typescript.stop.set(() => session.cancel());
  await session.perform(() => session.follow(run));
  stopWatching();
  typescript.stop.set(undefined);
  const printed = typescript.output.get().map(({ text }) => text);
  if (error !== undefined) print(desk, { text: error, isError: true });
  return { printed, error };
}
