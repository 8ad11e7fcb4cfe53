import type { Cursor, Partition } from '../data/rows';
import type { Task } from '../host/task';
import type { ReadCommand } from '../read/query';
import { replicationOf, storeOf } from '../ring/network';
import { replicasOf, stretchesOf } from '../ring/placement';
import { readReplica } from '../ring/replica';
import type { ExecutionContext } from './statement';

function holdsAll({ table, partitions }: ReadCommand, id: number, { database }: ExecutionContext): boolean {
  const { nodes } = database.cluster;
  const replication = replicationOf(database.storage, table);
  const owners =
    partitions.kind === 'keys'
      ? partitions.keys.map((key) => replicasOf(nodes, replication, key))
      : stretchesOf(nodes, replication, partitions.range).map(({ replicas }) => replicas);
  return owners.every((replicas) => replicas.some((node) => node.id === id));
}

/**
 * At ONE, a coordinator that is a replica of all that is asked for reads its own data, with no message to anyone and
 * no read repair. Otherwise the same rows come as they do for any page.
 */
export function* fetchContinuously(command: ReadCommand, context: ExecutionContext): Task<Cursor<Partition>> {
  const { cluster, storage, indexes } = context.database;
  const { consistency, coordinator: id = cluster.firstUp() } = context;
  const isOne = consistency === 'ONE' || consistency === 'LOCAL_ONE';
  const degradedBy = !isOne ? 'consistency' : holdsAll(command, id, context) ? null : 'not-a-replica';
  context.trace?.add({ type: 'continuous-read', degradedBy, consistency });
  return yield* degradedBy
    ? cluster.read(command, context)
    : readReplica(storeOf(storage, { id }), indexes, command, context);
}
