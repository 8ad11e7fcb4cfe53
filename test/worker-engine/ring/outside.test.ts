import cassandra from 'cassandra-driver';
import { expect, test } from 'vitest';
import { serveProtocol } from '../../../src/cli/protocol/server';
import { openSession } from '../../support/session';
import { filesOf, REAL, REAL_MILLIS } from '../storage/sstable/support';
import { ALL, openRing, replicated } from './support';

test("the Node driver sees the ring's nodes and replicas, and reads its errors", async () => {
  const s = await openRing(replicated(2));
  const server = await serveProtocol(s.engine, 0);
  const address = `127.0.0.1:${server.port}`;
  const { AllowListPolicy, RoundRobinPolicy } = cassandra.policies.loadBalancing;
  const client = new cassandra.Client({
    contactPoints: [address],
    keyspace: 'ks',
    policies: {
      loadBalancing: new AllowListPolicy(new RoundRobinPolicy(), [address]),
      retry: new cassandra.policies.retry.FallthroughRetryPolicy(),
    },
  });
  try {
    await client.connect();
    await client.execute('CREATE TABLE u (k int PRIMARY KEY)');
    for (let k = 0; k < 12; k++) {
      const hosts = client.getReplicas('ks', Buffer.from([0, 0, 0, k])).map((host) => host.address.split(':')[0]);
      expect(hosts.join('\n')).toBe(await s.printed(`nodetool getendpoints ks u ${k}`));
    }
    const write = () =>
      client.execute('INSERT INTO u (k) VALUES (1)', [], { consistency: cassandra.types.consistencies.all });
    await s.run('RING DROP WRITES 2');
    await expect(write()).rejects.toMatchObject({ code: 0x1100, received: 1, blockFor: 2, writeType: 'SIMPLE' });
    await s.run('RING STOP 2');
    await expect(write()).rejects.toMatchObject({ code: 0x1000, required: 2, alive: 1 });
  } finally {
    await client.shutdown();
    await server.close();
  }
}, 30_000);

test('imported files reach every replica, or none', async () => {
  const options = { files: filesOf(REAL), now: () => REAL_MILLIS };
  const s = await openRing(`${replicated(2)} RING STOP 3;`, options);
  const IMPORT = 'nodetool import ks things collections';
  expect((await s.failure(IMPORT))?.message).toContain('A node is down');
  await s.run(`RING START 3; ${IMPORT}\nnodetool cleanup`);
  const alone = await openSession(options);
  await alone.run(IMPORT);
  const rows = await alone.rows('SELECT * FROM things');
  expect(rows).not.toEqual([]);
  expect(await s.rows('SELECT * FROM things', ALL)).toEqual(rows);
  expect(await s.printed('nodetool repair ks things')).toContain('no replicas differed');
});
