import 'fake-indexeddb/auto';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  deleteIndexedDbDisk,
  listIndexedDbDisks,
  openIndexedDbDisk,
} from '../../../src/worker-engine/host/indexeddb-disk';

const put = (name, ...bytes) => ({ name, bytes: Uint8Array.from(bytes) });

describe('the IndexedDB disk', () => {
  it('keeps files across a reopening, apart from other databases', async () => {
    const disk = await openIndexedDbDisk('kept');
    await disk.commit([put('a', 1), put('b', 2)]);
    await disk.commit([
      { name: 'a', bytes: null },
      { name: 'c', bytes: Uint8Array.of(1, 2, 3).subarray(1) },
    ]);
    await disk.close();
    await expect(disk.list()).rejects.toThrow('closed');

    const again = await openIndexedDbDisk('kept');
    expect(await again.list()).toEqual(['b', 'c']);
    expect((await again.read('c'))?.buffer.byteLength).toBe(2);
    expect(await (await openIndexedDbDisk('other')).list()).toEqual([]);
    expect(await listIndexedDbDisks()).toEqual(expect.arrayContaining(['kept', 'other']));
  });

  it('applies none of a commit that fails, and takes the next', async () => {
    const disk = await openIndexedDbDisk('failing');
    await expect(disk.commit([put('a', 1), put(null, 2)])).rejects.toThrow();
    await disk.commit([put('b', 2)]);
    expect(await disk.list()).toEqual(['b']);
  });

  it('does not start half a database after the browser has deleted it', async () => {
    const disk = await openIndexedDbDisk('evicted');
    await disk.commit([put('a', 1)]);
    await deleteIndexedDbDisk('evicted');
    await expect(disk.commit([put('b', 2)])).rejects.toThrow('has deleted the database evicted');
    expect(await listIndexedDbDisks()).not.toContain('evicted');
  });
});

it('fails a commit that is aborted, though its requests are never answered', async () => {
  const disk = await openIndexedDbDisk('unanswered');
  const put = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => new IDBRequest());
  const commit = vi.spyOn(IDBTransaction.prototype, 'commit').mockImplementation(IDBTransaction.prototype.abort);
  onTestFinished(() => [put, commit].forEach((spy) => spy.mockRestore()));
  await expect(disk.commit([{ name: 'file', bytes: new Uint8Array(1) }])).rejects.toThrow('Abort');
  await disk.close();
});

it('leaves no connection open when several reads reconnect at once', async () => {
  const disk = await openIndexedDbDisk('reconnected');
  await disk.commit([put('a', 1), put('b', 2)]);
  // A failure drops the connection.
  await expect(disk.commit([put(null, 3)])).rejects.toThrow();
  expect(await Promise.all([disk.read('a'), disk.read('b')])).toEqual([Uint8Array.of(1), Uint8Array.of(2)]);
  await disk.close();
  const deletion = indexedDB.deleteDatabase('cassette:reconnected');
  const outcome = await new Promise<Event>((resolve) => (deletion.onblocked = deletion.onsuccess = resolve));
  expect(outcome.type).toBe('success');
});
