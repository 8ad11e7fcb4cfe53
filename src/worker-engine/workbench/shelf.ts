/** The databases that this browser keeps. Each is changed only under its lock. */
import { strFromU8, strToU8, unzipSync } from 'fflate';
import { invalid } from '../../cql/errors';
import type { Disk } from '../host/disk';
import { deleteIndexedDbDisk, listIndexedDbDisks, openIndexedDbDisk } from '../host/indexeddb-disk';
import { MemoryDisk } from '../host/memory-disk';
import { copyDisk, exportDatabase, importDatabase } from '../storage/archive';
import type { Storage } from '../storage/contracts';
import { lockDatabase } from './locks';
import { whyNothingIsKept } from './opening';

const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .-]{0,47}$/u;

/** In an exported file, what the page keeps beside the database. Early files have none. */
const NOTES = 'notes.json';
const MOST_NOTES_BYTES = 64 * 2 ** 20;

export const exportWithNotes = (storage: Storage, notes: string | undefined): Promise<Uint8Array> =>
  exportDatabase(storage, notes === undefined ? {} : { [NOTES]: strToU8(notes) });

export function notesIn(archive: Uint8Array): string | undefined {
  const files = unzipSync(archive, {
    filter: ({ name, originalSize }) => name === NOTES && originalSize <= MOST_NOTES_BYTES,
  });
  return files[NOTES] && strFromU8(files[NOTES]);
}

export async function listDatabases(): Promise<string[]> {
  const reason = whyNothingIsKept();
  if (reason) throw invalid(reason);
  return (await listIndexedDbDisks()).sort((a, b) => a.localeCompare(b));
}

async function locked(name: string, work: () => Promise<void>): Promise<void> {
  const release = await lockDatabase(name, false, () => undefined);
  if (!release) throw invalid(`The database ${name} is open in another tab. Close it there first.`);
  await work().finally(release);
}

async function withDisk(name: string, work: (disk: Disk) => Promise<void>): Promise<void> {
  const disk = await openIndexedDbDisk(name);
  await work(disk).finally(() => disk.close());
}

/** Empty, or with what an exported file holds. If that fails, no database of this name is left behind. */
export async function createDatabase(name: string, archive?: Uint8Array): Promise<void> {
  if (!NAME.test(name)) throw invalid('A name is 1 to 48 letters, digits, spaces, dots, dashes or underscores.');
  const refuseIfTaken = async (): Promise<void> => {
    if ((await listDatabases()).includes(name)) throw invalid(`There is already a database named ${name}.`);
  };
  await refuseIfTaken();
  await locked(name, async () => {
    await refuseIfTaken();
    try {
      await withDisk(name, async (disk) => archive && importDatabase(archive, disk));
    } catch (error) {
      await deleteIndexedDbDisk(name);
      throw error;
    }
  });
}

export const deleteDatabase = (name: string): Promise<void> => locked(name, () => deleteIndexedDbDisk(name));

export async function copyToMemory(name: string): Promise<Disk> {
  if (!(await listDatabases()).includes(name)) throw invalid(`There is no longer a database named ${name}.`);
  const copy = new MemoryDisk();
  await withDisk(name, (disk) => copyDisk(disk, copy));
  return copy;
}
