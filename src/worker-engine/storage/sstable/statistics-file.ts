/**
 * Statistics.db has a table of contents and four parts: validation (the partitioner), compaction (a sketch of the
 * keys), the statistics proper, and the serialization header. Since Cassandra 4 each has a checksum.
 */
import { type Bytes, fromDouble, toArray, toDouble } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { crc32 } from './crc32';
import { type Descriptor, type Features, featuresOf } from './descriptor';
import { readHeader, writeHeader } from './header';
import type { Input } from './input';
import { Output } from './output';
import { MURMUR3_PARTITIONER, type Statistics } from './statistics';
import { readStatisticsPart, writeStatisticsPart } from './statistics-part';

const PARTS = ['validation', 'compaction', 'statistics', 'header'] as const;
const ENTRY_BYTES = 8;

export function writeStatistics(statistics: Statistics, features: Features): Uint8Array {
  const [validation, compaction, main, header] = PARTS.map(() => new Output());
  validation.shortSized(statistics.partitioner).bytes(fromDouble(statistics.bloomFilterFpChance));
  compaction.int32(statistics.cardinality.length).bytes(statistics.cardinality);
  writeStatisticsPart(main, statistics, features);
  writeHeader(header, statistics.header);
  const parts = [validation, compaction, main, header];

  const checksumBytes = features.since4 ? 4 : 0;
  const count = new Output().int32(parts.length);
  const contents = new Output();
  let offset = count.length + ENTRY_BYTES * parts.length + 2 * checksumBytes;
  parts.forEach((part, type) => {
    contents.int32(type).int32(offset);
    offset += part.length + checksumBytes;
  });
  const out = new Output();
  for (const section of [count, contents, ...parts]) {
    out.array(section.view());
    // The checksum of the table of contents takes in the count before it.
    if (features.since4) out.int32(crc32(section.view(), section === contents ? crc32(count.view()) : 0));
  }
  return out.finish();
}

/** Checks the checksums, and returns where each of the four parts starts. */
function readPartOffsets(input: Input, features: Features): number[] {
  const checksumBytes = features.since4 ? 4 : 0;
  const length = input.remaining;
  const check = (bytes: Bytes, previous = 0): number => {
    const checksum = crc32(toArray(bytes), previous);
    if (features.since4 && input.int32() >>> 0 !== checksum) throw input.damaged('it fails its checksum');
    return checksum;
  };
  if (input.int32() !== PARTS.length) throw input.damaged('it does not have the four parts of a statistics file');
  input.seek(0);
  const ofCount = check(input.bytes(4));
  check(input.bytes(ENTRY_BYTES * PARTS.length), ofCount);
  input.seek(4 + checksumBytes);
  const offsets = PARTS.map((_, type) => {
    if (input.int32() !== type) throw input.damaged('its parts are out of order');
    return input.int32();
  });
  offsets.forEach((start, type) => {
    input.seek(start);
    check(input.bytes((offsets[type + 1] ?? length) - start - checksumBytes));
  });
  return offsets;
}

export function readStatistics(input: Input, features: Features): Statistics {
  const [validation, compaction, main, headerOffset] = readPartOffsets(input, features);
  input.seek(validation);
  const partitioner = input.shortSized();
  if (partitioner !== MURMUR3_PARTITIONER) {
    if (!/^[\w.$]+Partitioner$/.test(partitioner)) throw input.damaged('it names no partitioner');
    throw invalid(`${input.name} was written with ${partitioner.replace(/^.*\./, '')}, which Cassette does not have.`, {
      hint: 'Partitions are stored in the order of their tokens, and Cassette computes only those of Murmur3Partitioner.',
    });
  }
  const bloomFilterFpChance = toDouble(input.bytes(8));
  input.seek(compaction);
  const cardinality = input.bytes(input.int32());
  input.seek(headerOffset);
  const header = readHeader(input);
  input.seek(main);
  return { partitioner, bloomFilterFpChance, cardinality, header, ...readStatisticsPart(input, header, features) };
}

/** A new Statistics.db for a file that leveled compaction moves without rewriting. */
export const withLevel = (descriptor: Descriptor, statistics: Statistics, level: number): Uint8Array =>
  writeStatistics({ ...statistics, level }, featuresOf(descriptor.version));
