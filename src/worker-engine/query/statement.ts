/** A statement is checked and planned once, against one schema, and then executed any number of times. */
import type { Bytes } from '../../cql/bytes';
import type { BoundValue, Prepared, RequestOptions, Result } from '../../cql/requests';
import type { Timestamp } from '../data/rows';
import type { Files } from '../host/files';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { Cluster } from '../ring/cluster';
import type { CoordinatedWork } from '../ring/coordinator';
import type { NodeStore, Storage } from '../storage/contracts';
import type { Catalog } from '../virtual/catalog';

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

/** A shorter way to the same end, for an untraced request at ONE on a single node. */
export interface PlainStatement {
  /** Undefined, with nothing done, if the request needs `execute`. `micros` is when it began. */
  attempt(node: NodeStore, values: readonly BoundValue[], options: RequestOptions, micros: number): Result | undefined;
}

export interface PreparedStatement extends Prepared {
  /** Whether it may change the database, and so belongs in the journal. */
  readonly changes: boolean;
  /** It brings in data from outside, so the journal can no longer rebuild the database. */
  readonly imports?: boolean;
  /** If it throws, it has changed nothing, but for what it wrote through the cluster. */
  execute(context: ExecutionContext): Task<Result>;
  readonly plain?: PlainStatement;
}

export const VOID: Result = { kind: 'void' };

/** A statement that takes no values and announces no columns. */
export const bareStatement = (changes: boolean, execute: PreparedStatement['execute']): PreparedStatement => ({
  variables: [],
  partitionKeyIndexes: [],
  columns: [],
  changes,
  execute,
});
