import { expect, it } from 'vitest';
import { openSession } from '../../support/session';
import { FLUSH, ids, legacy } from './support';

it.each([
  ['text', "''", "''", "'a'"],
  ['blob', '0x', '0x', '0x00'],
  ['blob', '0x00', '0x00', '0x0000'],
  ['decimal', '1.50', '1.5', '15'],
  ['tuple<int, decimal>', '(1, 100)', '(1, 1e2)', '(1, null)'],
  ['tuple<int, int>', '(1, null)', '(1)', '(1, 0)'],
])('finds the %s %s as %s, and not %s', async (type, stored, sought, other) => {
  const s = await openSession();
  await s.run(`CREATE TABLE t (id int PRIMARY KEY, v ${type}); ${legacy('v')}
    INSERT INTO t (id, v) VALUES (1, ${stored}); INSERT INTO t (id, v) VALUES (2, ${other}); ${FLUSH}
    INSERT INTO t (id, v) VALUES (3, ${stored});`);
  expect(await ids(s, `v = ${sought}`)).toEqual([1, 3]);
});

it('takes a value as long as a partition key, and no longer', async () => {
  const s = await openSession();
  const longest = 'a'.repeat(65_535);
  await s.run(
    `CREATE TABLE t (id int PRIMARY KEY, v text); ${legacy('v')} INSERT INTO t (id, v) VALUES (1, '${longest}'); ${FLUSH}`,
  );
  expect(await ids(s, `v = '${longest}'`)).toEqual([1]);
  expect(await ids(s, `v = '${longest.slice(1)}'`)).toEqual([]);
  await expect(s.run(`INSERT INTO t (id, v) VALUES (2, '${longest}a')`)).rejects.toThrow('65536 bytes');
});

it('pages across the SSTables of a large hidden table', { timeout: 60_000 }, async () => {
  const s = await openSession();
  await s.run(`CREATE TABLE t (id int, c int, v boolean, PRIMARY KEY (id, c)); GENERATE 17000 ROWS INTO t; ${FLUSH}`);
  const filtered = await s.rows('SELECT id, c FROM t WHERE v = true ALLOW FILTERING');
  await s.run(legacy('v'));
  expect(filtered.length).toBeGreaterThan(1000);
  expect((await s.rows('SELECT id, c FROM t WHERE v = true', { pageSize: 999 })).join()).toBe(filtered.join());
});
