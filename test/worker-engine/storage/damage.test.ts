import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { copyDisk, exportDatabase, importDatabase } from '../../../src/worker-engine/storage/archive';
import { seal } from '../../../src/worker-engine/storage/saving/envelope';
import { openSession } from '../../support/session';
import { flushEach } from './support';

const insert = (k) => `INSERT INTO t (k, v) VALUES (${k}, ${k})`;
const keysOf = async (s) => (await s.rows('SELECT k FROM t')).flat().sort().join('');
const flipped = (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte));

/** Rows 1 and 2 are in a file each, and 3 and 4 in a segment each. */
async function saved(disk = new MemoryDisk()) {
  const s = await openSession({ disk });
  await s.run('CREATE TABLE t (k int PRIMARY KEY, v int)');
  await flushEach(s, insert(1), insert(2));
  await s.run(`${insert(3)}; ${insert(4)}`);
  const names = [...(disk?.files.keys() ?? [])];
  return { s, disk, names, segments: names.filter((name) => name.startsWith('commit-log')) };
}

const HARMS = {
  altered: (files, name) => files.set(name, flipped(files.get(name))),
  'cut short': (files, name) => files.set(name, files.get(name).slice(0, -1)),
  missing: (files, name) => files.delete(name),
};

describe.each(Object.entries(HARMS))('a file that is %s', (_, harm) => {
  it('is named, its SSTable is left in place through a compaction, and the rest opens', async () => {
    const { disk: sound, names } = await saved();
    const components = names.filter((name) => name.includes('nb-1-'));
    expect(components).toHaveLength(8);
    for (const name of components) {
      const disk = new MemoryDisk(sound.files);
      harm(disk.files, name);
      const left = components.map((each) => disk.files.get(each));
      const s = await openSession({ disk });
      expect(s.engine.database.storage.problems).toEqual([expect.stringContaining(name)]);
      await s.run('nodetool flush\nnodetool compact');
      expect(await keysOf(s)).toBe('234');
      expect(components.map((each) => disk.files.get(each))).toEqual(left);
      disk.files.set(name, sound.files.get(name)!);
      expect(await keysOf(await openSession({ disk }))).toBe('1234');
    }
  });

  it('costs only its own commit, if it is a segment of the log', async () => {
    const { disk, segments } = await saved();
    const name = segments.at(-2)!;
    harm(disk.files, name);
    const left = disk.files.get(name);
    const s = await openSession({ disk });
    expect(s.engine.database.storage.problems).toEqual([expect.stringContaining(name)]);
    await s.run('nodetool flush');
    expect(await keysOf(await openSession({ disk }))).toBe('124');
    expect(disk.files.get(name)).toBe(left);
  });

  it('stops the opening, and nothing is touched, if it is the manifest', async () => {
    const { disk } = await saved();
    harm(disk.files, 'manifest.db');
    const before = new Map(disk.files);
    await expect(openSession({ disk })).rejects.toThrow(/manifest.db is (damaged|missing)/);
    expect(disk.files).toEqual(before);
  });
});

describe('a damaged file leaves the disk', () => {
  const sstableFiles = (disk) => [...disk.files.keys()].filter((name) => name.includes('nb-1-'));

  it.each(['TRUNCATE t', 'DROP TABLE t'])('with the rest of its SSTable on %s', async (cql) => {
    const { disk, names } = await saved();
    HARMS.altered(
      disk.files,
      names.find((name) => name.endsWith('nb-1-big-Data.db')),
    );
    const s = await openSession({ disk });
    await s.run('nodetool flush');
    expect(sstableFiles(disk)).toHaveLength(8);
    await s.run(cql);
    expect(sstableFiles(disk)).toEqual([]);
  });

  it('as the one that is built again takes its place, if it belongs to an index', async () => {
    const { s, disk, names } = await saved();
    await s.run(`CREATE INDEX ON t (v) USING 'sai'`);
    const name = sstableFiles(disk).find((each) => !names.includes(each));
    const sound = disk.files.get(name);
    HARMS.altered(disk.files, name);
    const reopened = await openSession({ disk });
    expect(await reopened.rows('SELECT k FROM t WHERE v = 1')).toEqual([['1']]);
    await reopened.run(insert(5));
    expect(disk.files.get(name)).toEqual(sound);
    expect((await openSession({ disk })).engine.database.storage.problems).toEqual([]);
  });
});

it.each(['manifest.db', 'commit-log/99.log'])('a newer format in %s is refused untouched', async (name) => {
  const { disk } = await saved();
  disk.files.set(name, seal(Uint8Array.of(1), 2));
  const before = new Map(disk.files);
  await expect(openSession({ disk })).rejects.toThrow('newer Cassette');
  expect(disk.files).toEqual(before);
});

describe('a database as one file', () => {
  it('carries files, unflushed writes and the journal, from a database with no disk too', async () => {
    const { s } = await saved(null);
    const disk = new MemoryDisk();
    await importDatabase(await exportDatabase(s.engine.database.storage), disk);
    const copy = await openSession({ disk });
    expect(await keysOf(copy)).toBe('1234');
    expect(copy.engine.journal().entries.slice(0, -1)).toEqual(s.engine.journal().entries);
  });

  it('is refused whole when it is damaged, is something else, or would replace a database', async () => {
    const { s, disk: used, names } = await saved();
    const archive = await exportDatabase(s.engine.database.storage);
    const data = names.find((name) => name.endsWith('Data.db'))!;
    const files = unzipSync(archive);
    const disk = new MemoryDisk();
    await expect(importDatabase(zipSync({ ...files, [data]: flipped(files[data]) }), disk)).rejects.toThrow(data);
    await expect(importDatabase(archive.subarray(0, 999), disk)).rejects.toThrow('not a whole zip');
    await expect(importDatabase(zipSync({ 'a.txt': Uint8Array.of(1) }), disk)).rejects.toThrow('no manifest.db');
    await expect(importDatabase(archive, used)).rejects.toThrow('already a database');
    expect(disk.files.size).toBe(0);
  });

  it('can be copied, and the copy goes its own way', async () => {
    const { disk } = await saved();
    const other = new MemoryDisk();
    await copyDisk(disk, other);
    const copy = await openSession({ disk: other });
    await copy.run(`${insert(5)}; nodetool compact`);
    expect([await keysOf(await openSession({ disk })), await keysOf(copy)]).toEqual(['1234', '12345']);
  });
});
