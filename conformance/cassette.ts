import { openEngine } from '../src/worker-engine/index';
import { createKeyspace, type Side } from './steps';

/** A new database in memory, which refuses all that Cassandra refuses. */
export async function openCassette(keyspace: string): Promise<Side> {
  const engine = await openEngine({ strict: true });
  await engine.execute({ cql: createKeyspace(keyspace) });
  return {
    execute: async (cql, pageSize, pagingState) =>
      (await engine.execute({ cql, keyspace, pageSize, pagingState })).result,
    close: () => engine.close(),
  };
}
