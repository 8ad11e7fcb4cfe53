import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { fromInt32, fromText } from '../../../src/cql/bytes';
import { toErrorData } from '../../../src/cql/errors';
import type { Request, Result } from '../../../src/cql/requests';
import { packCollection } from '../../../src/cql/types/composite';
import { NATIVE } from '../../../src/cql/types/type';
import { PlainInsert } from '../../../src/worker-engine/query/plain/insert';
import { PlainLookup } from '../../../src/worker-engine/query/plain/lookup';
import { prepareCql } from '../../../src/worker-engine/query/prepare';
import { exportDatabase } from '../../../src/worker-engine/storage/archive';
import { openSession } from '../../support/session';

afterEach(() => vi.restoreAllMocks());

const mostly = <T>(usual: fc.Arbitrary<T>, ...odd: unknown[]) =>
  fc.oneof({ weight: 12, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...(odd as T[])) });
const setOf = (...items: number[]) =>
  packCollection({ kind: 'set', element: NATIVE.int, frozen: true }, items.map(fromInt32));
const text = mostly(fc.constantFrom('a', 'b', fromText('é')), '', '\xff', null, undefined, 'x'.repeat(66_000));
const int = mostly(fc.nat(6).map(fromInt32), '', 'abc', null, undefined);
const frozenSet = mostly(fc.constant(setOf(1, 2)), setOf(2, 1), 'junk', undefined);

const insert = fc.record({
  cql: fc.constant('INSERT INTO t (v, k, c, f) VALUES (?, ?, ?, ?)'),
  values: fc.tuple(text, text, int, frozenSet),
  consistency: mostly(fc.constantFrom(undefined, 'ONE', 'LOCAL_ONE'), 'QUORUM', 'TWO', 'SERIAL'),
  timestamp: mostly(fc.constant(undefined), 5, -Number.MAX_SAFE_INTEGER, 2n ** 60n),
});
const lookup = fc.record({
  cql: fc.constantFrom('SELECT * FROM t WHERE c = ? AND k = ?', 'SELECT v AS x, k, v FROM t WHERE c = ? AND k IN (?)'),
  values: fc.tuple(int, text),
  pageSize: fc.constantFrom(undefined, 0, 1, 2),
  consistency: mostly(fc.constant(undefined), 'ANY', 'TWO'),
});
const other = fc
  .constantFrom(
    "INSERT INTO t (k, c, v) VALUES ('a', 3, 'literal')",
    "INSERT INTO t (k, c, v) VALUES ('b', 3, toJson(now()))",
    "DELETE FROM t WHERE k = 'a' AND c > 4",
    "DELETE v FROM t WHERE k = 'b' AND c IN (1, 2)",
    "INSERT INTO t (k, c, v) VALUES ('a', 0, 'brief') USING TTL 60",
    'nodetool flush',
    'CLOCK ADVANCE 1h',
    'CREATE INDEX IF NOT EXISTS ON t (v)',
    'ALTER TABLE t WITH default_time_to_live = 100',
    "ALTER TABLE t WITH caching = {'rows_per_partition': 'ALL'}",
    'ALTER TABLE t ADD IF NOT EXISTS s int STATIC',
    'RING NODES 2',
    "SELECT * FROM t WHERE k = 'a'",
  )
  .map((cql) => ({ cql }));

async function outcome(requests: Request[]) {
  const { engine, run } = await openSession();
  await run('CREATE TABLE t (k text, c int, v text, f frozen<set<int>>, PRIMARY KEY (k, c))');
  engine.database.storage.configure({ memtableSpace: 6000 });
  const answers = [];
  for (const request of requests) {
    const answer = await engine.execute({ ...request, keyspace: 'ks' }).catch(toErrorData);
    const { memtable, filesPerRead } = engine.database.storage.nodes[0].tables[0];
    answers.push([answer, memtable.bytes, [...filesPerRead]]);
  }
  return { answers, stored: Buffer.from(await exportDatabase(engine.database.storage)).toString('latin1') };
}

test('plain statements give the answers, flushes, files, commit log and journal that the long road gives', async () => {
  const request = fc.oneof(
    { weight: 8, arbitrary: insert },
    { weight: 8, arbitrary: lookup },
    { weight: 2, arbitrary: other },
  );
  const results: (Result | undefined)[] = [];
  await fc.assert(
    fc.asyncProperty(fc.array(request, { minLength: 60, maxLength: 80 }), async (requests) => {
      const attempts = [PlainInsert, PlainLookup].map(({ prototype }) => vi.spyOn(prototype, 'attempt'));
      const plainly = await outcome(requests as Request[]);
      for (const attempt of attempts) {
        results.push(...attempt.mock.results.map(({ value }) => value));
        attempt.mockReturnValue(undefined);
      }
      const atLength = await outcome(requests as Request[]);
      vi.restoreAllMocks();
      expect(plainly).toEqual(atLength);
    }),
    { seed: 3, numRuns: 30 },
  );
  expect(results.filter((result) => result?.kind === 'void').length).toBeGreaterThan(150);
  expect(results.filter((result) => result?.kind === 'rows' && result.rows.length > 0).length).toBeGreaterThan(30);
});

test.each([
  'INSERT INTO t (k, c, s) VALUES (?, ?, ?)',
  'INSERT INTO t (k, c, l) VALUES (?, ?, ?)',
  'INSERT INTO u (k, c) VALUES (?, 1)',
  'INSERT INTO u (k, c) VALUES (?, ?) IF NOT EXISTS',
  'INSERT INTO u (k, c) VALUES (?, ?) USING TTL 1',
  'INSERT INTO viewed (k, c) VALUES (?, ?)',
  'SELECT c FROM t WHERE k = ? AND c = ?',
  'SELECT * FROM u WHERE k = ?',
  'SELECT * FROM u WHERE k = ? AND c > ?',
  'SELECT * FROM u WHERE k = ? AND c IN ?',
  'SELECT * FROM u WHERE k = ? AND (c) = (?)',
  'SELECT * FROM u WHERE k = ? AND c = ? AND v = ? ALLOW FILTERING',
  'SELECT * FROM u WHERE k = ? AND c = ? AND token(k) > 0',
  'SELECT * FROM u WHERE k = ? AND c = ? LIMIT ?',
  'SELECT JSON * FROM u WHERE k = ? AND c = ?',
  'SELECT count(*) FROM u WHERE k = ? AND c = ?',
  'SELECT ttl(v) FROM u WHERE k = ? AND c = ?',
  'SELECT * FROM system.local WHERE key = ?',
])('%s is not plain', async (cql) => {
  const { engine, run } = await openSession();
  await run(`
    CREATE TABLE t (k int, c int, s int STATIC, l list<int>, PRIMARY KEY (k, c));
    CREATE TABLE u (k int, c int, v int, PRIMARY KEY (k, c));
    CREATE TABLE viewed (k int, c int, PRIMARY KEY (k, c));
    CREATE MATERIALIZED VIEW w AS SELECT * FROM viewed WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k);`);
  const prepared = (text: string) =>
    engine.inspect((database) => prepareCql({ database, keyspace: 'ks', text, warn() {} }), undefined);
  expect((await prepared('INSERT INTO u (k, c) VALUES (?, ?)')).plain).toBeDefined();
  expect((await prepared('SELECT * FROM u WHERE k = ? AND c = ?')).plain).toBeDefined();
  expect((await prepared(cql)).plain).toBeUndefined();
});
