import { describe, expect, it } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { makeKey, WHOLE_RING } from '../../../src/worker-engine/data/keys';
import { itemsOf, makeRow, NEVER } from '../../../src/worker-engine/data/rows';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { Moment } from '../../../src/worker-engine/host/moment';
import { Pacer, runTask } from '../../../src/worker-engine/host/task';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';
import { EVERY_ROW } from '../../../src/worker-engine/data/source';
import { openStorage } from '../../../src/worker-engine/storage/open';

const table = tableFromCql('CREATE TABLE ks.t (k int PRIMARY KEY)', '00000000-0000-0000-0000-000000000001');
const schema = { keyspaces: [{ name: 'ks', replication: {}, durableWrites: true, tables: [table], types: [] }] };
const keyOf = (k) => makeKey(table, [fromInt32(k)]);
const row = makeRow([], { timestamp: 1, ttl: 0, localDeletionTime: NEVER }, null, []);
const write = (node, ...keys) =>
  node.apply(
    keys.map((k) => ({ tableId: table.id, key: keyOf(k), deletion: null, staticRow: null, rows: [row], ranges: [] })),
    null,
  );
const keysIn = (node) =>
  [...itemsOf(node.table(table.id).scan(WHOLE_RING, () => EVERY_ROW, null))].map(({ key }) => key);
const sorted = (...keys) => keys.map(keyOf).sort();
const workWith = (pacer = new Pacer()) => ({ moment: new Moment(1, 1e6), pacer, trace: null, warn() {} });
const run = (start, work = workWith()) => runTask(start(work), work.pacer);

async function open(disk = null) {
  const storage = await openStorage(disk);
  storage.setSchema(schema);
  return storage;
}

describe('a memtable', () => {
  it('puts new keys in order among those that a scan has already sorted', async () => {
    const [node] = (await open()).nodes;
    const keys = [];
    for (const count of [5, 1, 0, 40, 2]) {
      const added = Array.from({ length: count }, (_, n) => keys.length + n);
      keys.push(...added);
      write(node, 0, ...added);
      expect(keysIn(node)).toEqual(sorted(...keys));
    }
  });
});

describe('each node', () => {
  it('has its own files and log entries, which go when it does', async () => {
    const disk = new MemoryDisk();
    const storage = await open(disk);
    const [first, second] = [storage.nodes[0], storage.addNode(2)];
    write(first, 1);
    write(second, 2);
    await run((work) => second.table(table.id).flush(work));
    write(second, 3);
    await storage.commit();
    expect(disk.files.has(`node-2/ks/t-${table.id.replaceAll('-', '')}/nb-1-big-Data.db`)).toBe(true);
    expect((await openStorage(disk)).nodes.map(keysIn)).toEqual([sorted(1), sorted(2, 3)]);

    storage.removeNode(2);
    storage.addNode(2);
    await storage.commit();
    expect([...disk.files.keys()].filter((name) => name.startsWith('node-2'))).toEqual([]);
    expect((await openStorage(disk)).nodes.map(keysIn)).toEqual([sorted(1), []]);
  });

  it('can give up the keys that it no longer owns', async () => {
    const [node] = (await open()).nodes;
    write(node, 1, 2, 3);
    await run((work) => node.table(table.id).cleanup((key) => key !== keyOf(2), work));
    expect(keysIn(node)).toEqual(sorted(1, 3));
  });
});

describe('a flush or compaction that is cancelled', () => {
  it.each(['flush', 'compact'])('leaves the store as it was: %s', async (action) => {
    const [node] = (await open()).nodes;
    const store = node.table(table.id);
    const keys = Array.from({ length: 400 }, (_, n) => n);
    write(node, ...keys.slice(0, 200));
    await run((work) => store.flush(work));
    write(node, ...keys.slice(200));
    const [files, memtable] = [store.sstables, store.memtable];
    const pacer = Object.assign(new Pacer(), { isCancelled: true, overdue: () => true });
    await expect(run((work) => store[action](work), workWith(pacer))).rejects.toThrow('cancelled');
    expect(store.sstables).toBe(files);
    expect(store.memtable).toBe(memtable);
    expect(keysIn(node)).toEqual(sorted(...keys));
  });
});

describe('documents and logs', () => {
  it('are saved as they are set, removed, added to and cleared, also by commits that overlap', async () => {
    const disk = new MemoryDisk();
    const storage = await open(disk);
    storage.documents.set('kept', { text: 'é\ud800' });
    storage.documents.set('removed', 1);
    storage.log('a').append('old');
    const first = storage.commit();
    storage.documents.set('removed', undefined);
    storage.log('a').clear();
    storage.log('a').append('one');
    const second = storage.commit();
    storage.log('a').append('two');
    await Promise.all([first, second, storage.commit()]);
    expect(storage.commit()).toBeUndefined();

    const again = await openStorage(disk);
    expect([again.documents.get('kept'), again.documents.get('removed')]).toEqual([{ text: 'é\ud800' }, undefined]);
    expect(again.log('a').entries).toEqual(['one', 'two']);
    expect(again.commit()).toBeUndefined();
  });
});
