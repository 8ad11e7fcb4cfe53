import type { Engine } from '../engine';
import type { Overview } from './messages';

export function overviewOf(engine: Engine): Overview {
  const { storage, cluster } = engine.database;
  const count = (id: string): number => storage.nodes.reduce((sum, node) => sum + node.table(id).sstables.length, 0);
  const tables = storage.schema.keyspaces.flatMap((keyspace) => keyspace.tables);
  return {
    schema: storage.schema,
    nodes: cluster.nodes.map(({ id, address, up }) => ({ id, address, up })),
    sstableCounts: Object.fromEntries(tables.map(({ id }) => [id, count(id)])),
    clockOffset: engine.clock() - Date.now(),
    problems: storage.problems,
  };
}
