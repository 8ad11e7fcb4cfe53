/**
 * Rebuilds a link's database. The chosen result is run at the point of the journal, and at the time, at which its
 * sender ran it, so later writes and TTLs that have run out since do not change it. The journal's last entries are
 * replayed one by one and traced, so the reader can look at how the data came to be.
 */
import { CqlError, toErrorData } from '../../cql/errors';
import type { Request } from '../../cql/requests';
import { kindAt } from '../../cql/script/kinds';
import type { Engine } from '../engine';
import type { Progress } from '../host/task';
import { INITIAL_STATE } from '../shell/outcome';
import { answerOf } from './answer';
import type { Recording, Report, Rerun } from './messages';
import { Reporter, TAIL } from './reporter';
import { runReported } from './run-script';
import { subjectOf } from './subject';

async function showAgain(engine: Engine, shown: Rerun, reporter: Reporter): Promise<void> {
  const quiet = new Reporter(INITIAL_STATE);
  await runReported(engine, shown, quiet);
  const first = quiet.take().reports.at(-1);
  if (!first) return;
  const laterPages: NonNullable<Report['laterPages']>[number][] = [];
  while (first.request && laterPages.length + 1 < shown.pageCount && !reporter.isCancelled) {
    const result = (laterPages.at(-1) ?? first).response?.result;
    if (result?.kind !== 'rows' || result.pagingState === null) break;
    const request: Request = { ...first.request, pagingState: result.pagingState };
    laterPages.push({ ...(await answerOf(() => engine.execute(request))), request });
  }
  reporter.add(first, () => ({ ...first, laterPages, isShown: true }));
}

export async function play(engine: Engine, { journal, shown }: Recording, reporter: Reporter): Promise<void> {
  const { entries } = journal;
  let position = 0;
  const onProgress = ({ label, done }: Progress): void =>
    reporter.tick({ label, done: Math.min(position + done, entries.length), total: entries.length });

  const replayTo = async (end: number, at: number): Promise<void> => {
    await engine.replay({ ...journal, entries: entries.slice(position, end), at }, onProgress);
    position = end;
  };

  const replayListed = async (isShown: boolean): Promise<void> => {
    const entry = entries[position];
    const started = performance.now();
    const answer = await engine.replay({ ...journal, entries: [entry], at: entry.at }, onProgress, true);
    const occasion = { position: position++, journaled: true, at: entry.at };
    const item = { kind: kindAt(entry.cql), text: entry.cql, span: { start: 0, end: entry.cql.length } };
    const state = isShown && shown ? shown.state : { ...INITIAL_STATE, keyspace: entry.keyspace };
    const ending = answer instanceof CqlError ? { error: toErrorData(answer) } : { response: answer };
    const outcome = { item, ...ending, state, millis: performance.now() - started };
    // A driver's batch has no text.
    if (!entry.cql) return;
    reporter.add(outcome, () => ({
      ...outcome,
      ...subjectOf(engine.database.catalog, item, entry.keyspace),
      occasion,
      isShown,
    }));
  };

  /** Leaves the clock at `at`. */
  const advanceTo = async (end: number, at: number): Promise<void> => {
    const tail = Math.min(end, entries.length - TAIL);
    if (position < tail) await replayTo(tail, entries[tail - 1].at);
    while (position < end && !reporter.isCancelled) await replayListed(false);
    if (!reporter.isCancelled) await replayTo(end, at);
  };

  if (shown) {
    const { occasion } = shown;
    await advanceTo(Math.max(0, Math.min(occasion.position, entries.length)), occasion.at);
    if (reporter.isCancelled) return;
    if (occasion.journaled && position < entries.length) await replayListed(true);
    else await showAgain(engine, shown, reporter);
  }
  await advanceTo(entries.length, journal.at);
}
