import { fromArray } from '../cql/bytes';
import { invalid } from '../cql/errors';
import { toLong } from '../cql/long';
import { type Consistency, CONSISTENCY_LEVELS, type RequestOptions } from '../cql/requests';
import { isPlainObject } from '../cql/types/codec';
import type { Codec } from './codecs/codec';
import type { LoadBalancingPolicy } from './policies/load-balancing';
import type { RetryPolicy } from './policies/retry';
import type { SpeculativePolicy } from './policies/speculative';
import type { TimestampGenerator } from './policies/timestamps';
import type { Row } from './result-set';

/** The bytes of a partition key, or of each part of a composite one. */
export type RoutingKey = Uint8Array | readonly Uint8Array[];

export interface SessionDefaults {
  /** Rows in a page: 5,000 unless given, and 0 for all rows at once. */
  readonly pageSize?: number;
  /** ONE unless given. */
  readonly consistency?: Consistency;
  /** For the Paxos rounds of a conditional write. SERIAL unless given. */
  readonly serialConsistency?: 'SERIAL' | 'LOCAL_SERIAL';
  /** Milliseconds to wait for each node that is tried. With none, or 0, there is no limit. */
  readonly timeout?: number;
  /** Whether running it twice does no harm. If not, it is never sent again once it may have been applied. */
  readonly idempotent?: boolean;
  readonly trace?: boolean;
  readonly loadBalancing?: LoadBalancingPolicy;
  readonly retry?: RetryPolicy;
  readonly speculative?: SpeculativePolicy;
  /** Without one, the database's clock gives the timestamps. */
  readonly timestamps?: TimestampGenerator;
}

export interface ExecuteOptions extends SessionDefaults {
  /** From an earlier result of the same statement and values. Any other is refused. */
  readonly pagingState?: string | null;
  /** Cassandra's own bytes, which nothing checks. */
  readonly rawPagingState?: Uint8Array | null;
  /** Microseconds, for writes without USING TIMESTAMP. */
  readonly timestamp?: number | bigint;
  /** For names that have none, in place of the session's. */
  readonly keyspace?: string;
  /** These three only guide the choice of a node. */
  readonly routingKeyspace?: string;
  readonly routingKey?: RoutingKey;
  readonly routingToken?: bigint;
  /** For a server's own query handler. Cassette, like a stock Cassandra, ignores it. */
  readonly payload?: Readonly<Record<string, Uint8Array | null>>;
  /** Anything that a policy or the log should know about the statement. */
  readonly tag?: unknown;
  /** For columns of the result: a codec, or the name of a registered one. */
  readonly codecs?: Readonly<Record<string, Codec | string>>;
  /** Makes what the result holds for each row. */
  readonly mapRow?: (row: Row) => unknown;
}

/** What an option is, in words, and the test of that. */
export type Rule = readonly [wanted: string, test: (value: unknown) => boolean];

export const ofType = (type: string): Rule => [`a ${type}`, (value) => typeof value === type];
const isBytes = (value: unknown): boolean => value instanceof Uint8Array;
const isLong = (value: unknown): boolean => typeof value === 'bigint' && value === BigInt.asIntN(64, value);

export const oneOf = (values: readonly unknown[]): Rule => [`one of ${values.join(', ')}`, (it) => values.includes(it)];

export const count = (wanted: string, least = 0): Rule => [
  wanted,
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value < 2 ** 31,
];

const DEFAULT_RULES: Record<keyof SessionDefaults, Rule> = {
  pageSize: count('a whole number of rows, or 0 for no paging'),
  consistency: oneOf(CONSISTENCY_LEVELS),
  serialConsistency: oneOf(['SERIAL', 'LOCAL_SERIAL']),
  timeout: count('a whole number of milliseconds, or 0 for no limit'),
  idempotent: ofType('boolean'),
  trace: ofType('boolean'),
  loadBalancing: ofType('function'),
  retry: ofType('function'),
  speculative: ofType('function'),
  timestamps: ofType('function'),
};

const RULES: Record<keyof ExecuteOptions, Rule> = {
  ...DEFAULT_RULES,
  pagingState: ['the string that a result gave', (value) => value === null || typeof value === 'string'],
  rawPagingState: ['a Uint8Array', (value) => value === null || isBytes(value)],
  timestamp: ['a whole number of microseconds that fits in 64 bits', (it) => isLong(it) || Number.isSafeInteger(it)],
  keyspace: ofType('string'),
  routingKeyspace: ofType('string'),
  routingKey: ['a Uint8Array, or an array of them', (value) => [value].flat().every(isBytes)],
  routingToken: ['a bigint that fits in 64 bits', isLong],
  payload: [
    'an object whose values are Uint8Array or null',
    (value) => value instanceof Object && Object.values(value).every((it) => it === null || isBytes(it)),
  ],
  tag: ['anything', () => true],
  codecs: ['an object', (value) => typeof value === 'object'],
  mapRow: ofType('function'),
};

/** An object may have no way to become a string. */
const shown = (value: unknown): string => (isPlainObject(value) ? 'this object' : String(value));

/** A copy, without the options that are undefined, so that it can be spread over others. */
export function checked<Options extends object>(options: Options, rules: Readonly<Record<string, Rule>>): Options {
  if (typeof options !== 'object') throw invalid('Options are given as an object.');
  const entries = Object.entries(options ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(rules, name))
      throw invalid(`There is no option ${name}. There are ${Object.keys(rules).join(', ')}.`);
    const [wanted, test] = rules[name];
    if (!test(value)) throw invalid(`The option ${name} is ${wanted}, and ${shown(value)} is not.`);
  }
  return Object.fromEntries(entries) as Options;
}

export const checkDefaults = (defaults: SessionDefaults): SessionDefaults => checked(defaults, DEFAULT_RULES);
export const checkOptions = (options: ExecuteOptions): ExecuteOptions => checked(options, RULES);

/** The timestamp is taken once here, so that a write which is sent twice is the same write. */
export function requestOptions(options: ExecuteOptions): RequestOptions {
  const { pageSize, consistency, serialConsistency, trace, payload } = options;
  const timestamp = options.timestamp ?? options.timestamps?.();
  return {
    pageSize,
    consistency,
    serialConsistency,
    trace,
    timestamp: typeof timestamp === 'bigint' ? toLong(timestamp) : timestamp,
    payload: payload && Object.fromEntries(Object.entries(payload).map(([key, it]) => [key, it && fromArray(it)])),
  };
}
