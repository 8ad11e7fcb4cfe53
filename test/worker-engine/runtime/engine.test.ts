import { expect, onTestFinished, test, vi } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { ErrorCode } from '../../../src/cql/errors';
import { type Engine, openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { Pacer } from '../../../src/worker-engine/host/task';
import { type Journal, MAX_JOURNAL_CHARACTERS } from '../../../src/worker-engine/runtime/journal';
import { openSession } from '../../support/session';

const TABLE = 'CREATE TABLE t (k int PRIMARY KEY, id uuid, at timeuuid, items list<int>, note text)';
const filesOf = ({ database }: Engine) =>
  database.storage.nodes[0]
    .table(database.storage.schema.keyspaces[0].tables[0].id)
    .sstables.map((file) => file.components.get('Data.db'));

test('a journal rebuilds the same rows, uuids and files, at another time and under another seed', async () => {
  const s = await openSession({ seed: 5 });
  await s.run(
    `${TABLE}; INSERT INTO t (k, id, at, items) VALUES (1, uuid(), now(), [1, 2]) USING TTL 600; SELECT uuid(), now() FROM t;`,
  );
  await expect(s.run("INSERT INTO t (k, id) VALUES (2, 'refused')")).rejects.toMatchObject({ code: ErrorCode.invalid });
  const cql = 'INSERT INTO ks.t (k, id, note) VALUES (?, uuid(), ?)';
  await s.engine.execute({ cql, values: [fromInt32(2), undefined], timestamp: 2n ** 60n });
  await s.engine.batch({ type: 'logged', statements: [{ cql, values: [fromInt32(3), '\xc3\xa9'] }] });
  await s.run('CLOCK ADVANCE 1m; GENERATE 50 ROWS INTO t;\nnodetool flush');

  const copy = await openEngine({ seed: 6, now: () => 1_900_000_000_000 });
  await copy.replay(JSON.parse(JSON.stringify(s.engine.journal())));
  const query = { cql: 'SELECT k, id, at, items, note, ttl(id), writetime(id) FROM ks.t' };
  expect(await copy.execute(query)).toEqual(await s.engine.execute(query));
  expect(filesOf(copy)).toEqual(filesOf(s.engine));
  expect(filesOf(copy)[0]?.length).toBeGreaterThan(100);
  expect((copy.journal() as Journal).entries).toEqual((s.engine.journal() as Journal).entries);
});

test('past its bound, the journal says that it cannot rebuild the database', async () => {
  const s = await openSession();
  await s.run(`${TABLE}; INSERT INTO t (k, note) VALUES (1, '${'x'.repeat(MAX_JOURNAL_CHARACTERS)}')`);
  expect(s.engine.journal()).toEqual({ gap: 'too-long' });
});

test('write timestamps rise while the clock stands still', async () => {
  const s = await openSession();
  await s.run(`${TABLE}; INSERT INTO t (k, note) VALUES (1, 'z'); INSERT INTO t (k, note) VALUES (1, 'a');`);
  expect(await s.rows('SELECT note FROM t')).toEqual([["'a'"]]);
});

test('a write after reopening beats those before it, though the clock has stepped back', async () => {
  const disk = new MemoryDisk();
  const first = await openSession({ disk });
  await first.run(`${TABLE}; INSERT INTO t (k, note) VALUES (1, 'z')`);
  await first.engine.close();
  const second = await openSession({ disk, now: () => 1_600_000_000_000 });
  await second.run("INSERT INTO t (k, note) VALUES (1, 'a')");
  expect(await second.rows('SELECT note FROM t')).toEqual([["'a'"]]);
});

test('a cancelled script keeps its finished statements, and others wait their turn', async () => {
  const s = await openSession();
  await s.run(TABLE);
  const script = s.engine.script(async (executor) => {
    for (const k of [1, 2, 3]) {
      await executor.execute({ cql: `INSERT INTO ks.t (k) VALUES (${k})` });
      if (k === 2) s.engine.cancel();
    }
  });
  const waiting = s.rows('SELECT k FROM t');
  await expect(script).rejects.toThrow('cancelled');
  expect(await waiting).toEqual([['1'], ['2']]);
});

test('a script saves its finished statements after any pause, not only at its end', async () => {
  const disk = new MemoryDisk();
  const s = await openSession({ disk });
  await s.run(TABLE);
  const commit = vi.spyOn(disk, 'commit');
  const due = vi.spyOn(Pacer.prototype, 'due').mockReturnValue(true);
  const overdue = vi.spyOn(Pacer.prototype, 'overdue').mockReturnValue(false);
  onTestFinished(() => [due, overdue].forEach((spy) => spy.mockRestore()));
  await s.engine.script(async (executor) => {
    await executor.execute({ cql: 'INSERT INTO ks.t (k) VALUES (1)' });
    await executor.execute({ cql: 'SELECT * FROM ks.t' });
    expect(commit).toHaveBeenCalledTimes(0);
    await executor.execute({ cql: 'USE ks' });
    expect(commit).toHaveBeenCalledTimes(1);
  });
});

test('a statement that pauses and flushes on its way is saved whole, in one commit', async () => {
  const disk = new MemoryDisk();
  const s = await openSession({ disk });
  await s.run(`${TABLE};\nnodetool setmemtablespace 1MiB`);
  const commit = vi.spyOn(disk, 'commit');
  const overdue = vi.spyOn(Pacer.prototype, 'overdue').mockReturnValue(true);
  onTestFinished(() => overdue.mockRestore());
  await s.run('GENERATE 5000 ROWS INTO t');
  expect(commit).toHaveBeenCalledTimes(1);
  expect(filesOf(s.engine).length).toBeGreaterThan(0);
  const reopened = await openSession({ disk });
  expect(reopened.engine.database.storage.problems).toEqual([]);
  expect(await reopened.rows('SELECT * FROM t')).toEqual(await s.rows('SELECT * FROM t'));
});

test('a statement is planned again after the schema changes', async () => {
  const s = await openSession();
  await s.run('CREATE TABLE t (k int PRIMARY KEY); INSERT INTO t (k) VALUES (1);');
  expect(await s.rows('SELECT * FROM t')).toEqual([['1']]);
  await s.run('ALTER TABLE t ADD v int');
  expect(await s.rows('SELECT * FROM t')).toEqual([['1', 'null']]);
});

test('one node cannot make a quorum of three', async () => {
  const s = await openSession();
  await s.run(`ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 3}; ${TABLE}`);
  expect(await s.rows('SELECT * FROM t WHERE k = 1')).toEqual([]);
  await expect(s.run('SELECT * FROM t WHERE k = 1', { consistency: 'QUORUM' })).rejects.toMatchObject({
    code: ErrorCode.unavailable,
    details: { required: 2, alive: 1 },
  });
});
