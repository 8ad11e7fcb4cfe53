import { openEngine } from '../src/worker-engine/index';
import type { Side } from './steps';

export const createKeyspace = (keyspace: string): string =>
  `CREATE KEYSPACE ${keyspace} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`;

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
