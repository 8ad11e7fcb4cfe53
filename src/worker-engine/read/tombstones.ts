/** A read pays for every tombstone that it steps over, so Cassandra warns of many and gives up on very many. */
import { CqlError, ErrorCode } from '../../cql/errors';
import { cellsOf, isLiveCell, type Marker, type Row } from '../data/rows';
import { fullName } from '../schema/lookup';
import type { ReadCommand } from './query';

export const TOMBSTONE_WARNING_THRESHOLD = 1000;
export const TOMBSTONE_FAILURE_THRESHOLD = 100_000;

const ADVICE =
  'Deleted and expired data stays in the way until gc_grace_seconds has passed. Start the slice beyond it, or model the data so that whole partitions or time windows expire.';

/** Those older than `gc_grace_seconds` are dropped unseen, and do not count. */
const counts = (command: ReadCommand, deletedAt: number): boolean =>
  deletedAt >= command.nowSeconds - command.table.options.gc_grace_seconds;

export function tombstonesInRow(command: ReadCommand, row: Row, isAlive: boolean): number {
  let dead = 0;
  for (const data of row.cells) {
    for (const cell of data ? cellsOf(data) : []) {
      if (!isLiveCell(cell, command.nowSeconds) && counts(command, cell.localDeletionTime - cell.ttl)) dead++;
    }
  }
  return dead === 0 && !isAlive && row.deletion && counts(command, row.deletion.localDeletionTime) ? 1 : dead;
}

export const tombstonesInMarker = (command: ReadCommand, { before, after }: Marker): number =>
  [before, after].some((deletion) => deletion && counts(command, deletion.localDeletionTime)) ? 1 : 0;

export const tombstoneWarning = (command: ReadCommand, tombstones: number): string =>
  `This read of ${fullName(command.table)} stepped over ${tombstones} tombstones. Cassandra warns past ${TOMBSTONE_WARNING_THRESHOLD} and fails past ${TOMBSTONE_FAILURE_THRESHOLD}. ${ADVICE}`;

export const tooManyTombstones = (command: ReadCommand, consistency: string): CqlError =>
  new CqlError(
    ErrorCode.readFailure,
    `This read of ${fullName(command.table)} was abandoned after ${TOMBSTONE_FAILURE_THRESHOLD} tombstones.`,
    {
      hint: ADVICE,
      details: { consistency, received: 0, required: 1, failures: 1, dataPresent: false },
    },
  );
