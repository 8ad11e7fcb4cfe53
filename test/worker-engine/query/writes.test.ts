import { describe, expect, it } from 'vitest';
import { fromInt64 } from '../../../src/cql/bytes';
import { openSession } from '../../support/session';
import { openRing } from '../ring/support';

describe('a batch that writes one key to two tables', () => {
  const TABLES = `
    CREATE KEYSPACE other WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
    CREATE TABLE a (k int PRIMARY KEY, v text);
    CREATE TABLE ks.b (k int PRIMARY KEY, v text);
    CREATE TABLE other.b (k int PRIMARY KEY, v text);`;
  const batch = (keyspace, value = 'x') =>
    `BEGIN BATCH UPDATE a SET v = 'x' WHERE k = 1; UPDATE ${keyspace}.b SET v = '${value}' WHERE k = 1; APPLY BATCH`;

  it('goes through the batch log only if they are in two keyspaces', async () => {
    const ring = await openRing(TABLES);
    const keepers = async (cql) => (await ring.traced('message', cql)).filter(({ verb }) => verb === 'batch-log');
    expect(await keepers(batch('ks'))).toHaveLength(0);
    expect(await keepers(batch('other'))).toHaveLength(2);
    expect(await ring.rows('SELECT v FROM other.b')).toEqual([["'x'"]]);
  });

  it('is limited in size only if they are in two keyspaces', async () => {
    const s = await openSession();
    await s.run(TABLES);
    const large = 'x'.repeat(60 * 1024);
    expect((await s.execute(batch('ks', large))).warnings).toEqual([]);
    await expect(s.execute(batch('other', large))).rejects.toThrow('to 2 partitions, and the limit is 50 KiB');
  });
});

it('an empty batch takes a bound timestamp', async () => {
  const s = await openSession();
  const cql = 'BEGIN BATCH USING TIMESTAMP ? APPLY BATCH';
  expect((await s.engine.prepare(cql)).variables).toMatchObject([{ name: '[timestamp]', type: { kind: 'bigint' } }]);
  expect((await s.execute(cql, { values: [fromInt64(1)] })).result.kind).toBe('void');
});

it('an empty list index is refused as such, and not as a missing element 0', async () => {
  const s = await openSession();
  await s.run('CREATE TABLE t (k int PRIMARY KEY, l list<int>); INSERT INTO t (k, l) VALUES (1, [1, 2])');
  await expect(s.execute('UPDATE t SET l[?] = 9 WHERE k = 1', { values: [''] })).rejects.toThrow('cannot be empty');
});
