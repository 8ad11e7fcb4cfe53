/** The types that have been released. Add to them, and never take one away. */
// prettier-ignore
export type {
  Batch, BatchOptions, ClusterNode, Codec, CodecRegistry, ColumnMetadata, ColumnSpec, Consistency,
  ContinuousOptions, ContinuousResult, Conversion, CqlType, Dao, DaoOptions, Entity, ExecuteOptions, Failure,
  IndexClass, IndexMetadata, KeyStretch, KeyspaceMetadata, ListRequest, ListedTable, LoadBalancingPolicy,
  LogEntry, Mapper, MapperOptions, Metrics, Naming, OpenOptions, Outcome, PreparedStatement, ResultSet,
  RetryDecision, RetryPolicy, Routing, RoutingKey, Row, RowOf, RowRequest, SeekableTable, Session,
  SessionDefaults, Speculation, SpeculativePolicy, Statement, TableMetadata, Term, TimestampGenerator, ValueOf,
  Values, VirtualTable,
} from '../../../src/driver';
