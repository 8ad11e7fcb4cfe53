/** Which partitions a statement names: a list of keys, or a stretch of the ring. */
import { type Bytes, toInt64 } from '../../../cql/bytes';
import { invalid, type Span } from '../../../cql/errors';
import {
  afterToken,
  beforeToken,
  inRange,
  type KeyRange,
  makeKey,
  MAX_KEY_BYTES,
  MIN_TOKEN,
  type PartitionKey,
  TOKEN_BYTES,
  tokenFromBigint,
  tokenOf,
  WHOLE_RING,
} from '../../data/keys';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { combinations } from './key-values';
import { required } from './operands';
import { looksInside, type Restriction } from './restriction';
import type { Where } from './where';
import { inWords } from './wording';

export function keyTooLong(what: string, length: number, span: Span): Error {
  return invalid(`The ${what} is ${length} bytes long, and the limit is ${MAX_KEY_BYTES}.`, {
    span,
    hint: 'SSTables give the length of a key in 16 bits. Keep the long value in a regular column, and its hash in the key.',
  });
}

export function checkKey(table: Table, key: PartitionKey, span: Span): void {
  const length = key.length - TOKEN_BYTES;
  if (length > MAX_KEY_BYTES) throw keyTooLong('partition key', length, span);
  if (length > 0) return;
  throw invalid(`The partition key, ${inWords(table.partitionKey)}, cannot be empty.`, {
    span,
    hint: 'The empty key marks the start of the ring. A clustering column, or one part of a composite key, may be empty.',
  });
}

export function checkedKey(table: Table, parts: readonly Bytes[], span: Span): PartitionKey {
  const key = makeKey(table, parts);
  checkKey(table, key, span);
  return key;
}

function boundsOf(restrictions: readonly Restriction[], context: ExecutionContext): KeyRange {
  let { from, to } = WHOLE_RING;
  for (const { operator, terms, span } of restrictions) {
    const value = required(terms[0].evaluate(context), 'the token', span);
    if (value === '') throw invalid('A token cannot be empty.', { span });
    const token = tokenFromBigint(toInt64(value));
    if (operator[0] !== '<') from = operator === '>' ? afterToken(token) : beforeToken(token);
    if (operator[0] !== '>') to = operator === '<' ? beforeToken(token) : afterToken(token);
  }
  return { from, to };
}

/** What a scan reads; null if the bounds are crossed. An upper bound at the lowest token is where the ring closes. */
export function bindTokenRange(restrictions: readonly Restriction[], context: ExecutionContext): KeyRange | null {
  const { from, to } = boundsOf(restrictions, context);
  if (tokenOf(to) === MIN_TOKEN) return { from, to: WHOLE_RING.to };
  return from < to ? { from, to } : null;
}

/**
 * In the order of their values, not of their tokens: that is how IN returns them. Bounds on the token thin them out,
 * and here, unlike in a scan, crossed bounds wrap around the ring.
 */
export function bindKeys(table: Table, { partition, token }: Where, context: ExecutionContext): PartitionKey[] {
  const keys = combinations(partition, context).map((parts) => makeKey(table, parts));
  if (token.length === 0) return keys;
  const range = boundsOf(token, context);
  const wraps = tokenOf(range.from) > tokenOf(range.to);
  return keys.filter((key) => (wraps ? key >= range.from || key < range.to : inRange(range, key)));
}

/** For each partition key column, the index of the last bind marker that stands for it, or -1. */
export const keyMarkers = (table: Table, partition: readonly Restriction[]): number[] =>
  table.partitionKey.map((column) =>
    partition
      .filter((restriction) => restriction.columns[0] === column && !looksInside(restriction))
      .flatMap(({ terms }) => terms)
      .reduce((last, { marker }) => Math.max(last, marker ?? -1), -1),
  );

/** A driver can send a statement straight to a replica only if every column of the key is bound. */
export const routingIndexes = (markers: readonly number[]): readonly number[] => (markers.includes(-1) ? [] : markers);
