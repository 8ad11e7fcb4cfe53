/** Index.db: for each partition in ring order, its key, where it starts in Data.db, and its row index if it is wide. */
import { keyBytes, type PartitionKey, type RingPosition } from '../../data/keys';
import { Input, type PagedFile } from './input';
import { type IndexSummary, searchSummary, withToken } from './summary';

export interface IndexEntry {
  readonly key: PartitionKey;
  readonly dataOffset: number;
  /** Where in Index.db the row index is. Its size is 0 if there is none. */
  readonly rowIndexOffset: number;
  readonly rowIndexSize: number;
}

/** Steps over the rest of an entry whose key has been read. */
export function skipAfterKey(input: Input): void {
  input.vint();
  input.skip(input.size());
}

/** Walks the entries from one that the summary points at. */
export class IndexCursor {
  /** The summary entry that the walk began at. */
  readonly start: number;
  /** How many entries have been looked at. */
  scanned = 0;
  private readonly summary: IndexSummary;
  private readonly input: Input;

  constructor(file: PagedFile, summary: IndexSummary, start: number) {
    this.summary = summary;
    this.start = start;
    this.input = new Input(file, summary.offsets[start]);
  }

  /** Where the next entry is. */
  get offset(): number {
    return this.input.offset;
  }

  /** Which partition of the file the next entry is. */
  get ordinal(): number {
    return this.summary.sampling.ordinalOf(this.start) + this.scanned;
  }

  next(): IndexEntry | null {
    return this.input.remaining === 0 ? null : this.readAfterKey(withToken(this.input.shortSized()));
  }

  skip(count: number): void {
    for (let left = count; left > 0 && this.input.remaining > 0; left--) {
      this.input.skip(this.input.uint16());
      this.skipAfterKey();
    }
  }

  /** Stops before the first entry at or after the position. */
  advanceTo(position: RingPosition): void {
    const { input } = this;
    while (input.remaining > 0) {
      const { offset } = input;
      if (withToken(input.shortSized()) >= position) return input.seek(offset);
      this.skipAfterKey();
    }
  }

  /**
   * Looks for one key, as far as the next summary entry. Comparing bytes for equality is cheaper than hashing each
   * key to learn its order, so, as in Cassandra, a search for an absent key does not stop early.
   */
  find(key: PartitionKey): IndexEntry | null {
    const { input } = this;
    const wanted = keyBytes(key);
    const end = this.summary.offsets[this.start + 1] ?? input.offset + input.remaining;
    while (input.offset < end) {
      if (input.shortSized() === wanted) return this.readAfterKey(key);
      this.skipAfterKey();
    }
    return null;
  }

  private readAfterKey(key: PartitionKey): IndexEntry {
    const { input } = this;
    const dataOffset = input.size();
    const rowIndexSize = input.size();
    const rowIndexOffset = input.offset;
    input.skip(rowIndexSize);
    this.scanned++;
    return { key, dataOffset, rowIndexOffset, rowIndexSize };
  }

  private skipAfterKey(): void {
    skipAfterKey(this.input);
    this.scanned++;
  }
}

/** Index.db together with the summary that leads into it. */
export class PartitionIndex {
  readonly file: PagedFile;
  readonly summary: IndexSummary;

  constructor(file: PagedFile, summary: IndexSummary) {
    this.file = file;
    this.summary = summary;
  }

  /** At the last sampled key that is not after the position. The summary entries compared go into `probed`. */
  near(position: RingPosition, probed?: number[]): IndexCursor {
    return new IndexCursor(this.file, this.summary, searchSummary(this.summary, position, probed));
  }

  /** At the first key that is not before the position. */
  from(position: RingPosition, probed?: number[]): IndexCursor {
    const cursor = this.near(position, probed);
    cursor.advanceTo(position);
    return cursor;
  }

  /** At a partition given by its place in the file. */
  at(ordinal: number): IndexCursor {
    const { file, summary } = this;
    const start = Math.min(summary.sampling.entriesAmong(ordinal + 1), summary.keys.length) - 1;
    const cursor = new IndexCursor(file, summary, start);
    cursor.skip(ordinal - cursor.ordinal);
    return cursor;
  }
}
