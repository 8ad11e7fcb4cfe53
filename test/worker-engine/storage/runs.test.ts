import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { PlainRows } from '../../../src/worker-engine/storage/sstable/plain-rows';
import { openSession, type TestSession } from '../../support/session';

const KEYS = {
  int: (n: number) => `${n - 20}`,
  text: (n: number) => `'${'k'.repeat(n % 7 === 0 ? 200 : 0)}${n === 3 ? '' : n}'`,
  double: (n: number) => `${(n - 20) / 4}`,
};

const text = fc.constantFrom("''", "'a'", "'é'", `'${'long'.repeat(50)}'`, `'${'x'.repeat(3000)}'`);
const place = fc.record({ k: fc.nat(2), c: fc.nat(40), d: fc.nat(2) });
const oddity = fc.constantFrom('update', 'null', 'part', 'ttl', 'row', 'range', 'static', 'huge');

const story = fc.record({
  type: fc.constantFrom(...(Object.keys(KEYS) as (keyof typeof KEYS)[])),
  order: fc.constantFrom('ASC', 'DESC'),
  inserts: fc.array(fc.tuple(place, text, fc.integer()), { minLength: 40, maxLength: 90 }),
  oddities: fc.array(fc.tuple(place, oddity), { maxLength: 8 }),
  addsColumn: fc.boolean(),
  bounds: fc.tuple(fc.nat(20), fc.integer({ min: 20, max: 40 })),
  limit: fc.integer({ min: 1, max: 30 }),
  pageSize: fc.constantFrom(0, 1, 2, 7, 25),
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
async function answers(session: TestSession, cql: string, pageSize: number, trace: boolean) {
  const pages = [];
  for (let pagingState: string | undefined; ;) {
    const { result, warnings } = await session.execute(cql, { pageSize, pagingState, trace });
    if (result.kind !== 'rows') throw new Error(`No rows came from ${cql}`);
    pages.push(JSON.stringify([result.rows, result.pagingState, warnings]));
    if (result.pagingState === null) return pages;
    pagingState = result.pagingState;
  }
}

test('a read that takes runs of rows gives the pages of a traced one, which takes each row by itself', async () => {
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
      await session.run(`nodetool flush\nCLOCK ADVANCE 10s; ${addsColumn ? 'ALTER TABLE t ADD e int;' : ''}`);
      const [low, high] = bounds.map(key);
      for (const cql of [
        'SELECT * FROM t',
        `SELECT b, s, b, k FROM t LIMIT ${limit}`,
        `SELECT d FROM t PER PARTITION LIMIT ${limit}`,
        `SELECT * FROM t WHERE k IN (0, 2) AND c >= ${low} AND c < ${high}`,
        `SELECT a FROM t WHERE k = 1 AND c <= ${high}`,
        `SELECT * FROM t WHERE k = 1 AND (c, d) > (${low}, 1)`,
        'SELECT c, b FROM t WHERE s = 1 ALLOW FILTERING',
        `SELECT count(*), count(s), sum(k), max(a), min(c), avg(${addsColumn ? 'e' : 'b'}) FROM t`,
        `SELECT k, writetime(a), count(*), sum(b) FROM t GROUP BY k LIMIT ${limit}`,
        'SELECT k, c, count(*) FROM t GROUP BY k, c',
      ]) {
        expect(await answers(session, cql, pageSize, false), cql).toEqual(await answers(session, cql, pageSize, true));
      }
    }),
    { seed: 7, numRuns: 15 },
  );
  expect(read.mock.results.filter(({ value }) => value?.count > 1).length).toBeGreaterThan(100);
  read.mockRestore();
});
