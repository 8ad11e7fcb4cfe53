import { expect, test } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { ErrorCode } from '../../../src/cql/errors';
import { openSession } from '../../support/session';

const factor = (count) =>
  `ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${count}};`;
const SETUP = `CREATE TABLE t (k int PRIMARY KEY, v int); INSERT INTO t (k, v) VALUES (1, 1); ${factor(0)}`;

test.each([
  'INSERT INTO t (k) VALUES (?)',
  'INSERT INTO t (k) VALUES (?) IF NOT EXISTS',
  'DELETE FROM t WHERE k = ?',
  'SELECT v FROM t WHERE k = ?',
  'SELECT v FROM t LIMIT ?',
])('when strict, %s is unavailable in a keyspace with no replicas', async (cql) => {
  const s = await openSession({ strict: true });
  await s.run(SETUP);
  // The second time it is prepared, and might take a short road.
  for (const k of [1, 2]) {
    await expect(s.execute(cql, { values: [fromInt32(k)] })).rejects.toMatchObject({
      code: ErrorCode.unavailable,
      details: { required: 1, alive: 0 },
    });
  }
  await s.run(factor(1));
  expect(await s.rows('SELECT k, v FROM t')).toEqual([['1', '1']]);
});

test('what asks no replica works when strict', async () => {
  const s = await openSession({ strict: true });
  await s.run(
    `${SETUP} CREATE MATERIALIZED VIEW w AS SELECT * FROM t WHERE k IS NOT NULL AND v IS NOT NULL PRIMARY KEY (v, k);`,
  );
  expect(await s.rows('SELECT * FROM t WHERE k IN ()')).toEqual([]);
});

test('otherwise a single node serves it', async () => {
  const s = await openSession();
  await s.run(`${SETUP} INSERT INTO t (k, v) VALUES (2, 2);`);
  expect(await s.rows('SELECT v FROM t WHERE k = 2')).toEqual([['2']]);
});
