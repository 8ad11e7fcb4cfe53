import { type CqlError, invalid } from '../../cql/errors';
import { didYouMean } from '../../cql/suggest';
import type { Name, QualifiedName } from '../../cql/syntax/ast';
import { quoteName } from '../../cql/syntax/quoting';
import type { NodeInfo } from '../data/nodes';
import type { Cursor, Partition } from '../data/rows';
import { type Task, wait } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import { emptyKeyspace, tableFromCql } from '../schema/define-table';
import { fullName, including, keyspaceNameOf, named, namesOf, notFound } from '../schema/lookup';
import { type Keyspace, type StringMap, type Table, isCounterTable } from '../schema/model';
import type { Storage, Work } from '../storage/contracts';
import type { VirtualTable } from './contract';
import { isSystemKeyspace } from './system-names';

/** The parts of the database that the system's tables show. */
export interface SystemSources {
  readonly catalog: Catalog;
  readonly storage: Storage;
  nodes(): readonly NodeInfo[];
}

/** What the system's tables need of the query that reads them. */
export interface QueryWork extends Work {
  readonly database: { readonly indexes: IndexManager };
}

/** A system table that may have long work to do before its first row. */
export interface DeferredTable {
  readonly definition: string;
  open(work: QueryWork, nodeId: number): Task<VirtualTable>;
}

export type TableSource = VirtualTable | DeferredTable;

export interface GeneratedTable {
  readonly table: Table;
  readonly source: TableSource;
}

const replicationDocument = (keyspace: string): string => `replication/${keyspace}`;

/** A virtual keyspace is on no node's disk, so it has no replication. */
export const isVirtualKeyspace = (keyspace: Keyspace): boolean => keyspace.replication.class === undefined;

/** Finds keyspaces and tables by name: those in the stored schema, the system's own, and registered virtual ones. */
export class Catalog {
  private readonly storage: Storage;
  private readonly nodes: () => readonly NodeInfo[];
  private readonly sources = new Map<Table, TableSource>();
  private generated: readonly Keyspace[] = [];
  private reader: typeof import('./read') | undefined;

  constructor(storage: Storage, nodes: () => readonly NodeInfo[]) {
    this.storage = storage;
    this.nodes = nodes;
  }

  /** The system's own are among them once any of them has been loaded. */
  keyspaces(): Keyspace[] {
    return [...this.storage.schema.keyspaces, ...this.generated];
  }

  keyspace(name: string): Keyspace | undefined {
    return named(this.storage.schema.keyspaces, name) ?? named(this.generated, name);
  }

  requireKeyspace(name: Name | undefined, current: string | undefined): Keyspace {
    const wanted = name?.name ?? current;
    if (wanted === undefined) throw invalid('No keyspace is in use.', { hint: 'Run USE first, or name a keyspace.' });
    const keyspace = this.keyspace(wanted);
    if (keyspace) return keyspace;
    throw invalid(`Keyspace ${quoteName(wanted)} does not exist.`, name && didYouMean(name, namesOf(this.keyspaces())));
  }

  requireTable(name: QualifiedName, current: string | undefined): Table {
    const keyspace = this.requireKeyspace(name.keyspace, keyspaceNameOf(name, current));
    const table = named(keyspace.tables, name.name.name);
    if (table) return table;
    throw notFound('Table', keyspace.name, name.name, keyspace.tables);
  }

  /** Makes the keyspace ready to be found. It waits only the first time that one of the system's is named. */
  *load(keyspace: string | undefined): Task<void> {
    if (keyspace === undefined || !isSystemKeyspace(keyspace) || this.keyspace(keyspace)) return;
    const { systemKeyspaces } = yield* wait(import('./system/keyspaces'));
    for (const { name, replication, tables } of systemKeyspaces({
      catalog: this,
      storage: this.storage,
      nodes: this.nodes,
    })) {
      const altered = this.storage.documents.get<StringMap>(replicationDocument(name));
      this.add({ ...emptyKeyspace(name), replication: altered ?? replication }, tables);
    }
  }

  /** For the system keyspaces that Cassandra lets an operator alter. Their tables hold no data to move. */
  setSystemReplication(keyspace: Keyspace, replication: StringMap): void {
    this.storage.documents.set(replicationDocument(keyspace.name), replication);
    this.add({ ...keyspace, replication }, []);
  }

  /** Rows of a table that is `generated`, made as the cursors are advanced. */
  *read(command: ReadCommand, work: QueryWork, nodeId: number): Task<Cursor<Partition>> {
    const { table } = command;
    const source = this.sources.get(table);
    if (!source) throw invalid(`${fullName(table)} is not a virtual table.`);
    this.reader ??= yield* wait(import('./read'));
    const opened = 'list' in source || 'rows' in source ? source : yield* source.open(work, nodeId);
    return this.reader.readGenerated(opened, command, work.moment.micros, nodeId);
  }

  /** The table lasts until the database is closed. */
  register(source: VirtualTable): void {
    const defined = tableFromCql(source.definition);
    const table: Table = { ...defined, id: fullName(defined), generated: true, orderedByKey: true };
    const keyspace = this.keyspace(table.keyspace) ?? emptyKeyspace(table.keyspace);
    const refuse = (reason: string): CqlError => invalid(`Cannot register ${fullName(table)}: ${reason}.`);
    if (isSystemKeyspace(keyspace.name) || !isVirtualKeyspace(keyspace)) {
      throw refuse('virtual tables need a keyspace of their own');
    }
    if (named(keyspace.tables, table.name)) throw refuse('it exists already');
    if (table.statics.length > 0) throw refuse('a virtual table has no static columns');
    if (isCounterTable(table)) throw refuse('a virtual table has no counters; use bigint');
    if (!('list' in source || ('partitions' in source && 'rows' in source))) {
      throw refuse('it needs either list(), or partitions() and rows()');
    }
    this.add(keyspace, [{ table, source }]);
  }

  private add(keyspace: Keyspace, added: readonly GeneratedTable[]): void {
    for (const { table, source } of added) this.sources.set(table, source);
    const tables = [...keyspace.tables, ...added.map(({ table }) => table)];
    this.generated = including(this.generated, { ...keyspace, tables });
  }
}
