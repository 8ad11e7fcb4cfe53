import { describe, expect, it } from 'vitest';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { openSession } from '../../support/session';

/** From the chosen commit on, every commit fails. That one may have reached the disk all the same. */
class FailingDisk extends MemoryDisk {
  commits = 0;
  failsFrom = Infinity;
  lastLands = false;
  changes: string[][] = [];

  override async commit(changes) {
    this.commits++;
    this.changes.push(changes.map(({ name, bytes }) => (bytes ? name : `-${name}`)));
    if (this.commits < this.failsFrom || (this.commits === this.failsFrom && this.lastLands))
      await super.commit(changes);
    if (this.commits >= this.failsFrom) throw new DOMException('No room', 'QuotaExceededError');
  }
}

const ID = '11111111-2222-3333-4444-555555555555';
const insert = (k, c, v) => `INSERT INTO t (k, c, v, tags) VALUES (${k}, ${c}, '${v}', {${c}})`;
const WORKLOAD = [
  'CREATE TABLE t (k int, c int, s int STATIC, v text, tags set<int>, PRIMARY KEY (k, c))',
  `CREATE TABLE u (k int PRIMARY KEY, n counter) WITH ID = ${ID}`,
  insert(1, 1, 'apple'),
  'UPDATE u SET n = n + 5 WHERE k = 1',
  'nodetool flush ks t',
  `BEGIN BATCH ${insert(2, 1, 'apricot')}; ${insert(3, 1, 'banana')}; UPDATE t SET s = 7 WHERE k = 2; APPLY BATCH`,
  `CREATE CUSTOM INDEX by_v ON t (v) USING 'org.apache.cassandra.index.sasi.SASIIndex'`,
  'UPDATE u SET n = n + 2 WHERE k = 1',
  'nodetool flush',
  'CREATE MATERIALIZED VIEW by_c AS SELECT k, c, v FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k)',
  'ALTER TABLE t ADD w int',
  'UPDATE t SET w = 9, tags = tags + {8} WHERE k = 1 AND c = 2',
  'DELETE FROM t WHERE k = 1 AND c < 2',
  'nodetool flush ks t',
  `${insert(4, 4, 'avocado')} USING TTL 60`,
  'nodetool flush ks t',
  'UPDATE u SET n = n + 1 WHERE k = 2',
  'DROP TABLE u',
  `CREATE TABLE u (k int PRIMARY KEY, n counter) WITH ID = ${ID}`,
  'UPDATE u SET n = n + 3 WHERE k = 3',
  'DROP MATERIALIZED VIEW by_c',
  'UPDATE t SET w = 1 WHERE k = 2 AND c = 1',
  'ALTER TABLE t DROP w',
  'ALTER TABLE t ADD w int',
  'CLOCK ADVANCE 11d',
  'DELETE FROM t WHERE k = 3',
  'nodetool compact',
  'nodetool setsamplinglevel ks t all 16',
  'TRUNCATE t',
  insert(5, 5, 'almond'),
];

/** All that a user could see, files and journal included. */
async function stateOf(s) {
  const queries = ['t', 'u', 'by_c', `t WHERE v LIKE 'a%'`].map((from) => `SELECT * FROM ${from}`);
  const answers = [];
  for (const cql of queries) answers.push(await s.rows(cql).catch((error) => error.code));
  const files = s.engine.database.storage.nodes[0].tables.map(({ sstables }) =>
    sstables.map((file) => [file.name, file.diskSize]),
  );
  const journal = s.engine
    .journal()
    .entries.map((entry) => entry.cql)
    .filter((cql) => WORKLOAD.includes(cql));
  return { answers, files, journal, problems: s.engine.database.storage.problems };
}

/** The clock moves with the step, so that every run gives each statement the same time. */
async function start(disk) {
  const clock = { step: 0 };
  const s = await openSession({ disk, now: () => 1_700_000_000_000 + clock.step });
  const step = (at) => ((clock.step = at + 1), s.execute(WORKLOAD[at]));
  return { s, step };
}

describe('a disk that stops', async () => {
  const reference = await start(null);
  const states = [await stateOf(reference.s)];
  for (const at of WORKLOAD.keys()) states.push(await reference.step(at).then(() => stateOf(reference.s)));

  it.each([false, true])(
    'at any commit keeps what was acknowledged, and nothing by halves (landed: %s)',
    async (lastLands) => {
      const disk = new FailingDisk();
      const { s, step } = await start(disk);
      for (const at of WORKLOAD.keys()) {
        Object.assign(disk, { commits: 0, failsFrom: 1, lastLands });
        await expect(step(at)).rejects.toThrow('no more room');
        const reopened = await openSession({ disk: new MemoryDisk(disk.files) });
        expect(await stateOf(reopened), WORKLOAD[at]).toEqual(states[at + Number(lastLands)]);
        // The first database lives on, and is saved, so that the next stop is one statement further.
        disk.failsFrom = Infinity;
        await s.engine.database.storage.commit();
      }
    },
    60_000,
  );

  it('and starts again gets all that it missed', async () => {
    const disk = new FailingDisk();
    const { step } = await start(disk);
    for (const at of WORKLOAD.keys()) {
      disk.failsFrom = at % 5 === 4 ? Infinity : 0;
      const isSaved = await step(at).then(
        () => true,
        () => false,
      );
      expect(isSaved).toBe(at % 5 === 4);
      if (isSaved)
        expect(await stateOf(await openSession({ disk: new MemoryDisk(disk.files) }))).toEqual(states[at + 1]);
    }
  });
});

describe('the commit log', () => {
  it('adds one small file for a write, and is swapped with the files in one commit by a flush', async () => {
    const disk = new FailingDisk();
    const s = await openSession({ disk });
    await s.run(`CREATE TABLE t (k int PRIMARY KEY, v int) WITH ID = ${ID}; INSERT INTO t (k, v) VALUES (1, 1)`);
    expect(disk.changes.at(-1)).toEqual(['commit-log/3.log']);
    expect(disk.files.get('commit-log/3.log')!.length).toBeLessThan(250);
    await s.run('SELECT * FROM t; nodetool flush');
    expect(disk.commits).toBe(4);
    const data = 'ks/t-11111111222233334444555555555555/nb-1-big-Data.db';
    expect(disk.changes.at(-1)).toEqual(expect.arrayContaining([data, 'manifest.db', '-commit-log/3.log']));
  });

  it('is gathered into few files however many commits there are', async () => {
    const disk = new MemoryDisk();
    const s = await openSession({ disk });
    await s.run('CREATE TABLE t (k int PRIMARY KEY, n counter)');
    for (let n = 0; n < 700; n++) await s.execute('UPDATE t SET n = n + 1 WHERE k = 1');
    expect(disk.files.size).toBeLessThan(260);
    expect(await (await openSession({ disk })).rows('SELECT n FROM t')).toEqual([['700']]);
  });

  it('keeps extreme timestamps, empty values and TTLs exactly', async () => {
    const disk = new MemoryDisk();
    const s = await openSession({ disk });
    await s.run(`
      CREATE TABLE t (k int, c blob, v text, PRIMARY KEY (k, c));
      INSERT INTO t (k, c, v) VALUES (1, 0x, '') USING TIMESTAMP 9223372036854775807;
      INSERT INTO t (k, c, v) VALUES (1, 0x00, 'é') USING TIMESTAMP -5 AND TTL 100;
      INSERT INTO t (k, c, v) VALUES (1, 0x01, 'zero') USING TIMESTAMP 0;`);
    expect(await (await openSession({ disk })).rows('SELECT c, v, writetime(v), ttl(v) FROM t')).toEqual([
      ['0x', "''", '9223372036854775807', 'null'],
      ['0x00', "'é'", '-5', '100'],
      ['0x01', "'zero'", '0', 'null'],
    ]);
  });
});
