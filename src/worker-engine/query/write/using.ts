/** USING TIMESTAMP and USING TTL. */
import { toInt32 } from '../../../cql/bytes';
import { invalid, type Span } from '../../../cql/errors';
import { longAt } from '../../../cql/long';
import type { Expression } from '../../../cql/syntax/ast';
import { NATIVE } from '../../../cql/types/type';
import { type Liveness, makeLiveness, type Timestamp } from '../../data/rows';
import type { Table } from '../../schema/model';
import { receiverIn } from '../restrictions/receivers';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import type { TermScope } from '../terms/term';

/** Twenty years. */
const MAX_TTL = 630_720_000;
/** Format `nb` keeps the second of expiry in 31 bits, and the highest means never. */
const LAST_EXPIRY = 0x7ffffffe;
/** It marks the absence of a timestamp. */
const LOWEST_LONG = -(2n ** 63n);

export type TimestampSource = (context: ExecutionContext, otherwise: Timestamp) => Timestamp;
export type TtlSource = (context: ExecutionContext) => number;

/** An empty batch has no table, yet its marker must be described as of one. */
export function prepareTimestamp(expression: Expression, table: Table | undefined, scope: TermScope): TimestampSource {
  const owner = { keyspace: table?.keyspace ?? '[batch]', table: table?.name ?? '[batch]' };
  const term = prepareTerm(expression, { ...owner, name: '[timestamp]', type: NATIVE.bigint }, scope);
  return (context, otherwise) => {
    const value = term.evaluate(context);
    if (value === undefined) return otherwise;
    if (!value) throw invalid('A timestamp cannot be null or empty.', { span: expression.span });
    const timestamp = longAt(value);
    if (timestamp !== LOWEST_LONG) return timestamp;
    throw invalid(`A timestamp must be above ${LOWEST_LONG}.`, { span: expression.span });
  };
}

/** An unset TTL is the table's default, and a null one is none. */
export function prepareTtl(expression: Expression, table: Table, scope: TermScope): TtlSource {
  const term = prepareTerm(expression, receiverIn(table, '[ttl]', NATIVE.int), scope);
  return (context) => {
    const value = term.evaluate(context);
    if (value === undefined) return table.options.default_time_to_live;
    const ttl = value ? toInt32(value) : 0;
    if (ttl >= 0 && ttl <= MAX_TTL) return ttl;
    throw invalid(`A TTL must be from 0 to ${MAX_TTL} seconds (20 years), not ${ttl}.`, {
      span: expression.span,
      hint: 'A TTL of 0 means that the cells never expire.',
    });
  };
}

export function stampOf(timestamp: Timestamp, ttl: number, nowSeconds: number, span: Span): Liveness {
  if (ttl > 0 && nowSeconds + ttl > LAST_EXPIRY) {
    throw invalid(`With a TTL of ${ttl} seconds, this would expire after 2038-01-19 03:14:06 UTC.`, {
      span,
      hint: `The SSTable format that Cassandra 5.0 writes by default cannot hold a later expiry. The longest TTL now is ${Math.max(0, LAST_EXPIRY - nowSeconds)}; 0 never expires.`,
    });
  }
  return ttl === 0 ? makeLiveness(timestamp) : makeLiveness(timestamp, ttl, nowSeconds + ttl);
}
