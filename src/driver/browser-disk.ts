import { invalid } from '../cql/errors';
import type { Disk } from '../worker-engine/host/disk';
import { openIndexedDbDisk } from '../worker-engine/host/indexeddb-disk';
import { lockDatabase } from '../worker-engine/workbench/locks';

/** Two engines on one database would overwrite each other's files, so it stays locked until it is closed. */
export async function openBrowserDisk(name: string): Promise<Disk> {
  if (!globalThis.indexedDB || !globalThis.navigator?.locks) {
    throw invalid('A database cannot be kept here: that needs IndexedDB and Web Locks.', {
      hint: 'Serve the page over https or from localhost, or leave out the option data to work in memory.',
    });
  }
  // A playground tab may ask for the database, and takes it a few seconds later. Nothing is written from then on.
  let isWanted = false;
  const unlock = await lockDatabase(name, false, () => (isWanted = true));
  if (!unlock) throw invalid(`The database ${name} is already open, in this tab or another. Close it there first.`);
  try {
    const disk = await openIndexedDbDisk(name);
    return {
      list: () => disk.list(),
      read: (file) => disk.read(file),
      commit: (changes) =>
        isWanted ? Promise.reject(invalid(`Another tab has taken over the database ${name}.`)) : disk.commit(changes),
      close: () => disk.close().finally(unlock),
    };
  } catch (error) {
    unlock();
    throw error;
  }
}
