/** `system` and `system_distributed`: what a node knows of itself and its peers. A driver starts by reading these. */
import { tokenToBigint } from '../../data/keys';
import type { NodeInfo } from '../../data/nodes';
import type { Table } from '../../schema/model';
import type { SystemSources } from '../catalog';
import type { ListedTable, Values } from '../contract';
import {
  CLUSTER_NAME,
  CQL_VERSION,
  NATIVE_PORT,
  PARTITIONER,
  RELEASE_VERSION,
  STORAGE_PORT,
  schemaVersion,
} from './identity';
import { VACANT_NODE_TABLES } from './vacant-tables';

const NODE_COLUMNS =
  'data_center text, rack text, host_id uuid, release_version text, schema_version uuid, tokens set<text>';

const userTables = ({ storage }: SystemSources): Table[] => storage.schema.keyspaces.flatMap(({ tables }) => tables);

/** A view or an index exists only once it is built. */
const builtViews = (sources: SystemSources): Values[] =>
  userTables(sources).flatMap(({ view, keyspace, name }) =>
    view ? [{ keyspace_name: keyspace, view_name: name }] : [],
  );

export function nodeTables(sources: SystemSources): ListedTable[] {
  const describeNodes = (isListed: (node: NodeInfo) => boolean, more: (node: NodeInfo) => Values): Values[] =>
    sources
      .nodes()
      .filter(isListed)
      .map((node) => ({
        data_center: node.datacenter,
        rack: node.rack,
        host_id: node.hostId,
        release_version: RELEASE_VERSION,
        schema_version: schemaVersion(sources.storage.schema),
        tokens: node.tokens.map((token) => String(tokenToBigint(token))),
        ...more(node),
      }));

  return [
    {
      definition: `CREATE TABLE local (key text PRIMARY KEY, ${NODE_COLUMNS}, bootstrapped text, cluster_name text,
        cql_version text, native_protocol_version text, partitioner text, gossip_generation int,
        broadcast_address inet, broadcast_port int, listen_address inet, listen_port int, rpc_address inet, rpc_port int,
        truncated_at map<uuid, blob>) WITH comment = 'The node that answers'`,
      list: ({ node }) =>
        describeNodes(
          ({ id }) => id === node,
          ({ address }) => ({
            key: 'local',
            bootstrapped: 'COMPLETED',
            cluster_name: CLUSTER_NAME,
            cql_version: CQL_VERSION,
            native_protocol_version: '4',
            partitioner: PARTITIONER,
            broadcast_address: address,
            broadcast_port: STORAGE_PORT,
            listen_address: address,
            listen_port: STORAGE_PORT,
            rpc_address: address,
            rpc_port: NATIVE_PORT,
          }),
        ),
    },
    {
      definition: `CREATE TABLE peers (peer inet PRIMARY KEY, ${NODE_COLUMNS}, preferred_ip inet, rpc_address inet)
        WITH comment = 'The other nodes, for older drivers'`,
      list: ({ node }) =>
        describeNodes(
          ({ id }) => id !== node,
          ({ address }) => ({ peer: address, rpc_address: address }),
        ),
    },
    {
      definition: `CREATE TABLE peers_v2 (peer inet, peer_port int, ${NODE_COLUMNS}, native_address inet, native_port int,
        preferred_ip inet, preferred_port int, PRIMARY KEY (peer, peer_port)) WITH comment = 'The other nodes'`,
      list: ({ node }) =>
        describeNodes(
          ({ id }) => id !== node,
          ({ address }) => ({
            peer: address,
            peer_port: STORAGE_PORT,
            native_address: address,
            native_port: NATIVE_PORT,
          }),
        ),
    },
    {
      definition: `CREATE TABLE "IndexInfo" (table_name text, index_name text, value blob,
        PRIMARY KEY (table_name, index_name)) WITH comment = 'Indexes that are built; table_name holds the keyspace'`,
      list: () =>
        userTables(sources).flatMap(({ keyspace, indexes }) =>
          indexes.map(({ name }) => ({ table_name: keyspace, index_name: name })),
        ),
    },
    {
      definition: `CREATE TABLE built_views (keyspace_name text, view_name text, status_replicated boolean,
        PRIMARY KEY (keyspace_name, view_name)) WITH comment = 'Materialized views that are built'`,
      list: () => builtViews(sources).map((view) => ({ ...view, status_replicated: true })),
    },
    ...VACANT_NODE_TABLES,
  ];
}

export const distributedTables = (sources: SystemSources): ListedTable[] => [
  {
    definition: `CREATE TABLE view_build_status (keyspace_name text, view_name text, host_id uuid, status text,
      PRIMARY KEY ((keyspace_name, view_name), host_id)) WITH comment = 'Which nodes have built each view'`,
    list: () =>
      builtViews(sources).flatMap((view) =>
        sources.nodes().map(({ hostId }) => ({ ...view, host_id: hostId, status: 'SUCCESS' })),
      ),
  },
];
