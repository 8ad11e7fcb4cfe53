/** Which fields a table's inverted index holds: those of every search index on the table. */
import { findColumn } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import type { Storage } from '../../storage/contracts';
import { isOn, mappingOf, type SavedIndex, savedState } from '../indices/state';
import { printJson } from '../json';
import type { Leaf } from '../mapping/model';

const kindOf = (table: Table, leaf: Leaf): string | undefined => findColumn(table, leaf.steps[0])?.kind;

/** A value that all rows of a partition share is listed once, for the partition. */
export function isPerPartition(table: Table, leaf: Leaf): boolean {
  return table.clustering.length === 0 || kindOf(table, leaf) === 'partition' || kindOf(table, leaf) === 'static';
}

/** A static column is returned with each document, but is not part of it for a search unless the index says so. */
export const isLeftOut = (index: SavedIndex, table: Table, leaf: Leaf): boolean =>
  kindOf(table, leaf) === 'static' && !isOn(index, 'index_static_columns');

const descriptions = new WeakMap<Leaf, string>();

function describe(leaf: Leaf): string {
  const description = descriptions.get(leaf) ?? `${leaf.path} ${printJson(leaf.definition)}`;
  descriptions.set(leaf, description);
  return description;
}

export function indexedLeaves(storage: Storage, table: Table): Leaf[] {
  const leaves = new Map<string, Leaf>();
  for (const index of savedState(storage).indices) {
    if (index.type?.tableId !== table.id) continue;
    for (const leaf of mappingOf(index.type).leaves.values()) {
      if (leaf.indexed && !isLeftOut(index, table, leaf)) leaves.set(describe(leaf), leaf);
    }
  }
  return [...leaves.values()];
}

/** All that decides the terms. A file that was written under another signature is built again. */
export const signatureOf = (leaves: readonly Leaf[]): string => JSON.stringify(leaves.map(describe).sort());
