import { describe, expect, test } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import type { Consistency } from '../../../src/cql/requests';
import { ALL, ONE, openRing, QUORUM, replicated, storedOn } from './support';

const put = (v: number, c = 0, k = 1) => `INSERT INTO t (k, c, v) VALUES (${k}, ${c}, ${v});`;
const GET = 'SELECT v FROM t WHERE k = 1';
/** The node misses the writes, and is never told of them. */
const missedBy = (node: number, writes: string) =>
  `RING STOP ${node}; ${writes}\nnodetool truncatehints\nRING START ${node};`;

describe('consistency levels', () => {
  const TWO_SITES = `RING NODES 3 DATACENTER 'west';
    ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 3, 'west': 3};`;

  test.each<[Consistency, number[], [number, number] | undefined]>([
    ['ONE', [2, 3, 4, 5, 6], undefined],
    ['TWO', [2, 3, 4, 5, 6], [2, 1]],
    ['THREE', [3, 4, 5, 6], [3, 2]],
    ['QUORUM', [5, 6], undefined],
    ['QUORUM', [4, 5, 6], [4, 3]],
    ['ALL', [6], [6, 5]],
    ['LOCAL_ONE', [2, 3], undefined],
    ['LOCAL_QUORUM', [3, 4, 5, 6], undefined],
    ['LOCAL_QUORUM', [2, 3], [2, 1]],
    ['EACH_QUORUM', [3, 6], undefined],
    ['EACH_QUORUM', [5, 6], [2, 1]],
  ])('%s with nodes %j down', async (consistency, down, counts) => {
    const s = await openRing(TWO_SITES + down.map((id) => `RING STOP ${id};`).join(''));
    const expected = counts && {
      code: ErrorCode.unavailable,
      details: { consistency, required: counts[0], alive: counts[1] },
    };
    for (const cql of [put(1), GET, 'SELECT v FROM t']) {
      const error = await s.failure(cql, { consistency });
      expect(error && { code: error.code, details: error.details }).toEqual(expected);
    }
    expect(await s.heldBy(1)).toEqual(counts ? [] : ['1']);
  });

  test('a write at ANY needs only a hint', async () => {
    const s = await openRing(`${replicated(1)} RING STOP 2;`);
    expect((await s.failure(put(1)))?.code).toBe(ErrorCode.unavailable);
    await s.run(put(2), { consistency: 'ANY' });
    await s.run('RING START 2');
    expect(await s.rows(GET)).toEqual([['2']]);
  });

  test('a write that times out stays where it arrived', async () => {
    const s = await openRing('RING DROP WRITES 2; RING SLOW 3 BY 3s;');
    expect(await s.failure(put(1), QUORUM)).toMatchObject({
      code: ErrorCode.writeTimeout,
      details: { consistency: 'QUORUM', required: 2, received: 1, writeType: 'SIMPLE' },
    });
    expect([await s.heldBy(1), await s.heldBy(2), await s.heldBy(3)]).toEqual([['1'], [], ['1']]);
    expect(await s.printed('RING HEAL 2')).toContain('1 hint was replayed');
  });

  test('a read goes round a slow replica, unless the table forbids it', async () => {
    const s = await openRing(`${put(1)} RING SLOW 2 BY 6s;`);
    expect(await s.traced('speculated', GET, QUORUM)).toMatchObject([{ slow: 2, extra: 3 }]);
    await s.run("ALTER TABLE t WITH speculative_retry = 'NEVER'");
    expect(await s.failure(GET, QUORUM)).toMatchObject({
      code: ErrorCode.readTimeout,
      details: { required: 2, received: 1, dataPresent: true },
    });
  });

  test('a node that is down cannot coordinate, and TRUNCATE needs them all', async () => {
    const s = await openRing('RING STOP 2;');
    expect((await s.failure(GET, { coordinator: 2 }))?.code).toBe(ErrorCode.overloaded);
    expect((await s.failure('TRUNCATE t'))?.details).toEqual({ consistency: 'ALL', required: 3, alive: 2 });
    await s.run(`RING START 2; RING DROP WRITES 2; ${put(1)} TRUNCATE t; RING HEAL 2;`);
    expect(storedOn(s)).toEqual([[], [], []]);
  });
});

describe('hints', () => {
  test('are taken for three hours, and wait for their holder too', async () => {
    const s = await openRing(
      `RING STOP 3; CLOCK ADVANCE 179m; ${put(1, 1)} CLOCK ADVANCE 2m; ${put(2, 2)} RING STOP 1; RING START 3;`,
    );
    expect(await s.heldBy(3)).toEqual([]);
    await s.run('RING START 1');
    expect(await s.heldBy(3)).toEqual(['1']);
  });

  test('expire with gc_grace_seconds, and with their table', async () => {
    const s = await openRing(`RING STOP 3; ${put(1)} CLOCK ADVANCE 10d;`);
    expect(await s.printed('RING START 3')).toBe('Node 3 is up. 1 hint had expired.');
    expect(await s.printed(`RING STOP 3; ${put(2)} DROP TABLE t; RING START 3`)).toContain('expired');
  });
});

describe('read repair', () => {
  test('mends the replicas that were asked, as far as the read went', async () => {
    const s = await openRing(put(1, 1) + put(2, 2) + missedBy(2, put(10, 1) + put(20, 2)));
    expect(await s.heldBy(2)).toEqual(['1', '2']);
    expect(await s.traced('digest-mismatch', `${GET} LIMIT 1`, QUORUM)).toMatchObject([{ stale: [2] }]);
    expect(await s.heldBy(2)).toEqual(['10', '2']);
    expect(await s.traced('digest-mismatch', `${GET} LIMIT 1`, QUORUM)).toEqual([]);
  });

  test.each(['ASC', 'DESC'])('carries a range tombstone that a read in %s order stopped in', async (order) => {
    const s = await openRing(
      [1, 2, 3].map((c) => put(c, c)).join('') + missedBy(2, `DELETE FROM t WHERE k = 1 AND c > 0; ${put(20, 2)}`),
    );
    expect(await s.rows(`${GET} ORDER BY c ${order} LIMIT 1`, QUORUM)).toEqual([['20']]);
    expect(await s.heldBy(2)).toEqual(order === 'ASC' ? ['20', '3'] : ['1', '20']);
  });

  test("blocks the read, unless read_repair is 'NONE'", async () => {
    const s = await openRing(`RING DROP WRITES 2; ${put(1)}`);
    expect((await s.failure(GET, QUORUM))?.code).toBe(ErrorCode.readTimeout);
    await s.run("ALTER TABLE t WITH read_repair = 'NONE'");
    expect(await s.rows(GET, QUORUM)).toEqual([['1']]);
  });
});

describe('the row that came back', () => {
  const DELETED = put(1) + missedBy(3, 'DELETE FROM t WHERE k = 1;');

  test.each([
    ['in time', 'CLOCK ADVANCE 9d; nodetool flush\nnodetool compact\n', []],
    ['late, with the tombstone still in a file', 'CLOCK ADVANCE 11d; nodetool flush\n', []],
    ['late, with the tombstone purged', 'CLOCK ADVANCE 11d; nodetool flush\nnodetool compact\n', ['1']],
  ])('a repair %s', async (_when, wait, expected) => {
    const s = await openRing(`${DELETED} ${wait} nodetool repair`);
    expect([await s.heldBy(1), await s.heldBy(2), await s.heldBy(3)]).toEqual([expected, expected, expected]);
  });

  test('a read ignores a tombstone that may be purged', async () => {
    const s = await openRing(`${DELETED} CLOCK ADVANCE 11d;`);
    expect(await s.rows(GET, ALL)).toEqual([['1']]);
  });
});

describe('scans', () => {
  const SPREAD = `${replicated(1)} RING NODES 6; CREATE TABLE u (k int PRIMARY KEY); GENERATE 600 ROWS INTO u;`;

  test.each([
    [10, 1],
    [150, 2],
    [5000, 6],
  ])('a page of %i rows asks for %i of six ranges at once', async (pageSize, ranges) => {
    const s = await openRing(SPREAD);
    expect((await s.traced('range-round', 'SELECT * FROM u', { pageSize }))[0]).toMatchObject({ ranges });
  });

  test('only the ranges that are reached need to be up', async () => {
    const s = await openRing(`${SPREAD} RING STOP 1;`);
    expect(await s.rows('SELECT * FROM u LIMIT 5')).toHaveLength(5);
    expect((await s.failure('SELECT * FROM u'))?.code).toBe(ErrorCode.unavailable);
  });

  test('a cursor resumes on any node, through the range that wraps', async () => {
    const s = await openRing(`${SPREAD} RING REMOVE 1;`);
    const found = [];
    for (let page = 0, pagingState; page === 0 || pagingState; page++) {
      const { result } = await s.execute('SELECT token(k) FROM u', {
        pageSize: 47,
        pagingState,
        coordinator: 2 + (page % 5),
      });
      if (result.kind !== 'rows') throw new Error('No rows');
      found.push(...result.rows.map(([token]) => Buffer.from(token!, 'latin1').readBigInt64BE()));
      pagingState = (result.pagingState ?? undefined) as string | undefined;
    }
    expect(found).toEqual([...new Set(found)].sort((a, b) => (a < b ? -1 : 1)));
    expect(found).toHaveLength(600);
  });
});

describe.each(["'sai'", "'legacy_local_table'", "'org.apache.cassandra.index.sasi.SASIIndex'"])(
  'an index using %s',
  (kind) => {
    const index = (column: string) =>
      `CREATE ${kind.includes('SASI') ? 'CUSTOM ' : ''}INDEX ON t (${column}) USING ${kind};`;

    test('does not return what only a stale replica matches', async () => {
      const s = await openRing(index('v') + put(1, 1) + put(1, 2) + missedBy(1, put(2, 1)));
      expect(await s.rows('SELECT c FROM t WHERE v = 1 LIMIT 1', ONE)).toEqual([['1']]);
      expect(await s.rows('SELECT c FROM t WHERE v = 1 LIMIT 1', QUORUM)).toEqual([['2']]);
    });

    test('finds a row that no one replica matches', async () => {
      const set = (column: string) => `UPDATE t SET ${column} = 5 WHERE k = 1 AND c = 0;`;
      const s = await openRing(index('v') + index('w') + missedBy(1, set('v')) + missedBy(2, set('w')));
      expect(await s.rows('SELECT c FROM t WHERE v = 5 AND w = 5 ALLOW FILTERING', QUORUM)).toEqual([['0']]);
    });
  },
);

test('a counter keeps a shard for each leader, and a hint does not count twice', async () => {
  const s = await openRing('CREATE TABLE n (k int PRIMARY KEY, hits counter); RING SLOW 3 BY 6s;');
  const ADD = 'UPDATE n SET hits = hits + 1 WHERE k = 1';
  for (const coordinator of [1, 2, 1]) await s.run(ADD, { coordinator });
  expect((await s.failure(ADD, ALL))?.details).toMatchObject({ writeType: 'COUNTER', received: 2 });
  await s.run('RING HEAL 3');
  for (const node of [1, 2, 3]) expect(await s.heldBy(node, 'SELECT hits FROM n')).toEqual(['4']);
});

test('a logged batch that no node could log is not applied; one that was logged is, in the end', async () => {
  const batch = `BEGIN BATCH ${put(1, 0, 1)} ${put(2, 0, 2)} APPLY BATCH`;
  const s = await openRing('RING DROP WRITES 2; RING DROP WRITES 3;');
  expect((await s.failure(batch))?.details).toMatchObject({ writeType: 'BATCH_LOG', received: 0 });
  expect(storedOn(s)).toEqual([[], [], []]);
  expect((await s.failure(`RING HEAL 2; ${batch}`))?.details).toMatchObject({ writeType: 'BATCH_LOG', received: 1 });
  await s.run('RING HEAL 3');
  expect(await s.heldBy(3)).toEqual(['1', '2']);
});

test('a view follows its base, even when the coordinator is stale', async () => {
  const s = await openRing(`RING NODES 5; ${put(1)} ${put(9, 0, 2)}
    CREATE MATERIALIZED VIEW by_v AS SELECT * FROM t WHERE v IS NOT NULL AND k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (v, k, c);`);
  for (const node of [1, 2, 3, 4, 5]) {
    await s.run(missedBy(node, put(10 + node)));
    await s.run(put(20 + node), { coordinator: node });
  }
  expect((await s.rows('SELECT v FROM by_v', ALL)).flat().sort()).toEqual(['25', '9']);
});
