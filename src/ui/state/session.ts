import type { Bytes } from '../../cql/bytes';
import type { Request } from '../../cql/requests';
import type { Progress } from '../../worker-engine/host/task';
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { Overview, ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Connection } from '../connection/connection';
import type { ResultPage, RunOptions } from '../panels/kit/contract';
import { type ListedResult, pageOf, ResultLog } from './result-log';
import { Store } from './store';

export interface Activity {
  readonly progress?: Progress;
  readonly isCancelling?: boolean;
}

/** How the latest script ended. */
export interface RunSummary extends Pick<ScriptEnd, 'finished' | 'failed' | 'cancelled' | 'halted'> {
  readonly run: number;
  readonly millis: number;
}

export interface ScriptOptions extends RunOptions {
  /** Where the script begins in the editor. */
  readonly offset?: number;
}

const NOTHING_YET: Overview = { schema: { keyspaces: [] }, nodes: [], sstableCounts: {}, clockOffset: 0, problems: [] };

export function nextCursor({ pages }: ListedResult): Bytes | undefined {
  // After a page that failed, the same cursor can be tried again.
  const { result, resumedFrom } = pages[pages.length - 1];
  return (result ? result.kind === 'rows' && result.pagingState : pages.length > 1 && resumedFrom) || undefined;
}

/** A conversation with one database: it runs scripts one after another, and keeps what came of them. */
export class Session {
  readonly connection: Connection;
  readonly log = new ResultLog();
  readonly overview = new Store(NOTHING_YET);
  readonly shell = new Store<ShellState | undefined>(undefined);
  /** Undefined when idle. */
  readonly activity = new Store<Activity | undefined>(undefined);
  readonly summary = new Store<RunSummary | undefined>(undefined);
  /** Why the latest writes are not on disk, if they are not. */
  readonly unsaved = new Store<string | undefined>(undefined);
  /** Why the latest work could not even be tried. */
  readonly fault = new Store<string | undefined>(undefined);
  readonly revision = new Store(0);
  private queue: Promise<unknown> = Promise.resolve();
  private runs = 0;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Work waits its turn, and the page is busy meanwhile. Resolves to undefined if the database is out of reach. */
  perform<T>(work: () => Promise<T>): Promise<T | undefined> {
    if (!this.activity.get()) this.activity.set({});
    const turn = this.queue.then(async () => {
      this.activity.set({});
      this.fault.set(undefined);
      try {
        return await work();
      } catch (error) {
        return void this.fault.set((error as Error).message);
      } finally {
        if (this.queue === turn) this.activity.set(undefined);
      }
    });
    this.queue = turn;
    return turn;
  }

  /** Resolves to whether every statement succeeded. */
  async run(script: string, options: ScriptOptions = {}): Promise<boolean> {
    const end = await this.perform(() => this.script(script, options));
    return end?.failed === 0 && !end.cancelled;
  }

  /** For use inside `perform`. */
  script(script: string, options: ScriptOptions = {}): Promise<ScriptEnd> {
    return this.follow((onUpdate) => this.connection.runScript(script, this.shell.get(), onUpdate), options);
  }

  /** Lists the results of anything that reports as a script does. For use inside `perform`. */
  async follow<End extends Omit<ScriptEnd, 'state'> & Partial<ScriptEnd>>(
    start: (onUpdate: (update: ScriptUpdate) => void) => Promise<End>,
    { offset, keepSelection }: ScriptOptions = {},
  ): Promise<End> {
    const run = ++this.runs;
    const started = performance.now();
    const end = await start(({ reports, progress }) => {
      this.log.add(reports, run, offset);
      this.activity.set({ ...this.activity.get(), progress });
    });
    const { finished, failed, cancelled, halted } = end;
    const millis = performance.now() - started;
    await this.refresh();
    this.log.add(end.reports, run, offset);
    if (!keepSelection || failed > 0) this.log.selectOutcomeOf(run);
    this.shell.set(end.state ?? this.shell.get());
    this.unsaved.set(end.unsaved);
    this.summary.set({ run, finished, failed, cancelled, halted, millis });
    return end;
  }

  async refresh(): Promise<void> {
    this.overview.set(await this.connection.overview());
    this.revision.set(this.revision.get() + 1);
  }

  /** Runs a listed statement again as it ran before, but for what is given. */
  async rerun(result: ListedResult, changes: { readonly pageSize?: number; readonly cursor?: Bytes }): Promise<void> {
    const { text, origin } = result;
    const state = { ...result.state, pageSize: changes.pageSize ?? result.state.pageSize };
    const { request } = result;
    if (request && result.isBound) {
      return this.resend(result, { ...request, pageSize: state.pageSize, pagingState: changes.cursor, trace: true });
    }
    await this.perform(() =>
      this.follow(
        async (onUpdate) => {
          const end = await this.connection.runScript(text, state, onUpdate, changes.cursor);
          return { ...end, state: this.shell.get() ?? end.state };
        },
        { offset: origin },
      ),
    );
  }

  /** A program's statement has bound values, which its text alone would lose. */
  private async resend({ kind, text, table, relations, state }: ListedResult, request: Request): Promise<void> {
    const item = { kind, text, span: { start: 0, end: text.length } };
    await this.perform(() =>
      this.follow(async () => {
        const answer = await this.connection.execute(request);
        const reports = [{ ...answer, item, request, table, relations, state, isBound: true }];
        return { reports, finished: 1, failed: answer.error ? 1 : 0, cancelled: false, halted: false };
      }),
    );
  }

  async nextPage(): Promise<void> {
    const id = this.log.selected?.id;
    await this.perform(() => this.fetchPage(id));
  }

  /** For use inside `perform`. Resolves to whether there was a page to fetch. */
  async fetchPage(id: number | undefined): Promise<boolean> {
    const result = this.log.results.get().find((it) => it.id === id);
    const pagingState = result && nextCursor(result);
    if (!result?.request || !pagingState) return false;
    const request = { ...result.request, pagingState, trace: true };
    const answer = await this.connection.execute(request);
    this.log.addPage(result.id, pageOf(answer, request));
    return !answer.error;
  }

  /** A read that is listed nowhere. It must name its keyspace. */
  async query(cql: string): Promise<ResultPage> {
    const request = { cql, consistency: this.shell.get()?.consistency };
    return pageOf(await this.connection.execute(request), request);
  }

  cancel(): void {
    const activity = this.activity.get();
    if (!activity) return;
    this.activity.set({ ...activity, isCancelling: true });
    this.connection.cancel().catch(() => undefined);
  }
}
