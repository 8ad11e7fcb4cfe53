import { describe, expect, it } from 'vitest';
import { openSession } from '../../support/session';
import { filesOf, flushEach, storeOf } from '../storage/support';

async function withFiles() {
  const s = await openSession();
  await s.run('CREATE TABLE t (a text, b int, v int, PRIMARY KEY ((a, b))); CREATE TABLE u (k int PRIMARY KEY)');
  await flushEach(s, ...[1, 2, 1].map((b) => `INSERT INTO t (a, b, v) VALUES ('x:y', ${b}, 0)`));
  return { s, tool: async (line) => (await s.execute(`nodetool ${line}`)).result.text };
}

describe('nodetool', () => {
  it('flushes the tables named, or all, and prints nothing', async () => {
    const { s, tool } = await withFiles();
    await s.run('INSERT INTO u (k) VALUES (1)');
    expect([await tool('flush ks t'), await tool('flush system local'), filesOf(s, 'u')]).toEqual(['', '', []]);
    expect([await tool('flush'), filesOf(s, 'u')]).toEqual(['', ['nb-1']]);
  });

  it('finds the files that hold a key', async () => {
    const { tool } = await withFiles();
    expect(await tool(String.raw`getsstables ks t x\:y:1`)).toMatch(
      /^ks\/t-\w{32}\/nb-1-big-Data.db\nks\/t-\w{32}\/nb-3-big-Data.db$/,
    );
    expect(await tool('getsstables ks t z:1')).toBe('');
  });

  it('reports on tables', async () => {
    const { s, tool } = await withFiles();
    await s.rows(`SELECT * FROM t WHERE a = 'x:y' AND b = 2`);
    const stats = await tool('tablestats ks.t');
    expect(stats).toContain(
      'Total number of tables: 1\n----------------\nKeyspace: ks\n\t\tTable: t\n\t\tSSTable count: 3',
    );
    expect(stats).toContain('Local read count: 1');
    expect(await tool('tablestats ks')).toMatch(/Table: u\s+SSTable count: 0/);
    expect(await tool('tablehistograms ks t')).toMatch(/50% +1 +\d+ +1\n/);
    expect(await tool('tablehistograms ks u')).toMatch(/Max +0 +0 +0$/);
    await tool('disableautocompaction ks u');
    expect([await tool('statusautocompaction ks t'), await tool('statusautocompaction')]).toEqual([
      'running',
      'partially running',
    ]);
  });

  it('verifies files, and names one that is damaged', async () => {
    const { s, tool } = await withFiles();
    expect(await tool('verify -e ks')).toBe('');
    storeOf(s).sstables[1].components.get('Data.db')![5] ^= 1;
    await expect(tool('verify ks t')).rejects.toThrow('nb-2-big-Data.db');
  });

  it('rebuilds an index', async () => {
    const { s, tool } = await withFiles();
    await s.run(`CREATE INDEX by_v ON t (v) USING 'sai'`);
    const indexFiles = () =>
      [...storeOf(s).sstables[0].components].filter(([name]) => name.includes('by_v')).map(([, bytes]) => bytes);
    const [before] = indexFiles();
    await tool('rebuild_index ks t by_v');
    expect(indexFiles()[0]).toEqual(before);
    expect(indexFiles()[0]).not.toBe(before);
  });

  it('gives the summaries’ memory to the file that is read, and still finds every key', async () => {
    const s = await openSession();
    await s.run('CREATE TABLE t (k int PRIMARY KEY) WITH min_index_interval = 1 AND max_index_interval = 16');
    const keysFrom = (start) => Array.from({ length: 128 }, (_, n) => start + n);
    await flushEach(
      s,
      ...[0, 128].map((start) =>
        keysFrom(start)
          .map((k) => `INSERT INTO t (k) VALUES (${k})`)
          .join(';'),
      ),
    );
    await s.rows('SELECT * FROM t WHERE k = 200');
    // An entry takes 16 bytes: the key, a pointer and an offset.
    await s.run(`nodetool setsummarycapacity ${(128 + 8) * 16}`);
    expect(storeOf(s).sstables.map(({ summary }) => summary.sampling.level)).toEqual([8, 128]);
    expect(await s.rows(`SELECT count(*) FROM t WHERE k IN (${keysFrom(0)})`)).toEqual([['128']]);
  });

  it.each([
    ['flsh', 'no command flsh'],
    ['constructor', 'no command constructor'],
    ['flush nope', 'no keyspace nope'],
    ['compact ks nope', 'no table nope'],
    ['compact -s ks', 'no option -s'],
    ['getsstables ks t', 'too few'],
    ['getsstables ks t x', 'has 2 parts'],
    ['rebuild_index ks t nope', 'no index nope'],
    ['setsamplinglevel ks t 1 129', '1 to 128'],
    ['setsamplinglevel ks t 9 64', 'generation 9'],
    ['setmemtablespace lots', 'not a size'],
  ])('refuses %s', async (line, message) => {
    await expect((await withFiles()).tool(line)).rejects.toThrow(message);
  });
});

describe('the names in a line of nodetool', () => {
  it('may be those of a table that is named as its keyspace is', async () => {
    const { s, tool } = await withFiles();
    await s.run('CREATE TABLE ks (k int PRIMARY KEY);\nnodetool disableautocompaction ks ks');
    expect(await tool('statusautocompaction ks ks')).toBe('not running');
    expect((await tool('tablehistograms ks ks')).match(/\S+ histograms/g)).toHaveLength(1);
  });

  it('are not taken for the system’s just because they begin alike', async () => {
    const { tool } = await withFiles();
    await expect(tool('flush system_logs')).rejects.toThrow('no keyspace system_logs');
    expect(await tool('flush system_auth.roles')).toBe('');
  });
});
