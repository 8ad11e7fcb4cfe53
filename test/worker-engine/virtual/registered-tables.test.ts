import { expect, test } from 'vitest';
import { toInt32 } from '../../../src/cql/bytes';
import type { RowsResult } from '../../../src/cql/requests';
import type { SeekableTable, VirtualTable } from '../../../src/worker-engine/virtual/contract';
import { openSession, type TestSession } from '../../support/session';

async function sessionWith(table: VirtualTable) {
  const session = await openSession();
  session.engine.database.catalog.register(table);
  return session;
}

/** Partitions 0 to `partitions`, each with rows 0 to `rows`. It counts all that it makes. */
function grid(partitions: number, rows: number) {
  const made = { keys: 0, rows: 0, squares: 0 };
  const table: SeekableTable = {
    definition: 'CREATE TABLE math.grid (p int, n int, square bigint, PRIMARY KEY (p, n))',
    *partitions({ from }) {
      for (let p = Math.max(0, Number(from.p ?? 0)); p < partitions; p++) {
        made.keys++;
        yield { p };
      }
    },
    *rows({ from, reversed, columns }) {
      for (let n = Number(from.n ?? (reversed ? rows - 1 : 0)); n >= 0 && n < rows; n += reversed ? -1 : 1) {
        made.rows++;
        if (columns.has('square')) made.squares++;
        yield { n, square: columns.has('square') ? BigInt(n) ** 2n : null };
      }
    },
  };
  return { table, made };
}

/** Checks that the values count up from 0, and returns how many there were and the most that any page had made. */
async function pageThrough(session: TestSession, cql: string, made: () => number) {
  let [count, misplaced, most] = [0, 0, 0];
  for (let pagingState: string | null | undefined; pagingState !== null;) {
    const before = made();
    const page = (await session.execute(cql, { pageSize: 5000, pagingState })).result as RowsResult;
    for (const [value] of page.rows) if (toInt32(value!) !== count++) misplaced++;
    most = Math.max(most, made() - before);
    pagingState = page.pagingState;
  }
  expect(misplaced).toBe(0);
  return { count, most };
}

test(
  'paging through 4 million rows of one partition makes only what each page needs',
  { timeout: 120_000 },
  async () => {
    const { table, made } = grid(1, 4_000_000);
    const { count, most } = await pageThrough(
      await sessionWith(table),
      'SELECT n FROM math.grid WHERE p = 0',
      () => made.rows,
    );
    expect(count).toBe(4_000_000);
    expect(most).toBeLessThanOrEqual(5002);
    expect(made).toMatchObject({ keys: 0, squares: 0 });
  },
);

test('so does paging through a million partitions', { timeout: 120_000 }, async () => {
  const { table, made } = grid(1_000_000, 1);
  const { count, most } = await pageThrough(
    await sessionWith(table),
    'SELECT p FROM math.grid',
    () => made.keys + made.rows,
  );
  expect(count).toBe(1_000_000);
  expect(most).toBeLessThanOrEqual(2 * 5002);
});

test.each([
  ['p = 7 AND n > 999990 AND n <= 999992', '7:999991 7:999992'],
  ['p = 7 AND n < 500 ORDER BY n DESC LIMIT 2', '7:499 7:498'],
  ['p IN (9, 3) AND n IN (800, 5)', '3:5 3:800 9:5 9:800'],
  ['p > 500000 AND p <= 500002 AND n = 4', '500001:4 500002:4'],
  ['p = 1 AND n >= 10 AND n < 14 AND square > 130', '1:12 1:13'],
])('WHERE %s seeks', async (where, expected) => {
  const { table, made } = grid(1_000_000, 1_000_000);
  const rows = await (await sessionWith(table)).rows(`SELECT p, n FROM math.grid WHERE ${where}`);
  expect(rows.map((row) => row.join(':')).join(' ')).toBe(expected);
  expect(made.keys + made.rows).toBeLessThan(12);
});

const KEYS = [
  [-5, 'b'],
  [-1, 'aa'],
  [-1, 'b'],
  [0, ''],
  [0, 'a'],
  [256, 'a'],
] as const;
const DEFINITION =
  'CREATE TABLE v.t (a int, b text, c int, tags set<text>, PRIMARY KEY ((a, b), c)) WITH CLUSTERING ORDER BY (c DESC)';
const listed: VirtualTable = {
  definition: DEFINITION,
  list: () => KEYS.toReversed().flatMap(([a, b]) => [1, 3, 2].map((c) => ({ a, b, c, tags: ['y', 'x'] }))),
};
const neverSeeking: VirtualTable = {
  definition: DEFINITION,
  partitions: () => KEYS.map(([a, b]) => ({ a, b })),
  rows: () => [3, 2, 1].map((c) => ({ c, tags: ['y', 'x'] })),
};

test.each([listed, neverSeeking])('keys are in the order of their values at every page size', async (table) => {
  const session = await sessionWith(table);
  const all = KEYS.flatMap(([a, b]) => [3, 2, 1].map((c) => [`${a}`, `'${b}'`, `${c}`, "{'x', 'y'}"]));
  for (const pageSize of [0, 1, 2, 3, 4]) {
    expect(await session.rows('SELECT * FROM v.t', { pageSize })).toEqual(all);
    expect(await session.rows('SELECT * FROM v.t PER PARTITION LIMIT 1', { pageSize })).toEqual(
      all.filter((row) => row[2] === '3'),
    );
    expect(await session.rows('SELECT DISTINCT a, b FROM v.t', { pageSize })).toHaveLength(KEYS.length);
    expect(await session.rows('SELECT count(*) FROM v.t WHERE a >= -1 AND c < 3', { pageSize })).toEqual([['10']]);
  }
});

test('a table that misbehaves is named', async () => {
  const unordered = await sessionWith(neverSeeking);
  await expect(unordered.rows("SELECT * FROM v.t WHERE a = 0 AND b = 'a' ORDER BY c ASC")).rejects.toThrow(
    'v.t gave its keys out of order',
  );
  const mistyped = await sessionWith({ definition: DEFINITION, list: () => [{ a: 'one', b: '', c: 1 }] });
  await expect(mistyped.rows('SELECT * FROM v.t')).rejects.toThrow('v.t gave a bad value for a');
});

test('a registered table is in the virtual schema, and cannot be changed', async () => {
  const session = await sessionWith(listed);
  expect(await session.rows("SELECT table_name FROM system_virtual_schema.tables WHERE keyspace_name = 'v'")).toEqual([
    ["'t'"],
  ]);
  for (const cql of [
    "INSERT INTO v.t (a, b, c) VALUES (1, '', 1)",
    'TRUNCATE v.t',
    'DROP TABLE v.t',
    'DROP KEYSPACE v',
    'CREATE INDEX ON v.t (c)',
  ]) {
    await expect(session.execute(cql), cql).rejects.toMatchObject({ code: expect.toBeOneOf([0x2100, 0x2200]) });
  }
});

test.each([
  [DEFINITION, 'exists already'],
  ['CREATE TABLE ks.t (k int PRIMARY KEY)', 'keyspace of their own'],
  ['CREATE TABLE system_views.t (k int PRIMARY KEY)', 'keyspace of their own'],
  ['CREATE TABLE v.u (k int, c int, s int STATIC, PRIMARY KEY (k, c))', 'no static'],
  ['SELECT * FROM t', 'CREATE TABLE'],
])('%s cannot be registered', async (definition, reason) => {
  const { catalog } = (await sessionWith(listed)).engine.database;
  expect(() => catalog.register({ definition, list: () => [] })).toThrow(reason);
});
