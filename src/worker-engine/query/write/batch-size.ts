/** A batch over several partitions makes one node carry all of it, so Cassandra warns of a large one, then refuses. */
import { invalid } from '../../../cql/errors';
import type { BatchType } from '../../../cql/syntax/ast';
import { type Cell, type Clustering, type ColumnData, isMultiCellData, type Mutation, type Row } from '../../data/rows';
import type { Work } from '../../storage/contracts';
import { sum } from '../../storage/sizes';

const WARN_BYTES = 5 * 1024;
const FAIL_BYTES = 50 * 1024;
const WARN_UNLOGGED_PARTITIONS = 10;

// What Cassandra counts for each part, besides its values.
const TIMESTAMP_BYTES = 8;
const EXPIRY_BYTES = 12;
const DELETION_BYTES = 12;
const ROW_BYTES = 21;
const CELL_BYTES = 20;

const clusteringSize = (clustering: Clustering): number => sum(clustering, (value) => value.length);
const cellSize = ({ value, path }: Cell): number => CELL_BYTES + (value?.length ?? 0) + (path?.length ?? 0);

function columnSize(data: ColumnData | undefined): number {
  if (!data) return 0;
  return isMultiCellData(data) ? DELETION_BYTES + sum(data.cells, cellSize) : cellSize(data);
}

const rowSize = ({ clustering, liveness, cells }: Row): number =>
  ROW_BYTES + clusteringSize(clustering) + (liveness?.ttl ? EXPIRY_BYTES : 0) + sum(cells, columnSize);

function mutationSize({ staticRow, rows, ranges }: Mutation): number {
  const bounds = ranges.flatMap(({ start, end }) => [start, end]);
  const boundBytes = sum(bounds, ({ clustering }) => TIMESTAMP_BYTES + clusteringSize(clustering));
  return TIMESTAMP_BYTES + (staticRow ? rowSize(staticRow) : ROW_BYTES) + sum(rows, rowSize) + boundBytes;
}

export function checkBatchSize(mutations: readonly Mutation[], partitions: number, type: BatchType, work: Work): void {
  if (partitions < 2) return;
  const bytes = sum(mutations, mutationSize);
  const what = `This batch writes about ${Math.ceil(bytes / 1024)} KiB to ${partitions} partitions`;
  const why = 'A batch is for atomicity, not for speed: one node must hold all of it and pass it on.';
  if (bytes > FAIL_BYTES) {
    throw invalid(`${what}, and the limit is ${FAIL_BYTES / 1024} KiB.`, {
      hint: `${why} Send the statements one by one, or make a batch for each partition, which has no limit.`,
    });
  }
  if (bytes > WARN_BYTES) work.warn(`${what}; Cassandra warns above ${WARN_BYTES / 1024} KiB. ${why}`);
  if (type === 'unlogged' && partitions > WARN_UNLOGGED_PARTITIONS) {
    work.warn(
      `This unlogged batch covers ${partitions} partitions. It is not atomic, and no faster than single writes.`,
    );
  }
}
