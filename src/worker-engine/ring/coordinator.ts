import type { Consistency } from '../../cql/requests';
import type { PartitionKey } from '../data/keys';
import type { Cursor, Mutation, Partition, Timestamp } from '../data/rows';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';
import type { Storage, Work } from '../storage/contracts';

/** What a coordinator works with. */
export interface ClusterParts {
  readonly storage: Storage;
  readonly indexes: IndexManager;
  /** Unless strict, a single node serves a keyspace with no replicas, as saved links expect. */
  readonly strict: boolean;
  /** Rises with each write to any node, so that a read that repairs, or a write that fails half way, is noticed. */
  changes: number;
}

export interface CoordinatedWork extends Work {
  readonly consistency: Consistency;
  readonly serialConsistency: Consistency;
  /** The node that coordinates; any that is up, unless given. */
  readonly coordinator: number | undefined;
  /** How many rows a scan should expect to be asked for; 0 for all. */
  readonly pageSize?: number;
}

export type WriteType = 'SIMPLE' | 'BATCH' | 'BATCH_LOG' | 'UNLOGGED_BATCH' | 'COUNTER' | 'CAS' | 'VIEW';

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
  /** The replicas' data, merged, with its tombstones. */
  read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>>;
  /** What all replicas hold between them, at no consistency level and with no repair: for keeping up views. */
  gather(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>>;
  /** In a COUNTER write each live cell holds a 64-bit increment, which the leading replica turns into its shard. */
  write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void>;
  /** Returns whether it was applied. */
  transact(transaction: Transaction, work: CoordinatedWork): Task<boolean>;
  truncate(table: Table, work: CoordinatedWork): void;
  /** The statement has done with its cursors, so the replicas that its reads found stale can be repaired. */
  conclude(work: CoordinatedWork): void;
}
