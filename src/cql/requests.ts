/** The small interface between whoever sends statements and whatever runs them: the engine, a worker or a cluster. */
import type { Bytes } from './bytes';
import type { Long } from './long';
import type { BatchType } from './syntax/ast';
import type { CqlType } from './types/type';

// In the order of their codes in the native protocol.
// prettier-ignore
export const CONSISTENCY_LEVELS = [
  'ANY', 'ONE', 'TWO', 'THREE', 'QUORUM', 'ALL', 'LOCAL_QUORUM', 'EACH_QUORUM', 'SERIAL', 'LOCAL_SERIAL', 'LOCAL_ONE',
] as const;
export type Consistency = (typeof CONSISTENCY_LEVELS)[number];

/** In the order of their codes, too. */
export const BATCH_TYPES: readonly BatchType[] = ['logged', 'unlogged', 'counter'];

export const DEFAULT_PAGE_SIZE = 5000;

/** `undefined` is unset: it writes nothing, where `null` writes a tombstone. */
export type BoundValue = Bytes | null | undefined;

export interface ColumnSpec {
  readonly keyspace: string;
  readonly table: string;
  readonly name: string;
  readonly type: CqlType;
}

export interface RequestOptions {
  /** For names that have none. An executor keeps no USE state; its callers do. */
  readonly keyspace?: string;
  /** ONE unless given. */
  readonly consistency?: Consistency;
  readonly serialConsistency?: Consistency;
  /** Microseconds, for writes without USING TIMESTAMP. */
  readonly timestamp?: Long;
  /** 0 turns paging off. DEFAULT_PAGE_SIZE unless given. */
  readonly pageSize?: number;
  readonly pagingState?: Bytes;
  readonly trace?: boolean;
  /** The id of the node that is to coordinate. */
  readonly coordinator?: number;
  /** For a server's own query handler. The engine has none. */
  readonly payload?: Readonly<Record<string, Bytes | null>>;
  /** It is a page of a continuous read, which a coordinator serves from its own data if it can. */
  readonly continuous?: boolean;
}

export interface BoundStatement {
  /** One CQL statement, tool line, playground command or search request. */
  readonly cql: string;
  readonly values?: readonly BoundValue[];
  /** When given, each value goes to the markers of this name. */
  readonly names?: readonly string[];
}

export interface Request extends BoundStatement, RequestOptions {}

export interface BatchRequest extends RequestOptions {
  readonly type: BatchType;
  readonly statements: readonly (BoundStatement & { readonly keyspace?: string })[];
}

export interface Prepared {
  readonly variables: readonly ColumnSpec[];
  /** Which variables hold the partition key's columns, in its order; empty unless all are variables. */
  readonly partitionKeyIndexes: readonly number[];
  /** Empty when the statement returns no rows, or when its columns depend on the data. */
  readonly columns: readonly ColumnSpec[];
}

export interface SchemaChange {
  readonly change: 'CREATED' | 'UPDATED' | 'DROPPED';
  readonly target: 'KEYSPACE' | 'TABLE' | 'TYPE';
  readonly keyspace: string;
  readonly name?: string;
}

export interface RowsResult {
  readonly kind: 'rows';
  readonly columns: readonly ColumnSpec[];
  readonly rows: (Bytes | null)[][];
  /** Null on the last page. */
  readonly pagingState: Bytes | null;
}

export type Result =
  | RowsResult
  | { readonly kind: 'void' }
  | { readonly kind: 'keyspace'; readonly keyspace: string }
  | { readonly kind: 'schema'; readonly change: SchemaChange }
  /** What a tool or command printed. `status` is the HTTP status of a search request. */
  | {
      readonly kind: 'text';
      readonly text: string;
      readonly language: 'plain' | 'json';
      readonly status?: number;
      /** A search request was refused, or some of its items were. That a document is not found is no failure. */
      readonly failed?: boolean;
    };

export const isFailure = (result: Result | undefined): boolean => result?.kind === 'text' && result.failed === true;

/** One step of a trace. The engine's own events narrow this type. */
export interface TraceStep {
  readonly type: string;
  readonly node: number;
  /** Since the request began. */
  readonly micros: number;
}

export interface Response<Step extends TraceStep = TraceStep> {
  readonly result: Result;
  readonly warnings: readonly string[];
  readonly trace?: TraceLog<Step>;
  /** How much later this would have come, from a coordinator that the simulated ring has made slow. */
  readonly simulatedMillis?: number;
}

export interface TraceLog<Step extends TraceStep = TraceStep> {
  readonly events: readonly Step[];
  /** How many events of each type were left out to keep the trace small. */
  readonly omitted: Readonly<Record<string, number>>;
}

/** Every method rejects with a CqlError. */
export interface Executor<Step extends TraceStep = TraceStep> {
  prepare(cql: string, keyspace?: string): Promise<Prepared>;
  execute(request: Request): Promise<Response<Step>>;
  batch(request: BatchRequest): Promise<Response<Step>>;
}
