/**
 * Data.db is cut into chunks of equal size, each compressed and checksummed by itself, so that a read unpacks only
 * the chunk it needs. Offsets in Index.db count uncompressed bytes; CompressionInfo.db says where each chunk is.
 * An uncompressed Data.db is stored as it is, and its chunks' checksums are in CRC.db.
 */
import { type Bytes, fromArray } from '../../../cql/bytes';
import type { ChunkCounts } from '../../trace/sstable-events';
import type { Cache } from './caches';
import { crc32 } from './crc32';
import { DamagedFile } from './damage';
import type { Features } from './descriptor';
import type { Input, PagedFile } from './input';
import { lz4Decompress } from './lz4';

export const LZ4_COMPRESSOR = 'LZ4Compressor';
export const CHECKSUM_BYTES = 4;
export const NEVER_STORED_RAW = 0x7fffffff;
const MAX_CHUNK_BYTES = 1 << 26;
const PLAIN_PAGE_BYTES = 4096;

/** Null unless the bytes are well formed and give exactly `length` bytes. */
export type Decompress = (stored: Uint8Array, length: number) => Uint8Array | null;

export interface Chunks {
  readonly name: string;
  /** Uncompressed, as are the chunks that `chunk` returns. */
  readonly length: number;
  readonly chunkSize: number;
  chunk(index: number): Uint8Array;
}

export interface CompressionInfo {
  readonly compressor: string;
  readonly chunkSize: number;
  /** A chunk that would be this long when compressed is stored as it is. */
  readonly rawFrom: number;
  readonly dataLength: number;
  readonly offsets: readonly number[];
}

function readChunkSize(input: Input): number {
  const size = input.int32();
  if (size < 1 || size > MAX_CHUNK_BYTES) throw input.damaged(`a chunk cannot have ${size} bytes`);
  return size;
}

export function readCompressionInfo(input: Input, features: Features): CompressionInfo {
  const compressor = input.shortSized().replace(/^.*\./, '');
  input.list(2 * input.int32(), 2, () => input.shortSized());
  const chunkSize = readChunkSize(input);
  const rawFrom = features.since4 ? input.int32() : NEVER_STORED_RAW;
  const dataLength = Number(input.int64());
  const offsets = input.list(input.int32(), 8, () => Number(input.int64()));
  if (dataLength < 0 || dataLength > offsets.length * chunkSize) throw input.damaged('it lists too few chunks');
  return { compressor, chunkSize, rawFrom, dataLength, offsets };
}

/** Cassandra puts the uncompressed length, in four bytes, before an LZ4 block. */
export const decompressLz4: Decompress = (stored, length) => lz4Decompress(stored.subarray(4), length);

export function compressedChunks(name: string, data: Uint8Array, info: CompressionInfo, unpack: Decompress): Chunks {
  const { chunkSize, dataLength, offsets } = info;
  if ((offsets.at(-1) ?? 0) + CHECKSUM_BYTES > data.length) throw new DamagedFile(name, 'it is cut short');
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const chunk = (index: number): Uint8Array => {
    const start = offsets[index];
    const end = (offsets[index + 1] ?? data.length) - CHECKSUM_BYTES;
    const stored = data.subarray(start, end);
    if (start < 0 || end < start || end + CHECKSUM_BYTES > data.length || crc32(stored) !== view.getUint32(end)) {
      throw new DamagedFile(name, `chunk ${index} fails its checksum`);
    }
    const length = Math.min(chunkSize, dataLength - index * chunkSize);
    const bytes = stored.length >= info.rawFrom ? stored.subarray(0, length) : unpack(stored, length);
    if (bytes?.length !== length) throw new DamagedFile(name, `chunk ${index} does not decompress to ${length} bytes`);
    return bytes;
  };
  return { name, length: dataLength, chunkSize, chunk };
}

export function plainChunks(name: string, data: Uint8Array, chunkSize = PLAIN_PAGE_BYTES): Chunks {
  const chunk = (index: number): Uint8Array => data.subarray(index * chunkSize, (index + 1) * chunkSize);
  return { name, length: data.length, chunkSize, chunk };
}

export function checksummedChunks(name: string, data: Uint8Array, crcFile: Input): Chunks {
  const plain = plainChunks(name, data, readChunkSize(crcFile));
  const count = Math.ceil(data.length / plain.chunkSize);
  const checksums = crcFile.list(count, CHECKSUM_BYTES, () => crcFile.int32() >>> 0);
  const chunk = (index: number): Uint8Array => {
    const bytes = plain.chunk(index);
    if (crc32(bytes) !== checksums[index]) throw new DamagedFile(name, `chunk ${index} fails its checksum`);
    return bytes;
  };
  return { ...plain, chunk };
}

/** Serves chunks as byte strings, through the chunk cache. */
export class CachedChunks implements PagedFile {
  readonly name: string;
  readonly length: number;
  readonly pageSize: number;
  private readonly chunks: Chunks;
  private readonly cache: Cache<number, Bytes>;
  private readonly shelf = new Map<number, Bytes>();

  constructor(chunks: Chunks, cache: Cache<number, Bytes>) {
    this.name = chunks.name;
    this.length = chunks.length;
    this.pageSize = chunks.chunkSize;
    this.chunks = chunks;
    this.cache = cache;
  }

  page(index: number, counts: ChunkCounts | null): Bytes {
    const held = this.shelf.get(index);
    if (held !== undefined) {
      this.cache.hits++;
      if (counts) counts.chunkCacheHits++;
      return held;
    }
    this.cache.misses++;
    if (counts) counts.chunksRead++;
    const page = fromArray(this.chunks.chunk(index));
    this.cache.put(this.shelf, index, page, page.length);
    return page;
  }
}
