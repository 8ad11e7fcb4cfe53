import { expect, test } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { ErrorCode } from '../../../src/cql/errors';
import { makeKey } from '../../../src/worker-engine/data/keys';
import { isEmptyRow, isRow, itemsOf, makeRow, NEVER } from '../../../src/worker-engine/data/rows';
import { WHOLE_PARTITION } from '../../../src/worker-engine/data/slices';
import { Moment } from '../../../src/worker-engine/host/moment';
import { Random } from '../../../src/worker-engine/host/random';
import { Pacer } from '../../../src/worker-engine/host/task';
import type { Transaction } from '../../../src/worker-engine/ring/coordinator';
import { ALL, openRing, SERIAL } from './support';

const claim = (v: number) => `INSERT INTO t (k, c, v) VALUES (1, 0, ${v}) IF NOT EXISTS`;
const GET = 'SELECT v FROM t WHERE k = 1';

test('a conditional write takes four rounds, and needs a quorum', async () => {
  const s = await openRing();
  const verbs = (await s.traced('message', claim(1))).map(({ verb }) => verb);
  expect([...new Set(verbs)]).toEqual(['prepare', 'read', 'digest', 'propose', 'commit']);
  expect((await s.failure(`RING STOP 2; RING STOP 3; ${claim(2)}`))?.details).toEqual({
    consistency: 'SERIAL',
    required: 2,
    alive: 1,
  });
});

test.each([
  ['PREPARE', '2'],
  ['READ', '2'],
  ['PROPOSE', '1'],
])('when the first coordinator dies after %s, the winner is %s', async (round, winner) => {
  const s = await openRing(`RING STOP 1 AFTER ${round}`);
  expect(await s.failure(claim(1))).toMatchObject({ code: ErrorCode.writeTimeout, details: { writeType: 'CAS' } });
  expect(await s.rows(GET)).toEqual([]);
  expect((await s.rows(claim(2)))[0][0]).toBe(String(winner === '2'));
  await s.run('RING START 1');
  expect(await s.heldBy(1)).toEqual([winner]);
});

test('a proposal that a minority accepted is not finished once a serial read has passed it over', async () => {
  const s = await openRing('RING DROP WRITES 2; RING DROP WRITES 3;');
  expect((await s.failure(claim(1)))?.details).toMatchObject({ writeType: 'CAS', received: 1 });
  await s.run('RING HEAL 2; RING HEAL 3; RING STOP 1;');
  expect(await s.rows(GET, SERIAL)).toEqual([]);
  await s.run('RING START 1');
  expect(await s.rows(GET, SERIAL)).toEqual([]);
});

test.each([1, 2, 3, 4, 5, 6])(
  'under random faults, each step of a sequence is taken at most once (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const s = await openRing(
      `RING NODES 5; ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${seed % 2 ? 3 : 5}}; ${claim(0)}`,
    );
    // `v` is the step, and `w` names the writer who took it. A step must have one writer, whoever looks and whenever.
    const writers = new Map<number, string>();
    let step = 0;
    const observe = (seen: number, writer: string) => {
      expect(seen).toBeGreaterThanOrEqual(step);
      expect(writers.get(seen) ?? writer).toBe(writer);
      writers.set((step = seen), writer);
    };
    let timeouts = 0;
    for (let turn = 0; turn < 150; turn++) {
      const node = 1 + random.below(5);
      const faults = [
        `STOP ${node} AFTER ${random.pick(['PREPARE', 'READ', 'PROPOSE'])}`,
        `DROP WRITES ${node}`,
        `SLOW ${node} BY 3s`,
      ];
      const cures = [`START ${node}; RING HEAL ${node}`];
      await s.failure(
        `RING ${random.pick(random.below(4) === 0 ? faults : cures)};${random.below(2) ? '\nnodetool truncatehints' : ''}`,
      );
      const coordinator = random.pick(s.engine.database.cluster.nodes.filter(({ up }) => up)).id;
      const isRead = random.below(4) === 0;
      const cql = isRead
        ? 'SELECT v, w FROM t WHERE k = 1'
        : `UPDATE t SET v = ${step + 1}, w = ${turn} WHERE k = 1 AND c = 0 IF v = ${step} AND w != -1`;
      const rows = await s.rows(cql, { coordinator, consistency: isRead ? 'SERIAL' : 'ONE' }).catch((error) => {
        expect([ErrorCode.unavailable, ErrorCode.writeTimeout, ErrorCode.readTimeout]).toContain(error.code);
        timeouts += Number(error.code !== ErrorCode.unavailable);
      });
      if (rows?.[0][0] === 'true') observe(step + 1, String(turn));
      else if (rows) observe(Number(rows[0].at(-2)), rows[0].at(-1)!);
    }
    expect(step).toBeGreaterThan(10);
    expect(timeouts).toBeGreaterThan(3);
  },
);

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'of three that contend between their read and their proposal, one applies (seed %i)',
  async (seed) => {
    const s = await openRing();
    const { cluster, storage } = s.engine.database;
    const [table] = storage.schema.keyspaces[0].tables;
    const key = makeKey(table, [fromInt32(1)]);
    const filter = { kind: 'slices', slices: WHOLE_PARTITION, reversed: false } as const;

    const contenders = [1, 2, 3].map((coordinator) => {
      const decide: Transaction['decide'] = function* (read, timestamp) {
        const found = yield* read({
          table,
          partitions: { kind: 'keys', keys: [key] },
          filter,
          columns: [],
          predicates: [],
          nowSeconds: 0,
        });
        const isTaken = [...itemsOf(found.next()!.rows)].some((item) => isRow(item) && !isEmptyRow(item));
        yield;
        const row = makeRow([fromInt32(coordinator)], { timestamp, ttl: 0, localDeletionTime: NEVER }, null, []);
        return isTaken ? null : [{ tableId: table.id, key, deletion: null, staticRow: null, rows: [row], ranges: [] }];
      };
      const work = { moment: new Moment(1, 1_800_000_000_000_000), pacer: new Pacer(), trace: null, warn: () => {} };
      return {
        coordinator,
        task: cluster.transact(
          { table, key, decide },
          { ...work, coordinator, consistency: 'ONE', serialConsistency: 'SERIAL' },
        ),
      };
    });
    // All three read an empty partition before any proposes.
    for (const { task } of contenders) task.next();
    const random = new Random(seed);
    const winners: string[] = [];
    while (contenders.length > 0) {
      const at = random.below(contenders.length);
      const { coordinator, task } = contenders[at];
      // One that is left alone for a moment gets through, as after a back-off.
      let step = task.next();
      while (!step.done && random.below(2) === 0) step = task.next();
      if (step.value === true) winners.push(String(coordinator));
      if (step.done) contenders.splice(at, 1);
    }
    expect(winners).toHaveLength(1);
    expect((await s.rows('SELECT c FROM t', ALL)).flat()).toEqual(winners);
  },
);
