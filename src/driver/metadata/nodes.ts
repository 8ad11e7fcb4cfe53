/** The ring, as its system tables tell it. */
import { ErrorCode, toErrorData } from '../../cql/errors';
import type { Request } from '../../cql/requests';
import { type Token, tokenFromBigint } from '../../worker-engine/data/keys';
import { replicasOf } from '../../worker-engine/ring/placement';
import type { StringMap } from '../../worker-engine/schema/model';
import { nodeIdOf } from './node-id';

export interface Node {
  /** What `RING STOP` and the like call it. */
  readonly id: number;
  readonly address: string;
  readonly hostId: string;
  readonly datacenter: string;
  readonly rack: string;
  readonly version: string;
  readonly tokens: readonly bigint[];
  /** Whether it answered when the session last looked at the ring. */
  readonly up: boolean;
}

/** All the rows of a query on a system table. */
export type Query = <R>(request: Request) => Promise<R[]>;

export interface RingView {
  readonly nodes: readonly Node[];
  /** None for a keyspace that is unknown, or that each node keeps for itself. */
  replicas(keyspace: string | undefined, token: Token | undefined): readonly Node[];
}

interface NodeRow {
  readonly address: string;
  readonly hostId: string;
  readonly datacenter: string;
  readonly rack: string;
  readonly version: string;
  readonly tokens: string[] | null;
}

const COLUMNS = 'host_id AS "hostId", data_center AS datacenter, rack, release_version AS version, tokens';

async function nodeOf(row: NodeRow, query: Query): Promise<Node> {
  const id = nodeIdOf(row.address);
  const up = await query({ cql: 'SELECT key FROM system.local', coordinator: id }).then(
    () => true,
    (error: unknown) => toErrorData(error).code !== ErrorCode.overloaded,
  );
  return Object.freeze({ ...row, id, tokens: (row.tokens ?? []).map(BigInt), up });
}

export async function readRing(query: Query): Promise<RingView> {
  const [local] = await query<NodeRow>({ cql: `SELECT broadcast_address AS address, ${COLUMNS} FROM system.local` });
  const [peers, keyspaces] = await Promise.all([
    // Each node lists the others, so this must go to the one that has just answered.
    query<NodeRow>({
      cql: `SELECT peer AS address, ${COLUMNS} FROM system.peers`,
      coordinator: nodeIdOf(local.address),
    }),
    query<{ keyspace_name: string; replication: Map<string, string> }>({
      cql: 'SELECT * FROM system_schema.keyspaces',
    }),
  ]);
  const nodes = await Promise.all([local, ...peers].map((row) => nodeOf(row, query)));
  nodes.splice(1, Infinity, ...nodes.slice(1).sort((a, b) => a.id - b.id));
  const placed = nodes.map((node) => ({ ...node, node, tokens: node.tokens.map(tokenFromBigint) }));
  const replications = new Map<string | undefined, StringMap>(
    keyspaces.map((row) => [row.keyspace_name, Object.fromEntries(row.replication)]),
  );
  return {
    nodes: Object.freeze(nodes),
    replicas(keyspace, token) {
      const replication = replications.get(keyspace);
      if (token === undefined || !replication || replication.class.endsWith('LocalStrategy')) return [];
      return replicasOf(placed, replication, token).map(({ node }) => node);
    },
  };
}
