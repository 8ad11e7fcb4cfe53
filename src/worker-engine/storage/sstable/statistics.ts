/** What Statistics.db says about an SSTable, so that reads and compaction can judge it without opening it. */
import type { Bytes } from '../../../cql/bytes';
import type { Long } from '../../../cql/long';
import type { Timestamp } from '../../data/rows';
import type { Slice } from '../../data/slices';
import type { Header } from './header';
import type { Histogram, TombstoneTimes } from './histograms';

export const MURMUR3_PARTITIONER = 'org.apache.cassandra.dht.Murmur3Partitioner';
export const NO_COMPRESSION_RATIO = -1;

export interface LogPosition {
  readonly segment: Long;
  readonly position: number;
}

/** Where the data came from. We keep it for imported files, and have nothing to say in our own. */
export interface Provenance {
  readonly logUpperBound: LogPosition;
  readonly logLowerBound: LogPosition;
  readonly logIntervals: readonly (readonly [LogPosition, LogPosition])[];
  readonly repairedAt: Long;
  readonly pendingRepair: Bytes | null;
  readonly isTransient: boolean;
  readonly hostId: Bytes | null;
  readonly hasLegacyCounterShards: boolean;
  /** The first and last key, which Statistics.db holds from version `oa`. */
  readonly keyRange: readonly Bytes[];
  /** The share of the ring that the file covers, or NaN. */
  readonly tokenSpaceCoverage: number;
}

const NO_LOG_POSITION: LogPosition = { segment: -1, position: 0 };

export const NO_PROVENANCE: Provenance = {
  logUpperBound: NO_LOG_POSITION,
  logLowerBound: NO_LOG_POSITION,
  logIntervals: [],
  repairedAt: 0,
  pendingRepair: null,
  isTransient: false,
  hostId: null,
  hasLegacyCounterShards: false,
  keyRange: [],
  tokenSpaceCoverage: NaN,
};

export interface Statistics {
  readonly partitioner: string;
  readonly bloomFilterFpChance: number;
  /** A HyperLogLog sketch of the keys (see cardinality.ts). */
  readonly cardinality: Bytes;
  readonly header: Header;
  readonly partitionCount: number;
  readonly rowCount: number;
  /** Columns that hold something, summed over the rows. */
  readonly columnCount: number;
  readonly partitionSizes: Histogram;
  readonly cellsPerPartition: Histogram;
  readonly minTimestamp: Timestamp;
  readonly maxTimestamp: Timestamp;
  /** NEVER when the file has no tombstone and nothing that expires. */
  readonly minLocalDeletionTime: number;
  /** NEVER when anything in the file lives for ever; otherwise the second from which all of it is dead. */
  readonly maxLocalDeletionTime: number;
  readonly minTtl: number;
  readonly maxTtl: number;
  readonly tombstoneTimes: TombstoneTimes;
  /** Every row and range tombstone lies inside this. Partition deletions and static rows are not counted. */
  readonly covered: Slice;
  /** Before version `oa` this is not recorded, and any tombstone or TTL makes it true. */
  readonly mayDeletePartitions: boolean;
  readonly compressionRatio: number;
  readonly level: number;
  readonly provenance: Provenance;
}
