import { expect, test } from 'vitest';
import { openSession } from '../../support/session';

test('the system keyspaces load when first named, and every table of them can be read', async () => {
  const session = await openSession();
  const { catalog } = session.engine.database;
  await session.run(`
    CREATE TYPE u (a int);
    CREATE TABLE t (k int PRIMARY KEY, v text MASKED WITH DEFAULT, gone int);
    ALTER TABLE t DROP gone;
    CREATE INDEX ON t (v) USING 'sai';
    CREATE MATERIALIZED VIEW w AS SELECT * FROM t WHERE k IS NOT NULL PRIMARY KEY (k);
    INSERT INTO t (k, v) VALUES (1, 'a');
    nodetool flush
  `);
  expect(catalog.keyspaces()).toHaveLength(1);
  await session.rows('SELECT * FROM system.local');

  const empty = [];
  for (const { keyspace, name } of catalog.keyspaces().flatMap(({ tables }) => tables)) {
    const rows = await session.rows(`SELECT * FROM ${keyspace}."${name}"`);
    if (rows.length === 0 && !/auth|traces/.test(keyspace)) empty.push(name);
  }
  expect(empty.join(' ')).toBe(
    'peers peers_v2 size_estimates table_estimates view_builds_in_progress functions aggregates triggers',
  );
});

test('system_schema is in token order, as in Cassandra, and pages', async () => {
  const session = await openSession();
  const names = await session.rows('SELECT keyspace_name FROM system_schema.keyspaces', { pageSize: 2 });
  expect(
    names
      .flat()
      .filter((name) => name !== "'ks'")
      .join(' '),
  ).toBe("'system_auth' 'system_schema' 'system_distributed' 'system' 'system_traces'");
  const cql = 'SELECT * FROM system_schema.columns';
  expect(await session.rows(cql, { pageSize: 50 })).toEqual(await session.rows(cql));
});

test('the schema version follows the schema', async () => {
  const session = await openSession();
  const version = () => session.rows("SELECT schema_version FROM system.local WHERE key = 'local'");
  const first = await version();
  await session.run('CREATE TABLE t (k int PRIMARY KEY)');
  expect(await version()).not.toEqual(first);
  await session.run('DROP TABLE t');
  expect(await version()).toEqual(first);
});

test("system_views shows a file's partitions and its summary", async () => {
  const session = await openSession();
  await session.run('CREATE TABLE t (k int PRIMARY KEY, v text) WITH min_index_interval = 16');
  for (let k = 0; k < 100; k++) await session.execute(`INSERT INTO t (k, v) VALUES (${k}, 'v')`);
  await session.run('nodetool flush');
  const file = "keyspace_name = 'ks' AND table_name = 't' AND generation = 1";
  const select = (columns: string, table: string, more = '') =>
    session.rows(`SELECT ${columns} FROM system_views.${table} WHERE ${file} ${more}`, { pageSize: 7 });

  const stored = await session.rows('SELECT k, token(k) FROM t');
  const listed = await select('partition_key, token_value, index_offset', 'sstable_partitions');
  expect(listed.map(([key, token]) => [key.slice(1, -1), token])).toEqual(stored);
  expect(await select('partition_key, token_value, index_offset', 'summary_entries')).toEqual(
    listed.filter((_, n) => n % 16 === 0),
  );
  expect(await select('position', 'sstable_partitions', 'AND position < 500 ORDER BY position DESC LIMIT 2')).toEqual([
    ['99'],
    ['98'],
  ]);
  const [[bytes]] = await select('sum(data_size)', 'sstable_partitions');
  expect(await select('partitions, summary_entries, data_size', 'sstables')).toEqual([['100', '7', bytes]]);
});

test('settings are the live ones', async () => {
  const session = await openSession();
  session.engine.database.storage.configure({ rowCacheCapacity: 123 });
  expect(await session.rows("SELECT value FROM system_views.settings WHERE name = 'row_cache_size'")).toEqual([
    ["'123B'"],
  ]);
});

test("system_views shows an index's terms, from any position and in either direction", async () => {
  const session = await openSession();
  await session.run("CREATE TABLE t (k int PRIMARY KEY, v int); CREATE INDEX i ON t (v) USING 'sai';");
  const terms = (source: string, more = '') =>
    session.rows(
      `SELECT term, postings FROM system_views.index_terms
       WHERE keyspace_name = 'ks' AND table_name = 't' AND index_name = 'i' AND source = '${source}' ${more}`,
      { pageSize: 100 },
    );
  const expected = Array.from({ length: 600 }, (_, n) => [`'${n}'`, n === 0 ? '2' : '1']);
  for (let k = 0; k <= 600; k++) {
    await session.execute(`INSERT INTO t (k, v) VALUES (${k}, ${k % 600})`);
    if (k === 9) expect(await terms('memtable')).toHaveLength(10);
  }
  expect(await terms('memtable')).toEqual(expected);
  await session.run('nodetool flush');
  expect(await terms('memtable')).toEqual([]);
  expect(await terms('nb-1', 'AND position <= 512 ORDER BY position DESC')).toEqual(expected.slice(0, 513).reverse());
});

test("system_views shows a memtable's new terms, also when as many repeats are merged away", async () => {
  const session = await openSession();
  await session.run("CREATE TABLE t (k int PRIMARY KEY, v int); CREATE INDEX i ON t (v) USING 'sai';");
  const termsAfter = async (from: number, to: number) => {
    for (let k = from; k < to; k++) await session.execute(`INSERT INTO t (k, v) VALUES (${k}, ${k})`);
    return (await session.rows('SELECT term FROM system_views.index_terms')).length;
  };
  expect([await termsAfter(0, 200), await termsAfter(0, 50), await termsAfter(200, 250)]).toEqual([200, 200, 250]);
});
