/** A whole database as one file: a zip of just what its disk would hold. */
import { unzipSync, zipSync } from 'fflate';
import { CqlError, invalid } from '../../cql/errors';
import type { Disk } from '../host/disk';
import { MemoryDisk } from '../host/memory-disk';
import type { Storage } from './contracts';
import { freshLog } from './saving/commit-log';
import { load } from './saving/load';
import { filesOf, MANIFEST } from './saving/manifest';
import { segmentName } from './saving/segment';
import { DEFAULT_SETTINGS } from './settings';
import { formatSize } from './sizes';
import type { Stores } from './stores';

/** The limit is checked before a write, so a full database is a little over it, and has a log besides. */
const MOST_BYTES = DEFAULT_SETTINGS.sizeLimit + 2 * DEFAULT_SETTINGS.memtableSpace;
/** Fixed, so that the same database gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

function imageOf(stores: Stores): Map<string, Uint8Array> {
  const files = filesOf(stores, false);
  const memtables = stores.all.map((store) => store.memtable);
  freshLog(stores.documents, memtables).forEach((bytes, at) => files.set(segmentName(at + 1), bytes));
  return files;
}

/** From memory, so it also saves a database that has no disk, or whose disk has failed. Importing ignores `extras`. */
export async function exportDatabase(
  storage: Storage,
  extras: Readonly<Record<string, Uint8Array>> = {},
): Promise<Uint8Array> {
  return zipSync({ ...Object.fromEntries(imageOf(storage as Stores)), ...extras }, { level: 0, mtime: MODIFIED });
}

function unzip(archive: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  try {
    return unzipSync(archive, {
      filter: ({ size, originalSize }) => {
        total += Math.max(size, originalSize);
        if (total > MOST_BYTES) throw invalid(`The file unpacks to more than the limit of ${formatSize(MOST_BYTES)}.`);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof CqlError ? error : invalid('The file is not a Cassette database: it is not a whole zip.');
  }
}

async function fill(disk: Disk, files: Iterable<readonly [string, Uint8Array]>): Promise<void> {
  if ((await disk.list()).length > 0) throw invalid('There is already a database in that place. Nothing was changed.');
  await disk.commit([...files].map(([name, bytes]) => ({ name, bytes })));
}

/** The archive is opened in memory first, and nothing reaches the disk unless all of it is sound. */
export async function importDatabase(archive: Uint8Array, disk: Disk): Promise<void> {
  const files = unzip(archive);
  if (!Object.hasOwn(files, MANIFEST)) {
    throw invalid(`The file is not a Cassette database: it has no ${MANIFEST}.`, {
      hint: 'A zip of SSTables can be dropped on the Storage panel, or given to nodetool import.',
    });
  }
  const stores = await load(new MemoryDisk(Object.entries(files)));
  if (stores.problems.length > 0) throw invalid(`The file is damaged, and nothing was imported. ${stores.problems[0]}`);
  const image = imageOf(stores);
  const stray = [...image.keys()].find((name) => !/^(\w[\w-]*\/)*\w[\w.-]*$/.test(name));
  if (stray) throw invalid(`The file is not a Cassette database: it names the path ${stray}.`);
  await fill(disk, image);
}

/** Copies everything, damaged files too. Another tab may be writing, so a copy that spans a commit is taken again. */
export async function copyDisk(from: Disk, to: Disk): Promise<void> {
  for (let attempt = 0; attempt < 10; attempt++) {
    const manifest = await from.read(MANIFEST);
    const names = await from.list();
    const contents = await Promise.all(names.map((name) => from.read(name)));
    const files = names.flatMap((name, at) => (contents[at] ? [[name, contents[at]] as const] : []));
    const again = await from.read(MANIFEST);
    const isSame = manifest?.length === again?.length && (manifest ?? []).every((byte, at) => byte === again?.[at]);
    if (isSame && files.length === names.length) return fill(to, files);
  }
  throw invalid('The database kept changing while it was being copied. Try again when its script has finished.');
}
