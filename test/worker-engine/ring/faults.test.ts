import { expect, test } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { Random } from '../../../src/worker-engine/host/random';
import type { Journal } from '../../../src/worker-engine/runtime/journal';
import { openSession } from '../../support/session';
import { ALL, openRing, QUORUM, SERIAL, storedOn, type TestRing } from './support';

const SEEDS = [1, 2, 3, 4, 5, 6];
const TABLE = `CREATE TABLE r (k int, c int, v int, w int, tags set<int>, s int STATIC, PRIMARY KEY (k, c));
  CREATE INDEX ON r (v) USING 'sai'; CREATE INDEX ON r (w) USING 'sai'; CREATE INDEX ON r (s) USING 'sai';`;

function anyWrite(random: Random, timestamp: number) {
  const [k, c, value] = [random.below(6), random.below(6), random.below(3)];
  const using = `USING TIMESTAMP ${timestamp}`;
  const row = `WHERE k = ${k} AND c = ${c}`;
  return random.pick([
    ...Array(3).fill(`INSERT INTO r (k, c, v, w) VALUES (${k}, ${c}, ${value}, ${random.below(2)}) ${using}`),
    `UPDATE r ${using} SET v = ${value} ${row}`,
    `UPDATE r ${using} SET w = ${value} ${row}`,
    `UPDATE r ${using} SET tags = ${random.pick(['', 'tags + ', 'tags - '])}{${value}} ${row}`,
    `UPDATE r ${using} SET s = ${value} WHERE k = ${k}`,
    `DELETE ${random.pick(['', 'v'])} FROM r ${using} ${row}`,
    `DELETE FROM r ${using} WHERE k = ${k}${random.below(4) ? ` AND c >= ${c} AND c < ${c + 3}` : ''}`,
  ]);
}

function anyRead(random: Random) {
  const [k, value] = [random.below(6), random.below(3)];
  const where = random.pick([
    '',
    `WHERE k = ${k}`,
    `WHERE k = ${k} AND c > 1 ORDER BY c DESC`,
    `WHERE k IN (${k}, 1)`,
    `WHERE token(k) > token(${k})`,
    `WHERE v = ${value}`,
    `WHERE v = ${value} AND w = 1`,
    `WHERE s = ${value}`,
  ]);
  return `SELECT * FROM r ${where} ${random.pick(['', 'LIMIT 1', 'LIMIT 4'])}`;
}

function anyFault(random: Random, nodes: number) {
  const node = 1 + random.below(nodes);
  const cure = `RING START ${node}; RING HEAL ${node}`;
  return random.pick([
    `RING STOP ${node}`,
    `RING DROP WRITES ${node}`,
    `RING SLOW ${node} BY 3s`,
    'nodetool truncatehints',
    'nodetool flush',
    ...Array(5).fill(cure),
  ]);
}

const anyCoordinator = (s: TestRing, random: Random) =>
  random.pick(s.engine.database.cluster.nodes.filter(({ up }) => up)).id;
const healAll = (s: TestRing) =>
  s.run(s.engine.database.cluster.nodes.map(({ id }) => `RING START ${id}; RING HEAL ${id};`).join(''));

test.each(SEEDS.slice(0, 4))(
  'a QUORUM read sees every QUORUM write, as one healthy node would (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const s = await openRing(`RING NODES 5; ${TABLE}`);
    const model = await openSession();
    await model.run(TABLE);
    const counts = { compared: 0, repairs: 0, retries: 0 };
    for (let turn = 1; turn <= 200; turn++) {
      await s.failure(anyFault(random, 5));
      const request = () => ({ ...QUORUM, coordinator: anyCoordinator(s, random) });
      const write = anyWrite(random, turn);
      // A client that is told of a timeout writes again, until it is acknowledged.
      const failure = await s.failure(write, request());
      if (failure?.code === ErrorCode.writeTimeout) {
        counts.retries++;
        await healAll(s);
        await s.run(write, request());
      }
      if (failure?.code !== ErrorCode.unavailable) await model.run(write);

      const read = anyRead(random);
      const journaled = s.engine.journalLength;
      const rows = await s.rows(read, { ...request(), pageSize: 1 + random.below(8) }).catch((error) => {
        expect([ErrorCode.unavailable, ErrorCode.readTimeout]).toContain(error.code);
      });
      if (!rows) continue;
      expect(rows, `turn ${turn}: ${read}`).toEqual(await model.rows(read));
      counts.compared++;
      counts.repairs += s.engine.journalLength - journaled;
    }
    expect(counts.compared).toBeGreaterThan(80);
    expect(Math.min(counts.repairs, counts.retries)).toBeGreaterThan(0);
  },
);

async function mistreat(s: TestRing, random: Random, losesHints: boolean) {
  for (let turn = 1; turn <= 120; turn++) {
    const fault = anyFault(random, 3);
    if (losesHints || !fault.includes('truncatehints')) await s.failure(fault);
    await s.failure(anyWrite(random, turn), { coordinator: anyCoordinator(s, random) });
  }
}

test.each(SEEDS)('hints alone make the replicas equal (seed %i)', async (seed) => {
  const s = await openRing(TABLE);
  await mistreat(s, new Random(seed), false);
  await healAll(s);
  const [first, ...others] = storedOn(s, 'r');
  expect(first.length).toBeGreaterThan(3);
  expect(others).toEqual([first, first]);
});

test.each(SEEDS.flatMap((seed) => ['nodetool repair', 'SELECT * FROM r'].map((cure) => [cure, seed] as const)))(
  'without hints, %s does (seed %i)',
  async (cure, seed) => {
    const s = await openRing(`${TABLE} nodetool disablehandoff`);
    await mistreat(s, new Random(seed), true);
    await healAll(s);
    expect(new Set(storedOn(s, 'r').map(String)).size).toBeGreaterThan(1);
    await s.run(cure, ALL);
    const [first, ...others] = storedOn(s, 'r');
    expect(others).toEqual([first, first]);
    expect(await s.printed('nodetool repair ks r')).toBe('ks.r: no replicas differed.');
  },
);

test.each(SEEDS)(
  'a row deleted while a replica was away comes back only after gc_grace_seconds (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    for (const days of [1 + random.below(9), 11 + random.below(30)]) {
      const [k, away] = [random.below(1000), 1 + random.below(3)];
      const deletion = random.pick(['', 'AND c = 0', 'AND c < 5']);
      const s = await openRing(`INSERT INTO t (k, c, v) VALUES (${k}, 0, 7); RING STOP ${away};`);
      await s.run(`DELETE FROM t WHERE k = ${k} ${deletion}`, QUORUM);
      await s.run(`CLOCK ADVANCE ${days}d; nodetool flush\nnodetool compact\nRING START ${away}; nodetool repair`);
      expect(await s.rows('SELECT v FROM t', QUORUM)).toEqual(days > 10 ? [['7']] : []);
    }
  },
);

test.each(['nodetool repair', 'SELECT v FROM t'])(
  'with only_purge_repaired_tombstones, a delete older than its grace still spreads by %s',
  async (cure) => {
    const s = await openRing(`
      ALTER TABLE t WITH compaction = {'class': 'SizeTieredCompactionStrategy', 'only_purge_repaired_tombstones': true};
      INSERT INTO t (k, c, v) VALUES (1, 0, 7); RING STOP 3; DELETE FROM t WHERE k = 1;
      CLOCK ADVANCE 11d; nodetool flush\nnodetool compact\nRING START 3;`);
    expect(await s.heldBy(3)).toEqual(['7']);
    await s.run(cure, ALL);
    for (const node of [1, 2, 3]) expect(await s.heldBy(node)).toEqual([]);
  },
);

test.each(SEEDS.slice(0, 3))('the journal, and the disk, give back every replica as it was (seed %i)', async (seed) => {
  const random = new Random(seed);
  const disk = new MemoryDisk();
  const s = await openRing(TABLE, { disk });
  for (let turn = 1; turn <= 80; turn++) {
    await s.failure(random.below(8) ? anyFault(random, 3) : `RING STOP ${1 + random.below(3)} AFTER PROPOSE`);
    const request = { ...QUORUM, coordinator: anyCoordinator(s, random), trace: random.below(2) === 0 };
    await s.failure(
      random.below(4) ? anyWrite(random, turn) : `UPDATE r SET w = ${turn} WHERE k = 9 AND c = 0 IF w != -1`,
      request,
    );
    await s.rows(anyRead(random), { ...request, pageSize: 2 }).catch(() => {});
  }
  await s.failure('GENERATE 3000 ROWS INTO t', ALL);
  await healAll(s);
  await s.failure(
    'RING STOP 3; INSERT INTO t (k, c) VALUES (-1, 0); RING STOP 1 AFTER PROPOSE; INSERT INTO t (k, c, v) VALUES (-2, 0, 5) IF NOT EXISTS',
  );

  const replayed = { engine: await openEngine() };
  await replayed.engine.replay(JSON.parse(JSON.stringify(s.engine.journal())) as Journal);
  await s.engine.close();
  const reopened = await openSession({ disk, now: () => 1_700_000_001_000 });
  for (const copy of [replayed, reopened]) {
    for (const table of ['r', 't']) expect(storedOn(copy, table)).toEqual(storedOn(s, table));
    expect(copy.engine.database.cluster.nodes).toEqual(s.engine.database.cluster.nodes);
  }
  await reopened.run('RING START 1; RING START 3');
  expect(await reopened.rows('SELECT c FROM t WHERE k = -1', { coordinator: 3 })).toEqual([['0']]);
  expect(await reopened.rows('SELECT v FROM t WHERE k = -2', SERIAL)).toEqual([['5']]);
});
