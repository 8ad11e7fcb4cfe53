import { invalid } from '../cql/errors';
import type { Disk } from '../worker-engine/host/disk';
import { openIndexedDbDisk } from '../worker-engine/host/indexeddb-disk';

/** Resolves to the function that gives the lock back, or to null if someone else has it. */
function tryLock(name: string): Promise<(() => Promise<void>) | null> {
  return new Promise((resolve, reject) => {
    const held: Promise<unknown> = navigator.locks
      .request(name, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((release) => resolve(async () => void (release(), await held))) : resolve(null),
      )
      .catch(reject);
  });
}

/** Two engines on one database would overwrite each other's files, so it stays locked until it is closed. */
export async function openBrowserDisk(name: string): Promise<Disk> {
  if (!globalThis.indexedDB || !globalThis.navigator?.locks) {
    throw invalid('A database cannot be kept here: that needs IndexedDB and Web Locks.', {
      hint: 'Serve the page over https or from localhost, or leave out the option data to work in memory.',
    });
  }
  const unlock = await tryLock(`cassette:${name}`);
  if (!unlock) throw invalid(`The database ${name} is already open, in this tab or another. Close it there first.`);
  try {
    const disk = await openIndexedDbDisk(name);
    return {
      list: () => disk.list(),
      read: (file) => disk.read(file),
      commit: (changes) => disk.commit(changes),
      close: () => disk.close().finally(unlock),
    };
  } catch (error) {
    await unlock();
    throw error;
  }
}
