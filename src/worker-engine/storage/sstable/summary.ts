/**
 * Index.db lists every key, but its entries differ in length, so it cannot be searched by halving. The summary is
 * a sample of it that stays in memory: a binary search here says where a short scan of Index.db should start.
 */
import { type Bytes, toInt32 } from '../../../cql/bytes';
import { hashToToken, keyBytes, type PartitionKey, type RingPosition, TOKEN_BYTES } from '../../data/keys';
import { BASE_SAMPLING_LEVEL, Sampling, startPoints } from './downsampling';
import type { Input } from './input';
import { Output } from './output';

export interface IndexSummary {
  /** Its `level` and `minInterval`, and what follows from them. */
  readonly sampling: Sampling;
  readonly keys: readonly PartitionKey[];
  /** Where each of those keys is in Index.db. */
  readonly offsets: readonly number[];
  /** How many entries it would have at level 128. */
  readonly fullSize: number;
  readonly first: PartitionKey;
  readonly last: PartitionKey;
}

const POINTER_BYTES = 4;
const OFFSET_BYTES = 8;

const summaryEntryBytes = (key: PartitionKey): number => POINTER_BYTES + key.length - TOKEN_BYTES + OFFSET_BYTES;

/** The memory that Cassandra counts against the summaries' budget. */
export const summaryBytes = ({ keys }: IndexSummary): number =>
  keys.reduce((sum, key) => sum + summaryEntryBytes(key), 0);

/** The last entry at or before the position, or 0. Each entry that is compared goes into `probed`. */
export function searchSummary({ keys }: IndexSummary, position: RingPosition, probed?: number[]): number {
  let low = 0;
  let high = keys.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    probed?.push(middle);
    if (keys[middle] === position) return middle;
    if (keys[middle] < position) low = middle + 1;
    else high = middle - 1;
  }
  return Math.max(high, 0);
}

/** Going down needs only the summary itself. Going up must read Index.db again (see resample.ts). */
export function downsample(summary: IndexSummary, level: number): IndexSummary {
  const { sampling } = summary;
  const dropped = new Set(startPoints(sampling.level, level));
  const stays = (_: unknown, entry: number): boolean => !dropped.has(entry % sampling.level);
  return {
    ...summary,
    sampling: new Sampling(level, sampling.minInterval),
    keys: summary.keys.filter(stays),
    offsets: summary.offsets.filter(stays),
  };
}

/** Is shown every index entry in order, and keeps those that the sampling asks for. */
export class SummaryBuilder {
  private readonly sampling: Sampling;
  private readonly keys: PartitionKey[] = [];
  private readonly offsets: number[] = [];
  private seen = 0;
  private nextSampled = 0;
  private last: PartitionKey = '';

  constructor(sampling: Sampling) {
    this.sampling = sampling;
  }

  add(key: PartitionKey, indexOffset: number): void {
    this.last = key;
    if (this.seen++ < this.nextSampled) return;
    this.keys.push(key);
    this.offsets.push(indexOffset);
    this.nextSampled = this.sampling.ordinalOf(this.keys.length);
  }

  finish(): IndexSummary {
    const { sampling, keys, offsets, last } = this;
    return { sampling, keys, offsets, fullSize: Math.ceil(this.seen / sampling.minInterval), first: keys[0], last };
  }
}

// The middle of Summary.db is a copy of Cassandra's memory, which is why its numbers alone are little-endian.

export function writeSummary(summary: IndexSummary): Uint8Array {
  const { sampling, keys, offsets } = summary;
  const out = new Output();
  out.int32(sampling.minInterval).int32(keys.length).int64(summaryBytes(summary));
  out.int32(sampling.level).int32(summary.fullSize);
  let pointer = POINTER_BYTES * keys.length;
  for (const key of keys) {
    out.littleInt32(pointer);
    pointer += summaryEntryBytes(key) - POINTER_BYTES;
  }
  keys.forEach((key, entry) => out.bytes(keyBytes(key)).littleInt32(offsets[entry]).int32(0));
  for (const key of [summary.first, summary.last]) out.int32(key.length - TOKEN_BYTES).bytes(keyBytes(key));
  return out.finish();
}

const littleInt32 = (bytes: Bytes): number => toInt32(bytes[3] + bytes[2] + bytes[1] + bytes[0]) >>> 0;
export const withToken = (key: Bytes): PartitionKey => hashToToken(key) + key;

export function readSummary(input: Input): IndexSummary {
  const minInterval = input.int32();
  const count = input.count(input.int32(), POINTER_BYTES + OFFSET_BYTES);
  const size = Number(input.int64());
  const level = input.int32();
  const fullSize = input.int32();
  if (minInterval < 1 || count < 1 || level < 1 || level > BASE_SAMPLING_LEVEL) {
    throw input.damaged('its interval, size or sampling level is out of range');
  }
  const pointers = [...Array.from({ length: count }, () => littleInt32(input.bytes(POINTER_BYTES))), size];
  const keys: PartitionKey[] = [];
  const offsets: number[] = [];
  for (let entry = 0; entry < count; entry++) {
    keys.push(withToken(input.bytes(pointers[entry + 1] - pointers[entry] - OFFSET_BYTES)));
    offsets.push(littleInt32(input.bytes(OFFSET_BYTES)));
    if (entry > 0 && keys[entry] <= keys[entry - 1]) throw input.damaged('its keys are out of order');
  }
  const first = withToken(input.bytes(input.int32()));
  const last = withToken(input.bytes(input.int32()));
  return { sampling: new Sampling(level, minInterval), keys, offsets, fullSize, first, last };
}
