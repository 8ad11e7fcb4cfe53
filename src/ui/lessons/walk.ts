import { splitScript } from '../../cql/script/split';
import type { Desk } from '../state/desk';
import type { ListedResult } from '../state/result-log';
import { Store } from '../state/store';
import { type Lesson, type Script, scriptThrough, type Step } from './format/lesson';
import { checkTask, type Objection, objectionsToStep, type Ran, ranOfProgram } from './format/verify';
import { noteProgress } from './progress';
import { quietRunner } from './quiet-run';

export interface Place {
  readonly index: number;
  /** The learner's prediction. */
  readonly choice?: number;
  /** The step has run, or its task is solved. */
  readonly isSettled: boolean;
  /** How the database's answer differed from the lesson's. */
  readonly objections: readonly Objection[];
}

export interface Edition {
  /** Undefined for a teacher's own. */
  readonly id: string | undefined;
  readonly markdown: string;
  readonly lesson: Lesson;
}

const ranOf = ({ text, pages }: ListedResult): Ran => ({ ...pages[pages.length - 1], text });

export const progressKey = ({ id, lesson }: Edition): string => id ?? `own:${lesson.title}`;

/** A learner's way through one lesson, in one database. It only goes forwards: going back opens another database. */
export class Walk {
  readonly edition: Edition;
  readonly place = new Store<Place>({ index: 0, isSettled: false, objections: [] });
  private readonly desk: Desk;
  /** Results with a higher id belong to this step. */
  private lastEarlierResult = 0;

  constructor(edition: Edition, desk: Desk) {
    this.edition = edition;
    this.desk = desk;
    desk.session.summary.subscribe(() => this.noticeRun());
    // A program's error is printed just after it stops.
    desk.typescript.stop.subscribe(() => desk.typescript.stop.get() || queueMicrotask(() => this.noticeProgram()));
  }

  get step(): Step {
    return this.edition.lesson.steps[this.place.get().index];
  }

  /** Runs all that comes before a step. For use inside `perform`. */
  async begin(index: number): Promise<void> {
    const { setup, steps } = this.edition.lesson;
    this.lastEarlierResult = Infinity;
    for (const script of [setup, ...steps.slice(0, index).map(scriptThrough)]) await this.catchUp(script);
    this.enter(index);
  }

  choose(choice: number): void {
    this.update({ choice });
  }

  edit({ language, text }: Script): void {
    const { draft, typescript } = this.desk;
    if (language === 'ts') return typescript.show(text);
    typescript.isShown.set(false);
    draft.load(text);
  }

  async run(): Promise<void> {
    const { script } = this.step;
    if (!script) return;
    this.edit(script);
    if (script.language === 'ts') await (await import('../typescript/run')).runTypeScript(this.desk);
    else await this.desk.session.perform(() => this.desk.session.script(script.text, { offset: 0 }));
  }

  async check(): Promise<void> {
    const { session } = this.desk;
    const { task } = this.step;
    if (!task) return;
    const work = this.results().map(ranOf);
    const run = quietRunner(session.connection, session.shell.get());
    const objections = await session.perform(() => checkTask(task, run, work));
    if (!objections) return;
    this.update({ objections, isSettled: objections.length === 0 });
    if (objections.length === 0) this.settle(task.solution);
  }

  /** Later steps count on this one, so one that is skipped is run on the way. */
  async next(): Promise<void> {
    const { index, isSettled } = this.place.get();
    await this.desk.session.perform(async () => {
      if (this.place.get().index !== index) return;
      this.lastEarlierResult = Infinity;
      if (!isSettled) await this.catchUp(scriptThrough(this.step));
      this.enter(index + 1);
    });
  }

  private async catchUp(script: Script | undefined): Promise<void> {
    if (script?.language !== 'cql') return;
    const { cancelled } = await this.desk.session.script(script.text);
    if (cancelled) throw new Error('Opening the lesson was cancelled.');
  }

  private enter(index: number): void {
    const { session } = this.desk;
    this.lastEarlierResult = session.log.results.get().at(-1)?.id ?? 0;
    this.place.set({ index, isSettled: false, objections: [] });
    const { script, task } = this.step;
    if (script) this.edit(script);
    else if (task) this.edit({ ...task.solution, text: '' });
    noteProgress(progressKey(this.edition), { step: index });
    if (!script && !task) this.settle(undefined);
  }

  private results(): ListedResult[] {
    return this.desk.session.log.results.get().filter(({ id }) => id > this.lastEarlierResult);
  }

  /** The step is settled once each of its statements has run, whether from the lesson or from the console. */
  private noticeRun(): void {
    const { script, task } = this.step;
    const results = this.results();
    if (results.length === 0) return;
    if (task && !this.place.get().isSettled) this.showPanel(task.solution);
    if (script?.language !== 'cql' || task || this.place.get().isSettled) return;
    const wanted = splitScript(script.text);
    const matched: ListedResult[] = [];
    for (const result of results) if (result.text === wanted[matched.length]?.text) matched.push(result);
    if (matched.length === 0 || matched.length < wanted.length) return;
    this.update({ isSettled: true });
    void this.desk.session.perform(() => this.judge(script, matched));
  }

  private noticeProgram(): void {
    const { script, task } = this.step;
    const { text, output } = this.desk.typescript;
    if (script?.language !== 'ts' || task || this.place.get().isSettled || text.get() !== script.text) return;
    const lines = output.get();
    const error = lines.at(-1)?.isError ? lines.at(-1)?.text : undefined;
    const ran = ranOfProgram({ printed: lines.map((line) => line.text), error });
    this.update({ objections: objectionsToStep(this.step, [ran]) });
    this.settle(script);
  }

  private async judge(script: Script, matched: readonly ListedResult[]): Promise<void> {
    const { session } = this.desk;
    const { id } = matched[matched.length - 1];
    session.log.select(id);
    for (let page = 1; page < script.pages; page++) await session.fetchPage(id);
    const ran = matched.map((result) => ranOf(session.log.results.get().find((it) => it.id === result.id) ?? result));
    this.update({ objections: objectionsToStep(this.step, ran) });
    this.settle(script);
  }

  private settle(script: Script | undefined): void {
    this.update({ isSettled: true });
    this.showPanel(script);
    if (this.step === this.edition.lesson.steps.at(-1))
      noteProgress(progressKey(this.edition), { step: 0, isFinished: true });
  }

  private showPanel(script: Script | undefined): void {
    if (script?.panel) this.desk.view.panel.set({ id: script.panel });
  }

  private update(change: Partial<Place>): void {
    this.place.set({ ...this.place.get(), ...change });
  }
}
