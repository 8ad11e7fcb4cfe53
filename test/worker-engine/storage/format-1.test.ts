import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { openSession } from '../../support/session';
import { storeOf } from './support';

const storedDisk = () =>
  new MemoryDisk(Object.entries(unzipSync(readFileSync(new URL('fixtures/format-1.zip', import.meta.url)))));

async function expectAnswers(s) {
  expect(await s.rows('SELECT k, c, s, v, n, tags, home FROM t')).toEqual([
    ["'ada'", '9', '8', "'logged'", '20', "{'x', 'y'}", 'null'],
    ["'ada'", '1', '8', "'flushed'", '10', "{'x'}", "{street: 'Elm', zip: 1}"],
  ]);
  expect(await s.rows('SELECT n FROM hits')).toEqual([['7']]);
  expect((await s.rows('SELECT c, k FROM by_c')).sort()).toEqual([
    ['1', "'ada'"],
    ['9', "'ada'"],
  ]);
  for (const where of [`v LIKE '%ed'`, 'n > 5', `tags CONTAINS 'x'`]) {
    expect(await s.rows(`SELECT c FROM t WHERE ${where}`), where).toEqual([['9'], ['1']]);
  }
}

it('opens a database of format 1, with its files, log, indexes, view, clock and settings', async () => {
  const s = await openSession({ disk: storedDisk() });
  expect(s.engine.database.storage.problems).toEqual([]);
  await expectAnswers(s);
  expect(await s.rows(`SELECT ttl(v) FROM t WHERE k = 'ada' AND c = 9`)).toEqual([['1000']]);
  expect(storeOf(s).sstables[0].summary.sampling.level).toBe(64);
  expect(storeOf(s, 'hits').autoCompaction).toBe(false);
  expect(s.engine.database.storage.settings.memtableSpace).toBe(2 ** 20);
  await s.run('nodetool flush\nnodetool compact\nnodetool verify');
  await expectAnswers(s);
});

it('replays the journal of that database', async () => {
  const stored = await openSession({ disk: storedDisk() });
  const disk = new MemoryDisk();
  await (await openEngine({ disk, now: () => 1_700_000_000_000 })).replay(stored.engine.journal());
  await expectAnswers(await openSession({ disk }));
});
