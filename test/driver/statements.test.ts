import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { batch, codecs, monotonicTimestamps, NoNodeAvailableError, statement } from '../../src/driver';
import { Session } from '../../src/driver/session';
import { idempotenceOf } from '../../src/driver/statement';
import { all, INSERT, opened } from './support';

test('a bound statement checks its values at once, and leaves the rest unset', async () => {
  const session = await opened({ rows: 1 });
  const insert = await session.prepare(INSERT, { consistency: 'ALL' });
  expect(() => insert.bind([1, 'x'])).toThrow('Value 2, for c');
  expect(() => insert.bind([1, 2, 'a', 4])).toThrow('3, not 4');
  expect(insert.bind([1, 0]).options.consistency).toBe('ALL');
  await session.execute(insert.bind([1, 0]));
  await session.execute(insert.bind({ k: 1, c: 0 }));
  expect((await session.execute('SELECT v FROM t')).rows).toEqual([{ v: 'v0' }]);
  await session.execute(insert.bind([1, 0, null]));
  expect((await session.execute('SELECT v FROM t')).rows).toEqual([{ v: null }]);
  await expect(session.execute(insert)).rejects.toThrow('builder that is complete');
  await expect(session.prepare(statement(INSERT, [1, 1, 'a']))).rejects.toThrow('no values');
});

test('a bound statement keeps its keyspace, and follows a table whose types have changed', async () => {
  const session = await opened();
  const bound = (await session.prepare(INSERT)).bind([1, 2, 'a']);
  await session.executeScript('DROP TABLE t; CREATE TABLE t (k int, c float, v text, PRIMARY KEY (k, c)); USE system');
  await session.execute(bound);
  expect((await session.execute('SELECT c FROM t', [], { keyspace: 'ks' })).rows).toEqual([{ c: 2 }]);
});

test('a batch mixes all kinds, is refused whole, and says whether it was applied', async () => {
  const session = await opened();
  const bound = (await session.prepare(INSERT)).bind([1, 3, 'c']);
  const three = batch(['INSERT INTO t (k, c) VALUES (1, 1)', statement(INSERT, [1, 2, 'b'])]).add(bound);
  await expect(session.execute(three.add(statement(INSERT, [1, 'x', 'y'])))).rejects.toThrow('for c');
  expect((await session.execute('SELECT * FROM t')).rows).toEqual([]);
  await session.execute(three, null, { timestamp: 5 });
  expect((await session.execute('SELECT writetime(v) AS w FROM t')).rows).toEqual([{ w: null }, { w: 5n }, { w: 5n }]);
  expect((await session.execute(batch([statement(`${INSERT} IF NOT EXISTS`, [1, 2, 'z'])]))).wasApplied).toBe(false);
  expect(() => three.with({ pagingState: '01' })).toThrow('no pages');
});

test("a batch's idempotence follows from its members'", () => {
  const of = (...flags) => idempotenceOf(batch(flags.map((idempotent) => statement('x', null, { idempotent }))));
  expect([of(true, true), of(true, undefined), of(undefined, false)]).toEqual([true, undefined, false]);
});

test('USING TIMESTAMP wins over the statement, which wins over the generator', async () => {
  const session = await opened({ defaults: { timestamps: () => 1 } });
  session.configure({ timestamps: monotonicTimestamps(() => 1) });
  await session.execute(`${INSERT} USING TIMESTAMP 7`, [1, 1, 'a'], { timestamp: 8 });
  await session.execute(INSERT, [1, 2, 'a'], { timestamp: 8 });
  await session.execute(INSERT, [1, 3, 'a']);
  await session.execute(INSERT, [1, 4, 'a']);
  const times = (await session.execute('SELECT writetime(v) AS w FROM t')).rows.map(({ w }) => w);
  expect(times).toEqual([7n, 8n, 1000n, 1001n]);
});

test('options travel beside the text', async () => {
  const execute = vi.fn(async () => ({ result: { kind: 'void' }, warnings: [] }));
  const session = new Session({ execute, isOneNode: () => true });
  session.configure({ consistency: 'TWO', pageSize: 9 });
  const options = { pageSize: 3, serialConsistency: 'LOCAL_SERIAL', trace: true };
  await session.execute(statement('x', null, { ...options, payload: { a: Uint8Array.of(65), b: null } }));
  expect(execute.mock.calls).toEqual([[{ cql: 'x', consistency: 'TWO', ...options, payload: { a: 'A', b: null } }]]);
});

test.each([{ serialConsistency: 'ONE' }, { timeout: -1 }, { pagesize: 1 }, { routingKey: 'a' }, { payload: { a: 1 } }])(
  'the option %j is refused by name',
  (options) => expect(() => statement('x', null, options)).toThrow(Object.keys(options)[0]),
);

test('more values than the protocol can count are refused', () => {
  expect(() => statement('x', Array(65_536).fill(1))).toThrow('at most 65535');
});

describe('a paging state', () => {
  const cql = 'SELECT c FROM t WHERE k = :k';

  test('fits only its own statement and values, and only unaltered', async () => {
    const session = await opened({ rows: 3 });
    const { pagingState } = await session.execute(cql, { k: 1 }, { pageSize: 1 });
    expect(await all(await session.execute(cql, [1], { pagingState, pageSize: 5 }))).toEqual([{ c: 1 }, { c: 2 }]);
    const altered = pagingState.slice(0, -1) + (pagingState.endsWith('0') ? '1' : '0');
    await expect(session.execute(cql, { k: 2 }, { pagingState })).rejects.toThrow('another statement');
    await expect(session.execute(`${cql} LIMIT 2`, [1], { pagingState })).rejects.toThrow('another statement');
    await expect(session.execute(cql, [1], { pagingState: altered })).rejects.toThrow('altered');
  });

  test('in its raw form is not checked', async () => {
    const session = await opened({ rows: 2 });
    const { rawPagingState } = await session.execute(cql, [1], { pageSize: 1 });
    expect((await session.execute('SELECT v FROM t WHERE k = 1', [], { rawPagingState })).rows).toEqual([{ v: 'v1' }]);
  });
});

test('a request that does not wait sets no timer, even with a timeout', async () => {
  const session = await opened({ rows: 1 });
  await session.execute(INSERT, [1, 1, 'a'], { timeout: 1000 });
  const timer = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timer.mockRestore());
  await session.execute(INSERT, [1, 1, 'a']);
  await session.execute(INSERT, [1, 1, 'a'], { timeout: 1000 });
  expect(timer).not.toHaveBeenCalled();
});

test('metrics count requests, pages and errors, and the log shows values', async () => {
  const session = await opened({ rows: 3 });
  const { requests } = session.metrics;
  await session.execute('SELECT nothing FROM t').catch(() => {});
  const texts = [];
  const stop = session.onRequest(({ text }) => texts.push(text));
  await all(await session.execute('SELECT c FROM t', [], { pageSize: 2 }));
  await session.execute(INSERT, [1, 1, undefined]);
  stop();
  await session.execute('SELECT v FROM t');
  expect(texts).toEqual(['SELECT c FROM t', 'SELECT c FROM t', `${INSERT} [k: 1, c: 1, v: unset]`]);
  expect(session.metrics).toMatchObject({ requests: requests + 5, errors: 1 });
  expect(session.metrics.latency(50)).toBeGreaterThan(0);
});

test('the schema is read from the system tables', async () => {
  const session = await opened();
  await session.executeScript(`CREATE TYPE z (n int); CREATE TYPE a (zs list<frozen<z>>);
    CREATE TABLE "U" (b int, a int, c int, s frozen<a> STATIC, v text, PRIMARY KEY ((b, a), c)) WITH CLUSTERING ORDER BY (c DESC);
    CREATE INDEX by_v ON "U" (v);`);
  const { tables, types, replication } = await session.schema();
  expect(replication.replication_factor).toBe('1');
  expect(tables[0]).toMatchObject({ name: 'U', partitionKey: ['b', 'a'], indexes: [{ name: 'by_v' }] });
  expect(tables[0].columns.slice(2, 4)).toMatchObject([{ descending: true }, { kind: 'static', type: { name: 'a' } }]);
  expect(codecs.list(codecs.udt('z', { n: codecs.int })).acceptsType(types[1].fields[0].type)).toBe(true);
  expect([await session.schema('none'), (await session.keyspaces()).includes('ks')]).toEqual([undefined, true]);
});

test('an instance of a class serves as named values, as a plain object does', async () => {
  class Key {
    k = 1;
    c = 7;
  }
  const session = await opened();
  await session.execute((await session.prepare(INSERT)).bind(new Key() as never));
  expect((await session.execute('SELECT c, v FROM t WHERE k = 1')).rows).toEqual([{ c: 7, v: null }]);
});

test('a wrong option is named, even one that cannot be made a string', () => {
  expect(() => statement('x', null, { pageSize: Object.create(null) })).toThrow('pageSize is a whole number');
});

test('an error in a script keeps its class', async () => {
  const session = await opened();
  session.configure({ loadBalancing: () => [] });
  const error = await session.executeScript('  SELECT * FROM t;').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(NoNodeAvailableError);
  expect(error.span).toEqual({ start: 2, end: 18 });
});
