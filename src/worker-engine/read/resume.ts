import { afterKey } from '../data/keys';
import { shapeOf } from '../data/shape';
import type { PagingState } from './paging-state';
import type { ReadCommand } from './query';
import { filterBeyond } from './selection';

/**
 * Rewrites a command to go on from a cursor. This is why page N costs what page 1 does, and why there is no OFFSET:
 * the partitions before the cursor are cut from the range, and only its own partition gets a narrower filter.
 */
export function commandAfter(
  command: ReadCommand,
  { key, clustering, remainingInPartition }: PagingState,
): ReadCommand {
  const { table, partitions, filter } = command;
  const hasMore = remainingInPartition > 0;
  const resume = hasMore && clustering ? { key, filter: filterBeyond(shapeOf(table), filter, clustering) } : undefined;
  if (partitions.kind === 'range') {
    return {
      ...command,
      resume,
      partitions: { kind: 'range', range: { from: resume ? key : afterKey(key), to: partitions.range.to } },
    };
  }
  // Among named partitions, a cursor with no clustering points at one that is yet to be read.
  const keys = partitions.keys.slice(partitions.keys.indexOf(key) + (hasMore ? 0 : 1));
  return { ...command, resume, partitions: { kind: 'keys', keys } };
}
