/** The built-in names that the editor offers, each with what it is for. */
const described = (entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(entries));

/** These stand only in a selection. */
export const SELECTION_FUNCTIONS = described({
  count: 'How many rows there are, or how many values that are not null.',
  sum: 'The total, in the type of the column.',
  avg: 'The mean, in the type of the column: that of integers is rounded toward zero.',
  min: 'The lowest value.',
  max: 'The highest value.',
  writetime: 'When the cell was written, in microseconds. The latest write wins.',
  maxwritetime: 'The latest write time among the cells of a column.',
  ttl: 'Seconds until the cell expires, or null if it never does.',
  to_json: 'A value as JSON text.',
});

export const FUNCTIONS = described({
  token: 'The hash of a partition key, which decides its nodes and its place in a scan.',
  uuid: 'A random uuid.',
  now: 'A new timeuuid, later than all before it.',
  current_timestamp: 'The time now.',
  current_date: "Today's date, in UTC.",
  current_time: 'The time of day, in UTC.',
  to_timestamp: 'The timestamp of a timeuuid or a date.',
  to_date: 'The date of a timeuuid or a timestamp.',
  to_unix_timestamp: 'Milliseconds since 1970.',
  min_timeuuid: 'The lowest timeuuid of a moment, as the bound of a slice.',
  max_timeuuid: 'The highest timeuuid of a moment, as the bound of a slice.',
  cast: 'Converts a value: cast(value AS type).',
  from_json: 'The value that a JSON text stands for.',
  floor: 'Rounds a time down to a multiple of a duration.',
  abs: 'A number without its sign.',
  round: 'The nearest whole number.',
  map_keys: 'The keys of a map, as a set.',
  map_values: 'The values of a map, as a list.',
  collection_count: 'How many elements a collection has.',
  similarity_cosine: 'How alike the directions of two vectors are, from 0 to 1.',
});

export const TABLE_OPTIONS = described({
  comment: 'A note for people.',
  default_time_to_live: 'Seconds after which cells expire, unless a write gives its own TTL.',
  gc_grace_seconds: 'How long a tombstone is kept before compaction may purge it.',
  compaction: 'How SSTables are chosen for merging.',
  compression: 'How the chunks of Data.db are compressed.',
  caching: 'Whether keys and rows are cached.',
  bloom_filter_fp_chance: 'How often a bloom filter may let a read into an SSTable that lacks the key.',
  min_index_interval: 'How many index entries one summary entry stands for, at full sampling.',
  max_index_interval: 'The most index entries that one summary entry may stand for, when memory is short.',
  memtable_flush_period_in_ms: 'Flushes the memtable this often; 0 leaves it to size.',
});

export const KEYSPACE_OPTIONS = described({
  replication: 'How many nodes hold a copy of each partition, and which.',
  durable_writes: 'Whether writes go to the commit log.',
});

export const INDEX_OPTIONS = described({ options: 'The settings of a custom index, such as its mode and analyzer.' });

export const COLUMN_KINDS = {
  partition: ['partition key', 'Its hash decides which nodes hold the row. A query names it with = or IN.'],
  clustering: ['clustering column', 'It orders the rows inside a partition, so a range of it is one slice.'],
  static: ['static column', 'It has one value for the whole partition.'],
  regular: ['regular column', 'Rows are not ordered by it, so a condition on it needs an index or ALLOW FILTERING.'],
} as const;
