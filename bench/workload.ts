/** The one workload that every database runs, and the answers that it must give, worked out from the data alone. */

export interface EventRow {
  readonly sensor: string;
  readonly ts: number;
  readonly value: number;
  readonly note: string;
}

export interface SensorSummary {
  readonly sensor: string;
  readonly n: number | bigint;
  readonly mean: number;
}

/** A database with an empty `events` table. Each is used as its manual advises. */
export interface Contender {
  /** One awaited call for each row; in one transaction, where there are transactions. */
  insertAll(rows: readonly EventRow[]): Promise<void>;
  insert(row: EventRow): Promise<unknown>;
  script(statements: string): Promise<unknown>;
  /** Unmeasured: a flush, or statistics for the planner. */
  settle(): Promise<unknown>;
  /** Unmeasured: builds the substring index, where there is one. */
  index(): Promise<unknown>;
  point(sensor: string, ts: number): Promise<readonly EventRow[]>;
  slice(sensor: string, from: number, to: number): Promise<readonly EventRow[]>;
  scan(): Promise<readonly EventRow[]>;
  group(): Promise<readonly SensorSummary[]>;
  search(pattern: string): Promise<readonly EventRow[]>;
}

/** Null when a durable store is asked of a database that has none. */
export type Opener = (durable: boolean) => Promise<Contender | null>;

export const QUERIES = {
  insert: 'INSERT INTO events (sensor, ts, value, note) VALUES (?, ?, ?, ?)',
  point: 'SELECT * FROM events WHERE sensor = ? AND ts = ?',
  slice: 'SELECT * FROM events WHERE sensor = ? AND ts >= ? AND ts < ?',
  scan: 'SELECT * FROM events',
  group: 'SELECT sensor, count(*) AS n, avg(value) AS mean FROM events GROUP BY sensor',
  search: 'SELECT * FROM events WHERE note LIKE ?',
};

/** Each kind of work, and the most that our time may be of the fastest peer's. */
export const TARGETS = {
  'open, create, first query': 0.5,
  '100,000 bound inserts': 0.5,
  'script of 10,000 inserts': 1,
  '20,000 point reads': 1,
  '2,000 slices of 50 rows': 0.5,
  'scan of 100,000 rows': 0.5,
  'GROUP BY sensor, count and avg': 2,
  '100 substring searches': 0.05,
  '200 writes, each saved before the next': 1,
};
export type Timings = Partial<Record<keyof typeof TARGETS, number>>;

const SENSORS = 1000;
const ROWS_EACH = 100;
const WORDS = ['steady', 'rising', 'falling', 'noisy', 'calibrated', 'offline', 'humid', 'dry'];

/** Rows arrive as readings would: every sensor's first, then every sensor's second. */
export function eventRow(n: number): EventRow {
  const hash = Math.imul(n + 1, 0x9e3779b1) >>> 0;
  const note = `${WORDS[hash % WORDS.length]} batch ${(hash >>> 8).toString(36)}`;
  return { sensor: `sensor-${n % SENSORS}`, ts: Math.floor(n / SENSORS), value: (hash % 4000) / 4, note };
}

export const insertScript = (rows: readonly EventRow[]): string =>
  rows
    .map(
      ({ sensor, ts, value, note }) =>
        `${QUERIES.insert.replace('?, ?, ?, ?', `'${sensor}', ${ts}, ${value}, '${note}'`)};`,
    )
    .join('\n');

const weigh = (rows: readonly EventRow[]): number =>
  rows.reduce((total, row) => total + 1 + row.sensor.length + row.ts + row.value + row.note.length, 0);

function check(work: string, actual: number, expected: number): void {
  if (!(Math.abs(actual - expected) < 1e-3)) throw new Error(`Wrong answer to ${work}: ${actual}, not ${expected}.`);
}

export async function runWorkload(load: () => Promise<Opener>): Promise<Timings> {
  const timings: Timings = {};
  async function timed<T>(work: keyof Timings, body: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await body();
    timings[work] = performance.now() - start;
    return result;
  }
  async function reads<T>(
    work: keyof Timings,
    asks: readonly T[],
    ask: (one: T) => Promise<readonly EventRow[]>,
    truth: (one: T) => readonly EventRow[],
  ): Promise<void> {
    const weight = await timed(work, async () => {
      let total = 0;
      for (const one of asks) total += weigh(await ask(one));
      return total;
    });
    check(
      work,
      weight,
      asks.reduce((total, one) => total + weigh(truth(one)), 0),
    );
  }
  async function inMemory(): Promise<Contender> {
    const opened = await (await load())(false);
    if (!opened) throw new Error('Every database must run in memory.');
    check('the first query', (await opened.scan()).length, 0);
    return opened;
  }

  const database = await timed('open, create, first query', inMemory);
  const rows = Array.from({ length: SENSORS * ROWS_EACH }, (_, n) => eventRow(n));
  const scattered = (count: number, limit = rows.length): number[] =>
    Array.from({ length: count }, (_, n) => (n * 7919) % limit);
  await timed('100,000 bound inserts', () => database.insertAll(rows));

  const scripted = await inMemory();
  const some = rows.slice(0, 10_000);
  const script = insertScript(some);
  await timed('script of 10,000 inserts', () => scripted.script(script));
  check('the script', weigh(await scripted.scan()), weigh(some));

  await database.settle();
  await reads(
    '20,000 point reads',
    scattered(20_000),
    (n) => database.point(rows[n].sensor, rows[n].ts),
    (n) => [rows[n]],
  );
  await reads(
    '2,000 slices of 50 rows',
    scattered(2000, rows.length / 2),
    (n) => database.slice(rows[n].sensor, rows[n].ts, rows[n].ts + 50),
    (n) => Array.from({ length: 50 }, (_, step) => rows[n + step * SENSORS]),
  );
  await reads(
    'scan of 100,000 rows',
    [0],
    () => database.scan(),
    () => rows,
  );
  const groups = await timed('GROUP BY sensor, count and avg', () => database.group());
  check('the count of groups', groups.length, SENSORS);
  check(
    'GROUP BY',
    groups.reduce((total, { n, mean }) => total + Number(n) * mean, 0),
    rows.reduce((total, { value }) => total + value, 0),
  );

  await database.index();
  const pieces = scattered(100).map((n) => rows[n].note.slice(-4));
  await reads(
    '100 substring searches',
    pieces,
    (piece) => database.search(`%${piece}%`),
    (piece) => rows.filter(({ note }) => note.includes(piece)),
  );

  const durable = await (await load())(true);
  if (durable) {
    const few = rows.slice(0, 200);
    await timed('200 writes, each saved before the next', async () => {
      for (const row of few) await durable.insert(row);
    });
    check('the saved writes', weigh(await durable.scan()), weigh(few));
  }
  return timings;
}
