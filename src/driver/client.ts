/** All of the library that needs no engine in this thread. The page's TypeScript tab has these names in scope. */
export { CqlError, ErrorCode } from '../cql/errors';
export { LocalDate } from '../cql/types/date';
export { Decimal } from '../cql/types/decimal';
export { Duration } from '../cql/types/duration';
export { LocalTime } from '../cql/types/time';
export { element, token } from './builders/clauses';
export { createIndex } from './builders/indexes';
export {
  createKeyspace,
  createTable,
  createType,
  dropIndex,
  dropKeyspace,
  dropTable,
  dropType,
} from './builders/schema';
export { select } from './builders/select';
export { alias, column, fn, literal, marker, raw } from './builders/terms';
export { deleteFrom, insertInto, update } from './builders/writes';
export { codecs } from './codecs';
export { NoNodeAvailableError, TimeoutError } from './errors';
export { computed, entity, named, registered, userType } from './mapper/entity';
export { createMapper } from './mapper/mapper';
export { datacenterAware, roundRobin, tokenAware } from './policies/load-balancing';
export { defaultRetry, neverRetry } from './policies/retry';
export { constantSpeculation, percentileSpeculation } from './policies/speculative';
export { monotonicTimestamps } from './policies/timestamps';
export { batch, statement } from './statement';

export type { ColumnSpec, Consistency } from '../cql/requests';
export type { CqlType } from '../cql/types/type';
export type { Values } from './binding';
export type { Term } from './builders/terms';
export type { Codec, Conversion, ValueOf } from './codecs/codec';
export type { CodecRegistry } from './codecs/registry';
export type { ContinuousOptions, ContinuousResult } from './continuous';
export type { Dao, Outcome } from './mapper/dao';
export type { Entity, RowOf } from './mapper/entity';
export type { DaoOptions, Mapper, MapperOptions } from './mapper/mapper';
export type { Naming } from './mapper/naming';
export type { Node as ClusterNode } from './metadata/nodes';
export type { ColumnMetadata, IndexMetadata, KeyspaceMetadata, TableMetadata } from './metadata/schema';
export type { Metrics } from './metrics';
export type { ExecuteOptions, RoutingKey, SessionDefaults } from './options';
export type { LoadBalancingPolicy, Routing } from './policies/load-balancing';
export type { Failure, RetryDecision, RetryPolicy } from './policies/retry';
export type { Speculation, SpeculativePolicy } from './policies/speculative';
export type { TimestampGenerator } from './policies/timestamps';
export type { LogEntry } from './query-log';
export type { ResultSet, Row } from './result-set';
export type { Session } from './session';
export type { Batch, BatchOptions, PreparedStatement, Statement } from './statement';
