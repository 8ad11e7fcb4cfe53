/** A search request never fails as a statement does: it answers with an HTTP status and Elasticsearch's error type. */
import { CqlError, ErrorCode } from '../../cql/errors';
import { closestName } from '../../cql/suggest';
import type { Task } from '../host/task';
import type { Printable } from './json';

const REASON_END = 500;

export class SearchError extends Error {
  readonly status: number;
  readonly type: string;

  constructor(status: number, type: string, reason: string) {
    // A reason quotes names from the request, which can be of any length.
    super(reason.length > 2 * REASON_END ? `${reason.slice(0, REASON_END)}…${reason.slice(-REASON_END)}` : reason);
    this.status = status;
    this.type = type;
  }
}

export const describeError = ({ type, message: reason }: SearchError): Printable => ({
  root_cause: [{ type, reason }],
  type,
  reason,
});

/** The whole body of a reply that failed. */
export const describeFailure = (error: SearchError): Printable => ({
  error: describeError(error),
  status: BigInt(error.status),
});

export const illegal = (reason: string): SearchError => new SearchError(400, 'illegal_argument_exception', reason);
export const malformed = (reason: string): SearchError => new SearchError(400, 'parsing_exception', reason);
export const badMapping = (reason: string): SearchError => new SearchError(400, 'mapper_parsing_exception', reason);

export const unsupported = (what: string, instead = ''): SearchError =>
  illegal(`${what} is not supported by Cassette.${instead && ` ${instead}`}`);

/** The way out of a name that is not known: the nearest one, or else all of them. */
export function choices(wanted: string, known: readonly string[]): string {
  const closest = closestName(wanted, known);
  if (closest) return `Did you mean [${closest}]?`;
  return known.length > 0 ? `It has: ${known.join(', ')}.` : '';
}

const CLUSTER_ERRORS: Partial<Record<ErrorCode, readonly [status: number, type: string]>> = {
  [ErrorCode.unavailable]: [503, 'no_shard_available_action_exception'],
  [ErrorCode.readTimeout]: [503, 'no_shard_available_action_exception'],
  [ErrorCode.readFailure]: [500, 'read_failure_exception'],
  [ErrorCode.writeTimeout]: [500, 'write_failure_exception'],
  [ErrorCode.writeFailure]: [500, 'write_failure_exception'],
};

/** What Cassandra refused is told in Elasticsearch's form. A cancellation or a fault of ours is thrown on. */
export function asSearchError(error: unknown): SearchError {
  if (error instanceof SearchError) return error;
  if (!(error instanceof CqlError) || error.code === ErrorCode.server) throw error;
  const [status, type] = CLUSTER_ERRORS[error.code] ?? [400, 'illegal_argument_exception'];
  return new SearchError(status, type, error.message);
}

/** Gives whatever `work` refuses this type, and says where it happened. */
export function failingAs<T>(type: string, place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new SearchError(400, type, `${place}${asSearchError(error).message}`);
  }
}

/** The task's result, or else its error as a value. */
export function* attempt<T>(task: Task<T>): Task<T | SearchError> {
  try {
    return yield* task;
  } catch (error) {
    return asSearchError(error);
  }
}
