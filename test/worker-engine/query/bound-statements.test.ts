import { beforeEach, describe, expect, test } from 'vitest';
import { fromInt32 as int } from '../../../src/cql/bytes';
import { typeName } from '../../../src/cql/types/names';
import { openSession } from '../../support/session';

let session;
const run = (cql, values) => session.engine.execute({ cql, values, keyspace: 'shop' });
const rows = async (cql, values) => (await run(cql, values)).result.rows;

beforeEach(async () => {
  session = await openSession();
  await session.run(`
    CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
    CREATE TABLE shop.t (p int, q int, c int, d int, v int, l list<int>, m map<int, text>, PRIMARY KEY ((p, q), c, d));
    CREATE TABLE shop.notes (k text, c text, v text, PRIMARY KEY (k, c)) WITH default_time_to_live = 100;`);
});

describe('bind markers are named as in Cassandra', () => {
  test.each([
    ['SELECT v FROM t WHERE q = ? AND p = :mine LIMIT ?', 'q mine [limit]', [1, 0]],
    [
      'SELECT v FROM t WHERE p = ? AND q IN ? AND (c, d) > ? PER PARTITION LIMIT ?',
      'p in(q) (c,d) [per_partition_limit]',
      [],
    ],
    ['SELECT v FROM t WHERE p IN (?) AND q IN (?, ?) AND (c, d) IN ?', 'p q q in(c,d)', [0, 2]],
    ['SELECT v FROM t WHERE token(p, q) > ? AND m[?] = ? ALLOW FILTERING', 'partition key token key(m) value(m)', []],
    ['INSERT INTO t (c, d, q, p) VALUES (?, 1, ?, ?) USING TTL ? AND TIMESTAMP ?', 'c q p [ttl] [timestamp]', [2, 1]],
    ['INSERT INTO t JSON ?', '[json]', []],
    ['DELETE l[?] FROM t WHERE p = 1 AND q = ? AND c = 1 AND d = 1 IF m[?] IN ?', 'idx(l) q key(m) in(value(m))', []],
  ])('%s', async (cql, names, keyIndexes) => {
    const { variables, partitionKeyIndexes } = await session.engine.prepare(cql, 'shop');
    expect(variables.map(({ name }) => name).join(' ')).toBe(names);
    expect(partitionKeyIndexes).toEqual(keyIndexes);
  });

  test('what is taken from a map is a set of its keys', async () => {
    const cql = 'UPDATE t SET m = m - ? WHERE p = 1 AND q = 1 AND c = 1 AND d = 1';
    expect(typeName((await session.engine.prepare(cql, 'shop')).variables[0].type)).toContain('set<int>');
  });
});

describe('null, unset and empty', () => {
  const insert = 'INSERT INTO notes (k, c, v) VALUES (?, ?, ?)';

  test('unset leaves a cell, null deletes it, and empty is a value', async () => {
    await run(insert, ['k', '', 'kept']);
    await run(insert, ['k', '', undefined]);
    expect(await rows('SELECT c, v FROM notes')).toEqual([['', 'kept']]);
    await run(insert, ['k', '', null]);
    expect(await rows('SELECT c, v FROM notes')).toEqual([['', null]]);
  });

  test.each([
    [[null, 'c', 'v'], /k cannot be null/],
    [['k', undefined, 'v'], /c is unset/],
    [['', 'c', 'v'], /cannot be empty/],
    [['k'.repeat(65_536), 'c', 'v'], /partition key is 65536 bytes/],
    [['k', 'c'.repeat(65_536), 'v'], /clustering key is 65536 bytes/],
  ])('a key that cannot be stored is refused (%#)', async (values, message) => {
    await expect(run(insert, values)).rejects.toThrow(message);
  });

  test("an unset TTL is the table's, and a null one is none", async () => {
    await run(`${insert} USING TTL ?`, ['k', 'a', 'v', undefined]);
    await run(`${insert} USING TTL ?`, ['k', 'b', 'v', null]);
    await run('CLOCK ADVANCE 101s');
    expect(await rows('SELECT c FROM notes LIMIT ?', [undefined])).toEqual([['b']]);
  });
});

describe('a refused statement changes nothing', () => {
  const good = "INSERT INTO notes (k, c) VALUES ('a', 'a')";

  test('in a batch whose last statement fails as it runs', async () => {
    const bad = 'UPDATE t SET l[3] = 1 WHERE p = 1 AND q = 1 AND c = 1 AND d = 1';
    await expect(run(`BEGIN BATCH ${good}; ${bad}; APPLY BATCH`)).rejects.toThrow(/no element at 3/);
    expect(await rows('SELECT * FROM notes')).toEqual([]);
  });

  test('in a protocol batch that holds a query', async () => {
    const statements = [{ cql: good }, { cql: 'SELECT * FROM notes' }];
    await expect(session.engine.batch({ type: 'logged', keyspace: 'shop', statements })).rejects.toThrow(/Statement 2/);
    expect(await rows('SELECT * FROM notes')).toEqual([]);
  });
});

test('each statement of a protocol batch has its own values', async () => {
  const cql = 'INSERT INTO t (p, q, c, d) VALUES (1, 1, 1, ?) IF NOT EXISTS';
  const statements = [1, 2].map((d) => ({ cql, values: [int(d)] }));
  const { result } = await session.engine.batch({ type: 'logged', keyspace: 'shop', statements });
  expect(result.rows).toEqual([['\x01']]);
  expect(await rows('SELECT d FROM t')).toEqual([[int(1)], [int(2)]]);
});

describe('limits', () => {
  const list = (length) => `(${Array.from({ length }, (_, at) => at).join(', ')})`;

  test.each([
    `SELECT * FROM t WHERE p IN ${list(1000)} AND q IN ${list(101)}`,
    `SELECT * FROM t WHERE p = 1 AND q IN ${list(1000)} AND c IN ${list(101)}`,
    `DELETE FROM t WHERE p = 1 AND q IN ${list(1000)} AND c IN ${list(101)}`,
  ])('the product of IN lists is bounded (%#)', async (cql) => {
    await expect(run(cql)).rejects.toThrow(/more than 100,000 combinations/);
  });

  // Cassandra counts 148 bytes for this batch, besides the long value.
  const batch = (length, key) =>
    run(`BEGIN BATCH INSERT INTO notes (k, c, v) VALUES ('a', 'cccc', '${'x'.repeat(length)}') USING TTL 0;
      INSERT INTO notes (k, c, v) VALUES ('${key}', 'dddd', '') USING TTL 0; APPLY BATCH`);

  test('a batch over several partitions warns above 5 KiB, and fails above 50', async () => {
    expect((await batch(5120 - 148, 'b')).warnings).toEqual([]);
    expect((await batch(5121 - 148, 'b')).warnings).toEqual([expect.stringContaining('2 partitions')]);
    await expect(batch(51_201 - 148, 'b')).rejects.toThrow(/limit is 50 KiB/);
    expect((await batch(60_000, 'a')).warnings).toEqual([]);
  });
});

test('an aggregate over several partitions warns', async () => {
  const warnings = async (where) => (await run(`SELECT count(*) FROM notes ${where}`)).warnings;
  expect(await warnings('')).toEqual([expect.stringContaining('no partition key')]);
  expect(await warnings("WHERE k IN ('a', 'b')")).toEqual([expect.stringContaining('several partitions')]);
  expect(await warnings("WHERE k = 'a'")).toEqual([]);
});
