/**
 * Cancel gets through only when the engine pauses. This runs the longest statements that there are, on a database
 * in IndexedDB, and finds the longest time for which each kept the thread to itself.
 */
import type { Request } from '../src/cql/requests';
import { type Engine, openEngine } from '../src/worker-engine';
import { openIndexedDbDisk } from '../src/worker-engine/host/indexeddb-disk';
import type { Progress } from '../src/worker-engine/host/task';

const SASI = "USING 'org.apache.cassandra.index.sasi.SASIIndex' WITH OPTIONS = {'mode': 'CONTAINS'}";
const TRACED = { trace: true, pageSize: 100 };
const UNPAGED = { pageSize: 0 };

/** A step without a name only prepares for the next. */
type Step = readonly [name: string | null, cql: string, options?: Partial<Request>];

const stepsFor = (rows: number): Step[] => [
  [null, "CREATE KEYSPACE pauses WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}"],
  [null, 'CREATE TABLE narrow (id int PRIMARY KEY, email text, age int, place vector<float, 4>)'],
  ['load, a partition for each row', `GENERATE ${rows} ROWS INTO narrow SEED 1`],
  ['first scan of a full memtable', 'SELECT * FROM narrow LIMIT 1'],
  ['SAI build', "CREATE INDEX ON narrow (place) USING 'sai'"],
  ['flush', 'nodetool flush'],
  ['compaction', 'nodetool compact'],
  ['ANN', 'SELECT id FROM narrow ORDER BY place ANN OF [1, 0, 0, 0] LIMIT 10', TRACED],
  ['SASI CONTAINS build', `CREATE CUSTOM INDEX ON narrow (email) ${SASI}`],
  ['traced match of every row', "SELECT * FROM narrow WHERE email LIKE '%e%'", TRACED],
  ['legacy index build', 'CREATE INDEX ON narrow (age)'],
  ['unpaged scan', 'SELECT * FROM narrow', UNPAGED],
  ['traced count', 'SELECT count(*) FROM narrow', TRACED],
  [null, 'DROP TABLE narrow'],
  [null, 'CREATE TABLE wide (k int, id uuid, price double, PRIMARY KEY (k, id))'],
  ['load, two partitions in random order', `GENERATE ${rows} ROWS INTO wide PARTITIONS 2 SEED 1`],
  ['first read of a wide partition', 'SELECT * FROM wide WHERE k = 1 LIMIT 1'],
  ['sort after the read', 'SELECT * FROM wide WHERE k IN (0, 1, 2) ORDER BY id DESC LIMIT 10', UNPAGED],
  ['filter that matches nothing', 'SELECT * FROM wide WHERE price < -1 ALLOW FILTERING', TRACED],
];

/** A timer fires only between stretches, so its longest gap is the longest of them. */
async function longestStretch(work: () => Promise<unknown>): Promise<number> {
  let [longest, last] = [0, performance.now()];
  const tick = (): void => {
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
  };
  const timer = setInterval(tick, 1);
  await work().finally(() => clearInterval(timer));
  tick();
  return longest;
}

/** From Cancel to its answer, which waits until the rows written so far are saved. */
async function cancelLoad(engine: Engine, rows: number): Promise<number> {
  let asked: number | undefined;
  const cancelHalfway = ({ label, done }: Progress): void => {
    if (asked !== undefined || !label.startsWith('Generating') || done < rows / 2) return;
    asked = performance.now();
    engine.cancel();
  };
  const request = { cql: `GENERATE ${rows} ROWS INTO pauses.wide SEED 2` };
  await engine.script((executor) => executor.execute(request), cancelHalfway).catch(() => undefined);
  if (asked === undefined) throw new Error('The load ended before it could be cancelled.');
  return performance.now() - asked;
}

/** In milliseconds, by the name of the step. */
export async function stretches(rows: number): Promise<Record<string, number>> {
  const engine = await openEngine({ disk: await openIndexedDbDisk('pauses') });
  const found: Record<string, number> = {};
  for (const [name, cql, options] of stepsFor(rows)) {
    const millis = await longestStretch(() => engine.execute({ cql, keyspace: 'pauses', ...options }));
    if (name) found[name] = millis;
  }
  found['a load cancelled halfway, until its rows are saved'] = await cancelLoad(engine, rows);
  await engine.close();
  return found;
}
