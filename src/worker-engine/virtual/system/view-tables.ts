/** `system_views`: the engine's insides, as tables. */
import type { SystemSources } from '../catalog';
import type { VirtualTable } from '../contract';
import { CLUSTER_NAME, PARTITIONER } from './identity';

export const viewTables = (_sources: SystemSources): VirtualTable[] => [
  {
    definition: "CREATE TABLE settings (name text PRIMARY KEY, value text) WITH comment = 'current settings'",
    list: () =>
      Object.entries({ cluster_name: CLUSTER_NAME, partitioner: PARTITIONER }).map(([name, value]) => ({
        name,
        value,
      })),
  },
];
