/** What is compared with Cassandra is in test/conformance/scripts. These are the things that only Cassette does. */
import { describe, expect, test } from 'vitest';
import { type CqlError, ErrorCode } from '../../../../src/cql/errors';
import { openSession } from '../../../support/session';

const TABLE = 'CREATE TABLE t (k int PRIMARY KEY) WITH';
const LZ4 = "'class': 'org.apache.cassandra.io.compress.LZ4Compressor'";

describe.each([
  ['read_repair_chance = 0.1 AND dclocal_read_repair_chance = 0', 'read_repair', "'BLOCKING'"],
  ["caching = 'ROWS_ONLY'", 'caching', "{'keys': 'NONE', 'rows_per_partition': 'ALL'}"],
  [`caching = '{"keys":"ALL", "rows_per_partition":"7"}'`, 'caching', "{'keys': 'ALL', 'rows_per_partition': '7'}"],
  [
    "compression = {'sstable_compression': 'LZ4Compressor', 'chunk_length_kb': 64}",
    'compression',
    `{'chunk_length_in_kb': '64', ${LZ4}}`,
  ],
  ["compression = {'sstable_compression': ''}", 'compression', "{'enabled': 'false'}"],
  ["memtable = 'trie'", 'memtable', 'null'],
])('WITH %s', (options, column, expected) => {
  test('passes with a warning', async () => {
    const session = await openSession();
    expect((await session.run(`${TABLE} ${options}`)).warnings[0]).toMatch(/^Cassandra 5.0 would refuse/);
    const [[value]] = await session.rows(`SELECT ${column} FROM system_schema.tables WHERE keyspace_name = 'ks'`);
    expect(value.replace('NULL', 'null')).toBe(expected);
  });

  test('is refused when strict', async () => {
    const session = await openSession({ strict: true });
    await expect(session.run(`${TABLE} ${options}`)).rejects.toHaveProperty('span');
    expect(await session.rows('DESCRIBE TABLES')).toEqual([]);
  });
});

test('replicas for unknown datacenters go to the local one, and the keyspace works', async () => {
  const session = await openSession();
  const { warnings } = await session.run(
    "CREATE KEYSPACE far WITH replication = {'class': 'NetworkTopologyStrategy', 'east': 2, 'west': 3}",
  );
  expect(warnings).toEqual([expect.stringContaining("go to 'datacenter1'"), expect.stringContaining('3 replicas')]);
  await session.run('CREATE TABLE far.t (k int PRIMARY KEY); INSERT INTO far.t (k) VALUES (1);');
  expect(await session.rows('SELECT * FROM far.t')).toEqual([['1']]);
});

test('COMPACT STORAGE makes a plain table, and says so', async () => {
  const session = await openSession();
  const { warnings } = await session.run('CREATE TABLE t (k int PRIMARY KEY, v int) WITH COMPACT STORAGE');
  expect(warnings).toEqual([expect.stringContaining('plain table')]);
});

test('clients hear of a change only when there was one', async () => {
  const session = await openSession();
  const results = [];
  for (const cql of [
    `${TABLE} comment = 'a'`,
    "ALTER TABLE t WITH comment = 'a'",
    'ALTER TABLE t ADD v int',
    'DROP TABLE t',
  ]) {
    const { result } = await session.execute(cql);
    results.push(result.kind === 'schema' ? result.change.change : result.kind);
  }
  expect(results).toEqual(['CREATED', 'void', 'UPDATED', 'DROPPED']);
});

test.each([
  ['CREATE TABLE u (k integer PRIMARY KEY)', 'k int PRIMARY'],
  ['CREATE TABLE u (k set<int> PRIMARY KEY)', 'k frozen<set<int>> PRIMARY'],
  ['CREATE TABLE u (k int PRIMARY KEY, v list<set<int>>)', 'list<frozen<set<int>>>'],
  ['CREATE TABLE u (k int PRIMARY KEY) WITH gc_grace_second = 1', 'gc_grace_seconds = 1'],
  ['CREATE MATERIALIZED VIEW v AS SELECT * FROM t WHERE k IS NOT NULL PRIMARY KEY (a, k)', 'AND a IS NOT NULL'],
  ['ALTER TABLE t DROP naem', 'DROP name'],
])('the fix for %s mends it', async (cql, expected) => {
  const session = await openSession();
  await session.run('CREATE TABLE t (k int PRIMARY KEY, a int, name text)');
  const { fix } = (await session.execute(cql).catch((error) => error)) as CqlError;
  const mended = cql.slice(0, fix!.span.start) + fix!.text + cql.slice(fix!.span.end);
  expect(mended).toContain(expected);
  expect((await session.execute(mended)).result.kind).toBe('schema');
});

test('a statement that fails part way changes nothing', async () => {
  const session = await openSession();
  await session.run('CREATE TABLE t (k int PRIMARY KEY)');
  const { schema } = session.engine.database.storage;
  await expect(session.run('ALTER TABLE t ADD (a int, b counter)')).rejects.toMatchObject({
    code: ErrorCode.configuration,
  });
  expect(session.engine.database.storage.schema).toBe(schema);
});

test('two tables cannot have one id, and a table cannot take the name of a view', async () => {
  const session = await openSession();
  const id = 'id = 50554d6e-29bb-11e5-b345-feff819cdc9f';
  await session.run(
    `${TABLE} ${id}; CREATE MATERIALIZED VIEW v AS SELECT * FROM t WHERE k IS NOT NULL PRIMARY KEY (k);`,
  );
  for (const cql of [`CREATE TABLE u (k int PRIMARY KEY) WITH ${id}`, 'CREATE TABLE v (k int PRIMARY KEY)']) {
    await expect(session.run(cql)).rejects.toMatchObject({ code: ErrorCode.alreadyExists });
  }
});

test('types that double at each level, or nest without end, are refused', async () => {
  const session = await openSession();
  const nested = (name: string, levels: number, fields: (inner: string) => string) =>
    `CREATE TYPE ${name}0 (a int);` +
    Array.from({ length: levels }, (_, n) => `CREATE TYPE ${name}${n + 1} (${fields(`frozen<${name}${n}>`)});`).join(
      '',
    );
  await expect(session.run(nested('wide', 40, (inner) => `a ${inner}, b ${inner}`))).rejects.toThrow('10,000 parts');
  await expect(session.run(nested('deep', 220, (inner) => `a ${inner}`))).rejects.toThrow('200 deep');
});

test('one ALTER TABLE names 1,000 columns at most', async () => {
  const session = await openSession();
  const columns = Array.from({ length: 1001 }, (_, n) => `c${n} int`).join();
  await expect(session.run(`${TABLE} comment = ''; ALTER TABLE t ADD (${columns})`)).rejects.toThrow('1000 columns');
});

test('the replication of system_auth can be altered, as deployment scripts do', async () => {
  const session = await openSession();
  await session.run(
    "ALTER KEYSPACE system_auth WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1}",
  );
  const [[replication]] = await session.rows(
    "SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = 'system_auth'",
  );
  expect(replication).toContain("'datacenter1': '1'");
});

test('a keyspace with no replicas comes with a warning', async () => {
  const session = await openSession();
  const alter = (factor) =>
    `ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${factor}}`;
  expect((await session.execute(alter(0))).warnings).toEqual([expect.stringContaining('no replicas')]);
  expect((await session.execute(alter(1))).warnings).toEqual([]);
});
