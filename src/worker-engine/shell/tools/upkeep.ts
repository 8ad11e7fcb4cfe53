/** The commands that act on each table named: flushing and compacting. Like Cassandra's, they print nothing. */
import type { Task } from '../../host/task';
import type { TableStore, Work } from '../../storage/contracts';
import { tablesNamed, targetsOf } from './targets';
import { changing, type Tool } from './tool';

const onEachTable = (summary: string, action: (store: TableStore, work: Work) => Task<void>): Tool => ({
  usage: '[KEYSPACE [TABLE...]]',
  summary,
  arity: [0, Infinity],
  prepare: changing(function* (args, context) {
    for (const { store, work } of targetsOf(context, tablesNamed(context.database, args))) yield* action(store, work);
  }),
});

export const UPKEEP_TOOLS: Readonly<Record<string, Tool>> = {
  flush: onEachTable('Write the memtables out as SSTables.', (store, work) => store.flush(work)),
  compact: onEachTable('Merge all SSTables, and purge the tombstones that may go.', (store, work) =>
    store.compact(work),
  ),
  garbagecollect: onEachTable('Rewrite each SSTable without the data that has been deleted.', (store, work) =>
    store.collectGarbage(work),
  ),
  enableautocompaction: onEachTable('Let the strategy compact after each flush.', function* (store) {
    store.setAutoCompaction(true);
  }),
  disableautocompaction: onEachTable('Leave SSTables as they are until nodetool compact.', function* (store) {
    store.setAutoCompaction(false);
  }),
};
