import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { fromInt32, fromText } from '../../../src/cql/bytes';
import { toErrorData } from '../../../src/cql/errors';
import type { Request } from '../../../src/cql/requests';
import { packCollection } from '../../../src/cql/types/composite';
import { NATIVE } from '../../../src/cql/types/type';
import { PlainInsert } from '../../../src/worker-engine/query/write/plain-insert';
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
const other = fc
  .constantFrom(
    "INSERT INTO t (k, c, v) VALUES ('a', 3, 'literal')",
    "INSERT INTO t (k, c, v) VALUES ('b', 3, toJson(now()))",
    "DELETE FROM t WHERE k = 'a' AND c > 4",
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
    answers.push([answer, engine.database.storage.nodes[0].tables[0].memtable.bytes]);
  }
  return { answers, stored: Buffer.from(await exportDatabase(engine.database.storage)).toString('latin1') };
}

test('a plain INSERT gives the answers, flushes, files, commit log and journal that the long road gives', async () => {
  const requests = fc.array(fc.oneof({ weight: 9, arbitrary: insert }, other), { minLength: 30, maxLength: 50 });
  let taken = 0;
  await fc.assert(
    fc.asyncProperty(requests, async (list) => {
      const write = vi.spyOn(PlainInsert.prototype, 'write').mockClear();
      const quick = await outcome(list as Request[]);
      taken += write.mock.results.filter(({ value }) => value).length;
      write.mockReturnValue(false);
      expect(quick).toEqual(await outcome(list as Request[]));
      write.mockRestore();
    }),
    { seed: 3, numRuns: 30 },
  );
  expect(taken).toBeGreaterThan(150);
});
