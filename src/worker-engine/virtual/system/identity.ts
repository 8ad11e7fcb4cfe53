/** What this database tells clients about itself. */
import { md5 } from '@noble/hashes/legacy';
import { fromArray, fromText, toArray } from '../../../cql/bytes';
import { formatUuid } from '../../../cql/types/uuid';
import type { Schema } from '../../schema/model';

/** The Cassandra whose answers are matched. Drivers choose their schema queries by it. */
export const RELEASE_VERSION = '5.0.9';
export const CQL_VERSION = '3.4.7';
export const CLUSTER_NAME = 'Test Cluster';
export const PARTITIONER = 'org.apache.cassandra.dht.Murmur3Partitioner';
export const STORAGE_PORT = 7000;
export const NATIVE_PORT = 9042;

/** A version 3 uuid: the same text always gives the same one. */
export function uuidOfName(name: string): string {
  const hash = md5(toArray(fromText(name)));
  hash[6] = (hash[6] & 0x0f) | 0x30;
  hash[8] = (hash[8] & 0x3f) | 0x80;
  return formatUuid(fromArray(hash));
}

const versions = new WeakMap<Schema, string>();

/** After a schema change, a driver waits until every node shows the same version. */
export function schemaVersion(schema: Schema): string {
  const version = versions.get(schema) ?? uuidOfName(JSON.stringify(schema));
  versions.set(schema, version);
  return version;
}
