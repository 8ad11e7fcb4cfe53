import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tokenFromBigint } from '../../../src/worker-engine/data/keys';
import { replicasOf } from '../../../src/worker-engine/ring/placement';
import { ALL, openRing, replicated, storedOn } from './support';

const CASES = readFileSync(new URL('fixtures/placement.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1);

test.each(CASES.map((line, at) => [at, line] as const))(
  'ring %i has the replicas that Cassandra chooses',
  (_at, line) => {
    const [places, options, answers] = line.split(' | ').map((part) => part.split(' '));
    const nodes = places.map((place, at) => {
      const [datacenter, rack, token] = place.split('/');
      return { id: at + 1, datacenter, rack, tokens: [tokenFromBigint(BigInt(token))] };
    });
    const counts = Object.fromEntries(options.map((option) => option.split('=')));
    const replication = { class: counts.replication_factor ? 'SimpleStrategy' : 'NetworkTopologyStrategy', ...counts };
    const found = answers.map((answer) => {
      const [token] = answer.split(':');
      return `${token}:${replicasOf(nodes, replication, tokenFromBigint(BigInt(token)))
        .map(({ id }) => id)
        .join()}`;
    });
    expect(found).toEqual(answers);
  },
);

const fill = (count: number) =>
  Array.from({ length: count }, (_, k) => `INSERT INTO t (k, c, v) VALUES (${k}, 0, ${k});`).join('');

test('a new node is sent only the range that it takes over, and cleanup drops that from the old owner', async () => {
  const s = await openRing(`${replicated(1)} ${fill(200)}`);
  const tokens = (await s.rows('SELECT token(k) FROM t')).map(([token]) => BigInt(token));
  // Three nodes cut the ring in thirds, so token 0 lies in node 3's range, which starts at -2^63 / 3.
  const moving = tokens.filter((token) => token > -(2n ** 63n) / 3n && token <= 0n).length;
  const before = storedOn(s).map((held) => held.length);
  expect(await s.traced('streamed', 'RING ADD TOKEN 0')).toMatchObject([{ node: 4, sources: [3], partitions: moving }]);
  expect(storedOn(s).map((held) => held.length)).toEqual([...before, moving]);
  await s.run('nodetool cleanup');
  expect(storedOn(s).map((held) => held.length)).toEqual([before[0], before[1], before[2] - moving, moving]);
  expect(await s.rows('SELECT count(*) FROM t')).toEqual([['200']]);
});

test('no row, tombstone or index entry is lost as the ring grows and shrinks', async () => {
  const s = await openRing(`${replicated(2)} CREATE INDEX ON t (v) USING 'sai'; ${fill(40)}
    GENERATE 2500 ROWS INTO t PARTITIONS 1 SEED 1; DELETE FROM t WHERE k = 1 AND c > 5 AND c < 900;`);
  const read = () => Promise.all(['SELECT * FROM t', 'SELECT * FROM t WHERE v = 7'].map((cql) => s.rows(cql, ALL)));
  const expected = await read();
  for (const change of ['RING NODES 12', 'RING NODES 5', 'RING STOP 1; RING REMOVE 1', 'RING ADD', 'RING NODES 2']) {
    await s.run(`${change}; nodetool cleanup`);
    expect(await read(), change).toEqual(expected);
  }
});

test('a higher replication factor moves nothing until a repair', async () => {
  const s = await openRing(`${replicated(1)} ${fill(30)}`);
  expect((await s.run(replicated(3))).warnings).toEqual([expect.stringContaining('nodetool repair')]);
  expect((await s.heldBy(2)).length).toBeLessThan(30);
  expect(await s.printed('nodetool repair ks')).toBe('ks.t: repaired 30 partitions.');
  expect(await s.heldBy(2)).toHaveLength(30);
});

test('a keyspace whose datacenter has left the ring keeps its rows', async () => {
  const s = await openRing(`RING NODES 2 DATACENTER 'west';
    ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy', 'west': 2}; ${fill(10)} RING NODES 3;`);
  expect(await s.rows('SELECT count(*) FROM t')).toEqual([['10']]);
});

test('the tools and the system tables describe the ring', async () => {
  const s = await openRing(`${replicated(2)} RING STOP 2;`);
  // The token of the int 1 is -4069959284402364209, in the first third.
  expect(await s.printed('nodetool getendpoints ks t 1')).toBe('127.0.0.2\n127.0.0.3');
  expect(await s.printed('nodetool status')).toMatch(/UN +127.0.0.1 .* 66.7%.*\nDN +127.0.0.2 /);
  expect(await s.printed('nodetool ring ks')).toMatch(/127.0.0.2 +rack1 +Down .* -3074457345618258604\n127.0.0.3/);
  expect(await s.rows('SELECT rpc_address FROM system.local', { coordinator: 3 })).toEqual([["'127.0.0.3'"]]);
  expect((await s.rows('SELECT peer FROM system.peers', { coordinator: 3 })).flat().sort()).toEqual([
    "'127.0.0.1'",
    "'127.0.0.2'",
  ]);
  expect((await s.rows('DESCRIBE CLUSTER'))[0][3]).toContain(
    "'9223372036854775807': ['/127.0.0.1:7000', '/127.0.0.2:7000']",
  );
});

test.each([
  ['RING NODES 13', /from 1 to 12/],
  ['RING NODES 12; RING ADD', /at most 12 nodes/],
  ['RING STOP 7', /no node 7/],
  ['RING STOP 1; RING STOP 2; RING STOP 3', /only one that is up/],
  ['RING STOP 2; RING ADD', /Node 2 is down/],
  ['RING STOP 2; nodetool repair', /needs every replica/],
  ['RING NODES 1; RING REMOVE 1', /last node/],
  ["RING ADD DATACENTER 'b'; RING ADD DATACENTER 'c'; RING ADD DATACENTER 'd'", /at most 3 datacenters/],
  ["RING ADD DATACENTER 'class'", /name of a datacenter/],
  ['RING ADD TOKEN 9223372036854775807', /Node 1 has that token/],
  ['RING ADD TOKEN 9223372036854775808', /A token is from/],
  ['RING SLOW 1 BY 2h', /1ms to 60s/],
  ['nodetool repair -pr', /no option -pr/],
])('%s is refused', async (script, message) => {
  expect((await (await openRing()).failure(script))?.message).toMatch(message);
});
