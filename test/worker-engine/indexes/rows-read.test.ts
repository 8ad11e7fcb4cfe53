/** An index that scanned the table would give the right answers too. These tests count the rows that are read. */
import { beforeAll, describe, expect, it } from 'vitest';
import { type TestSession, openSession } from '../../support/session';
import { FLUSH, insertMany, legacy, sai, sasi } from './support';

const ROWS_PER_PARTITION = 10;

async function read(s: TestSession, where: string, request = {}) {
  const events = await s.events(`SELECT * FROM t WHERE ${where}`, request);
  const { counts, results } = events.find((event) => event.type === 'page-closed')!;
  return { read: counts.rowsRead, returned: results };
}

describe('over 100 partitions of 10 rows, half of them flushed', () => {
  let s: TestSession;
  beforeAll(async () => {
    s = await openSession();
    await s.run(`CREATE TABLE t (id int, c int, prefix text, inside text, sparse int, a int, b int, old int, PRIMARY KEY (id, c));
      ${sasi('prefix')} ${sasi('inside', `'mode': 'CONTAINS'`)} ${sasi('sparse', `'mode': 'SPARSE'`)}
      ${sai('a')} ${sai('b')} ${legacy('old')}`);
    for (const first of [0, 500]) {
      await insertMany(s, 500, 'id, c, prefix, inside, sparse, a, b, old', (offset) => {
        const n = first + offset;
        return `${Math.floor(n / ROWS_PER_PARTITION)}, ${n}, 'w${n}.', '<${n}>', ${n}, ${n % 25}, ${n % 40}, ${n % 200}`;
      });
      if (first === 0) await s.run(FLUSH);
    }
  }, 60_000);

  it.each([
    ["prefix LIKE 'w123%'", 1, 1],
    ["prefix = 'w700.'", 1, 1],
    ["inside LIKE '%99>'", 10, 10],
    ["inside LIKE '%<45%'", 2, 11],
    ['sparse >= 395 AND sparse < 605', 22, 210],
    ["sparse < 300 AND inside LIKE '%99>' ALLOW FILTERING", 3, 3],
  ])('SASI reads only the candidate partitions of %s', async (where, partitions, returned) => {
    expect(await read(s, where)).toEqual({ read: partitions * ROWS_PER_PARTITION, returned });
  });

  it.each([
    ['a = 3', 40],
    ['a > 22', 80],
    ['a = 3 AND b = 3', 5],
    ['a = 3 AND id = 50', 1],
    ['old = 7', 5],
  ])('an index that knows rows reads only those that match %s', async (where, returned) => {
    expect(await read(s, where)).toEqual({ read: returned, returned });
  });

  it('a later page reads no more than the first', async () => {
    const { result } = await s.execute('SELECT * FROM t WHERE a >= 0', { pageSize: 905 });
    const pagingState = result.kind === 'rows' ? result.pagingState : null;
    expect(await read(s, 'a >= 0', { pageSize: 7, pagingState })).toEqual({ read: 7, returned: 7 });
  });

  it('prefers SASI, then a legacy index, then SAI', async () => {
    const chosen = async (where: string) =>
      (await s.events(`SELECT * FROM t WHERE ${where} ALLOW FILTERING`)).find((event) => event.type === 'index-chosen')
        ?.index;
    expect(await chosen('a = 1 AND old = 1 AND sparse = 1')).toBe('t_sparse_idx');
    expect(await chosen('a = 1 AND old = 1')).toBe('t_old_idx');
  });
});

it('chooses the legacy index with fewer rows to a value', async () => {
  const s = await openSession();
  await s.run(`CREATE TABLE t (id int PRIMARY KEY, common int, rare int); ${legacy('common')} ${legacy('rare')}`);
  await insertMany(s, 40, 'id, common, rare', (n) => `${n}, ${n % 2}, ${n % 20}`);
  await s.run(FLUSH);
  expect(await read(s, 'common = 1 AND rare = 1 ALLOW FILTERING')).toEqual({ read: 2, returned: 2 });
});

it.each([sai('a'), legacy('a')])(
  'reads only the matching rows of a wide partition, after %s',
  { timeout: 60_000 },
  async (index) => {
    const s = await openSession();
    await s.run(`CREATE TABLE t (id int, c int, a int, PRIMARY KEY (id, c)); ${index}`);
    await insertMany(s, 1500, 'id, c, a', (n) => `1, ${n}, ${n % 2}`);
    await s.run(FLUSH);
    expect(await read(s, 'a = 1')).toEqual({ read: 750, returned: 750 });
    expect(await read(s, 'a = 1 AND id = 1 AND c > 1400')).toEqual({ read: 50, returned: 50 });
    const paged = await s.rows('SELECT c FROM t WHERE a = 1', { pageSize: 300 });
    expect(paged.flat()).toEqual(Array.from({ length: 750 }, (_, n) => String(2 * n + 1)));
  },
);
