import { expect, it } from 'vitest';
import storageTombstones from '../../../src/worker-engine/inspect/storage-tombstones';
import { openSession } from '../../support/session';
import { eventsOf, storeOf } from '../storage/support';

it('shows each kind of tombstone, and the very second at which compaction purges it', async () => {
  const s = await openSession();
  await s.run(`
    CREATE TABLE t (k int, c int, v int, tags set<int>, PRIMARY KEY (k, c)) WITH gc_grace_seconds = 100;
    DELETE FROM t WHERE k = 1;
    DELETE FROM t WHERE k = 1 AND c = 1;
    DELETE v FROM t WHERE k = 1 AND c = 2;
    UPDATE t SET tags = {1} WHERE k = 1 AND c = 3;
    UPDATE t USING TTL 500 SET v = 1 WHERE k = 1 AND c = 4;
    DELETE FROM t WHERE k = 1 AND c > 5;
    nodetool flush`);
  const look = async (limit = 10) => {
    const { items, nowSeconds, isPartial } = await s.engine.inspect(storageTombstones, {
      tableId: storeOf(s).table.id,
      node: 1,
      limit,
    });
    return { isPartial, items: items.map(({ kind, fate, purgeableAt }) => [kind, fate, purgeableAt - nowSeconds]) };
  };
  expect((await look()).items).toEqual([
    ['partition', 'keptForGrace', 101],
    ['row', 'keptForGrace', 101],
    ['cell', 'keptForGrace', 101],
    ['collection', 'keptForGrace', 101],
    ['ttl', 'alive', 500],
    ['range', 'keptForGrace', 101],
  ]);
  await s.run('CLOCK ADVANCE 101s');
  expect(await look(1)).toEqual({ isPartial: true, items: [['partition', 'purged', 0]] });
  expect(await eventsOf(s, 'nodetool compact', 'compaction')).toMatchObject([{ purged: 5 }]);
  await s.run('CLOCK ADVANCE 399s');
  expect(await look()).toEqual({ isPartial: false, items: [['ttl', 'purged', 0]] });
  expect(await eventsOf(s, 'nodetool compact', 'compaction')).toMatchObject([{ purged: 1 }]);
});
