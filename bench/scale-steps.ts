/** The part of the scale benchmark that runs in the browser, on a database in IndexedDB. Times are in milliseconds. */
import { open, type Session } from '../src/driver';
import { INDEX, SCHEMA } from './contenders/cassette';
import { eventRow, insertScript, QUERIES } from './workload';

const FILES = 4;
const SCRIPT_ROWS = 5000;

export interface ScaleTimings {
  readonly total: Record<'load' | 'flush' | 'compaction' | 'index build' | 'paged scan', number>;
  readonly firstPages: number;
  readonly lastPages: number;
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Saved scripts of literal inserts, as an import would send them. */
async function load(session: Session, from: number, to: number): Promise<void> {
  for (let start = from; start < to; start += SCRIPT_ROWS) {
    await session.executeScript(insertScript(Array.from({ length: SCRIPT_ROWS }, (_, n) => eventRow(start + n))));
  }
}

async function pageTimes(session: Session, rows: number): Promise<number[]> {
  const times: number[] = [];
  let seen = 0;
  for (let pagingState: string | null = null; times.length === 0 || pagingState;) {
    const start = performance.now();
    const page: Awaited<ReturnType<Session['execute']>> = await session.execute(QUERIES.scan, null, { pagingState });
    times.push(performance.now() - start);
    seen += page.rows.length;
    ({ pagingState } = page);
  }
  if (seen !== rows) throw new Error(`The scan gave ${seen} rows of ${rows}.`);
  return times;
}

/** The session stays open, so that its memory can be weighed. */
export async function build(rows: number): Promise<ScaleTimings & { session: Session }> {
  const session = await open({ data: 'scale' });
  await session.executeScript(`${SCHEMA}\nnodetool disableautocompaction\nnodetool setmemtablespace 256MiB`);
  let [loading, flush] = [0, 0];
  for (let file = 0; file < FILES; file++) {
    loading += await timed(() => load(session, (file * rows) / FILES, ((file + 1) * rows) / FILES));
    flush += await timed(() => session.execute('nodetool flush'));
  }
  const compaction = await timed(() => session.execute('nodetool compact'));
  const indexing = await timed(() => session.execute(INDEX));
  const pages = await pageTimes(session, rows);
  const sum = (times: readonly number[]): number => times.reduce((total, time) => total + time, 0);
  return {
    session,
    total: { load: loading, flush, compaction, 'index build': indexing, 'paged scan': sum(pages) },
    firstPages: sum(pages.slice(0, 10)) / 10,
    lastPages: sum(pages.slice(-11, -1)) / 10,
  };
}

export const reopen = (): Promise<number> =>
  timed(async () => {
    const { rows } = await (await open({ data: 'scale' })).execute('SELECT * FROM bench.events LIMIT 1');
    if (rows.length !== 1) throw new Error('The reopened database has no first row.');
  });
