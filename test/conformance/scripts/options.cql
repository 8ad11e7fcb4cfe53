-- Each option is checked, and kept in one spelling.
CREATE TABLE t (k int PRIMARY KEY);
ALTER TABLE t WITH speculative_retry = '99.50PERCENTILE';
SELECT speculative_retry FROM system_schema.tables WHERE keyspace_name = 'ks';
--> speculative_retry
--> '99.5p'
ALTER TABLE t WITH speculative_retry = '10.7MS';
SELECT speculative_retry FROM system_schema.tables WHERE keyspace_name = 'ks';
--> speculative_retry
--> '10ms'
ALTER TABLE t WITH speculative_retry = 'none';
SELECT speculative_retry FROM system_schema.tables WHERE keyspace_name = 'ks';
--> speculative_retry
--> 'NEVER'
ALTER TABLE t WITH speculative_retry = 'min(50ms, 90.5p)';
SELECT speculative_retry FROM system_schema.tables WHERE keyspace_name = 'ks';
--> speculative_retry
--> 'MIN(90.5p,50ms)'
ALTER TABLE t WITH speculative_retry = '100p';
--> error: configuration
ALTER TABLE t WITH speculative_retry = 'min(1ms,2ms)';
--> error: configuration
ALTER TABLE t WITH speculative_retry = 99;
--> error: configuration
ALTER TABLE t WITH caching = {};
SELECT caching FROM system_schema.tables WHERE keyspace_name = 'ks';
--> caching
--> {'keys': 'NONE', 'rows_per_partition': 'NONE'}
ALTER TABLE t WITH caching = {'keys': 'all', 'rows_per_partition': 10};
SELECT caching FROM system_schema.tables WHERE keyspace_name = 'ks';
--> caching
--> {'keys': 'ALL', 'rows_per_partition': '10'}
ALTER TABLE t WITH caching = {'rows_per_partition': 0};
SELECT caching FROM system_schema.tables WHERE keyspace_name = 'ks';
--> caching
--> {'keys': 'NONE', 'rows_per_partition': 'NONE'}
ALTER TABLE t WITH caching = {'rows_per_partition': -1};
--> error: configuration
ALTER TABLE t WITH caching = {'keys': 'x'};
--> error: configuration
ALTER TABLE t WITH caching = {'a': 1};
--> error: configuration
ALTER TABLE t WITH caching = 'KEYS_ONLY';
--> error: syntax
ALTER TABLE t WITH compression = {};
SELECT compression FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compression
--> {'enabled': 'false'}
ALTER TABLE t WITH compression = {'class': 'DeflateCompressor', 'min_compress_ratio': 2, 'chunk_length_in_kb': 4};
SELECT compression FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compression
--> {'chunk_length_in_kb': '4', 'class': 'org.apache.cassandra.io.compress.DeflateCompressor', 'min_compress_ratio': '2.0'}
ALTER TABLE t WITH compression = {'class': 'ZstdCompressor', 'compression_level': 5, 'enabled': true};
SELECT compression FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compression
--> {'chunk_length_in_kb': '16', 'class': 'org.apache.cassandra.io.compress.ZstdCompressor', 'compression_level': '5'}
ALTER TABLE t WITH compression = {'enabled': true};
--> error: configuration
ALTER TABLE t WITH compression = {'class': 'x'};
--> error: configuration
ALTER TABLE t WITH compression = {'class': 'LZ4Compressor', 'chunk_length_in_kb': 3};
--> error: configuration
ALTER TABLE t WITH compression = {'class': 'LZ4Compressor', 'compression_level': 5};
--> error: configuration
ALTER TABLE t WITH compression = {'class': 'LZ4Compressor', 'lz4_compressor_type': 'x'};
--> error: configuration
ALTER TABLE t WITH compression = {'class': 'LZ4Compressor', 'min_compress_ratio': 0.5};
--> error: configuration
ALTER TABLE t WITH compression = {'enabled': false, 'chunk_length_in_kb': 4};
--> error: configuration
ALTER TABLE t WITH compression = {'sstable_compression': 'LZ4Compressor'};
--> error: configuration
ALTER TABLE t WITH compaction = {'class': 'LeveledCompactionStrategy', 'sstable_size_in_mb': 10};
SELECT compaction FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compaction
--> {'class': 'org.apache.cassandra.db.compaction.LeveledCompactionStrategy', 'max_threshold': '32', 'min_threshold': '4', 'sstable_size_in_mb': '10'}
ALTER TABLE t WITH compaction = {'class': 'TimeWindowCompactionStrategy', 'compaction_window_unit': 'HOURS'};
SELECT compaction FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compaction
--> {'class': 'org.apache.cassandra.db.compaction.TimeWindowCompactionStrategy', 'compaction_window_unit': 'HOURS', 'max_threshold': '32', 'min_threshold': '4'}
ALTER TABLE t WITH compaction = {'class': 'UnifiedCompactionStrategy'};
SELECT compaction FROM system_schema.tables WHERE keyspace_name = 'ks';
--> compaction
--> {'class': 'org.apache.cassandra.db.compaction.UnifiedCompactionStrategy'}
ALTER TABLE t WITH compaction = {};
--> error: configuration
ALTER TABLE t WITH compaction = 'x';
--> error: syntax
ALTER TABLE t WITH gc_grace_seconds = '12';
SELECT gc_grace_seconds FROM system_schema.tables WHERE keyspace_name = 'ks';
--> gc_grace_seconds
--> 12
ALTER TABLE t WITH gc_grace_seconds = -1;
--> error: configuration
ALTER TABLE t WITH gc_grace_seconds = 1.5;
--> error: syntax
ALTER TABLE t WITH gc_grace_seconds = 3000000000;
--> error: syntax
ALTER TABLE t WITH default_time_to_live = 630720000;
SELECT default_time_to_live FROM system_schema.tables WHERE keyspace_name = 'ks';
--> default_time_to_live
--> 630720000
ALTER TABLE t WITH default_time_to_live = 630720001;
--> error: configuration
ALTER TABLE t WITH bloom_filter_fp_chance = 0.00007;
SELECT bloom_filter_fp_chance FROM system_schema.tables WHERE keyspace_name = 'ks';
--> bloom_filter_fp_chance
--> 7.0E-5
ALTER TABLE t WITH bloom_filter_fp_chance = 0;
--> error: configuration
ALTER TABLE t WITH bloom_filter_fp_chance = 1.1;
--> error: configuration
ALTER TABLE t WITH bloom_filter_fp_chance = 'a';
--> error: syntax
ALTER TABLE t WITH crc_check_chance = 2;
--> error: configuration
ALTER TABLE t WITH min_index_interval = 2048;
SELECT min_index_interval FROM system_schema.tables WHERE keyspace_name = 'ks';
--> min_index_interval
--> 2048
ALTER TABLE t WITH min_index_interval = 0;
--> error: configuration
ALTER TABLE t WITH min_index_interval = 2049;
--> error: configuration
ALTER TABLE t WITH read_repair = 'none';
SELECT read_repair FROM system_schema.tables WHERE keyspace_name = 'ks';
--> read_repair
--> 'NONE'
ALTER TABLE t WITH memtable = 'default';
SELECT memtable FROM system_schema.tables WHERE keyspace_name = 'ks';
--> memtable
--> null
ALTER TABLE t WITH memtable = 'trie';
--> error: configuration
ALTER TABLE t WITH incremental_backups = 'no';
SELECT incremental_backups FROM system_schema.tables WHERE keyspace_name = 'ks';
--> incremental_backups
--> false
ALTER TABLE t WITH incremental_backups = 2;
--> error: syntax
ALTER TABLE t WITH comment = 1;
SELECT comment FROM system_schema.tables WHERE keyspace_name = 'ks';
--> comment
--> '1'
ALTER TABLE t WITH comment = {};
--> error: syntax
ALTER TABLE t WITH id = 50554d6e-29bb-11e5-b345-feff819cdc9f;
--> error: configuration
ALTER TABLE t WITH read_repair_chance = 0.1;
--> error: syntax
ALTER TABLE t WITH nonsense = 1;
--> error: syntax

-- Leveled compaction has a default of its own for the bloom filter.
CREATE TABLE u (k int PRIMARY KEY) WITH compaction = {'class': 'LeveledCompactionStrategy'};
SELECT bloom_filter_fp_chance FROM system_schema.tables WHERE keyspace_name = 'ks' AND table_name = 'u';
--> bloom_filter_fp_chance
--> 0.1

-- Replication.
ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy'};
SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = 'ks';
--> replication
--> {'class': 'org.apache.cassandra.locator.NetworkTopologyStrategy', 'datacenter1': '1'}
ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy', 'replication_factor': 3};
SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = 'ks';
--> replication
--> {'class': 'org.apache.cassandra.locator.NetworkTopologyStrategy', 'datacenter1': '1'}
ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': '2'};
SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = 'ks';
--> replication
--> {'class': 'org.apache.cassandra.locator.NetworkTopologyStrategy', 'datacenter1': '2'}
ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy'};
SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = 'ks';
--> replication
--> {'class': 'org.apache.cassandra.locator.SimpleStrategy', 'replication_factor': '1'}
ALTER KEYSPACE ks WITH replication = {'replication_factor': 1};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'Nonsense'};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'LocalStrategy'};
--> error: invalid
ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 'x'};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': -1};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': '3/1'};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'datacenter1': 1};
--> error: configuration
ALTER KEYSPACE ks WITH replication = {'class': 'NetworkTopologyStrategy', 'elsewhere': 1};
--> error: configuration
ALTER KEYSPACE ks WITH replication = 'x';
--> error: syntax
ALTER KEYSPACE ks WITH nonsense = 1;
--> error: syntax
ALTER KEYSPACE IF EXISTS nowhere WITH durable_writes = false;
CREATE KEYSPACE ks WITH replication = {'class': 'SimpleStrategy'};
--> error: alreadyExists
CREATE KEYSPACE nowhere WITH durable_writes = true;
--> error: invalid
CREATE KEYSPACE "no where" WITH replication = {'class': 'SimpleStrategy'};
--> error: invalid
DROP KEYSPACE nowhere;
--> error: invalid
