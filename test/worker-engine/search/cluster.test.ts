import { expect, test } from 'vitest';
import { bulkOf, singletons, wide } from './container-logs';
import { openSearch } from './support';

const health = async (s, index) => (await s.ok(`GET /_cluster/health/${index}`)).status;

test('singletons take less room than lists, and a wide partition less again', async () => {
  const s = await openSearch();
  await s.run(
    `${singletons('one')}${wide('wide')}${['lists', 'one', 'wide'].map((index) => bulkOf(index, 0, 600)).join('')}nodetool flush`,
  );
  const { schema, nodes } = s.engine.database.storage;
  const [lists, one, widest] = ['lists', 'one', 'wide'].map((name) => {
    const [table] = schema.keyspaces.find((keyspace) => keyspace.name === name).tables;
    return nodes[0].table(table.id).sstables[0].components.get('Data.db').length;
  });
  expect(one).toBeLessThan(lists * 0.8);
  expect(widest).toBeLessThan(one * 0.8);
});

test('with a node down, one replica loses writes and results, and two lose nothing', async () => {
  const s = await openSearch();
  await s.run(`RING NODES 3;\n${wide('r1')}${wide('r2', 2)}${bulkOf('r1', 0, 60)}${bulkOf('r2', 0, 60)}`);
  expect([await health(s, 'r1'), (await s.ok('GET /r2/_count')).count]).toEqual(['green', 60]);
  await s.run('RING STOP 2;');

  const { json } = await s.send(bulkOf('r1', 60, 120));
  const failed = json.items.filter(({ index }) => index.error);
  expect(failed[0].index).toMatchObject({ status: 500, error: { type: 'write_failure_exception' } });
  expect(await s.ok('GET /r1/_count')).toEqual({
    count: 120 - 2 * failed.length,
    _shards: { total: 3, successful: 2, skipped: 0, failed: 0 },
  });
  await s.ok(bulkOf('r2', 60, 120));
  expect([await health(s, 'r1'), await health(s, 'r2'), await health(s, '')]).toEqual(['red', 'yellow', 'red']);
  expect((await s.ok('GET /r2/_count')).count).toBe(120);
  expect((await s.send('GET /_cat/indices?h=health,index,pri,rep,docs.count')).text).toMatch(/^yellow r2 3 1 120$/m);

  await s.run('RING START 2;');
  expect([await health(s, 'r2'), await s.ok('GET /r2/_count')]).toMatchObject([
    'green',
    { count: 120, _shards: { successful: 3 } },
  ]);
});

test('a change of mapping needs a quorum, and a plain write does not', async () => {
  const s = await openSearch();
  await s.run('RING NODES 2;');
  await s.ok('PUT /a', { settings: { number_of_replicas: 1 } });
  await s.ok('PUT /a/t/1', { x: 1 });
  await s.run('RING STOP 2;');
  await s.ok('PUT /a/t/2', { x: 2 });
  expect(await s.failure('PUT /a/t/2?wait_for_active_shards=all', { x: 2 })).toContain('write_failure_exception');
  for (const line of ['PUT /a/t/3 {"y": 1}', 'PUT /b', 'PUT /a/_mapping/t {}']) {
    expect(await s.failure(line)).toContain('needs a quorum');
  }
});

test('primary first asks every node, and random the fewest that cover the ring', async () => {
  const s = await openSearch();
  await s.run('RING NODES 6;');
  await s.ok('PUT /a', { settings: { replication: 'datacenter1:2' } });
  await s.run(bulkOf('a', 0, 100));
  async function asked() {
    const { result, trace } = await s.execute('GET /a/_count?q=level:info', { trace: true });
    expect(JSON.parse(result.text).count).toBe(60);
    return trace.events.filter(({ type }) => type === 'shard-searched').map(({ node }) => node);
  }
  expect(await asked()).toEqual([1, 2, 3, 4, 5, 6]);
  await s.ok('PUT /a/_settings', { search_strategy_class: 'RandomSearchStrategy' });
  const sets = new Set();
  for (let n = 0; n < 12; n++) sets.add((await asked()).sort().join(''));
  expect([...sets].map(({ length }) => length)).toEqual([3, 3]);
  await s.run('RING STOP 4;');
  expect(await asked()).not.toContain(4);
});

test('a node that joins takes its documents with it', async () => {
  const s = await openSearch();
  await s.run(`${bulkOf('a', 0, 50)}nodetool flush\n${bulkOf('a', 50, 100)}RING NODES 3;`);
  expect(await s.ok('GET /a/_count?q=level:info')).toMatchObject({ count: 60, _shards: { total: 3 } });
});
