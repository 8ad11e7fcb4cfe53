/** Keeps the indexes of a database in step with its schema and its files. Their code loads when one is first used. */
import type { Bytes } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import type { Cursor, Mutation, Partition } from '../data/rows';
import { type Task, wait } from '../host/task';
import type { PredicateOperator, ReadCommand } from '../read/query';
import type { Column, IndexDefinition, Schema, Table } from '../schema/model';
import type { NodeStore, Storage, Work } from '../storage/contracts';
import type { Index, IndexInfo, IndexKind } from './contract';
import type { IndexRegistry, NamedPart } from './registry';

const NONE: readonly never[] = [];

export class IndexManager {
  private readonly storage: Storage;
  private readonly strict: boolean;
  private readonly kinds = new Map<string, IndexKind>();
  private registry: IndexRegistry | undefined;

  constructor(storage: Storage, strict = false) {
    this.storage = storage;
    this.strict = strict;
  }

  /** Offers a class to `USING`. Saved indexes of that class come to life at the next `sync`. */
  register(kind: IndexKind): void {
    this.kinds.set(kind.className, kind);
  }

  /**
   * Attaches, builds and drops indexes: after opening, a schema change, a new node or an import. A schema that is
   * given differs from the current one in its indexes only, and takes its place once they are built.
   */
  *sync(work: Work, schema: Schema = this.storage.schema): Task<void> {
    if (!this.registry && !schema.keyspaces.some(({ tables }) => tables.some(({ indexes }) => indexes.length > 0))) {
      return;
    }
    yield* (yield* this.load()).sync(schema, work);
  }

  /** Throws if the index could not be made, and warns of options that do nothing. */
  *validate(definition: IndexDefinition, table: Table, work: Work): Task<void> {
    yield* (yield* this.load()).open(definition, table, (message) => work.warn(message));
  }

  indexesOf(table: Table): readonly Index[] {
    return table.indexes.length === 0 ? NONE : (this.registry?.indexesOf(table) ?? NONE);
  }

  servingIndexes(table: Table, column: Column, operator: PredicateOperator | 'LIKE'): IndexInfo[] {
    return this.indexesOf(table).filter((index) => index.serves(column, operator));
  }

  /** Chooses `index`, if any serves the command, and gives predicates the `matches` of analyzed columns. */
  plan<Command extends ReadCommand>(command: Command, work: Work): Command {
    return this.registry && command.table.indexes.length > 0 ? this.registry.plan(command, work) : command;
  }

  /** The candidates' partitions on one node, in ring order, with their tombstones. */
  *search(node: NodeStore, command: ReadCommand, work: Work): Task<Cursor<Partition>> {
    return yield* (this.registry ?? (yield* this.load())).search(node, command, work);
  }

  /** For `ORDER BY column ANN OF vector`: scores a row's vector, the nearest highest. */
  similarityTo(table: Table, column: Column, vector: Bytes): (value: Bytes) => number {
    const index = this.indexesOf(table).find((candidate) => candidate.serves(column, 'ANN'));
    if (!index?.similarityTo) throw invalid(`ANN OF needs a storage-attached index on ${column.name}.`);
    return index.similarityTo(vector);
  }

  validateWrite(table: Table, mutation: Mutation, warn: (message: string) => void): void {
    for (const index of this.indexesOf(table)) index.validateWrite?.(mutation, warn);
  }

  /** Builds the named indexes again from the data, in one pass. With no names, all of the table's. */
  *rebuild(table: Table, names: readonly string[], work: Work): Task<void> {
    yield* (yield* this.load()).rebuild(table, names, work);
  }

  /** One index on one node: the memtable's part, then each SSTable's. */
  *partsOf(node: Pick<NodeStore, 'table'>, table: Table, index: Index, work: Pick<Work, 'pacer'>): Task<NamedPart[]> {
    return yield* (yield* this.load()).partsOf(node.table(table.id), index, work.pacer);
  }

  private *load(): Task<IndexRegistry> {
    if (this.registry) return this.registry;
    const { IndexRegistry } = yield* wait(import('./registry'));
    return (this.registry ??= new IndexRegistry(this.storage, this.kinds, this.strict));
  }
}
