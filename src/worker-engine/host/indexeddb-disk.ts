/** Each Cassette database is one IndexedDB database with one object store, from file name to bytes. */
import { type DBSchema, deleteDB, type IDBPDatabase, openDB } from 'idb';
import type { Disk, DiskChange } from './disk';

interface Layout extends DBSchema {
  files: { key: string; value: Uint8Array };
}
type Connection = IDBPDatabase<Layout>;

const PREFIX = 'cassette:';

/** IndexedDB stores the whole buffer behind a view, so a view of part of one is copied first. */
const exact = (bytes: Uint8Array): Uint8Array => (bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice());

/** Only the transaction is waited for: when a full quota aborts one, Chromium never answers its remaining requests. */
async function write(connection: Connection, changes: readonly DiskChange[]): Promise<void> {
  const transaction = connection.transaction('files', 'readwrite', { durability: 'strict' });
  let firstFailure: unknown;
  try {
    for (const { name, bytes } of changes) {
      const request: Promise<unknown> = bytes
        ? transaction.store.put(exact(bytes), name)
        : transaction.store.delete(name);
      request.catch((error: unknown) => (firstFailure ??= error));
    }
    transaction.commit();
  } catch (error) {
    firstFailure = error;
    // Left alone, the transaction would commit the changes that came before the one that failed.
    transaction.abort();
  }
  await transaction.done.catch((error: unknown) => {
    throw transaction.error ?? firstFailure ?? error;
  });
}

class IndexedDbDisk implements Disk {
  private readonly name: string;
  /** A promise, so that uses that begin together share one. A second would never be closed, and block a deletion. */
  private connection: Promise<Connection> | undefined;
  /** Why the disk can no longer be used. */
  private refusal: string | undefined;

  constructor(name: string) {
    this.name = name;
  }

  /** A browser may drop a connection at any time. The files are usually still there, so it is made again. */
  connect(isFirst: boolean): Promise<Connection> {
    this.connection = openDB<Layout>(PREFIX + this.name, 1, {
      upgrade: (connection, _from, _to, transaction) => {
        if (isFirst) return void connection.createObjectStore('files');
        // Saving only the latest changes into an empty store would leave half a database.
        this.refusal = `The browser has deleted the database ${this.name}. Export it to keep what is in memory.`;
        transaction.done.catch(() => undefined);
        transaction.abort();
      },
      blocking: () => this.disconnect(),
      terminated: () => this.disconnect(),
    });
    return this.connection;
  }

  private async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    // Whoever asked for a connection that failed has been told.
    (await connection?.catch(() => undefined))?.close();
  }

  private async use<T>(action: (connection: Connection) => Promise<T>): Promise<T> {
    if (this.refusal) throw new Error(this.refusal);
    try {
      return await action(await (this.connection ?? this.connect(false)));
    } catch (error) {
      await this.disconnect();
      throw this.refusal ? new Error(this.refusal) : error;
    }
  }

  list(): Promise<string[]> {
    return this.use((connection) => connection.getAllKeys('files'));
  }

  read(name: string): Promise<Uint8Array | undefined> {
    return this.use((connection) => connection.get('files', name));
  }

  commit(changes: readonly DiskChange[]): Promise<void> {
    return this.use((connection) => write(connection, changes));
  }

  async close(): Promise<void> {
    this.refusal = `The database ${this.name} is closed.`;
    await this.disconnect();
  }
}

/** Makes the database if there is none of this name. */
export async function openIndexedDbDisk(name: string): Promise<Disk> {
  const disk = new IndexedDbDisk(name);
  await disk.connect(true);
  return disk;
}

export const deleteIndexedDbDisk = (name: string): Promise<void> => deleteDB(PREFIX + name);

export async function listIndexedDbDisks(): Promise<string[]> {
  const databases = await indexedDB.databases();
  return databases.flatMap(({ name }) => (name?.startsWith(PREFIX) ? [name.slice(PREFIX.length)] : []));
}
