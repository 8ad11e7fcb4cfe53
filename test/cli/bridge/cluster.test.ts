import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster } from '../../../src/cli/bridge/cluster';
import { describeServerCursor } from '../../../src/cli/bridge/cursor';
import { requestError } from '../../../src/cli/bridge/errors';
import { BridgeService } from '../../../src/cli/bridge/service';
import { readTrace } from '../../../src/cli/bridge/trace';
import { serveProtocol } from '../../../src/cli/protocol/server';
import { fromHex, fromInt32 } from '../../../src/cql/bytes';
import { ErrorCode } from '../../../src/cql/errors';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';
import { allColumns } from '../../../src/worker-engine/schema/model';
import { openSession } from '../../support/session';
import cassandra from 'cassandra-driver';

let session, server, cluster, service;
const run = (text, caller = {}) => service.runScript({ id: 'a', text }, { send() {}, hasLeft: () => false, ...caller });
const rowsOf = async (executor, cql) => (await executor.execute({ cql, keyspace: 'ks' })).result.rows;
async function reportsOf(text) {
  const reports = [];
  const end = await run(text, { send: (update) => reports.push(...update.reports) });
  return [...reports, ...end.reports];
}

beforeAll(async () => {
  session = await openSession();
  await session.run(`CREATE TYPE zip (code int); CREATE TYPE address (city text, z frozen<zip>);
    CREATE TABLE t (p int, c int, s text STATIC, "__proto__" timestamp, a address, m map<text, frozen<list<int>>>,
      d duration, e vector<float, 2>, n int, PRIMARY KEY (p, c)) WITH CLUSTERING ORDER BY (c DESC);
    CREATE INDEX ON t (n);
    CREATE TABLE hits (k int PRIMARY KEY, n counter); UPDATE hits SET n = n - 5 WHERE k = 1;
    CREATE TABLE days (k int, day int, total counter STATIC, n counter, PRIMARY KEY (k, day));
    UPDATE days SET n = n + 1, total = total + 1 WHERE k IN (1, 2) AND day = 1; UPDATE days SET n = n + 1 WHERE k = 1 AND day = 2;
    CREATE TABLE w (k int PRIMARY KEY, a int, b int);
    CREATE MATERIALIZED VIEW by_a AS SELECT k, a FROM w WHERE a IS NOT NULL AND k IS NOT NULL PRIMARY KEY (a, k);
    INSERT INTO t (p, c, s, "__proto__", a, m, d, e, n) VALUES
      (1, 1, 'é''s', 9000000000000000000, {city: '', z: {code: 1}}, {'a': [1]}, 1mo2ns, [1.5, NaN], blobAsInt(0x));
    INSERT INTO t (p, c) VALUES (1, 2); INSERT INTO t (p, s) VALUES (2, 'only static')`);
  server = await serveProtocol(session.engine, 0);
  cluster = new Cluster({ host: '127.0.0.1', port: server.port });
  service = new BridgeService(cluster);
  await service.refresh();
}, 60_000);

afterAll(async () => {
  cluster.close();
  await server.close();
});

describe('as an executor', () => {
  test.each(['SELECT * FROM t', 'SELECT n, n, c AS n FROM t'])('%s has the exact bytes', async (cql) => {
    expect(await rowsOf(cluster, cql)).toEqual(await rowsOf(session.engine, cql));
  });

  test('pages by the cursor', async () => {
    const request = { cql: 'SELECT c FROM ks.t WHERE p = 1', pageSize: 1 };
    const { pagingState } = (await cluster.execute(request)).result;
    expect((await cluster.execute({ ...request, pagingState })).result.rows).toEqual([[fromInt32(1)]]);
  });

  test('prepares', async () => {
    const cql = 'SELECT d, e FROM t WHERE c = ? AND p = ?';
    expect(await cluster.prepare(cql, 'ks')).toEqual(await session.engine.prepare(cql, 'ks'));
  });

  test('keeps unset apart from null, and takes names and 64-bit timestamps', async () => {
    const cql = 'INSERT INTO w (k, a, b) VALUES (:k, :a, :b)';
    await cluster.execute({ cql, keyspace: 'ks', values: [1, 2, 3].map(fromInt32) });
    const member = { cql, keyspace: 'ks', names: ['b', 'a', 'k'], values: [null, undefined, fromInt32(1)] };
    const other = { cql: 'UPDATE ks.w SET a = 0 WHERE k = 2' };
    await cluster.batch({ type: 'logged', timestamp: 2n ** 62n + 1n, statements: [member, other] });
    expect(await session.rows('SELECT a, b FROM w WHERE k = 1')).toEqual([['2', 'null']]);
    expect(await session.rows('SELECT writetime(a) FROM w WHERE k = 2')).toEqual([['4611686018427387905']]);
    await expect(cluster.execute({ ...member, names: ['b', 'a', 'x'] })).rejects.toThrow('no marker named x');
  });

  test('USE does not move the requests that follow', async () => {
    await cluster.execute({ cql: '/* first */ use system', keyspace: 'ks' });
    expect(await rowsOf(cluster, 'SELECT k FROM hits')).toHaveLength(1);
  });

  test('a keyspace that is gone does not block statements that name their own', async () => {
    expect((await cluster.execute({ cql: 'SELECT k FROM ks.hits', keyspace: 'gone' })).result.rows).toHaveLength(1);
  });

  test('errors keep their code and fields, and ANY is sent as ANY', async () => {
    const cql = 'SELECT * FROM ks.t';
    await expect(cluster.execute({ cql, consistency: 'THREE' })).rejects.toMatchObject({
      code: ErrorCode.unavailable,
      details: { consistency: 'THREE', required: 3, alive: 1 },
    });
    await expect(cluster.execute({ cql, consistency: 'ANY' })).rejects.toMatchObject({ code: ErrorCode.invalid });
  });

  test("a syntax error's line and column become a span", () => {
    const error = new cassandra.errors.ResponseError(ErrorCode.syntax, "line 2:1 mismatched input 'FORM'");
    expect(requestError(error, '', 'SELECT *\n FORM t').span).toEqual({ start: 10, end: 14 });
  });
});

describe('for the page', () => {
  const tableNamed = async (name) =>
    (await service.overview()).schema.keyspaces[0].tables.find((it) => it.name === name);

  test("the schema is the server's, and follows a change", async () => {
    await session.run('ALTER TABLE w ADD z text');
    for (const own of session.engine.database.storage.schema.keyspaces[0].tables) {
      const outline = (table) => allColumns(table).map(({ position: _position, ...column }) => column);
      const table = await tableNamed(own.name);
      expect([table.id, outline(table), table.indexes, table.view]).toEqual([
        own.id,
        outline(own),
        own.indexes,
        own.view,
      ]);
    }
  });

  test.each(['t', 'hits', 'days', 'by_a'])('a sample of %s rebuilds the same rows', async (name) => {
    const copy = await openSession();
    await copy.run(`DROP KEYSPACE ks; ${(await service.sample((await tableNamed(name)).id)).script}`);
    expect(await rowsOf(copy.engine, `SELECT * FROM ${name}`)).toEqual(await rowsOf(cluster, `SELECT * FROM ${name}`));
  });

  test.each([
    'nodetool flush',
    'GENERATE 5 ROWS INTO ks.w',
    'CLOCK ADVANCE 1d',
    "SOURCE 'rows.cql'",
    "CAPTURE 'out.txt'",
    "COPY ks.w TO 'out.csv'",
  ])('%s is refused', async (text) => {
    expect((await reportsOf(text))[0].error.message).toMatch(/local database|files/);
  });

  test('nothing is traced until TRACING ON', async () => {
    const reports = await reportsOf('SELECT * FROM ks.w; TRACING ON; SELECT * FROM ks.w');
    expect(reports.map(({ request }) => request?.trace)).toEqual([false, undefined, true]);
  });

  test('a script stops when it is cancelled, or its page has left', async () => {
    const running = run('SELECT * FROM ks.w; SELECT * FROM ks.w');
    service.cancel('a');
    expect(await running).toMatchObject({ finished: 1, cancelled: true });
    expect(await run('DROP TABLE ks.w', { hasLeft: () => true })).toMatchObject({ finished: 0 });
  });

  test('a script halts when the cluster goes, and the next works when it is back', async () => {
    await server.close();
    expect(await run('SELECT * FROM ks.w; SELECT * FROM ks.w')).toMatchObject({ finished: 1, halted: true });
    expect((await service.status()).outage).toContain('nothing is listening');
    server = await serveProtocol(session.engine, server.port);
    expect(await run('USE ks; SELECT * FROM w')).toMatchObject({ finished: 2, failed: 0 });
    expect((await service.status()).outage).toBeUndefined();
  });
});

test("a trace is read from the server's tables, with the coordinator as node 1", async () => {
  const id = '00000000-0000-1000-8000-000000000000';
  await session.run(`CREATE TABLE sessions (session_id uuid PRIMARY KEY, coordinator inet, duration int);
    CREATE TABLE events (session_id uuid, n int, activity text, source inet, source_elapsed int, thread text, PRIMARY KEY (session_id, n));
    INSERT INTO sessions (session_id, coordinator, duration) VALUES (${id}, '127.0.0.2', 9);
    INSERT INTO events (session_id, n, activity, source, source_elapsed, thread) VALUES (${id}, 1, 'Read', '127.0.0.3', 7, 'r')`);
  const execute = (request) => session.engine.execute({ ...request, cql: request.cql.replace('system_traces', 'ks') });
  expect(await readTrace({ execute }, fromHex(id.replaceAll('-', '')))).toEqual({
    trace: {
      events: [{ type: 'server', node: 2, micros: 7, activity: 'Read', source: '127.0.0.3', thread: 'r' }],
      omitted: {},
    },
  });
});

describe('cursors that Cassandra 5.0.9 returned', () => {
  const table = tableFromCql(
    'CREATE TABLE o (customer text, region int, day date, PRIMARY KEY ((customer, region), day))',
  );
  const meanings = (hex) => describeServerCursor(table, fromHex(hex))?.fields.map(({ meaning }) => meaning);
  const SCAN = '0d0003616461000004000000010006000480004d85f07ffffffdf07ffffffd';

  test('are decoded', () => {
    expect(meanings(SCAN).slice(0, 3)).toEqual(["('ada', 1)", "'2024-05-02'", 'the largest int, less 2']);
    expect(meanings('0006000480004d8508f07ffffffd').slice(1, 3)).toEqual(["'2024-05-02'", '8 rows']);
  });

  test.each([`${SCAN}00`, SCAN.slice(0, -2), '0006000480004d858008f07ffffffd', '2f00000001'])(
    'but %s is not guessed at',
    (hex) => expect(meanings(hex)).toBeUndefined(),
  );
});
