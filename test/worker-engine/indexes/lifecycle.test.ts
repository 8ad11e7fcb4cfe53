import { afterEach, describe, expect, it, vi } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { Pacer } from '../../../src/worker-engine/host/task';
import { type IndexClass, indexKindOf } from '../../../src/worker-engine/indexes/custom';
import { type TestSession, openSession } from '../../support/session';
import { FLUSH, ids, insertMany, legacy, sai, sasi, storeOf } from './support';

const FILE = 'Postings_t_n_idx.db';
const fileOf = (s: TestSession) => storeOf(s).sstables[0].components.get(FILE);
const indexNames = (s: TestSession) => storeOf(s).table.indexes.map(({ name }) => name);

async function filled(options = {}) {
  const s = await openSession(options);
  await s.run('CREATE TABLE t (id int PRIMARY KEY, n int, v text)');
  await insertMany(s, 20, 'id, n, v', (n) => `${n}, ${n % 10}, 'word${n}'`);
  await s.run(FLUSH);
  return s;
}

afterEach(() => void vi.restoreAllMocks());

describe.each([sasi('n'), sai('n'), legacy('n')])('%s', (create) => {
  it('is saved with the SSTable, and not built again on reopening', async () => {
    const disk = new MemoryDisk();
    const first = await filled({ disk });
    await first.run(`${create} INSERT INTO t (id, n) VALUES (99, 3)`);
    await first.engine.close();
    expect(await disk.list()).toContainEqual(expect.stringContaining(FILE));

    const scans = vi.spyOn(Object.getPrototypeOf(storeOf(first).sstables[0]), 'scan');
    expect(await ids(await openSession({ disk }), 'n = 3')).toEqual([3, 13, 99]);
    expect(scans).not.toHaveBeenCalled();
  });

  it.each(['damaged', 'missing'])('is built again when its file is %s', async (fault) => {
    const disk = new MemoryDisk();
    const first = await filled({ disk });
    await first.run(create);
    const sound = fileOf(first)!;
    await first.engine.close();
    const name = (await disk.list()).find((candidate) => candidate.endsWith(FILE))!;
    await disk.commit([{ name, bytes: fault === 'missing' ? null : sound.with(40, sound[40] ^ 1) }]);

    const second = await openSession({ disk });
    expect(await ids(second, 'n = 3')).toEqual([3, 13]);
    expect(fileOf(second)).toEqual(sound);
  });

  it('reports progress, and leaves nothing when it is cancelled', async () => {
    const s = await filled();
    vi.spyOn(Pacer.prototype, 'due').mockReturnValue(true);
    const labels: string[] = [];
    const creating = s.engine.script(
      (executor) => executor.execute({ cql: create, keyspace: 'ks' }),
      ({ label }) => {
        labels.push(label);
        s.engine.cancel();
      },
    );
    await expect(creating).rejects.toThrow('cancelled');
    expect(labels).toEqual(['Building t_n_idx for nb-1']);
    expect([indexNames(s), fileOf(s), storeOf(s).attachments.size]).toEqual([[], undefined, 0]);
  });

  it('follows ALTER, TRUNCATE and DROP INDEX', async () => {
    const s = await filled();
    await s.run(
      `${create} INSERT INTO t (id, n) VALUES (99, 3); ALTER TABLE t ADD a int; ALTER TABLE t RENAME id TO k; ALTER TABLE t RENAME k TO id`,
    );
    expect(await ids(s, 'n = 3')).toEqual([3, 13, 99]);
    await expect(s.run('ALTER TABLE t DROP n')).rejects.toThrow('indexed');
    await s.run(`TRUNCATE t; INSERT INTO t (id, n) VALUES (1, 3); ${FLUSH}`);
    expect(await ids(s, 'n = 3')).toEqual([1]);
    await s.run('DROP INDEX t_n_idx');
    expect([indexNames(s), fileOf(s), storeOf(s).attachments.size]).toEqual([[], undefined, 0]);
  });

  it('is not made twice under another name', async () => {
    const s = await filled();
    await s.run(create);
    await expect(s.run(create)).rejects.toMatchObject({ code: ErrorCode.invalid });
    await s.run(create.replace('INDEX', 'INDEX IF NOT EXISTS other'));
    expect(indexNames(s)).toEqual(['t_n_idx']);
  });
});

it('rebuilds several indexes in one pass', async () => {
  const s = await filled();
  await s.run(sai('n') + sasi('v'));
  const before = fileOf(s);
  const scans = vi.spyOn(storeOf(s).sstables[0], 'scan');
  await s.run('nodetool rebuild_index ks t t_n_idx t_v_idx');
  expect(scans).toHaveBeenCalledTimes(1);
  expect(fileOf(s)).not.toBe(before);
  expect(fileOf(s)).toEqual(before);
});

describe("an index class of one's own", () => {
  const letters: IndexClass = {
    name: 'example.Letters',
    terms(value) {
      if (value === 'forbidden') throw new Error('not that word');
      return [...String(value)];
    },
    search: (expression) => [...expression],
  };
  const indexKinds = [indexKindOf(letters)];
  const CREATE = "CREATE CUSTOM INDEX letters ON t (v) USING 'example.Letters';";

  it('serves expr, drops stale entries and may refuse a write', async () => {
    const s = await filled({ indexKinds });
    await s.run(`${CREATE} UPDATE t SET v = 'gone' WHERE id = 17; UPDATE t SET v = '71' WHERE id = 0;`);
    expect(await ids(s, "expr(letters, '17')")).toEqual([0]);
    await expect(s.run("UPDATE t SET v = 'forbidden' WHERE id = 1")).rejects.toThrow('example.Letters: not that word');
  });

  it('lies dormant while its class is missing, and then catches up', async () => {
    const disk = new MemoryDisk();
    const first = await filled({ disk, indexKinds });
    await first.run(CREATE);
    await first.engine.close();
    const without = await openSession({ disk, now: () => 1_700_000_001_000 });
    await without.run(`UPDATE t SET v = 'z' WHERE id = 1; ${FLUSH}`);
    await expect(ids(without, "expr(letters, 'z')")).rejects.toMatchObject({ code: ErrorCode.invalid });
    await without.engine.close();
    expect(await ids(await openSession({ disk, indexKinds }), "expr(letters, 'z')")).toEqual([1]);
  });
});
