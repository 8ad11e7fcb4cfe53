/** Made-up container logs, and three ways to store them. The unit tests and the browser test share these. */

const MESSAGES = ['request served', 'cache miss for key', 'upstream timeout after retry', 'disk almost full'];
const CONTAINERS = 12;

const logLine = (n: number) => ({
  box: `box-${n % CONTAINERS}`,
  at: new Date(Date.UTC(2024, 4, 1) + n * 7919).toISOString(),
  level: n % 10 === 0 ? 'error' : n % 3 === 0 ? 'warn' : 'info',
  msg: `${MESSAGES[n % MESSAGES.length]} ${n * 37}`,
  origin: {
    zone: n % 2 ? 'north' : 'south',
    image: `registry.example/shop/service-${n % CONTAINERS}:1.4.2`,
    pod: `shop-service-${n % CONTAINERS}-7d9f8b6c5d`,
  },
});

export function bulkOf(index: string, from: number, to: number) {
  const lines = Array.from({ length: to - from }, (_, n) => `{"index":{}}\n${JSON.stringify(logLine(from + n))}`);
  return `POST /${index}/line/_bulk?refresh\n${lines.join('\n')}\n`;
}

const one = (type: string, more = {}) => ({ type, cql_collection: 'singleton', ...more });
const origin = { properties: { zone: one('keyword'), image: one('keyword'), pod: one('keyword') } };
const plain = {
  box: one('keyword'),
  at: one('date'),
  level: one('keyword'),
  msg: one('text'),
  origin: one('object', origin),
};

export const singletons = (index: string) =>
  `PUT /${index} ${JSON.stringify({ mappings: { line: { properties: plain } } })}\n`;

const PIPELINE = {
  processors: [
    { timeuuid: { field: 'at', target_field: 'at', formats: ['ISO8601'] } },
    { set: { field: '_id', value: '["{{box}}","{{at}}"]' } },
  ],
};

export function wide(index: string, replicas = 1, more = {}) {
  const settings = {
    replication: `datacenter1:${replicas}`,
    index_insert_only: true,
    index_static_columns: true,
    default_pipeline: 'timed',
    table_options: `compaction = {'class': 'TimeWindowCompactionStrategy', 'compaction_window_unit': 'HOURS', 'compaction_window_size': '4'}`,
    ...more,
  };
  const properties = {
    ...plain,
    box: one('keyword', { cql_partition_key: true, cql_primary_key_order: 0 }),
    at: one('date', { cql_type: 'timeuuid', cql_primary_key_order: 1 }),
    origin: one('object', { ...origin, cql_static_column: true }),
  };
  return `PUT /_ingest/pipeline/timed ${JSON.stringify(PIPELINE)}\nPUT /${index} ${JSON.stringify({ settings, mappings: { line: { properties } } })}\n`;
}
