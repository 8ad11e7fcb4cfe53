/** A statement is checked and planned once, against one schema, and then executed any number of times. */
import type { Bytes } from '../../cql/bytes';
import type { BoundValue, Prepared, Result } from '../../cql/requests';
import type { Timestamp } from '../data/rows';
import type { Files } from '../host/files';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { Cluster } from '../ring/cluster';
import type { CoordinatedWork } from '../ring/coordinator';
import type { Storage } from '../storage/contracts';
import type { Catalog } from '../virtual/catalog';
import type { PlainInsert } from './write/plain-insert';

/** The parts of one open database. */
export interface Database {
  readonly storage: Storage;
  /** Finds keyspaces and tables by name, the system's own included. */
  readonly catalog: Catalog;
  readonly indexes: IndexManager;
  readonly cluster: Cluster;
  /** Absent where there is no access to the user's files. */
  readonly files?: Files;
  /** Refuse all that Cassandra 5.0 refuses, where otherwise old or foreign options pass with a warning. */
  readonly strict: boolean;
}

export interface PrepareContext {
  readonly database: Database;
  /** For names that have none. */
  readonly keyspace: string | undefined;
  /** What the spans point into. */
  readonly text: string;
  /** Repeated with every execution. */
  warn(message: string): void;
}

export interface ExecutionContext extends CoordinatedWork {
  readonly database: Database;
  /** One for each marker; their count has been checked, their bytes have not. */
  readonly values: readonly BoundValue[];
  /** For writes without USING TIMESTAMP. */
  readonly timestamp: Timestamp;
  /** 0 for no paging. */
  readonly pageSize: number;
  readonly pagingState: Bytes | undefined;
  readonly continuous?: boolean;
}

export interface PreparedStatement extends Prepared {
  /** Whether it may change the database, and so belongs in the journal. */
  readonly changes: boolean;
  /** It brings in data from outside, so the journal can no longer rebuild the database. */
  readonly imports?: boolean;
  /** If it throws, it has changed nothing, but for what it wrote through the cluster. */
  execute(context: ExecutionContext): Task<Result>;
  /** A shorter way to the same end, for the simplest INSERT on a single node. */
  readonly plainInsert?: PlainInsert;
}

export const VOID: Result = { kind: 'void' };

/** A statement that takes no values and announces no columns. */
export const plainStatement = (changes: boolean, execute: PreparedStatement['execute']): PreparedStatement => ({
  variables: [],
  partitionKeyIndexes: [],
  columns: [],
  changes,
  execute,
});
