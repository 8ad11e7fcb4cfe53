/** Writes Data.db chunk by chunk (see chunks.ts), with the components that say how to check it and unpack it. */
import { toArray } from '../../../cql/bytes';
import type { StringMap } from '../../schema/model';
import type { Components } from '../contracts';
import { CHECKSUM_BYTES, LZ4_COMPRESSOR, NEVER_STORED_RAW } from './chunks';
import { crc32 } from './crc32';
import { Component, type Features } from './descriptor';
import { lz4Bound, lz4Compress } from './lz4';
import { Output } from './output';
import { NO_COMPRESSION_RATIO } from './statistics';

const DEFAULT_CHUNK_KIB = 16;
const MAX_CHUNK_KIB = 1 << 16;
const UNCOMPRESSED_CHUNK_KIB = 64;

export class ChunkWriter {
  /** Write here, and call `drain` now and then. */
  readonly out = new Output();
  private readonly features: Features;
  private readonly compressed: boolean;
  private readonly chunkSize: number;
  private readonly stored = new Output();
  /** For each chunk, its offset if compressed, or else its checksum. */
  private readonly notes: number[] = [];
  private drained = 0;
  private digest = 0;

  /** Whichever compressor the options name, the chunks are LZ4. Each file names its own, so Cassandra reads it. */
  constructor(options: StringMap, features: Features) {
    this.features = features;
    this.compressed = options.enabled?.toLowerCase() !== 'false';
    const kibibytes = Math.min(Number(options.chunk_length_in_kb) || DEFAULT_CHUNK_KIB, MAX_CHUNK_KIB);
    this.chunkSize = 1024 * (this.compressed ? kibibytes : UNCOMPRESSED_CHUNK_KIB);
  }

  /** In uncompressed bytes. */
  get offset(): number {
    return this.drained + this.out.length;
  }

  /** Bytes stored so far, which leaves out the chunk being filled. */
  get size(): number {
    return this.stored.length;
  }

  /** Once finished. */
  get compressionRatio(): number {
    if (!this.compressed) return NO_COMPRESSION_RATIO;
    return (this.stored.length - CHECKSUM_BYTES * this.notes.length) / this.drained;
  }

  drain(): void {
    const { out, chunkSize } = this;
    if (out.length < chunkSize) return;
    const whole = out.length - (out.length % chunkSize);
    for (let at = 0; at < whole; at += chunkSize) this.store(out.view().subarray(at, at + chunkSize));
    out.drop(whole);
  }

  private store(chunk: Uint8Array): void {
    const start = this.stored.length;
    this.drained += chunk.length;
    this.notes.push(this.compressed ? start : crc32(chunk));
    if (this.compressed) this.compress(chunk);
    else this.stored.array(chunk);
    this.digest = crc32(this.stored.view().subarray(start), this.digest);
  }

  private compress(chunk: Uint8Array): void {
    const room = new Uint8Array(4 + lz4Bound(chunk.length));
    new DataView(room.buffer).setInt32(0, chunk.length, true);
    const block = room.subarray(0, lz4Compress(chunk, room, 4));
    this.stored.array(block).int32(crc32(block));
  }

  finish(): Components {
    this.drain();
    if (this.out.length > 0) this.store(this.out.view());
    this.out.length = 0;
    const notes = new Output();
    if (this.compressed) {
      notes.shortSized(LZ4_COMPRESSOR).int32(0).int32(this.chunkSize);
      if (this.features.since4) notes.int32(NEVER_STORED_RAW);
      notes.int64(this.drained).int32(this.notes.length);
      for (const offset of this.notes) notes.int64(offset);
    } else {
      notes.int32(this.chunkSize);
      for (const checksum of this.notes) notes.int32(checksum);
    }
    return new Map([
      [Component.data, this.stored.finish()],
      [this.compressed ? Component.compression : Component.checksums, notes.finish()],
      [Component.digest, toArray(String(this.digest))],
    ]);
  }
}
