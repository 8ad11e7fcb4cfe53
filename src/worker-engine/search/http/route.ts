import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { malformed } from '../errors';
import { flagOf, type JsonObject, objectOf, type Printable, readJson } from '../json';

export interface Call {
  readonly context: ExecutionContext;
  /** The parts of the path that the route names, and the parameters after the `?`. */
  readonly given: Readonly<Partial<Record<string, string>>>;
  readonly body: string;
}

/** The status is 200 unless given. `failed` says that part of the request was refused. */
export type Reply = { readonly status?: number; readonly failed?: boolean } & (
  { readonly json: Printable } | { readonly text: string }
);

export interface Route {
  readonly methods: readonly string[];
  /** Such as `/{index}/_search`. */
  readonly paths: readonly string[];
  readonly parameters?: readonly string[];
  /** Whether it may change the database, and so belongs in the journal. */
  readonly changes: boolean;
  answer(call: Call): Task<Reply>;
}

export const ACKNOWLEDGED: Reply = { json: { acknowledged: true } };

export const optionalBody = ({ body }: Pick<Call, 'body'>): JsonObject =>
  objectOf(body === '' ? undefined : readJson(body), 'body');

export function requiredBody(call: Pick<Call, 'body'>): JsonObject {
  if (call.body === '') throw malformed('This request needs a JSON object as its body.');
  return optionalBody(call);
}

/** A parameter with no value is on. */
export const isSet = ({ given }: Call, name: string): boolean => given[name] === '' || flagOf(given[name], name);

export const shardCounts = (successful: number, failed = 0): Record<string, bigint> => ({
  total: BigInt(successful + failed),
  successful: BigInt(successful),
  failed: BigInt(failed),
});

/** Cassandra has no sequence numbers, so these never change. */
export const SEQUENCE = { _seq_no: 1n, _primary_term: 0n };
