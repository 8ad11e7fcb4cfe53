import type { Cursor, Partition } from '../data/rows';
import { type Task, wait } from '../host/task';
import type { Fetch, ReadCommand } from '../read/query';
import type { ExecutionContext } from './statement';

function* continuously(command: ReadCommand, context: ExecutionContext): Task<Cursor<Partition>> {
  return yield* (yield* wait(import('./continuous'))).fetchContinuously(command, context);
}

/** A generated table answers on the coordinator; all others come from their replicas. */
export function fetchFor(context: ExecutionContext): Fetch {
  const { catalog, cluster, storage } = context.database;
  return (command) =>
    command.table.generated
      ? catalog.read(command, context, context.coordinator ?? storage.nodes[0].id)
      : context.continuous
        ? continuously(command, context)
        : cluster.read(command, context);
}
