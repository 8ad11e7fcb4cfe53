/** Tables that clients look for, of things that Cassette does not keep. They have their true columns, and no rows. */
import type { ListedTable } from '../contract';

const vacant = (definition: string): ListedTable => ({ definition, list: () => [] });

export const AUTH_TABLES = [
  `CREATE TABLE roles (role text PRIMARY KEY, can_login boolean, is_superuser boolean, salted_hash text,
     member_of set<text>)`,
  'CREATE TABLE role_members (role text, member text, PRIMARY KEY (role, member))',
  'CREATE TABLE role_permissions (role text, resource text, permissions set<text>, PRIMARY KEY (role, resource))',
].map(vacant);

export const TRACE_TABLES = [
  `CREATE TABLE sessions (session_id uuid PRIMARY KEY, client inet, command text, coordinator inet,
     coordinator_port int, duration int, request text, started_at timestamp, parameters map<text, text>)`,
  `CREATE TABLE events (session_id uuid, event_id timeuuid, activity text, source inet, source_elapsed int,
     source_port int, thread text, PRIMARY KEY (session_id, event_id))`,
].map(vacant);

export const VACANT_NODE_TABLES = [
  `CREATE TABLE size_estimates (keyspace_name text, table_name text, range_start text, range_end text,
     mean_partition_size bigint, partitions_count bigint,
     PRIMARY KEY (keyspace_name, table_name, range_start, range_end))`,
  `CREATE TABLE table_estimates (keyspace_name text, table_name text, range_type text, range_start text,
     range_end text, mean_partition_size bigint, partitions_count bigint,
     PRIMARY KEY (keyspace_name, table_name, range_type, range_start, range_end))`,
  `CREATE TABLE view_builds_in_progress (keyspace_name text, view_name text, start_token text, end_token text,
     keys_built bigint, last_token text, PRIMARY KEY (keyspace_name, view_name, start_token, end_token))`,
].map(vacant);

export const VACANT_SCHEMA_TABLES = [
  `CREATE TABLE functions (keyspace_name text, function_name text, argument_types frozen<list<text>>,
     argument_names frozen<list<text>>, body text, called_on_null_input boolean, language text, return_type text,
     PRIMARY KEY (keyspace_name, function_name, argument_types))`,
  `CREATE TABLE aggregates (keyspace_name text, aggregate_name text, argument_types frozen<list<text>>,
     final_func text, initcond text, return_type text, state_func text, state_type text,
     PRIMARY KEY (keyspace_name, aggregate_name, argument_types))`,
  `CREATE TABLE triggers (keyspace_name text, table_name text, trigger_name text, options frozen<map<text, text>>,
     PRIMARY KEY (keyspace_name, table_name, trigger_name))`,
].map(vacant);
