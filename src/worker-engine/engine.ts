/** One open database. It only takes requests in turn, and wires them to the clock, the performer and the disk. */
import { CqlError, fromErrorData, invalid, toErrorData } from '../cql/errors';
import type { BatchRequest, Executor, Prepared, Request, Response, Result, SchemaChange } from '../cql/requests';
import { Moment } from './host/moment';
import { cancelled, Pacer, type Progress, runTask, type Task } from './host/task';
import type { Inspector } from './inspect/inspectors';
import type { Database } from './query/statement';
import { type Journal, type JournalGap, JournalKeeper, requestOf } from './runtime/journal';
import { Performer } from './runtime/performer';
import type { Plan } from './runtime/statements';
import { Timekeeper } from './runtime/timekeeper';
import { Turns } from './runtime/turns';
import { changesBetween } from './schema/changes';
import type { Schema } from './schema/model';
import type { TraceEvent } from './trace/trace';

type Answer = Response<TraceEvent>;
type OnProgress = (progress: Progress) => void;

const NO_WARNINGS: readonly string[] = Object.freeze([]);

const once = <T>(done: Promise<void>, value: T): Promise<T> => done.then(() => value);

const asCqlError = (error: unknown): CqlError =>
  error instanceof CqlError ? error : Object.assign(fromErrorData(toErrorData(error)), { cause: error });

export class Engine implements Executor<TraceEvent> {
  readonly database: Database;
  private readonly cluster: Database['cluster'];
  private readonly now: () => number;
  private readonly time: Timekeeper;
  private readonly keeper: JournalKeeper;
  private readonly performer: Performer;
  private readonly turns = new Turns();
  private readonly schemaListeners = new Set<(change: SchemaChange) => void>();
  /** A commit cannot pause, so a long statement encodes its writes as it goes. */
  private readonly stage = (): void => this.database.storage.stage();
  private pacer = new Pacer();
  private changesSaved = 0;
  private wasPlain = false;
  private isClosed = false;

  constructor(database: Database, seed: number, now: () => number, keepsJournal: boolean) {
    this.database = database;
    this.cluster = database.cluster;
    this.now = now;
    this.time = new Timekeeper(database.storage, seed);
    this.keeper = new JournalKeeper(database.storage, keepsJournal);
    this.performer = new Performer(database, this.keeper);
  }

  prepare(cql: string, keyspace?: string): Promise<Prepared> {
    return this.inTurn(() => runTask(this.describe(cql, keyspace), this.pacer));
  }

  /** Resolves once what the request changed is saved. */
  execute(request: Request | BatchRequest): Promise<Answer> {
    return this.turns.take(() => this.start(request));
  }

  /** The same, but a request that neither waits nor pauses is answered, or refused, without a promise. */
  executeAtOnce(request: Request | BatchRequest): Answer | Promise<Answer> {
    return this.turns.isFree ? this.turns.keep(this.start(request)) : this.execute(request);
  }

  batch(request: BatchRequest): Promise<Answer> {
    return this.execute(request);
  }

  /**
   * Gives `body` the database to itself. Its requests share one reading of the clock, and share commits: they are
   * saved at each pause and at the end, so a statement is acknowledged only when the script's promise resolves.
   */
  script<T>(body: (executor: Executor<TraceEvent>) => Promise<T>, onProgress?: OnProgress): Promise<T> {
    return this.inTurn(async () => {
      const { pacer } = this;
      const reading = this.now();
      const inner = new Turns();
      const micros = (): number => this.time.micros(reading);
      const executeAtOnce = (request: Request | BatchRequest): Answer | Promise<Answer> =>
        inner.isFree ? inner.keep(this.step(request, micros)) : inner.take(() => this.step(request, micros));
      const execute = async (request: Request | BatchRequest): Promise<Answer> => executeAtOnce(request);
      const prepare = (cql: string, keyspace?: string): Promise<Prepared> =>
        inner.take(() => runTask(this.describe(cql, keyspace), pacer));
      const executor = { prepare, execute, executeAtOnce, batch: execute };
      try {
        return await body(executor);
      } finally {
        await this.save();
      }
    }, onProgress);
  }

  /** Stops the request or script that is running, at its next pause. Finished statements stay. */
  cancel(): void {
    this.pacer.isCancelled = true;
  }

  isOneNode(): boolean {
    return this.cluster.isOneNode;
  }

  /** The database's own time, in milliseconds. */
  clock(): number {
    return Math.floor(this.time.micros(this.now()) / 1000);
  }

  /** What rebuilds this database, or why nothing does. */
  journal(): Journal | { readonly gap: JournalGap } {
    const { gap } = this.keeper;
    return gap ? { gap } : { seed: this.time.seed, entries: this.keeper.entries, at: this.time.micros(this.now()) };
  }

  get journalLength(): number {
    return this.keeper.length;
  }

  /**
   * Builds a journal's database in a new one; it may come in several parts. Afterwards the clock runs on from the
   * journal's time. Returns the response to the last entry, traced if asked, or else the error that it is known to end in.
   */
  replay(journal: Journal, onProgress?: OnProgress, traceLast = false): Promise<Answer | CqlError | undefined> {
    return this.inTurn(() => this.replayed(journal, traceLast), onProgress);
  }

  inspect<Args, View>(inspector: Inspector<Args, View>, args: Args): Promise<View> {
    return this.inTurn(() => {
      const moment = new Moment(this.time.seed, this.time.micros(this.now()));
      return runTask(
        inspector(this.database, args, { moment, pacer: this.pacer, trace: null, warn: () => {} }),
        this.pacer,
      );
    });
  }

  /** Returns the function that stops the listening. */
  onSchemaChange(listener: (change: SchemaChange) => void): () => void {
    this.schemaListeners.add(listener);
    return () => void this.schemaListeners.delete(listener);
  }

  close(): Promise<void> {
    return this.turns.take(async () => {
      if (this.isClosed) return;
      this.isClosed = true;
      await this.database.storage.close();
    });
  }

  private inTurn<T>(work: () => T | Promise<T>, onProgress?: OnProgress): Promise<T> {
    return this.turns.take(() => {
      this.beginTurn(onProgress);
      return work();
    });
  }

  private beginTurn(onProgress?: OnProgress): void {
    this.requireOpen();
    this.pacer = new Pacer(onProgress, this.stage);
  }

  private requireOpen(): void {
    if (this.isClosed) throw invalid('This database has been closed.');
  }

  private start(request: Request | BatchRequest): Answer | Promise<Answer> {
    this.requireOpen();
    return this.answer(request, this.time.micros(this.now()), true);
  }

  /** Only a change waits for the disk, so reads go on working when the disk is full. */
  private save(): Promise<void> | undefined {
    if (this.changesSaved === this.keeper.changes) return undefined;
    this.changesSaved = this.keeper.changes;
    this.time.remember();
    return this.database.storage.commit();
  }

  private *describe(cql: string, keyspace: string | undefined): Task<Prepared> {
    const { variables, partitionKeyIndexes, columns } = (yield* this.performer.statements.prepare(cql, keyspace))
      .statement;
    return { variables, partitionKeyIndexes, columns };
  }

  /** A request that `isAlone` is no part of a script, so it has a pacer and a commit of its own. */
  private answer(request: Request | BatchRequest, micros: number, isAlone: boolean): Answer | Promise<Answer> {
    const { performer } = this;
    let plan: Plan | undefined;
    let result: Result | undefined;
    try {
      plan = 'cql' in request ? performer.statements.known(request) : undefined;
      result = plan && performer.attempt(request as Request, plan, micros);
    } catch (error) {
      throw asCqlError(error);
    }
    this.wasPlain = result !== undefined;
    if (result) {
      this.time.pass(micros);
      const answer = { result, warnings: NO_WARNINGS, trace: undefined, simulatedMillis: undefined };
      const saving = isAlone && this.save();
      return saving ? once(saving, answer) : answer;
    }
    if (isAlone) this.beginTurn();
    return runTask(this.answerInSteps(request, plan, micros, isAlone), this.pacer);
  }

  private *answerInSteps(
    request: Request | BatchRequest,
    plan: Plan | undefined,
    micros: number,
    saves: boolean,
  ): Task<Answer> {
    const { schema } = this.database.storage;
    try {
      const answer = yield* this.performer.perform(request, plan, this.time.at(micros), this.pacer);
      const saving = saves && this.save();
      if (saving) yield saving;
      if (answer.result.kind === 'schema') this.announce([answer.result.change]);
      else this.announceSince(schema);
      return answer;
    } catch (error) {
      const saving = saves && this.save();
      if (saving) yield saving;
      this.announceSince(schema);
      throw asCqlError(error);
    }
  }

  private announce(changes: readonly SchemaChange[]): void {
    for (const change of changes) for (const listener of this.schemaListeners) listener(change);
  }

  /** A search request or a command can change the schema too, and its result does not say how. */
  private announceSince(before: Schema): void {
    const { schema } = this.database.storage;
    if (schema !== before) this.announce(changesBetween(before, schema));
  }

  /** One of many requests in a row, between which there may be a pause. */
  private step(request: Request | BatchRequest, micros: () => number): Answer | Promise<Answer> {
    const { pacer } = this;
    if (pacer.isCancelled) throw cancelled();
    // Reading the clock is a tenth of the cost of a plain statement, which is never long.
    const isOverdue = this.wasPlain ? pacer.due() : pacer.overdue();
    // Also after a statement that paused inside itself, or a script of long statements would be saved only at its end.
    if (isOverdue || pacer.hasPaused) return this.saveAndStep(request, micros, isOverdue);
    return this.answer(request, micros(), false);
  }

  private async saveAndStep(request: Request | BatchRequest, micros: () => number, pauses: boolean): Promise<Answer> {
    if (pauses) await this.pacer.pause();
    this.pacer.hasPaused = false;
    await this.save();
    return this.answer(request, micros(), false);
  }

  private async replayed({ seed, entries, at }: Journal, traceLast: boolean): Promise<Answer | CqlError | undefined> {
    let answer: Answer | CqlError | undefined;
    this.time.reseed(seed);
    for (const [done, entry] of entries.entries()) {
      this.pacer.report({ label: 'Replaying statements', done, total: entries.length });
      try {
        const trace = traceLast && done === entries.length - 1;
        answer = await this.step({ ...requestOf(entry), trace }, () => entry.at);
      } catch (error) {
        const { code, message } = toErrorData(error);
        if (this.pacer.isCancelled) throw error;
        if (!entry.fails) throw new CqlError(code, `Step ${done + 1} of ${entries.length} failed: ${message}`);
        answer = asCqlError(error);
      }
    }
    this.time.continueFrom(at, this.now());
    await this.database.storage.commit();
    return answer;
  }
}
