import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pacer } from '../../../src/worker-engine/host/task';
import { PlainRows } from '../../../src/worker-engine/storage/sstable/plain-rows';
import { openSession, type TestSession } from '../../support/session';

const KEYS = {
  int: (n: number) => `${n - 10}`,
  text: (n: number) => `'${'k'.repeat(n % 7 === 0 ? 200 : 0)}${n === 3 ? '' : n}'`,
  double: (n: number) => `${(n - 10) / 4}`,
};

const short = fc.constantFrom("''", "'a'", "'é'", `'${'long'.repeat(50)}'`);
const text = fc.oneof({ weight: 30, arbitrary: short }, fc.constant(`'${'x'.repeat(3000)}'`));
const place = fc.record({ k: fc.nat(2), c: fc.nat(20), d: fc.nat(2) });
const oddity = fc.constantFrom('update', 'null', 'part', 'ttl', 'row', 'range', 'static', 'huge');

const story = fc.record({
  type: fc.constantFrom(...(Object.keys(KEYS) as (keyof typeof KEYS)[])),
  order: fc.constantFrom('ASC', 'DESC'),
  inserts: fc.array(fc.tuple(place, text, fc.integer()), { minLength: 70, maxLength: 90 }),
  oddities: fc.array(fc.tuple(place, oddity), { maxLength: 8 }),
  addsColumn: fc.boolean(),
  bounds: fc.tuple(fc.nat(10), fc.integer({ min: 10, max: 20 })),
  limit: fc.integer({ min: 1, max: 20 }),
  pageSize: fc.constantFrom(0, 2, 7, 25),
});

function oddStatement(kind: string, k: number, c: string, d: number) {
  const where = `WHERE k = ${k} AND c = ${c} AND d = ${d}`;
  return {
    update: `UPDATE t SET a = 'later' ${where}`,
    null: `UPDATE t SET b = null ${where}`,
    part: `INSERT INTO t (k, c, d, b) VALUES (${k}, ${c}, ${d + 3}, 1)`,
    ttl: `INSERT INTO t (k, c, d, a, b) VALUES (${k}, ${c}, ${d}, 'brief', 1) USING TTL 5`,
    row: `DELETE FROM t ${where}`,
    range: `DELETE FROM t WHERE k = ${k} AND c = ${c}`,
    static: `UPDATE t SET s = ${d} WHERE k = ${k}`,
    huge: `UPDATE t SET a = '${'y'.repeat(20_000)}' ${where}`,
  }[kind]!;
}

/** Each page's rows, cursor and warnings. */
async function answers(session: TestSession, cql: string, pageSize: number) {
  const pages = [];
  for (let pagingState: string | undefined; ;) {
    const { result, warnings } = await session.execute(cql, { pageSize, pagingState });
    if (result.kind !== 'rows') throw new Error(`No rows came from ${cql}`);
    pages.push(JSON.stringify([result.rows, result.pagingState, warnings]));
    if (result.pagingState === null) return pages;
    pagingState = result.pagingState;
  }
}

test('a read that takes runs of rows gives the pages that the memtable gave, row by row', async () => {
  const read = vi.spyOn(PlainRows.prototype, 'read');
  await fc.assert(
    fc.asyncProperty(story, async ({ type, order, inserts, oddities, addsColumn, bounds, limit, pageSize }) => {
      const key = KEYS[type];
      const session = await openSession();
      await session.run(`CREATE TABLE t (k int, c ${type}, d int, s int STATIC, a text, b int, PRIMARY KEY (k, c, d))
        WITH CLUSTERING ORDER BY (c ${order}) AND compression = {'class': 'LZ4Compressor', 'chunk_length_in_kb': 4}`);
      for (const [{ k, c, d }, a, b] of inserts) {
        await session.execute(`INSERT INTO t (k, c, d, a, b) VALUES (${k}, ${key(c)}, ${d}, ${a}, ${b})`);
      }
      for (const [{ k, c, d }, kind] of oddities) await session.execute(oddStatement(kind, k, key(c), d));
      await session.run(`CLOCK ADVANCE 10s; ${addsColumn ? 'ALTER TABLE t ADD e int;' : ''}`);
      const [low, high] = bounds.map(key);
      const queries = [
        'SELECT * FROM t',
        `SELECT b, s, b, k FROM t LIMIT ${limit}`,
        `SELECT d FROM t PER PARTITION LIMIT ${limit}`,
        `SELECT * FROM t WHERE k IN (0, 2) AND c >= ${low} AND c < ${high}`,
        `SELECT a FROM t WHERE k = 1 AND c <= ${high}`,
        `SELECT * FROM t WHERE k = 1 AND (c, d) > (${low}, 1)`,
        'SELECT c, b FROM t WHERE s = 1 ALLOW FILTERING',
        `SELECT count(*), count(s), sum(k), max(a), min(c), avg(${addsColumn ? 'e' : 'b'}) FROM t`,
        `SELECT k, writetime(a), count(*), sum(b) FROM t GROUP BY k LIMIT ${limit}`,
        'SELECT k, count(*) FROM t GROUP BY k',
        'SELECT k, c, count(*) FROM t GROUP BY k, c',
      ];
      const expected = [];
      for (const cql of queries) expected.push(await answers(session, cql, pageSize));
      await session.run('nodetool flush');
      for (const [n, cql] of queries.entries()) expect(await answers(session, cql, pageSize), cql).toEqual(expected[n]);
    }),
    { seed: 7, numRuns: 30, unbiased: true },
  );
  expect(read.mock.results.filter(({ value }) => value?.count > 1).length).toBeGreaterThan(500);
  read.mockRestore();
});

test('a page of groups that ends on a run has the cursor of its last row', async () => {
  const session = await openSession();
  await session.run('CREATE TABLE t (k int, c int, v int, PRIMARY KEY (k, c))');
  for (let n = 0; n < 170; n++) await session.execute(`INSERT INTO t (k, c, v) VALUES (${n % 40}, ${n}, 0)`);
  const cql = 'SELECT k, count(*) FROM t GROUP BY k';
  const expected = await answers(session, cql, 10);
  await session.run('nodetool flush');
  expect(await answers(session, cql, 10)).toEqual(expected);
});

test('a read of runs may pause at least every 1,600 rows', async () => {
  const session = await openSession();
  await session.run(`CREATE TABLE t (k int, c int, v int, PRIMARY KEY (k, c));
    GENERATE 8000 ROWS INTO t PARTITIONS 1;
    nodetool flush`);
  const looks = vi.spyOn(Pacer.prototype, 'overdue').mockReturnValue(false);
  onTestFinished(() => looks.mockRestore());
  expect(await session.rows('SELECT count(v) FROM t')).toEqual([['8000']]);
  expect(looks.mock.calls.length).toBeGreaterThanOrEqual(8000 / 1600);
});
