/** The open indexes of one database, and their parts on each node. */
import { CqlError, invalid } from '../../cql/errors';
import type { Cursor, Partition } from '../data/rows';
import type { Pacer, Task } from '../host/task';
import type { ReadCommand } from '../read/query';
import { fullName } from '../schema/lookup';
import type { IndexDefinition, Schema, Table } from '../schema/model';
import type {
  Attachment,
  Components,
  MemtableObserver,
  NodeStore,
  SSTableObserver,
  Storage,
  TableStore,
  Work,
} from '../storage/contracts';
import type { SSTable } from '../storage/sstable/sstable';
import { MEMTABLE } from '../storage/table-read';
import { buildFiles } from './build';
import type { Index, IndexKind, IndexPart } from './contract';
import { openIndex } from './kinds';
import { lookupsFor, planCommand } from './plan';
import { search } from './search';
import { targetsOf } from './target';

export interface NamedPart {
  /** `memtable`, or an SSTable's name. */
  readonly source: string;
  readonly part: IndexPart;
  /** The size of its file; 0 for the memtable's. */
  readonly bytes: number;
}

interface Opened {
  readonly index: Index;
  /** While this stays the same, an ALTER leaves the index as it is. */
  readonly basis: string;
}

interface Built {
  readonly store: TableStore;
  readonly sstable: SSTable;
  readonly indexes: readonly Index[];
  readonly files: Components;
}

/** One index on one node's table. */
class AttachedIndex implements Attachment {
  readonly index: Index;
  memtable: IndexPart | undefined;
  private readonly loaded = new WeakMap<Uint8Array, IndexPart | null>();

  constructor(index: Index) {
    this.index = index;
  }

  observeMemtable(): MemtableObserver {
    const part = this.index.newMemtablePart();
    this.memtable = part;
    return part;
  }

  observeSSTable(): SSTableObserver {
    return this.index.newWriter();
  }

  /** A file's checksum is verified once, when it is first needed. */
  partOf(sstable: SSTable): NamedPart | null {
    const file = sstable.components.get(this.index.component);
    if (!file) return null;
    if (!this.loaded.has(file)) this.loaded.set(file, this.index.load(file));
    const part = this.loaded.get(file);
    return part ? { source: sstable.name, part, bytes: file.length } : null;
  }
}

const basisOf = (table: Table, definition: IndexDefinition): string =>
  JSON.stringify([definition, table.partitionKey, table.clustering, targetsOf(table, definition)]);

function attachedTo(store: TableStore, index: Index): AttachedIndex | undefined {
  const attachment = store.attachments.get(index.name);
  return attachment instanceof AttachedIndex && attachment.index === index ? attachment : undefined;
}

function install(built: readonly Built[], work: Pick<Work, 'trace'>): void {
  for (const { store, sstable, indexes, files } of built) {
    for (const { name, component } of indexes) {
      const file = files.get(component);
      if (!file) continue;
      store.setComponent(sstable, component, file);
      work.trace?.add({ type: 'index-built', index: name, source: sstable.name, bytes: file.length });
    }
  }
}

export class IndexRegistry {
  private readonly storage: Storage;
  private readonly kinds: ReadonlyMap<string, IndexKind>;
  private readonly strict: boolean;
  /** Both by table id. */
  private opened = new Map<string, readonly Opened[]>();
  private indexes = new Map<string, readonly Index[]>();

  constructor(storage: Storage, kinds: ReadonlyMap<string, IndexKind>, strict: boolean) {
    this.storage = storage;
    this.kinds = kinds;
    this.strict = strict;
  }

  indexesOf(table: Table): readonly Index[] {
    return this.indexes.get(table.id) ?? [];
  }

  open(definition: IndexDefinition, table: Table, warn: (message: string) => void): Task<Index> {
    return openIndex(definition, table, this.kinds, { strict: this.strict, warn });
  }

  /** All that can pause or fail comes first, so that a cancelled build leaves nothing behind. */
  *sync(schema: Schema, work: Work): Task<void> {
    const tables = schema.keyspaces.flatMap((keyspace) => keyspace.tables);
    const opened = new Map<string, readonly Opened[]>();
    const built: Built[] = [];
    for (const table of tables.filter(({ indexes }) => indexes.length > 0)) {
      const current = yield* this.openAll(table, work);
      opened.set(table.id, current);
      const missing = (sstable: SSTable): Index[] =>
        current.map(({ index }) => index).filter(({ component }) => !sstable.components.has(component));
      built.push(...(yield* this.build(table, missing, work.pacer)));
    }
    if (schema !== this.storage.schema) this.storage.setSchema(schema);
    this.opened = opened;
    this.indexes = new Map([...opened].map(([id, all]) => [id, all.map(({ index }) => index)]));
    install(built, work);
    for (const table of tables) for (const node of this.storage.nodes) this.attach(node.table(table.id), table);
    for (const { store, sstable } of built) {
      for (const index of this.indexesOf(store.table)) {
        const loaded = index.caution && attachedTo(store, index)?.partOf(sstable);
        const caution = loaded && index.caution?.(loaded.part);
        if (caution) work.warn(caution);
      }
    }
  }

  *rebuild(table: Table, names: readonly string[], work: Work): Task<void> {
    const all = this.indexesOf(table);
    const unknown = names.find((name) => !all.some((index) => index.name === name));
    if (unknown !== undefined) throw invalid(`Table ${fullName(table)} has no index named ${unknown}.`);
    const chosen = names.length === 0 ? all : all.filter(({ name }) => names.includes(name));
    install(yield* this.build(table, () => chosen, work.pacer), work);
  }

  *partsOf(store: TableStore, index: Index, pacer: Pacer): Task<NamedPart[]> {
    const attached = attachedTo(store, index);
    if (!attached?.memtable) throw new Error(`Index ${index.name} is not attached to this node.`);
    if (attached.memtable.settle) yield* attached.memtable.settle(pacer);
    const parts: NamedPart[] = [{ source: MEMTABLE, part: attached.memtable, bytes: 0 }];
    for (const sstable of store.sstables) {
      if (!attached.partOf(sstable)) {
        const files = yield* buildFiles(store.table, sstable, [index], pacer);
        install([{ store, sstable, indexes: [index], files }], { trace: null });
      }
      const part = attached.partOf(sstable);
      if (!part) throw new Error(`Index ${index.name} cannot read the file that it has just written.`);
      parts.push(part);
    }
    return parts;
  }

  plan<Command extends ReadCommand>(command: Command, work: Work): Command {
    const estimate = (index: Index): number => {
      const store = this.storage.nodes[0].table(command.table.id);
      const attached = attachedTo(store, index);
      return index.estimateRows(store.sstables.flatMap((sstable) => attached?.partOf(sstable)?.part ?? []));
    };
    return planCommand(command, this.indexesOf(command.table), estimate, work);
  }

  *search(node: NodeStore, command: ReadCommand, work: Work): Task<Cursor<Partition>> {
    const store = node.table(command.table.id);
    const lookups = [];
    for (const { index, lookup } of lookupsFor(command, this.indexesOf(command.table))) {
      lookups.push({ index, lookup, parts: yield* this.partsOf(store, index, work.pacer) });
    }
    return search(store, command, lookups, work);
  }

  /** An index whose class has not been registered lies dormant, so that its table can still be used. */
  private *openAll(table: Table, work: Work): Task<Opened[]> {
    const opened: Opened[] = [];
    for (const definition of table.indexes) {
      const basis = basisOf(table, definition);
      const known = this.opened.get(table.id)?.find((candidate) => candidate.basis === basis);
      try {
        opened.push(known ?? { basis, index: yield* this.open(definition, table, () => {}) });
      } catch (error) {
        if (!(error instanceof CqlError) || work.pacer.isCancelled) throw error;
        work.warn(`Index ${table.keyspace}.${definition.name} is not in use. ${error.message}`);
      }
    }
    return opened;
  }

  private *build(table: Table, wanted: (sstable: SSTable) => readonly Index[], pacer: Pacer): Task<Built[]> {
    const built: Built[] = [];
    for (const node of this.storage.nodes) {
      const store = node.table(table.id);
      for (const sstable of store.sstables) {
        const indexes = wanted(sstable);
        if (indexes.length > 0)
          built.push({ store, sstable, indexes, files: yield* buildFiles(table, sstable, indexes, pacer) });
      }
    }
    return built;
  }

  private attach(store: TableStore, table: Table): void {
    const indexes = this.indexesOf(table);
    for (const [name, attachment] of Array.from(store.attachments)) {
      if (!(attachment instanceof AttachedIndex) || indexes.includes(attachment.index)) continue;
      store.detach(name);
      const { component } = attachment.index;
      if (indexes.some((index) => index.component === component)) continue;
      for (const sstable of store.sstables) store.setComponent(sstable, component, null);
    }
    for (const index of indexes) if (!attachedTo(store, index)) store.attach(index.name, new AttachedIndex(index));
  }
}
