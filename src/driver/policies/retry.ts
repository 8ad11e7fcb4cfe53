import { type CqlError, ErrorCode } from '../../cql/errors';
import type { Consistency } from '../../cql/requests';
import type { Node } from '../metadata/nodes';
import type { Batch, Statement } from '../statement';

/** `requestError` is a timeout of the session's own, a replica's failure, or a fault in the server. */
export type FailureKind = 'readTimeout' | 'writeTimeout' | 'unavailable' | 'requestError';

export interface Failure {
  readonly kind: FailureKind;
  readonly statement: Statement | Batch;
  /** Its `details` have the numbers of replicas. */
  readonly error: CqlError;
  readonly node: Node;
  readonly consistency: Consistency;
  /** How often this execution has been retried so far. */
  readonly retries: number;
}

export type RetryDecision =
  /** On the same node, or on the next of the plan; at the same consistency, unless another is given. */
  | { readonly action: 'retry' | 'next'; readonly consistency?: Consistency }
  /** `ignore` is success, with an empty result. */
  | { readonly action: 'rethrow' | 'ignore' };

/** It is not asked about a write timeout or a request error of a statement that is not idempotent. */
export type RetryPolicy = (failure: Failure) => RetryDecision;

/** It tries again only where that is likely to work, and never at a lower consistency. */
export const defaultRetry: RetryPolicy = ({ kind, error, retries }) => {
  if (kind === 'requestError') return { action: error.code === ErrorCode.server ? 'next' : 'rethrow' };
  if (retries > 0) return { action: 'rethrow' };
  // Another coordinator may see more of the replicas.
  if (kind === 'unavailable') return { action: 'next' };
  const { received = 0, required = 1, dataPresent, writeType } = error.details ?? {};
  // Enough replicas are alive, and the one that failed will not be asked a second time.
  const wasUnlucky = kind === 'readTimeout' ? received >= required && !dataPresent : writeType === 'BATCH_LOG';
  return { action: wasUnlucky ? 'retry' : 'rethrow' };
};

export const neverRetry: RetryPolicy = () => ({ action: 'rethrow' });

/** Undefined for what no policy may retry: a statement that is wrong, or one that may have been applied already. */
export function failureKind({ code }: CqlError, isIdempotent: boolean): FailureKind | undefined {
  if (code === ErrorCode.readTimeout) return 'readTimeout';
  if (code === ErrorCode.unavailable) return 'unavailable';
  if (!isIdempotent) return undefined;
  if (code === ErrorCode.writeTimeout) return 'writeTimeout';
  const isRequestError = code === ErrorCode.server || code === ErrorCode.readFailure || code === ErrorCode.writeFailure;
  return isRequestError ? 'requestError' : undefined;
}
