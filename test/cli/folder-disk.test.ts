import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, promises, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { openFolderDisk } from '../../src/cli/folder-disk';
import { scratchFolder } from './scratch';

const beforeChange = vi.fn();

beforeAll(() => {
  for (const name of ['open', 'rename', 'rm']) {
    const real = promises[name];
    vi.spyOn(promises, name).mockImplementation(async (...args) => {
      beforeChange();
      return real(...args);
    });
  }
  syncBuiltinESMExports();
  return () => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  };
});

const changesOf = (files) => Object.entries(files).map(([name, text]) => ({ name, bytes: text && Buffer.from(text) }));

async function contentsOf(disk) {
  const names = await disk.list();
  return Object.fromEntries(
    await Promise.all(names.map(async (name) => [name, Buffer.from(await disk.read(name)).toString()])),
  );
}

const OLD = { manifest: 'old', 'log/1': 'writes' };
const CHANGE = { 'ks/t/Data.db': 'rows', manifest: 'new', 'log/1': null };
const NEW = { manifest: 'new', 'ks/t/Data.db': 'rows' };

test('a crash at any step of a commit leaves all of it or none', async () => {
  const [folder, crashes] = [scratchFolder(), scratchFolder()];
  const disk = await openFolderDisk(folder);
  await disk.commit(changesOf(OLD));
  let steps = 0;
  beforeChange.mockImplementation(() => cpSync(folder, join(crashes, String(steps++)), { recursive: true }));
  await disk.commit(changesOf(CHANGE));
  beforeChange.mockReset();
  await disk.close();

  const seen = [];
  for (let step = 0; step < steps; step++) {
    rmSync(join(crashes, String(step), '.cassette', 'lock'));
    const reopened = await openFolderDisk(join(crashes, String(step)));
    seen.push(await contentsOf(reopened));
  }
  const turn = seen.findIndex(({ manifest }) => manifest === 'new');
  expect(turn).toBeGreaterThan(0);
  expect(seen).toEqual(seen.map((_, step) => (step < turn ? OLD : NEW)));
  expect(readdirSync(folder).sort()).toEqual(['.cassette', 'ks', 'manifest']);
});

test.each([2, 6, 7])('a commit that fails at step %i can be tried again', async (failing) => {
  const disk = await openFolderDisk(scratchFolder());
  await disk.commit(changesOf(OLD));
  let step = 0;
  beforeChange.mockImplementation(() => {
    if (++step === failing) throw new Error('no space');
  });
  await expect(disk.commit(changesOf(CHANGE))).rejects.toThrow('no space');
  await disk.commit(changesOf(CHANGE));
  beforeChange.mockReset();
  expect(await contentsOf(disk)).toEqual(NEW);
});

test('one process at a time has the folder', async () => {
  const folder = scratchFolder();
  const disk = await openFolderDisk(folder);
  await expect(openFolderDisk(folder)).rejects.toThrow(`process ${process.pid} is using it`);
  await disk.close();
  await (await openFolderDisk(folder)).close();
});

test('of several that ask at once, one gets the folder and the others are told why not', async () => {
  for (let round = 0; round < 10; round++) {
    const folder = scratchFolder();
    const opening = Array.from({ length: 8 }, async (_, turns) => {
      for (let turn = 0; turn < turns * round; turn++) await new Promise(setImmediate);
      return openFolderDisk(folder);
    });
    const refusals = (await Promise.allSettled(opening)).flatMap(({ reason }) => reason?.message ?? []);
    expect(refusals).toEqual(Array(7).fill(expect.stringContaining('is using it')));
  }
});

test('the lock of a process that died is taken over', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, '.cassette'));
  writeFileSync(join(folder, '.cassette', 'lock'), `${spawnSync(process.execPath, ['--version']).pid} 1`);
  expect(await (await openFolderDisk(folder)).list()).toEqual([]);
});

test('no name leads out of the folder', async () => {
  const disk = await openFolderDisk(join(scratchFolder(), 'data'));
  await expect(disk.commit(changesOf({ '../outside': 'x' }))).rejects.toThrow('cannot be the name');
});
