import { proxy, type Remote, transfer, wrap } from 'comlink';
import type { Bytes } from '../../cql/bytes';
import type { BatchRequest, Request, TraceLog } from '../../cql/requests';
import { toErrorData } from '../../cql/errors';
import type { StreamControl, StreamMessage, StreamOptions } from '../../worker-engine/read/page-stream';
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { TraceLine } from '../../worker-engine/shell/trace-text';
import type { Answer, Overview, Preparation, ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Subject } from '../../worker-engine/workbench/subject';
import type { Workbench } from '../../worker-engine/workbench/workbench';
import type { Connection } from './connection';
import { startWorker } from './start-worker';

type OnUpdate = (update: ScriptUpdate) => void;
type Updating = (workbench: Remote<Workbench>, onUpdate: (update: ScriptUpdate) => Promise<void>) => Promise<ScriptEnd>;

const CLOSING_MILLIS = 2000;

/** One worker, which serves one database. Ending it frees the database's memory and its lock. */
export class WorkerConnection implements Connection {
  private readonly worker = startWorker();
  private readonly workbench = wrap<Workbench>(this.worker);
  private readonly waiting = new Set<(reason: Error) => void>();
  private ending: Error | undefined;

  /** `onDeath` hears of any end that the page did not ask for. */
  constructor(onDeath: (reason: string) => void) {
    const die = (reason: string): void => {
      if (this.ending) return;
      this.terminate(reason);
      onDeath(reason);
    };
    this.worker.onerror = (event): void => die(event.message || 'Its code could not be fetched.');
    // No event tells of a worker that the browser has ended, but the locks that it held come free.
    void Promise.resolve(this.workbench.lifeline()).then((name) => {
      if (name) void navigator.locks.request(name, () => die(''));
    });
  }

  /** Comlink's own promise would never settle if the worker ended first. */
  call<Call extends Promise<unknown>>(use: (workbench: Remote<Workbench>) => Call): Promise<Awaited<Call>> {
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending);
      this.waiting.add(reject);
      void Promise.resolve(use(this.workbench))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** For whatever reports as a script does. The worker waits for each update to be taken, so they stay in order. */
  async follow(start: Updating, onUpdate: OnUpdate): Promise<ScriptEnd> {
    const complete = async <Update extends ScriptUpdate>(update: Update): Promise<Update> => {
      for (const answer of update.reports.flatMap((report) => [report, ...(report.laterPages ?? [])])) {
        await this.fetchRows(answer);
      }
      return update;
    };
    const receive = proxy(async (update: ScriptUpdate) => onUpdate(await complete(update)));
    return complete(await this.call((workbench) => start(workbench, receive)));
  }

  private async fetchRows(answer: Answer): Promise<Answer> {
    const { parcel, response } = answer;
    while (parcel !== undefined && response?.result.kind === 'rows') {
      const rows = await this.call((workbench) => workbench.takeRows(parcel));
      if (rows.length === 0) break;
      for (const row of rows) response.result.rows.push(row);
    }
    return answer;
  }

  runScript(text: string, state: ShellState | undefined, onUpdate: OnUpdate, cursor?: Bytes): Promise<ScriptEnd> {
    return this.follow((workbench, receive) => workbench.runScript(text, state, receive, cursor), onUpdate);
  }

  async execute(request: Request): Promise<Answer> {
    return this.fetchRows(await this.call((workbench) => workbench.execute(request)));
  }

  batch(request: BatchRequest): Promise<Answer> {
    return this.call((workbench) => workbench.execute(request));
  }

  prepare(cql: string, keyspace?: string): Promise<Preparation> {
    return this.call((workbench) => workbench.prepare(cql, keyspace));
  }

  stream(request: Request, options: StreamOptions, deliver: (message: StreamMessage) => void): StreamControl {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<StreamMessage>): void => deliver(data);
    this.call((workbench) => workbench.stream(request, options, transfer(port2, [port2]))).catch((error: unknown) =>
      deliver({ error: toErrorData(error) }),
    );
    return {
      took: (credit) => port1.postMessage(credit),
      cancel() {
        port1.postMessage(null);
        port1.close();
      },
    };
  }

  subjectOf(cql: string, keyspace: string | undefined): Promise<Subject> {
    return this.call((workbench) => workbench.subjectOf(cql, keyspace));
  }

  cancel(): Promise<void> {
    return this.call((workbench) => workbench.cancel());
  }

  overview(): Promise<Overview> {
    return this.call((workbench) => workbench.overview());
  }

  inspect(name: string, args: unknown): Promise<unknown> {
    return this.call((workbench) => workbench.inspect(name, args));
  }

  describeTrace(log: TraceLog): Promise<TraceLine[]> {
    return this.call((workbench) => workbench.describeTrace(log));
  }

  offerFiles(files: readonly File[]): Promise<string> {
    return this.call((workbench) => workbench.offerFiles(files));
  }

  /** Lets a commit finish first, unless the worker no longer answers. */
  async close(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, CLOSING_MILLIS));
    await Promise.race([this.call((workbench) => workbench.close()).catch(() => undefined), patience]);
    this.terminate('');
  }

  terminate(reason: string): void {
    this.ending ??= new Error(`The engine has stopped. ${reason}`.trim());
    this.worker.terminate();
    for (const reject of this.waiting) reject(this.ending);
    this.waiting.clear();
  }
}
