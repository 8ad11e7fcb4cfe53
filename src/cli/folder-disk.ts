/**
 * A Disk in a folder. A file system changes one name atomically, and a commit must change many, so it has three steps:
 *
 * 1. Write the new files under `.cassette/staged/`, and sync them.
 * 2. Put the list of changes in place as `.cassette/intent.json`. This one rename is the commit.
 * 3. Move the files to their names, and remove the list.
 *
 * After a crash, step 3 is done again if the list is there. If it is not, the staged files are thrown away.
 */
import { mkdir, open, readdir, readFile, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Disk, DiskChange } from '../worker-engine/host/disk';
import { takeLock } from './folder-lock';
import { filesUnder, readBytes } from './local-files';
import { errorCode, reasonFor } from './system-errors';

const OWN_FOLDER = '.cassette';
const INTENT_VERSION = 1;

interface Intent {
  readonly version: number;
  /** The new bytes of the change at index n are in the staged file n. */
  readonly changes: readonly { readonly name: string; readonly removed: boolean }[];
}

function unlessMissing(error: unknown): undefined {
  if (errorCode(error) !== 'ENOENT') throw error;
  return undefined;
}

async function sync(path: string, bytes?: Uint8Array | string): Promise<void> {
  // Windows cannot open a folder to sync it, and journals its names anyway.
  if (bytes === undefined && process.platform === 'win32') return;
  const file = await open(path, bytes === undefined ? 'r' : 'w');
  try {
    if (bytes !== undefined) await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

class FolderDisk implements Disk {
  private readonly root: string;
  private readonly staged: string;
  private readonly intent: string;
  private queue: Promise<unknown> = Promise.resolve();
  private unlock: (() => Promise<void>) | undefined;
  /** A commit failed, perhaps half way. */
  private needsRecovery = false;

  constructor(folder: string) {
    this.root = resolve(folder);
    this.staged = join(this.root, OWN_FOLDER, 'staged');
    this.intent = join(this.root, OWN_FOLDER, 'intent.json');
  }

  async open(): Promise<void> {
    await mkdir(this.staged, { recursive: true });
    this.unlock = await takeLock(join(this.root, OWN_FOLDER, 'lock'));
    await this.recover();
    await sync(this.root);
  }

  list(): Promise<string[]> {
    return this.inTurn(async () => {
      return (await filesUnder(this.root))
        .map((path) => relative(this.root, path).replaceAll(sep, '/'))
        .filter((name) => !name.startsWith(`${OWN_FOLDER}/`));
    });
  }

  read(name: string): Promise<Uint8Array | undefined> {
    return this.inTurn(() => readBytes(this.pathOf(name)).catch(unlessMissing));
  }

  commit(all: readonly DiskChange[]): Promise<void> {
    // Only the last change to a name counts, so that step 3 gives the same result however often it is done.
    const changes = [...new Map(all.map((change) => [change.name, change])).values()];
    return this.inTurn(async () => {
      for (const { name } of changes) this.pathOf(name);
      this.needsRecovery = true;
      for (const [at, { bytes }] of changes.entries()) if (bytes) await sync(join(this.staged, String(at)), bytes);
      const intent = {
        version: INTENT_VERSION,
        changes: changes.map(({ name, bytes }) => ({ name, removed: !bytes })),
      };
      // A single change is atomic as it is.
      await (changes.length > 1 ? this.declare(intent).then(() => this.finish(intent)) : this.apply(intent));
      this.needsRecovery = false;
    });
  }

  async close(): Promise<void> {
    await this.queue;
    await this.unlock?.();
    this.unlock = undefined;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(async () => {
      if (this.needsRecovery) await this.recover();
      return work();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private pathOf(name: string): string {
    const parts = name.split('/');
    if (parts.some((part) => /^\.|^$|[\\:]/.test(part))) throw new Error(`${name} cannot be the name of a data file.`);
    return join(this.root, ...parts);
  }

  private async declare(intent: Intent): Promise<void> {
    const draft = join(this.staged, 'intent');
    await sync(draft, JSON.stringify(intent));
    await sync(this.staged);
    await rename(draft, this.intent);
    await sync(dirname(this.intent));
  }

  private async apply({ changes }: Intent): Promise<void> {
    const touched = new Set<string>();
    for (const [at, { name, removed }] of changes.entries()) {
      const path = this.pathOf(name);
      const made = removed ? undefined : await mkdir(dirname(path), { recursive: true });
      await (removed ? rm(path) : rename(join(this.staged, String(at)), path)).catch(unlessMissing);
      for (let folder = path; folder === path || (made && folder !== this.root); folder = dirname(folder)) {
        touched.add(dirname(folder));
      }
    }
    for (const folder of touched) await sync(folder).catch(unlessMissing);
    for (const folder of new Set(
      changes.filter(({ removed }) => removed).map(({ name }) => dirname(this.pathOf(name))),
    )) {
      await this.removeIfEmpty(folder);
    }
  }

  private async removeIfEmpty(folder: string): Promise<void> {
    if (folder === this.root) return;
    await rmdir(folder).then(
      () => this.removeIfEmpty(dirname(folder)),
      () => undefined,
    );
  }

  private async finish(intent: Intent): Promise<void> {
    await this.apply(intent);
    await rm(this.intent);
    await sync(dirname(this.intent));
  }

  private async recover(): Promise<void> {
    const text = await readFile(this.intent, 'utf8').catch(unlessMissing);
    const intent = text === undefined ? undefined : (JSON.parse(text) as Intent);
    if (intent && intent.version !== INTENT_VERSION) throw new Error('a newer version of Cassette was writing to it');
    if (intent) await this.finish(intent);
    for (const name of await readdir(this.staged)) await rm(join(this.staged, name));
    this.needsRecovery = false;
  }
}

export async function openFolderDisk(folder: string): Promise<Disk> {
  const disk = new FolderDisk(folder);
  try {
    await disk.open();
  } catch (error) {
    await disk.close();
    throw new Error(`The database in ${folder} cannot be opened: ${reasonFor(error)}.`, { cause: error });
  }
  return disk;
}
