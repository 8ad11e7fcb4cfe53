/** The third part of Statistics.db, to which each version of the format has added a field or two. */
import { type Bytes, fromDouble, fromText, toDouble } from '../../../cql/bytes';
import { AFTER, AT, BEFORE, type Bound, makeMarker, NEVER } from '../../data/rows';
import { after, before, type Slice, sliceAround } from '../../data/slices';
import type { Features } from './descriptor';
import type { Header } from './header';
import { type Histogram, MAX_TOMBSTONE_BINS, total } from './histograms';
import type { Input } from './input';
import { clusteringWidthsOf } from './layout';
import type { Output } from './output';
import { readKind, readPosition, writePosition } from './row-format';
import type { LogPosition, Statistics } from './statistics';

type StatisticsPart = Omit<Statistics, 'partitioner' | 'bloomFilterFpChance' | 'cardinality' | 'header'>;

const UUID_BYTES = 16;
const neverIn = (features: Features): number => (features.since5 ? 0xffffffff : 0x7fffffff);

/** Each count follows the limit of the bucket before it. */
function writeHistogram(out: Output, { limits, counts }: Histogram): void {
  out.int32(counts.length);
  counts.forEach((count, bucket) => out.int64(limits[Math.max(0, bucket - 1)]).int64(count));
}

function readHistogram(input: Input): Histogram {
  const pairs = input.list(input.int32(), 16, () => [Number(input.int64()), Number(input.int64())]);
  return { limits: pairs.slice(1).map(([limit]) => limit), counts: pairs.map(([, count]) => count) };
}

function writeCovered(out: Output, { covered, header }: Statistics, features: Features): void {
  if (!features.since5) {
    for (const { clustering } of [covered.start, covered.end]) {
      out.int32(clustering.length);
      for (const value of clustering) out.shortSized(value);
    }
    return;
  }
  out.vint(header.clusteringTypes.length);
  for (const type of header.clusteringTypes) out.sized(fromText(type));
  // The bounds are written as those of a range tombstone are, without the deletion.
  const range = { timestamp: 0, localDeletionTime: 0 };
  writePosition(out, makeMarker(covered.start, null, range), clusteringWidthsOf(header));
  writePosition(out, makeMarker(covered.end, range, null), clusteringWidthsOf(header));
}

function readCovered(input: Input, header: Header, features: Features): Slice {
  if (!features.since5) {
    const values = (): Bytes[] => input.list(input.int32(), 2, () => input.shortSized());
    const covered = { start: before(values()), end: after(values()) };
    const fits = [covered.start, covered.end].every(
      (bound) => bound.clustering.length <= header.clusteringTypes.length,
    );
    return features.trustedBounds && fits ? covered : sliceAround([]);
  }
  input.list(input.size(), 1, () => input.sized());
  const bound = (inclusive: Bound['side']): Bound => {
    const { clustering, side } = readPosition(input, readKind(input), clusteringWidthsOf(header));
    return { clustering, side: side === AT || clustering.length === 0 ? inclusive : side };
  };
  return { start: bound(BEFORE), end: bound(AFTER) };
}

export function writeStatisticsPart(out: Output, statistics: Statistics, features: Features): void {
  const { provenance, tombstoneTimes } = statistics;
  const logPosition = ({ segment, position }: LogPosition): Output => out.int64(segment).int32(position);
  const optionalUuid = (uuid: Bytes | null): Output => out.byte(uuid === null ? 0 : 1).bytes(uuid ?? '');
  writeHistogram(out, statistics.partitionSizes);
  writeHistogram(out, statistics.cellsPerPartition);
  logPosition(provenance.logUpperBound);
  out.int64(statistics.minTimestamp).int64(statistics.maxTimestamp);
  for (const second of [statistics.minLocalDeletionTime, statistics.maxLocalDeletionTime]) {
    out.int32(second === NEVER ? neverIn(features) : second);
  }
  out.int32(statistics.minTtl).int32(statistics.maxTtl).bytes(fromDouble(statistics.compressionRatio));
  out.int32(Math.min(MAX_TOMBSTONE_BINS, tombstoneTimes.length)).int32(tombstoneTimes.length);
  for (const { second, count } of tombstoneTimes) {
    if (features.since5) out.int64(second).int32(count);
    else out.bytes(fromDouble(second)).int64(count);
  }
  out.int32(statistics.level).int64(provenance.repairedAt);
  writeCovered(out, statistics, features);
  out.byte(Number(provenance.hasLegacyCounterShards)).int64(statistics.columnCount).int64(statistics.rowCount);
  logPosition(provenance.logLowerBound).int32(provenance.logIntervals.length);
  for (const position of provenance.logIntervals.flat()) logPosition(position);
  if (features.since4) optionalUuid(provenance.pendingRepair).byte(Number(provenance.isTransient));
  if (features.hostId) optionalUuid(provenance.hostId);
  if (!features.since5) return;
  out.byte(Number(statistics.mayDeletePartitions));
  for (const key of provenance.keyRange) out.sized(key);
  out.bytes(fromDouble(provenance.tokenSpaceCoverage));
}

export function readStatisticsPart(input: Input, header: Header, features: Features): StatisticsPart {
  const double = (): number => toDouble(input.bytes(8));
  const flag = (): boolean => input.byte() !== 0;
  const optionalUuid = (): Bytes | null => (flag() ? input.bytes(UUID_BYTES) : null);
  const logPosition = (): LogPosition => ({ segment: input.int64(), position: input.int32() });
  const deletionTime = (): number => {
    const second = input.int32() >>> 0;
    return second === neverIn(features) ? NEVER : second;
  };
  const partitionSizes = readHistogram(input);
  const cellsPerPartition = readHistogram(input);
  const logUpperBound = logPosition();
  const [minTimestamp, maxTimestamp] = [input.int64(), input.int64()];
  const [minLocalDeletionTime, maxLocalDeletionTime] = [deletionTime(), deletionTime()];
  const [minTtl, maxTtl] = [input.int32(), input.int32()];
  const compressionRatio = double();
  input.skip(4);
  const tombstoneTimes = input.list(input.int32(), 12, () =>
    features.since5
      ? { second: Number(input.int64()), count: input.int32() }
      : { second: double(), count: Number(input.int64()) },
  );
  const level = input.int32();
  const repairedAt = input.int64();
  const covered = readCovered(input, header, features);
  const hasLegacyCounterShards = flag();
  const [columnCount, rowCount] = [Number(input.int64()), Number(input.int64())];
  const logLowerBound = logPosition();
  const logIntervals = input.list(input.int32(), 24, () => [logPosition(), logPosition()] as const);
  const pendingRepair = features.since4 ? optionalUuid() : null;
  const isTransient = features.since4 && flag();
  const hostId = features.hostId ? optionalUuid() : null;
  const mayDeletePartitions = features.since5 ? flag() : minLocalDeletionTime !== NEVER;
  const keyRange = features.since5 ? [input.sized(), input.sized()] : [];
  const tokenSpaceCoverage = features.since5 ? double() : NaN;
  // prettier-ignore
  return {
    partitionCount: total(partitionSizes), rowCount, columnCount, partitionSizes, cellsPerPartition,
    minTimestamp, maxTimestamp, minLocalDeletionTime, maxLocalDeletionTime, minTtl, maxTtl, tombstoneTimes,
    covered, mayDeletePartitions, compressionRatio, level,
    provenance: {
      logUpperBound, logLowerBound, logIntervals, repairedAt, pendingRepair, isTransient, hostId,
      hasLegacyCounterShards, keyRange, tokenSpaceCoverage,
    },
  };
}
