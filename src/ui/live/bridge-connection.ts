import { BRIDGE_PATH, encodeArguments, type Line, type ServerStep } from '../../cql/bridge';
import type { Bytes } from '../../cql/bytes';
import type { ErrorData } from '../../cql/errors';
import type { BatchRequest, Prepared, Request, RequestOptions, TraceLog } from '../../cql/requests';
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { TraceLine } from '../../worker-engine/shell/trace-text';
import type { Answer, Overview, ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Connection } from '../connection/connection';

type OnUpdate = (update: ScriptUpdate) => void;

/** No answer came from the bridge, not even a refusal. */
export class BridgeGone extends Error {
  constructor() {
    super('The bridge did not answer. Whatever had already been sent may or may not have run.');
  }
}

async function* linesOf(body: ReadableStream<BufferSource>): AsyncGenerator<Line> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const [first, ...rest] = chunk.value.split('\n');
    begun += first;
    for (const next of rest) {
      yield JSON.parse(begun);
      begun = next;
    }
  }
}

/** A real cluster, by way of the `cassette --connect` that served this page. */
export class BridgeConnection implements Connection {
  private readonly token: string;
  private readonly isTracing: () => boolean;
  private script: { readonly id: string; readonly abandon: AbortController } | undefined;

  constructor(token: string, isTracing: () => boolean) {
    this.token = token;
    this.isTracing = isTracing;
  }

  /** Calls a method of `src/cli/bridge/service.ts`. */
  async call<T>(name: string, argument?: unknown, onUpdate?: OnUpdate, signal?: AbortSignal): Promise<T> {
    const request = { method: 'POST', headers: { Authorization: `Bearer ${this.token}` }, signal };
    let last: Line | undefined;
    try {
      const { body } = await fetch(BRIDGE_PATH + name, { ...request, body: encodeArguments([argument]) });
      for await (const line of body ? linesOf(body) : []) {
        if ('update' in line) onUpdate?.(line.update as ScriptUpdate);
        else last = line;
      }
    } catch {
      if (signal?.aborted)
        throw new Error('The page has stopped waiting. The last statement sent may still take effect.');
    }
    if (last && 'value' in last) return last.value as T;
    throw last && 'failure' in last ? new Error(last.failure) : new BridgeGone();
  }

  runScript(text: string, state: ShellState | undefined, onUpdate: OnUpdate, cursor?: Bytes): Promise<ScriptEnd> {
    const { id, abandon } = (this.script = { id: crypto.randomUUID(), abandon: new AbortController() });
    return this.call('runScript', { id, text, state, cursor }, onUpdate, abandon.signal);
  }

  /** The page asks for a trace of everything, for its panels. A cluster pays for one with writes. */
  private tracedIfOn<Sent extends RequestOptions>(request: Sent): Sent {
    return { ...request, trace: request.trace === true && this.isTracing() };
  }

  execute(request: Request): Promise<Answer> {
    return this.call('execute', this.tracedIfOn(request));
  }

  batch(request: BatchRequest): Promise<Answer> {
    return this.call('batch', this.tracedIfOn(request));
  }

  prepare(cql: string, keyspace?: string): Promise<{ prepared?: Prepared; error?: ErrorData }> {
    return this.call('prepare', { cql, keyspace });
  }

  cancel(): Promise<void> {
    return this.call('cancel', this.script?.id);
  }

  /** For a statement that outlasts Cancel. The bridge sends nothing more of its script. */
  stopWaiting(): void {
    this.script?.abandon.abort();
  }

  overview(): Promise<Overview> {
    return this.call('overview');
  }

  async inspect(): Promise<never> {
    throw new Error('A real cluster does not show its insides.');
  }

  async describeTrace({ events }: TraceLog): Promise<TraceLine[]> {
    return (events as readonly ServerStep[]).map(({ activity, node, micros }) => ({ activity, node, micros }));
  }

  /** A dropped script still goes into the editor, unrun. */
  async offerFiles(files: readonly File[]): Promise<string> {
    if (files.every(({ name }) => /\.(cql|sql|txt)$/i.test(name))) return '';
    throw new Error('The live console takes only scripts. Its commands read no files.');
  }
}
