/** What the page can ask of its worker. One workbench opens one database; the page starts another for the next. */
import type { Bytes } from '../../cql/bytes';
import { toErrorData } from '../../cql/errors';
import type { BatchRequest, Request, TraceLog } from '../../cql/requests';
import { splitScript } from '../../cql/script/split';
import type { Engine } from '../engine';
import { openEngine } from '../index';
import type { StreamOptions } from '../read/page-stream';
import type { Preview, PreviewRequest } from '../shell/copy/preview';
import { INITIAL_STATE, type ShellState } from '../shell/outcome';
import type { TraceLine } from '../shell/trace-text';
import { answerOf } from './answer';
import { DroppedFiles } from './dropped-files';
import { loadInspector } from './inspectors';
import { holdLifeline } from './locks';
import type {
  Answer,
  Opened,
  OpenRequest,
  Overview,
  Preparation,
  Recording,
  ScriptEnd,
  ScriptUpdate,
} from './messages';
import { findPlace, type Place } from './opening';
import { overviewOf } from './overview';
import { Parcels } from './parcels';
import { play } from './play';
import { Reporter } from './reporter';
import { runReported } from './run-script';
import { type Subject, subjectOf } from './subject';

type OnUpdate = (update: ScriptUpdate) => Promise<void>;

const shelf = (): Promise<typeof import('./shelf')> => import('./shelf');

export class Workbench {
  private readonly files = new DroppedFiles();
  private readonly parcels = new Parcels();
  private opened: Engine | undefined;
  private place: Place | undefined;
  private running: Reporter | undefined;
  private unsaved: string | undefined;

  private get engine(): Engine {
    if (!this.opened) throw new Error('No database is open, so nothing was run.');
    return this.opened;
  }

  lifeline(): Promise<string | undefined> {
    return holdLifeline();
  }

  /** `onLost` is called once another tab has taken the database over. */
  async open(request: OpenRequest, onLost?: () => void): Promise<Opened> {
    const place = await findPlace(request, () => void this.close().finally(() => onLost?.()));
    this.place = place;
    if (place.opened.kind === 'locked') return place.opened;
    try {
      this.opened = await openEngine({ disk: place.disk, files: this.files });
    } catch (error) {
      await this.close();
      throw error;
    }
    // It was taken over while it was being read.
    if (this.place !== place) return this.close().then(() => ({ kind: 'locked' }));
    return place.opened;
  }

  async close(): Promise<void> {
    const { opened, place } = this;
    this.cancel();
    this.opened = this.place = undefined;
    try {
      await (opened ?? place?.disk)?.close();
    } finally {
      place?.release?.();
    }
  }

  runScript(text: string, state: ShellState | undefined, onUpdate: OnUpdate, cursor?: Bytes): Promise<ScriptEnd> {
    const { engine } = this;
    return this.reporting(state ?? INITIAL_STATE, onUpdate, async (reporter) => {
      try {
        await runReported(engine, { text, state: reporter.state, cursor }, reporter);
        // Only a write waits for the disk, so a script that ends in reads says nothing of whether all is saved.
        await engine.script(async () => engine.database.storage.commit());
        this.unsaved = undefined;
      } catch (error) {
        this.unsaved = (error as Error).message;
      }
    });
  }

  /** Into a database that is still empty. */
  play(recording: Recording, onUpdate: OnUpdate): Promise<ScriptEnd> {
    return this.reporting(INITIAL_STATE, onUpdate, (reporter) =>
      play(this.engine, recording, reporter).catch((error: unknown) => {
        if (!reporter.isCancelled) throw error;
      }),
    );
  }

  private async reporting(
    state: ShellState,
    onUpdate: OnUpdate,
    work: (reporter: Reporter) => Promise<void>,
  ): Promise<ScriptEnd> {
    let delivered = Promise.resolve();
    const reporter = new Reporter(state, (update) => {
      delivered = delivered.then(() => onUpdate(this.parcels.lightenUpdate(update)));
    });
    this.running = reporter;
    await work(reporter);
    await delivered;
    const last = this.parcels.lightenUpdate(reporter.take());
    return {
      ...last,
      state: reporter.state,
      cancelled: reporter.isCancelled,
      halted: reporter.isHalted,
      unsaved: this.unsaved,
    };
  }

  async execute(request: Request | BatchRequest): Promise<Answer> {
    const { engine } = this;
    return this.parcels.lighten(await answerOf(() => engine.execute(request)));
  }

  prepare(cql: string, keyspace?: string): Promise<Preparation> {
    return this.engine.prepare(cql, keyspace).then(
      (prepared) => ({ prepared }),
      (error: unknown) => ({ error: toErrorData(error) }),
    );
  }

  async stream(request: Request, options: StreamOptions, port: MessagePort): Promise<void> {
    (await import('./stream-port')).streamToPort(this.engine, request, options, port);
  }

  subjectOf(cql: string, keyspace: string | undefined): Subject {
    const kind = splitScript(cql).at(0)?.kind ?? 'cql';
    return subjectOf(this.engine.database.catalog, { kind, text: cql, span: { start: 0, end: cql.length } }, keyspace);
  }

  takeRows(parcel: number): (Bytes | null)[][] {
    return this.parcels.take(parcel);
  }

  cancel(): void {
    if (this.running) this.running.isCancelled = true;
    this.opened?.cancel();
  }

  overview(): Overview {
    return overviewOf(this.engine);
  }

  async inspect(name: string, args: unknown): Promise<unknown> {
    const inspector = await loadInspector(name);
    return this.engine.inspect(inspector, args);
  }

  async describeTrace(log: TraceLog): Promise<TraceLine[]> {
    return (await import('../shell/trace-text')).traceLines(log);
  }

  offerFiles(files: readonly File[]): string {
    return this.files.add(files);
  }

  async previewImport(request: PreviewRequest): Promise<Preview> {
    const { previewImport } = await import('../shell/copy/preview');
    return previewImport(request, { executor: this.engine, state: INITIAL_STATE, files: this.files });
  }

  journal(): ReturnType<Engine['journal']> {
    return this.engine.journal();
  }

  async exportDatabase(notes?: string): Promise<Uint8Array> {
    const { engine } = this;
    const { exportWithNotes } = await shelf();
    return engine.script(() => exportWithNotes(engine.database.storage, notes));
  }

  async listDatabases(): Promise<string[]> {
    return (await shelf()).listDatabases();
  }

  /** Empty, from an exported file, or as a copy of the open one. Resolves to a file's notes. */
  async createDatabase(name: string, from?: Blob | 'open'): Promise<string | undefined> {
    const archive = from === 'open' ? await this.exportDatabase() : from && new Uint8Array(await from.arrayBuffer());
    const { createDatabase, notesIn } = await shelf();
    await createDatabase(name, archive);
    return archive && notesIn(archive);
  }

  async deleteDatabase(name: string): Promise<void> {
    await (await shelf()).deleteDatabase(name);
  }
}
