import { invalid } from '../../cql/errors';
import type { Mutation } from '../data/rows';
import type { Schema } from '../schema/model';
import type { Trace } from '../trace/trace';
import type { NodeStore } from './contracts';
import type { Shared } from './shared';
import { databaseFull, Store, type StoreState } from './table-store';
import { onlyDeletes } from './weight';

/** The tables of one node. */
export class Node implements NodeStore {
  readonly id: number;
  private readonly shared: Shared;
  private readonly stores = new Map<string, Store>();

  constructor(id: number, shared: Shared) {
    this.id = id;
    this.shared = shared;
  }

  get tables(): Store[] {
    return [...this.stores.values()];
  }

  table(tableId: string): Store {
    const store = this.stores.get(tableId);
    if (!store) throw invalid(`The table with id ${tableId} no longer exists.`);
    return store;
  }

  /** `saved` gives the state of a table that is being opened rather than created. */
  setSchema(schema: Schema, saved?: (tableId: string) => StoreState | undefined): void {
    const before = new Map(this.stores);
    // Filled again in the schema's order, which a reopened database has too.
    this.stores.clear();
    for (const table of schema.keyspaces.flatMap((keyspace) => keyspace.tables)) {
      const store = before.get(table.id) ?? new Store(this.shared, this.id, table, saved?.(table.id));
      store.alter(table);
      this.stores.set(table.id, store);
      before.delete(table.id);
    }
    for (const dropped of before.values()) dropped.truncate();
  }

  apply(mutations: readonly Mutation[], trace: Trace | null): void {
    const { shared } = this;
    const isFull = shared.fileBytes > shared.settings.sizeLimit;
    if (isFull && !mutations.every(onlyDeletes)) throw databaseFull(shared);
    // All or none: a table that is gone must be noticed before the first write.
    if (mutations.length > 1) for (const mutation of mutations) this.table(mutation.tableId);
    trace?.add({ type: 'commit-log-append', mutations: mutations.length, saved: shared.hasDisk });
    for (const mutation of mutations) this.table(mutation.tableId).apply(mutation, trace);
  }
}
