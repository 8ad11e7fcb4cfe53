import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { fromArray, fromHex, toHex } from '../../../src/cql/bytes';
import { ErrorCode } from '../../../src/cql/errors';
import type { RowsResult } from '../../../src/cql/requests';
import type { EventOf, EventType, TraceEvent } from '../../../src/worker-engine/trace/trace';
import { openSession, type TestSession } from '../../support/session';

const only = <Type extends EventType>(events: readonly TraceEvent[], type: Type) =>
  events.filter((event): event is EventOf<Type> => event.type === type);
let s: TestSession;
const cursorOf = async (cql: string, pageSize: number) =>
  ((await s.execute(cql, { pageSize })).result as RowsResult).pagingState!;

// In token order the keys are 5, 1, 2, 4, 3. Partition 2 has only a static cell.
beforeAll(async () => {
  s = await openSession();
  await s.run(
    'CREATE TABLE t (k int, a int, b int, v int, s int STATIC, PRIMARY KEY (k, a, b)) WITH CLUSTERING ORDER BY (a ASC, b DESC)',
  );
  for (const k of [1, 3, 4, 5]) {
    for (let n = 0; n < 6; n++) await s.run(`INSERT INTO t (k, a, b, v) VALUES (${k}, ${n >> 1}, ${n & 1}, ${n})`);
    if (k === 3) await s.run('nodetool flush');
  }
  await s.run('UPDATE t SET s = 9 WHERE k = 2; DELETE FROM t WHERE k = 4 AND a >= 1 AND a < 2;');
});

test.each([
  'SELECT * FROM t',
  'SELECT * FROM t LIMIT 9',
  'SELECT * FROM t PER PARTITION LIMIT 2',
  'SELECT DISTINCT k, s FROM t',
  'SELECT * FROM t WHERE k IN (1, 2, 4, 7) PER PARTITION LIMIT 3 LIMIT 6',
  'SELECT * FROM t WHERE k = 1 AND (a, b) > (0, 0) ORDER BY a DESC',
  'SELECT * FROM t WHERE k = 3 AND a IN (0, 2) AND b IN (0, 1)',
  'SELECT * FROM t WHERE v > 3 ALLOW FILTERING',
  'SELECT k, count(*), sum(v) FROM t GROUP BY k',
  'SELECT k, a, max(v) FROM t GROUP BY k, a PER PARTITION LIMIT 2 LIMIT 7',
  'SELECT count(*), sum(v) FROM t',
])('%s gives the same rows at every page size', async (cql) => {
  const whole = await s.rows(cql, { pageSize: 0 });
  expect(whole.length).toBeGreaterThan(0);
  for (let pageSize = 1; pageSize <= 8; pageSize++) {
    const pages = await s.pages(cql, { pageSize });
    expect(pages.flat()).toEqual(whole);
    expect(pages.slice(0, -1).filter((page) => page.length !== pageSize)).toEqual([]);
  }
});

test('a cursor holds the key, the last row, and what is left of both limits', async () => {
  expect(toHex(await cursorOf('SELECT * FROM t LIMIT 20', 3))).toBe(
    '0400000005' + '0b0004000000010400000001' + '11' + 'f07ffffffc',
  );
  expect(toHex(await cursorOf('SELECT * FROM t WHERE k = 1 PER PARTITION LIMIT 5', 1))).toBe(
    '00' + '0b0004000000000400000001' + 'f07ffffffe' + '04',
  );
});

test('only the first partition of the next page gets a narrowed filter', async () => {
  const [{ next }] = only(
    await s.events('SELECT * FROM t WHERE a >= 1 ALLOW FILTERING', { pageSize: 5 }),
    'page-closed',
  );
  expect(next?.partitions.cql).toBe('token(k) >= token(1)');
  expect(next?.filter.cql).toBe('a >= 1');
  expect(next?.resume?.filter.cql).toBe('(a > 1 OR a = 1 AND b < 1)');
});

test('a group that is larger than a page is carried across sub-pages', async () => {
  const events = await s.events('SELECT count(*) FROM t WHERE k = 1 GROUP BY k', { pageSize: 4 });
  expect(only(events, 'page-fetched').map(({ rows, carriesGroup }) => [rows, carriesGroup])).toEqual([
    [4, false],
    [2, true],
  ]);
});

test('a later page reads no row of an earlier one', async () => {
  const events = await s.events('SELECT * FROM t', { pageSize: 2, pagingState: await cursorOf('SELECT * FROM t', 19) });
  expect(only(events, 'partition-merged').map(({ key, stepCount }) => [key.text, stepCount])).toEqual([['3', 2]]);
});

test('groups compare by type, not by bytes', async () => {
  await s.run(`CREATE TABLE d (k int, a decimal, b int, PRIMARY KEY (k, a, b));
    INSERT INTO d (k, a, b) VALUES (1, 1.0, 1); INSERT INTO d (k, a, b) VALUES (1, 1.00, 2);`);
  expect(await s.rows('SELECT count(*) FROM d GROUP BY k, a')).toEqual([['2']]);
});

test('a foreign or forged cursor is refused', async () => {
  const pagingState = await cursorOf('SELECT * FROM t', 1);
  await expect(s.execute('SELECT * FROM t WHERE k = 1', { pagingState })).rejects.toThrow(
    'a partition that the query does not read',
  );
  await expect(s.execute('SELECT * FROM t LIMIT 3', { pagingState })).rejects.toThrow('more rows left than the limit');
  await expect(s.execute('SELECT * FROM t', { pagingState: pagingState + '\0' })).rejects.toThrow('bytes left over');
  await expect(s.execute('SELECT * FROM t', { pagingState: fromHex('ff7fffffffffffffff') })).rejects.toThrow(
    'middle of a field',
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(pagingState.length), fc.uint8Array({ minLength: 1, maxLength: 3 }), async (at, noise) => {
      const damaged = pagingState.slice(0, at) + fromArray(noise) + pagingState.slice(at + 1);
      const outcome = await s.execute('SELECT * FROM t', { pagingState: damaged }).then(
        ({ result }) => result.kind,
        (error) => error.code,
      );
      expect(['rows', ErrorCode.protocol]).toContain(outcome);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('a read warns past 1,000 tombstones, fails past 100,000, and forgets those that may be purged', async () => {
  const queue = await openSession();
  await queue.run('CREATE TABLE q (k int PRIMARY KEY, items set<int>)');
  const remove = (count: number) => queue.run(`UPDATE q SET items = items - {${[...Array(count).keys()]}} WHERE k = 1`);
  await remove(1000);
  expect((await queue.run('SELECT * FROM q')).warnings).toEqual([]);
  await remove(1001);
  expect((await queue.run('SELECT * FROM q')).warnings).toEqual([expect.stringContaining('1001 tombstones')]);
  await remove(100_001);
  await expect(queue.run('SELECT * FROM q')).rejects.toMatchObject({ code: ErrorCode.readFailure });
  expect((await queue.run('CLOCK ADVANCE 11d; SELECT * FROM q')).warnings).toEqual([]);
});

test('the trace says why each version of a cell lost', async () => {
  const merge = await openSession();
  await merge.run(`CREATE TABLE m (k int, c int, v text, PRIMARY KEY (k, c));
    INSERT INTO m (k, c, v) VALUES (1, 1, 'old'); INSERT INTO m (k, c, v) VALUES (1, 2, 'covered');
    INSERT INTO m (k, c, v) VALUES (1, 3, 'brief') USING TTL 5;
    nodetool flush
    UPDATE m SET v = 'new' WHERE k = 1 AND c = 1; DELETE FROM m WHERE k = 1 AND c > 1 AND c < 3; CLOCK ADVANCE 1m;`);
  const [{ steps }] = only(await merge.events('SELECT * FROM m WHERE k = 1'), 'partition-merged');
  const fates = steps.flatMap(({ rows }) =>
    rows.flatMap(({ cells }) => cells.map(({ value, fate }) => `${value} ${fate}`)),
  );
  expect(fates.sort()).toEqual(["'brief' expired", "'covered' range-deleted", "'new' won", "'old' overwritten"]);
});
