import type { Mutation } from '../../data/rows';
import { type Task, wait } from '../../host/task';
import type { Schema } from '../../schema/model';
import type { ExecutionContext } from '../statement';

const baseIds = new WeakMap<Schema, ReadonlySet<string>>();

function idsOfBaseTables(schema: Schema): ReadonlySet<string> {
  let ids = baseIds.get(schema);
  if (!ids) {
    ids = new Set(schema.keyspaces.flatMap(({ tables }) => tables.flatMap(({ view }) => (view ? [view.baseId] : []))));
    baseIds.set(schema, ids);
  }
  return ids;
}

const maintainers = new WeakMap<Schema, typeof import('./maintain')>();

/** The mutations, and after them what they do to materialized views. Call it before they are written. */
export function* withViewUpdates(mutations: readonly Mutation[], context: ExecutionContext): Task<readonly Mutation[]> {
  const { schema } = context.database.storage;
  const bases = idsOfBaseTables(schema);
  if (bases.size === 0 || !mutations.some(({ tableId }) => bases.has(tableId))) return mutations;
  // Even a module that is loaded already takes a turn of the event loop to import.
  const maintainer = maintainers.get(schema) ?? (yield* wait(import('./maintain')));
  maintainers.set(schema, maintainer);
  const ofBases = mutations.filter(({ tableId }) => bases.has(tableId));
  return [...mutations, ...(yield* maintainer.viewUpdates(ofBases, context))];
}
