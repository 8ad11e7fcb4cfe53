import type { Bytes } from '../../../cql/bytes';
import type { PartitionKey } from '../../data/keys';
import type { IndexEntry } from './partition-index';

const MEBIBYTE = 1 << 20;

interface Stored<Key, Value> {
  readonly shelf: Map<Key, Value>;
  readonly key: Key;
  readonly bytes: number;
}

/**
 * One budget of memory for many files. Each file keeps its own map, its shelf, so that a look-up needs no compound
 * key. What has been held longest leaves first.
 */
export class Cache<Key, Value> {
  readonly capacity: number;
  size = 0;
  hits = 0;
  misses = 0;
  /** A queue made of two stacks. */
  private newest: Stored<Key, Value>[] = [];
  private oldest: Stored<Key, Value>[] = [];

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  put(shelf: Map<Key, Value>, key: Key, value: Value, bytes: number): void {
    shelf.set(key, value);
    this.newest.push({ shelf, key, bytes });
    this.size += bytes;
    while (this.size > this.capacity) {
      if (this.oldest.length === 0) [this.oldest, this.newest] = [this.newest.reverse(), []];
      const evicted = this.oldest.pop()!;
      evicted.shelf.delete(evicted.key);
      this.size -= evicted.bytes;
    }
  }
}

/** Shared by all the SSTables of a database. */
export class ReadCaches {
  /** Pages of Index.db, and chunks of Data.db once they are checked and decompressed. */
  readonly chunks: Cache<number, Bytes>;
  /** Where in Data.db a key was last found, which spares the summary and the index. */
  readonly keys: Cache<PartitionKey, IndexEntry>;

  constructor(chunkBytes = 32 * MEBIBYTE, keyBytes = 8 * MEBIBYTE) {
    this.chunks = new Cache(chunkBytes);
    this.keys = new Cache(keyBytes);
  }
}
