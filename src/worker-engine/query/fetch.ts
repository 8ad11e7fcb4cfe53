import type { Fetch } from '../read/query';
import type { ExecutionContext } from './statement';

/** A generated table answers on the coordinator; all others come from their replicas. */
export function fetchFor(context: ExecutionContext): Fetch {
  const { catalog, cluster, storage } = context.database;
  return (command) =>
    command.table.generated
      ? catalog.read(command, context, context.coordinator ?? storage.nodes[0].id)
      : cluster.read(command, context);
}
