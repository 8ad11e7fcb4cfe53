import type { TableOptions } from './model';

export const COMPACTION_PACKAGE = 'org.apache.cassandra.db.compaction.';
export const COMPRESSION_PACKAGE = 'org.apache.cassandra.io.compress.';
export const REPLICATION_PACKAGE = 'org.apache.cassandra.locator.';

/** Cassandra finds a class that is named without a package in the package where its own are. */
export const qualifiedClass = (name: string, home: string): string => (name.includes('.') ? name : home + name);

export const DEFAULT_TABLE_OPTIONS: TableOptions = {
  additional_write_policy: '99p',
  allow_auto_snapshot: true,
  bloom_filter_fp_chance: 0.01,
  caching: { keys: 'ALL', rows_per_partition: 'NONE' },
  cdc: false,
  comment: '',
  compaction: { class: `${COMPACTION_PACKAGE}SizeTieredCompactionStrategy`, max_threshold: '32', min_threshold: '4' },
  compression: { chunk_length_in_kb: '16', class: `${COMPRESSION_PACKAGE}LZ4Compressor` },
  crc_check_chance: 1,
  default_time_to_live: 0,
  extensions: {},
  gc_grace_seconds: 864000,
  incremental_backups: true,
  max_index_interval: 2048,
  memtable: 'default',
  memtable_flush_period_in_ms: 0,
  min_index_interval: 128,
  read_repair: 'BLOCKING',
  speculative_retry: '99p',
};
