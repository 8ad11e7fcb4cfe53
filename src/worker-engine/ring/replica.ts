import type { Cursor, Partition } from '../data/rows';
import { emptyPartition } from '../data/rows';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import { selectionOf } from '../read/selection';
import type { NodeStore, Work } from '../storage/contracts';
import type { Trace } from '../trace/trace';

/** What one replica holds for a command, read only as the cursor is advanced. */
export function* readReplica(
  node: NodeStore,
  indexes: IndexManager,
  command: ReadCommand,
  work: Work,
): Task<Cursor<Partition>> {
  if (command.index !== undefined) return yield* indexes.search(node, command, work);
  return readStore(node, command, work.trace);
}

/** The same, without the help of an index. */
export function readStore(node: NodeStore, command: ReadCommand, trace: Trace | null): Cursor<Partition> {
  const { partitions } = command;
  const store = node.table(command.table.id);
  if (partitions.kind === 'range') return store.scan(partitions.range, (key) => selectionOf(command, key), trace);
  let at = 0;
  return {
    next(): Partition | null {
      if (at === partitions.keys.length) return null;
      const key = partitions.keys[at++];
      return store.read(key, selectionOf(command, key), trace) ?? emptyPartition(key);
    },
  };
}
