import { describe, expect, it } from 'vitest';
import { openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { openSession } from '../../support/session';
import { eventsOf, filesOf, flushEach, MANUAL, storeOf } from './support';

async function tableWith(options, disk = null) {
  const s = await openSession({ disk });
  await s.run(`CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c)) WITH ${options}`);
  return s;
}
const insert = (k, using = '') => `INSERT INTO t (k, c, v) VALUES (${k}, 1, 'value') ${using}`;
const compact = async (s, command = 'compact') => eventsOf(s, `nodetool ${command}`, 'compaction');

describe('a tombstone', () => {
  it.each([
    'FROM t WHERE k = 1',
    'FROM t WHERE k = 1 AND c = 1',
    'FROM t WHERE k = 1 AND c > 0',
    'v FROM t WHERE k = 1 AND c = 1',
  ])('of DELETE %s outlasts gc_grace_seconds, and no more', async (target) => {
    const s = await tableWith('gc_grace_seconds = 100');
    await flushEach(s, `UPDATE t SET v = 'x' WHERE k = 1 AND c = 1`, `DELETE ${target}`);
    await s.run('CLOCK ADVANCE 100s');
    expect(await compact(s)).toMatchObject([{ purged: 0, keptForGrace: 1, outputs: [{ sstable: 'nb-3' }] }]);
    await s.run('CLOCK ADVANCE 1s; nodetool compact');
    expect(filesOf(s)).toEqual([]);
  });

  it('stays while the memtable holds older data under its key', async () => {
    const s = await tableWith(`gc_grace_seconds = 0 AND ${MANUAL}`);
    await flushEach(s, 'DELETE FROM t USING TIMESTAMP 10 WHERE k IN (1, 2)');
    await s.run(`${insert(1, 'USING TIMESTAMP 5')}; CLOCK ADVANCE 1s`);
    expect(await compact(s)).toMatchObject([{ purged: 1, keptForOverlap: 1 }]);
    expect(await s.rows('SELECT * FROM t')).toEqual([]);
  });

  it('stays while another file holds older data under its key, until garbagecollect removes that', async () => {
    const s = await tableWith(
      `gc_grace_seconds = 0 AND compaction = {'class': 'SizeTieredCompactionStrategy', 'unchecked_tombstone_compaction': true}`,
    );
    await flushEach(s, `${insert(1)}; ${insert(2)}`, 'DELETE FROM t WHERE k = 1 AND c = 1');
    expect(await eventsOf(s, 'CLOCK ADVANCE 1d', 'compaction')).toMatchObject([
      { inputs: [{ sstable: 'nb-2' }], keptForOverlap: 1 },
    ]);
    await s.run('nodetool garbagecollect');
    expect(storeOf(s).sstables.map(({ statistics }) => statistics.rowCount)).toEqual([1]);
    expect(await s.rows('SELECT k FROM t')).toEqual([['2']]);
  });
});

describe('automatic upkeep', () => {
  it('merges at the fourth flush, unless switched off, also after a restart', async () => {
    const disk = new MemoryDisk();
    let s = await tableWith('gc_grace_seconds = 0', disk);
    await flushEach(s, ...[1, 2, 3, 4].map((k) => insert(k)));
    expect(filesOf(s)).toEqual(['nb-5']);
    await s.run('nodetool disableautocompaction ks t');
    s = await openSession({ disk });
    await flushEach(s, ...[5, 6, 7, 8].map((k) => insert(k)));
    expect(filesOf(s)).toHaveLength(5);
    await s.run('nodetool enableautocompaction');
    expect(filesOf(s)).toEqual(['nb-10']);
    expect([...disk.files.keys()].filter((name) => name.endsWith('Data.db'))).toHaveLength(1);
  });

  it('drops a window that has expired, unread', async () => {
    const s = await tableWith(
      `default_time_to_live = 172800 AND gc_grace_seconds = 60 AND compaction = {'class': 'TimeWindowCompactionStrategy'}`,
    );
    await flushEach(s, insert(1), `CLOCK ADVANCE 1d; ${insert(2)}`);
    expect(await eventsOf(s, 'CLOCK ADVANCE 25h', 'compaction')).toMatchObject([{ expired: ['nb-1'], outputs: [] }]);
    expect(filesOf(s)).toEqual(['nb-2']);
  });

  it('flushes the largest memtable when they outgrow their space', async () => {
    const s = await tableWith(MANUAL);
    await s.run(
      'CREATE TABLE small (k int PRIMARY KEY); INSERT INTO small (k) VALUES (1); nodetool setmemtablespace 8KiB',
    );
    for (let k = 0; k < 50; k++) await s.run(insert(k));
    expect(filesOf(s).length).toBeGreaterThan(1);
    expect(filesOf(s, 'small')).toEqual([]);
    expect(await s.rows('SELECT count(*) FROM t')).toEqual([['50']]);
  });

  it('splits a level into real files that do not overlap', async () => {
    const s = await tableWith(
      `compression = {'enabled': false} AND compaction = {'class': 'LeveledCompactionStrategy', 'sstable_size_in_mb': 1, 'fanout_size': 2}`,
    );
    for (let k = 0; k < 40; k++) {
      await s.execute('INSERT INTO t (k, c, v) VALUES (?, 1, ?)', {
        values: [String.fromCharCode(0, 0, 0, k), 'x'.repeat(100_000)],
      });
      if (k % 10 === 9) await s.run('nodetool flush');
    }
    const files = storeOf(s).sstables.toSorted((a, b) => (a.first < b.first ? -1 : 1));
    const levels = [1, 2].map((level) => files.filter((file) => file.statistics.level === level));
    expect(levels.flat()).toHaveLength(files.length);
    for (const level of levels) {
      expect(level.length).toBeGreaterThan(1);
      expect(level.filter((file, at) => at > 0 && file.first <= level[at - 1].last)).toEqual([]);
    }
    // The eleventh row takes a file past 1 MiB.
    expect(Math.max(...files.map((file) => file.statistics.partitionCount))).toBe(11);
    expect(await s.rows('SELECT count(*) FROM t')).toEqual([['40']]);
  });

  it('gives the same files from the same journal, whatever was read', async () => {
    const s = await tableWith('gc_grace_seconds = 0');
    await s.run('nodetool setmemtablespace 4KiB');
    for (let k = 0; k < 60; k++)
      await s.run(`${insert(k % 17)}; SELECT * FROM t WHERE k = 3; DELETE FROM t WHERE k = ${k % 5}`);
    const engine = await openEngine({ disk: new MemoryDisk() });
    await engine.replay(s.engine.journal());
    const contents = (store) => store.sstables.map(({ name, components }) => [name, components]);
    expect(storeOf(s).sstables[0].generation).toBeGreaterThan(8);
    expect(contents(storeOf({ engine }))).toEqual(contents(storeOf(s)));
  });
});

describe('a database at its size limit', () => {
  it('refuses data, takes deletes, and recovers', async () => {
    const s = await tableWith('gc_grace_seconds = 0');
    s.engine.database.storage.configure({ sizeLimit: 1024 });
    await flushEach(s, insert(1));
    await expect(s.run(insert(2))).rejects.toThrow('limit of 1 KiB');
    await s.run(`DELETE FROM t WHERE k = 1; nodetool flush\nCLOCK ADVANCE 1s; nodetool compact\n${insert(3)}`);
    expect(await s.rows('SELECT k FROM t')).toEqual([['3']]);
  });
});
