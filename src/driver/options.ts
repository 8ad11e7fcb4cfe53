import { fromHex } from '../cql/bytes';
import { invalid } from '../cql/errors';
import { toLong } from '../cql/long';
import { type Consistency, CONSISTENCY_LEVELS, type RequestOptions } from '../cql/requests';

export interface ExecuteOptions {
  /** Rows in a page: 5,000 unless given, and 0 for all rows at once. */
  readonly pageSize?: number;
  /** From an earlier result of the same statement. */
  readonly pagingState?: string | null;
  /** ONE unless given. */
  readonly consistency?: Consistency;
  readonly serialConsistency?: Consistency;
  /** Microseconds, for writes without USING TIMESTAMP. */
  readonly timestamp?: number | bigint;
}

export function requestOptions(options: ExecuteOptions): RequestOptions {
  const { pageSize, pagingState, consistency, serialConsistency, timestamp } = options;
  if (pageSize !== undefined && !(Number.isInteger(pageSize) && pageSize >= 0 && pageSize < 2 ** 31)) {
    throw invalid(`pageSize is a whole number of rows, or 0 for no paging; ${pageSize} is neither.`);
  }
  if (
    pagingState != null &&
    (typeof pagingState !== 'string' || pagingState.length % 2 || /[^0-9a-f]/.test(pagingState))
  ) {
    throw invalid('This pagingState did not come from a result.');
  }
  const level = [consistency, serialConsistency].find((it) => it !== undefined && !CONSISTENCY_LEVELS.includes(it));
  if (level !== undefined)
    throw invalid(`${level} is not one of the consistency levels ${CONSISTENCY_LEVELS.join(', ')}.`);
  const fits =
    typeof timestamp === 'bigint' ? timestamp === BigInt.asIntN(64, timestamp) : Number.isSafeInteger(timestamp ?? 0);
  if (!fits)
    throw invalid(`timestamp is a whole number of microseconds that fits in 64 bits, and ${timestamp} is not.`);
  return {
    pageSize,
    pagingState: pagingState ? fromHex(pagingState) : undefined,
    consistency,
    serialConsistency,
    timestamp: typeof timestamp === 'bigint' ? toLong(timestamp) : timestamp,
  };
}
