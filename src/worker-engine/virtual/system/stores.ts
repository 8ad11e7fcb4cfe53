import type { TableStore } from '../../storage/contracts';
import type { SystemSources } from '../catalog';
import type { Values } from '../contract';

export const byName = (a: { readonly name: string }, b: { readonly name: string }): number =>
  a.name < b.name ? -1 : 1;

/** One node's tables, in the order of their names; with `key`, only the keyspace and the table that it names. */
export function storesOn({ storage }: SystemSources, nodeId: number, key: Values = {}): TableStore[] {
  const node = storage.nodes.find(({ id }) => id === nodeId);
  const only = <T extends { readonly name: string }>(items: readonly T[], wanted: unknown): T[] =>
    items.filter(({ name }) => wanted === undefined || wanted === name).sort(byName);
  return only(storage.schema.keyspaces, key.keyspace_name)
    .flatMap(({ tables }) => only(tables, key.table_name))
    .flatMap(({ id }) => node?.table(id) ?? []);
}
