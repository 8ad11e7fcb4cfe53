/** Is shown all that goes into an SSTable, and works out its statistics. */
import { keyBytes, type PartitionKey } from '../../data/keys';
import { type Deletion, isMultiCellData, type Liveness, NEVER, type Position, type Row } from '../../data/rows';
import type { Marker, Timestamp } from '../../data/rows';
import type { TableShape } from '../../data/shape';
import { after, before } from '../../data/slices';
import { CardinalitySketch } from './cardinality';
import { emptyHistogram, record, TombstoneTimesBuilder } from './histograms';
import type { Statistics } from './statistics';

const PARTITION_SIZE_BUCKETS = 155;
const CELL_COUNT_BUCKETS = 118;

export type Collected = Omit<
  Statistics,
  'partitioner' | 'bloomFilterFpChance' | 'header' | 'compressionRatio' | 'level' | 'provenance'
>;

export class StatisticsCollector {
  partitionCount = 0;
  private readonly shape: TableShape;
  private readonly partitionSizes = emptyHistogram(PARTITION_SIZE_BUCKETS);
  private readonly cellsPerPartition = emptyHistogram(CELL_COUNT_BUCKETS);
  private readonly tombstoneTimes = new TombstoneTimesBuilder();
  private readonly cardinality = new CardinalitySketch();
  private rowCount = 0;
  private columnCount = 0;
  private cellsInPartition = 0;
  private minTimestamp: Timestamp = Infinity;
  private maxTimestamp: Timestamp = -Infinity;
  private minLocalDeletionTime = NEVER;
  private maxLocalDeletionTime = 0;
  private minTtl = Infinity;
  private maxTtl = 0;
  private lowest: Position | null = null;
  private highest: Position | null = null;

  constructor(shape: TableShape) {
    this.shape = shape;
  }

  addRow({ liveness, deletion, cells }: Row): void {
    this.rowCount++;
    if (liveness) this.addLiveness(liveness);
    this.addDeletion(deletion);
    for (const data of cells) {
      if (data === undefined) continue;
      if (isMultiCellData(data)) {
        this.addDeletion(data.deletion);
        for (const cell of data.cells) this.addLiveness(cell);
        this.cellsInPartition += data.cells.length;
        if (data.cells.length > 0) this.columnCount++;
      } else {
        this.addLiveness(data);
        this.cellsInPartition++;
        this.columnCount++;
      }
    }
  }

  addMarker(marker: Marker): void {
    this.addDeletion(marker.before);
    this.addDeletion(marker.after);
  }

  addDeletion(deletion: Deletion | null): void {
    if (deletion) this.addTimes(deletion);
  }

  /** `first` and `last` are its first and last row or marker, if it has any. */
  endPartition(key: PartitionKey, size: number, first: Position | null, last: Position | null): void {
    this.partitionCount++;
    this.cardinality.add(keyBytes(key));
    record(this.partitionSizes, size);
    record(this.cellsPerPartition, this.cellsInPartition);
    this.cellsInPartition = 0;
    if (first && (!this.lowest || this.shape.compare(first, this.lowest) < 0)) this.lowest = first;
    if (last && (!this.highest || this.shape.compare(last, this.highest) > 0)) this.highest = last;
  }

  private addLiveness(liveness: Liveness): void {
    this.addTimes(liveness);
    if (liveness.ttl < this.minTtl) this.minTtl = liveness.ttl;
    if (liveness.ttl > this.maxTtl) this.maxTtl = liveness.ttl;
  }

  private addTimes({ timestamp, localDeletionTime }: Deletion): void {
    if (timestamp < this.minTimestamp) this.minTimestamp = timestamp;
    if (timestamp > this.maxTimestamp) this.maxTimestamp = timestamp;
    if (localDeletionTime > this.maxLocalDeletionTime) this.maxLocalDeletionTime = localDeletionTime;
    if (localDeletionTime === NEVER) return;
    if (localDeletionTime < this.minLocalDeletionTime) this.minLocalDeletionTime = localDeletionTime;
    this.tombstoneTimes.add(localDeletionTime);
  }

  finish(): Collected {
    return {
      cardinality: this.cardinality.finish(),
      partitionCount: this.partitionCount,
      rowCount: this.rowCount,
      columnCount: this.columnCount,
      partitionSizes: this.partitionSizes,
      cellsPerPartition: this.cellsPerPartition,
      minTimestamp: this.minTimestamp,
      maxTimestamp: this.maxTimestamp,
      minLocalDeletionTime: this.minLocalDeletionTime,
      maxLocalDeletionTime: this.maxLocalDeletionTime,
      minTtl: Math.min(this.minTtl, this.maxTtl),
      maxTtl: this.maxTtl,
      tombstoneTimes: this.tombstoneTimes.finish(),
      covered: { start: before(this.lowest?.clustering ?? []), end: after(this.highest?.clustering ?? []) },
      mayDeletePartitions: this.minLocalDeletionTime !== NEVER,
    };
  }
}
