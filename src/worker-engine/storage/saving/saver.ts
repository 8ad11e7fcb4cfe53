/**
 * Brings the disk up to date with memory. Whatever has changed since the last commit (writes, schema, files made
 * and files gone) goes in one transaction, so the disk always holds the database as it was at some commit.
 */
import { CqlError, ErrorCode } from '../../../cql/errors';
import type { Disk } from '../../host/disk';
import type { Stores } from '../stores';
import { CommitLog } from './commit-log';
import { filesOf, setAsidePaths } from './manifest';

function notSaved(cause: unknown): CqlError {
  const isFull = cause instanceof Error && cause.name === 'QuotaExceededError';
  const reason = isFull ? 'the browser has no more room for this site' : cause instanceof Error ? cause.message : cause;
  return new CqlError(
    ErrorCode.server,
    `The latest changes are in memory, but could not be saved: ${String(reason).replace(/\.$/, '')}.`,
    {
      hint: 'Saving is tried again after the next statement. To be safe, export the database or make room.',
    },
  );
}

export class Saver {
  readonly log = new CommitLog();
  /** What the disk has, or will once `unsaved` is written. */
  files = new Map<string, Uint8Array>();
  /** Also on the disk, but damaged or set aside. They too are removed once the manifest no longer names them. */
  unread: string[] = [];
  manifestVersion = 0;
  private writeCount = 0;
  private unsaved = new Map<string, Uint8Array | null>();
  private writing: Promise<void> | undefined;
  private readonly stores: Stores;
  private readonly disk: Disk;

  constructor(stores: Stores, disk: Disk) {
    this.stores = stores;
    this.disk = disk;
  }

  commit(): Promise<void> | undefined {
    this.stage();
    if (this.unsaved.size === 0) return this.writing;
    // One transaction at a time. Commits that wait for the same one go together in the next.
    const write = (): Promise<void> => this.write();
    const writing = (this.writing?.then(write, write) ?? write()).finally(() => {
      if (this.writing === writing) this.writing = undefined;
    });
    return (this.writing = writing);
  }

  async close(): Promise<void> {
    try {
      await this.commit();
    } finally {
      await this.disk.close();
    }
  }

  /** Encodes what has changed, for the next commit to write. */
  stage(): void {
    const { stores, unsaved } = this;
    const { manifestVersion, writeCount } = stores.shared;
    if (manifestVersion !== this.manifestVersion) {
      const files = filesOf(stores);
      const setAside = setAsidePaths(stores);
      const named = new Set([...files.keys(), ...setAside]);
      for (const name of [...this.files.keys(), ...this.unread]) if (!named.has(name)) unsaved.set(name, null);
      for (const [name, bytes] of files) if (this.files.get(name) !== bytes) unsaved.set(name, bytes);
      this.files = files;
      this.unread = setAside;
    } else if (writeCount === this.writeCount && !stores.documents.hasChanges) return;
    const memtables = stores.all.map((store) => store.memtable);
    for (const { name, bytes } of this.log.catchUp(stores.documents, memtables)) unsaved.set(name, bytes);
    this.manifestVersion = manifestVersion;
    this.writeCount = writeCount;
  }

  private async write(): Promise<void> {
    const batch = this.unsaved;
    if (batch.size === 0) return;
    this.unsaved = new Map();
    try {
      await this.disk.commit([...batch].map(([name, bytes]) => ({ name, bytes })));
    } catch (error) {
      this.unsaved = new Map([...batch, ...this.unsaved]);
      throw notSaved(error);
    }
  }
}
