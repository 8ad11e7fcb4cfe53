import { describe, expect, it } from 'vitest';
import { openSession } from '../../support/session';
import { eventsOf, flushEach, MANUAL } from './support';

async function tableWith(options, columns = 'a int, b int') {
  const s = await openSession();
  await s.run(`CREATE TABLE t (k int, c int, ${columns}, PRIMARY KEY (k, c)) WITH ${options}`);
  return s;
}
const insert = (c, value = c) => `INSERT INTO t (k, c, a, b) VALUES (1, ${c}, ${value}, ${value})`;
const skips = async (s, where) =>
  (await eventsOf(s, `SELECT * FROM t WHERE k = 1 ${where}`, 'sstable-skipped')).map((event) => [
    event.sstable,
    event.reason,
  ]);

describe('a read skips a file', () => {
  it('whose rows lie outside the slices', async () => {
    const s = await tableWith(MANUAL);
    await flushEach(s, insert(1), insert(5), insert(9));
    expect(await skips(s, 'AND c > 1 AND c < 9')).toEqual([
      ['nb-3', 'clustering-bounds'],
      ['nb-1', 'clustering-bounds'],
    ]);
    expect(await skips(s, 'AND c >= 1 AND c <= 9')).toEqual([]);
  });

  it('but not if it holds a partition deletion or a static cell', async () => {
    const s = await tableWith(MANUAL, 'a int, b int, s int STATIC');
    await flushEach(
      s,
      insert(1),
      `DELETE FROM t WHERE k = 1; ${insert(9)}`,
      insert(2),
      'INSERT INTO t (k, c, s) VALUES (1, 8, 7)',
    );
    expect(await s.rows('SELECT c, s FROM t WHERE k = 1 AND c < 5')).toEqual([['2', '7']]);
    expect(await skips(s, 'AND c < 5')).toEqual([['nb-1', 'partition-deleted']]);
  });

  it('that is older than every cell of the rows named', async () => {
    const s = await tableWith(MANUAL);
    await flushEach(s, `${insert(1)}; ${insert(2)}`, insert(1, 7));
    expect(await skips(s, 'AND c = 1')).toEqual([['nb-1', 'already-answered']]);
    expect(await skips(s, 'AND c IN (1, 2)')).toEqual([]);
    await s.run('UPDATE t SET a = 8 WHERE k = 1 AND c = 1');
    expect(await skips(s, 'AND c = 1')).toEqual([['nb-1', 'already-answered']]);
    expect(await s.rows('SELECT a, b FROM t WHERE k = 1 AND c = 1')).toEqual([['8', '7']]);
  });

  it('but not if a collection may have elements there', async () => {
    const s = await tableWith(MANUAL, 'tags set<int>');
    await flushEach(s, 'UPDATE t SET tags = tags + {1} WHERE k = 1 AND c = 1');
    await s.run('INSERT INTO t (k, c) VALUES (1, 1); UPDATE t SET tags = tags + {2} WHERE k = 1 AND c = 1');
    expect(await s.rows('SELECT tags FROM t WHERE k = 1 AND c = 1')).toEqual([['{1, 2}']]);
  });
});

describe('the row cache', () => {
  it('is filled by a read of the head, serves what it covers, and is emptied by a write', async () => {
    const s = await tableWith(`caching = {'rows_per_partition': '3'}`);
    await flushEach(s, [1, 2, 3, 4, 5, 6].map((c) => insert(c)).join(';'));
    const outcome = async (cql) => {
      const events = await s.events(cql.startsWith('INSERT') ? cql : `SELECT * FROM t WHERE k = 1 ${cql}`);
      return [
        events.find(({ type }) => type === 'row-cache')?.outcome,
        events.some(({ type }) => type === 'sstable-lookup'),
      ];
    };
    expect(await outcome('AND c > 1')).toEqual(['miss', true]);
    expect(await outcome('LIMIT 2')).toEqual(['filled', true]);
    expect(await outcome('LIMIT 3')).toEqual(['hit', false]);
    expect(await outcome('AND c IN (2, 3) ORDER BY c DESC')).toEqual(['hit', false]);
    expect(await outcome('LIMIT 4')).toEqual(['not-covered', true]);
    expect(await outcome('AND c = 5')).toEqual(['not-covered', true]);
    expect(await outcome(insert(0))).toEqual(['invalidated', false]);
    expect(await outcome('LIMIT 1')).toEqual(['filled', true]);
    await s.run('TRUNCATE t');
    expect(await s.rows('SELECT * FROM t WHERE k = 1 LIMIT 1')).toEqual([]);
  });

  it('stays within its capacity', async () => {
    const s = await tableWith(`caching = {'rows_per_partition': 'ALL'}`);
    await s.run('nodetool setrowcachecapacity 2KiB');
    for (let k = 0; k < 20; k++) await s.run(`INSERT INTO t (k, c) VALUES (${k}, 1); SELECT * FROM t WHERE k = ${k}`);
    const { rowCache } = s.engine.database.storage;
    expect(rowCache.size).toBeGreaterThan(1);
    expect(rowCache.bytes).toBeLessThanOrEqual(2048);
  });
});
