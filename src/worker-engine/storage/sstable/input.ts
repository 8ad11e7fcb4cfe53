/**
 * Reads a file that is held as pages of byte strings, so that a value is a substring and costs no copy. Every read
 * checks its length against the file first: a length that lies gives an error, never an allocation.
 */
import { type Bytes, fromArray, toInt32 } from '../../../cql/bytes';
import { type Long, longAt } from '../../../cql/long';
import { unsignedVintAt, vintLength } from '../../../cql/vint';
import type { ChunkCounts } from '../../trace/sstable-events';
import { DamagedFile } from './damage';

export interface PagedFile {
  readonly name: string;
  readonly length: number;
  readonly pageSize: number;
  /** Every page but the last is full. */
  page(index: number, counts: ChunkCounts | null): Bytes;
}

export class Input {
  private readonly file: PagedFile;
  private readonly counts: ChunkCounts | null;
  /** The stretch of the file in hand, how far into it we are, and where in the file it starts. */
  text: Bytes = '';
  at = 0;
  private base: number;
  private pageIndex = -1;
  private page: Bytes = '';

  constructor(file: PagedFile, offset: number, counts: ChunkCounts | null = null) {
    this.file = file;
    this.base = offset;
    this.counts = counts;
  }

  get name(): string {
    return this.file.name;
  }

  get offset(): number {
    return this.base + this.at;
  }

  get remaining(): number {
    return this.file.length - this.offset;
  }

  damaged(problem: string): DamagedFile {
    return new DamagedFile(this.file.name, `${problem} (near byte ${this.offset})`);
  }

  seek(offset: number): void {
    const at = offset - this.base;
    if (at >= 0 && at <= this.text.length) {
      this.at = at;
    } else {
      this.text = '';
      this.base = offset;
      this.at = 0;
    }
  }

  skip(count: number): void {
    this.seek(this.base + this.at + count);
  }

  private pageAt(index: number): Bytes {
    if (index !== this.pageIndex) {
      this.page = this.file.page(index, this.counts);
      this.pageIndex = index;
    }
    return this.page;
  }

  /** Gets the next `count` bytes in hand. Only what straddles two pages is copied. */
  private fetch(count: number): void {
    const { offset, file } = this;
    const end = offset + count;
    if (!(count > 0 && offset >= 0 && end <= file.length)) throw this.damaged('it ends before its contents do');
    let index = Math.floor(offset / file.pageSize);
    this.text = this.pageAt(index);
    this.base = index * file.pageSize;
    this.at = offset - this.base;
    if (this.at + count <= this.text.length) return;
    const parts = [this.text.slice(this.at)];
    while (++index * file.pageSize < end) parts.push(this.pageAt(index).slice(0, end - index * file.pageSize));
    this.text = parts.join('');
    this.base = offset;
    this.at = 0;
  }

  /** Steps over `count` bytes, and returns where in `text` they are. */
  private advance(count: number): number {
    if (this.at + count > this.text.length || count < 0) this.fetch(count);
    return (this.at += count) - count;
  }

  byte(): number {
    if (this.at >= this.text.length) this.fetch(1);
    return this.text.charCodeAt(this.at++);
  }

  uint16(): number {
    return (this.byte() << 8) | this.byte();
  }

  int32(): number {
    const at = this.advance(4);
    return toInt32(this.text, at);
  }

  int64(): Long {
    const at = this.advance(8);
    return longAt(this.text, at);
  }

  /** An unsigned variable-length integer, with its 64 bits read as signed. */
  vint(): Long {
    const first = this.byte();
    if (first < 0x80) return first;
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.byte();
    if (first < 0xe0) return ((first & 0x1f) << 16) | this.uint16();
    if (first < 0xf0) return ((first & 0x0f) << 24) | (this.byte() << 16) | this.uint16();
    this.at--;
    const at = this.advance(vintLength(first));
    return unsignedVintAt(this.text, at);
  }

  /** A vint that is a length, a count or an offset. */
  size(): number {
    const value = this.vint();
    if (typeof value !== 'number' || value < 0) throw this.damaged('a length is impossible');
    return value;
  }

  /** Checks a count of things still to be read, each of at least this many bytes. */
  count(count: number, bytesEach: number): number {
    if (count < 0 || count * bytesEach > this.remaining) throw this.damaged(`it has no room for ${count} items`);
    return count;
  }

  /** Reads `count` things, each of at least this many bytes. */
  list<T>(count: number, bytesEach: number, read: () => T): T[] {
    return Array.from({ length: this.count(count, bytesEach) }, read);
  }

  bytes(count: number): Bytes {
    const at = this.advance(count);
    return this.text.substring(at, at + count);
  }

  sized(): Bytes {
    return this.bytes(this.size());
  }

  shortSized(): Bytes {
    return this.bytes(this.uint16());
  }
}

const PAGE_BYTES = 1 << 16;

/** For a file that is read once, from start to end. */
export function pagesOf(bytes: Uint8Array, name: string): PagedFile {
  const page = (index: number): Bytes => fromArray(bytes.subarray(index * PAGE_BYTES, (index + 1) * PAGE_BYTES));
  return { name, length: bytes.length, pageSize: PAGE_BYTES, page };
}

export const inputOver = (bytes: Uint8Array, name: string): Input => new Input(pagesOf(bytes, name), 0);
