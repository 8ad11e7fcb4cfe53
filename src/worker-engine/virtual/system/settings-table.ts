import { TOMBSTONE_FAILURE_THRESHOLD, TOMBSTONE_WARNING_THRESHOLD } from '../../read/tombstones';
import type { SystemSources } from '../catalog';
import type { ListedTable } from '../contract';
import { CLUSTER_NAME, PARTITIONER } from './identity';

/** Named as in cassandra.yaml, which has no `database_size_limit`. */
export const settingsTable = ({ storage }: SystemSources): ListedTable => ({
  definition: "CREATE TABLE settings (name text PRIMARY KEY, value text) WITH comment = 'Current settings'",
  list: () =>
    Object.entries({
      cluster_name: CLUSTER_NAME,
      partitioner: PARTITIONER,
      memtable_heap_space: `${storage.settings.memtableSpace}B`,
      index_summary_capacity: `${storage.settings.summaryCapacity}B`,
      row_cache_size: `${storage.settings.rowCacheCapacity}B`,
      database_size_limit: `${storage.settings.sizeLimit}B`,
      tombstone_warn_threshold: TOMBSTONE_WARNING_THRESHOLD,
      tombstone_failure_threshold: TOMBSTONE_FAILURE_THRESHOLD,
    }).map(([name, value]) => ({ name, value: String(value) })),
});
