import type { Disk, DiskChange } from './disk';

/** A disk that lasts as long as this object does. It can be opened again after it was closed. */
export class MemoryDisk implements Disk {
  readonly files: Map<string, Uint8Array>;

  constructor(files: Iterable<readonly [string, Uint8Array]> = []) {
    this.files = new Map(files);
  }

  async list(): Promise<string[]> {
    return [...this.files.keys()];
  }

  async read(name: string): Promise<Uint8Array | undefined> {
    return this.files.get(name);
  }

  async commit(changes: readonly DiskChange[]): Promise<void> {
    for (const { name, bytes } of changes) {
      if (bytes) this.files.set(name, bytes);
      else this.files.delete(name);
    }
  }

  async close(): Promise<void> {}
}
