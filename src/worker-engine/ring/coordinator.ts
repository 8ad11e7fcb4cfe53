import type { Consistency } from '../../cql/requests';
import type { PartitionKey } from '../data/keys';
import type { NodeInfo } from '../data/nodes';
import type { Cursor, Mutation, Partition, Timestamp } from '../data/rows';
import type { Task } from '../host/task';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';
import type { NodeStore, Work } from '../storage/contracts';

export interface CoordinatedWork extends Work {
  readonly consistency: Consistency;
  readonly serialConsistency: Consistency;
  /** The node that coordinates; any that is up, unless given. */
  readonly coordinator: number | undefined;
}

export type WriteType = 'SIMPLE' | 'BATCH' | 'UNLOGGED_BATCH' | 'COUNTER' | 'CAS' | 'VIEW';

/** A conditional write on one partition. */
export interface Transaction {
  readonly table: Table;
  readonly key: PartitionKey;
  /** Reads through `read`, and returns what to write at the ballot's timestamp, or null if the condition fails. */
  decide(
    read: (command: ReadCommand) => Task<Cursor<Partition>>,
    timestamp: Timestamp,
  ): Task<readonly Mutation[] | null>;
}

/** Statements reach storage only through here, so they need not know how many nodes there are. */
export interface Coordinator {
  readonly nodes: readonly NodeInfo[];
  /** The replicas' data, merged, with its tombstones. */
  read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>>;
  /** In a COUNTER write each live cell holds a 64-bit increment, which the leading replica turns into its shard. */
  write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void>;
  /** Returns whether it was applied. */
  transact(transaction: Transaction, work: CoordinatedWork): Task<boolean>;
  truncate(table: Table, work: CoordinatedWork): void;
  /** The stores that a tool such as `nodetool flush` acts on. */
  liveStores(): readonly NodeStore[];
}
