/** The coordinator that statements see. It is a single node until there is a ring, whose code loads only then. */
import type { Cursor, Mutation, Partition } from '../data/rows';
import { type Task, wait } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';
import type { NodeStore, Storage } from '../storage/contracts';
import type { ClusterParts, CoordinatedWork, Coordinator, Transaction, WriteType } from './coordinator';
import { SingleNode } from './single-node';
import { hasTopology, type RingNode, topologyOf } from './topology';

export class Cluster implements Coordinator, ClusterParts {
  readonly storage: Storage;
  readonly indexes: IndexManager;
  readonly strict: boolean;
  changes = 0;
  isOneNode = true;
  private active: Coordinator;

  constructor(storage: Storage, indexes: IndexManager, strict: boolean) {
    this.strict = strict;
    this.storage = storage;
    this.indexes = indexes;
    this.active = new SingleNode(this);
  }

  get nodes(): readonly RingNode[] {
    return topologyOf(this.storage).nodes;
  }

  /** Call it after opening, and after a change to the topology. */
  *sync(): Task<void> {
    const Kind = hasTopology(this.storage) ? (yield* wait(import('./ring'))).Ring : SingleNode;
    this.active = new Kind(this);
    this.isOneNode = Kind === SingleNode;
  }

  /** The stores that a tool such as `nodetool flush` acts on. */
  liveStores(): readonly NodeStore[] {
    const { nodes } = this;
    return this.storage.nodes.filter((store) => nodes.some(({ id, up }) => up && id === store.id));
  }

  /** The node that coordinates a request which names none. */
  firstUp(): number {
    return this.nodes.find(({ up }) => up)?.id ?? 1;
  }

  read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    return this.active.read(command, work);
  }

  gather(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    return this.active.gather(command, work);
  }

  write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void> {
    return this.active.write(mutations, type, work);
  }

  transact(transaction: Transaction, work: CoordinatedWork): Task<boolean> {
    return this.active.transact(transaction, work);
  }

  truncate(table: Table, work: CoordinatedWork): void {
    this.active.truncate(table, work);
  }

  conclude(work: CoordinatedWork): void {
    this.active.conclude(work);
  }
}
