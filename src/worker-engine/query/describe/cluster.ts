import type { Bytes } from '../../../cql/bytes';
import { encoderFor } from '../../../cql/types/codec';
import { type CqlType, NATIVE } from '../../../cql/types/type';
import { tokenToBigint } from '../../data/keys';
import { tokenRanges } from '../../ring/placement';
import { named } from '../../schema/lookup';
import { CLUSTER_NAME, PARTITIONER, STORAGE_PORT } from '../../virtual/system/identity';
import type { Database } from '../statement';

interface Field {
  readonly name: string;
  readonly type: CqlType;
  readonly value: Bytes;
}

const ADDRESSES: CqlType = { kind: 'list', element: NATIVE.text, frozen: true };
const OWNERSHIP: CqlType = { kind: 'map', key: NATIVE.text, value: ADDRESSES, frozen: true };

const field = (name: string, type: CqlType, value: unknown): Field => ({ name, type, value: encoderFor(type)(value) });

/** With a keyspace in use, it also says which nodes hold the range that ends at each token. */
export function describeCluster({ storage, cluster }: Database, current: string | undefined): Field[] {
  const fields = [
    field('cluster', NATIVE.text, CLUSTER_NAME),
    field('partitioner', NATIVE.text, PARTITIONER.split('.').at(-1)),
    field('snitch', NATIVE.text, 'DynamicEndpointSnitch'),
  ];
  const keyspace = named(storage.schema.keyspaces, current ?? '');
  if (!keyspace) return fields;
  const owners = tokenRanges(cluster.nodes, keyspace.replication).map(({ to, replicas }) => {
    const addresses = replicas.map(({ address }) => `/${address}:${STORAGE_PORT}`);
    return [String(tokenToBigint(to)), addresses] as const;
  });
  return [...fields, field('range_ownership', OWNERSHIP, new Map(owners))];
}
