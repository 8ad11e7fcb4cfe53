/** The ring's nodes and their faults, as saved with the database. With nothing saved, there is one healthy node. */
import { CqlError, ErrorCode } from '../../cql/errors';
import type { PaxosRound } from '../../cql/syntax/parse-ring';
import { formatUuid } from '../../cql/types/uuid';
import { MAX_TOKEN } from '../data/keys';
import type { NodeInfo } from '../data/nodes';
import { Moment } from '../host/moment';
import type { Storage } from '../storage/contracts';

export interface RingNode extends NodeInfo {
  /** When it was stopped, in milliseconds. */
  readonly downSince?: number;
  /** Simulated milliseconds that it adds to each answer. */
  readonly delay?: number;
  readonly dropsWrites?: boolean;
  /** It stops after this round of the next Paxos agreement that it has a part in. */
  readonly stopsAfter?: PaxosRound;
}

export interface Topology {
  /** By id. */
  readonly nodes: readonly RingNode[];
  readonly handoffDisabled?: boolean;
}

const DOCUMENT = 'ring-1';

export const addressOf = (id: number): string => `127.0.0.${id}`;

function loneNode(storage: Storage): Topology {
  const hostId = formatUuid(new Moment(storage.documents.get<number>('seed') ?? 0, 1).uuid());
  const place = { datacenter: 'datacenter1', rack: 'rack1', tokens: [MAX_TOKEN] };
  return { nodes: [{ id: 1, hostId, address: addressOf(1), ...place, up: true }] };
}

export const hasTopology = (storage: Storage): boolean => storage.documents.get(DOCUMENT) !== undefined;

export const topologyOf = (storage: Storage): Topology =>
  storage.documents.get<Topology>(DOCUMENT) ?? loneNode(storage);

export function saveTopology(storage: Storage, changes: Partial<Topology>): void {
  const topology = { ...topologyOf(storage), ...changes };
  const isLone = JSON.stringify(topology) === JSON.stringify(loneNode(storage));
  storage.documents.set(DOCUMENT, isLone ? undefined : topology);
}

export function changeNode(storage: Storage, id: number, changes: Partial<RingNode>): void {
  const nodes = topologyOf(storage).nodes.map((node) => (node.id === id ? { ...node, ...changes } : node));
  saveTopology(storage, { nodes });
}

export const idsOf = (nodes: readonly NodeInfo[]): number[] => nodes.map(({ id }) => id);

export function coordinatorAmong(nodes: readonly RingNode[], wanted: number | undefined): RingNode {
  const node = nodes.find(({ id, up }) => (wanted === undefined ? up : id === wanted));
  if (node?.up) return node;
  // On this code a driver tries its next node, as it would after a refused connection.
  throw new CqlError(ErrorCode.overloaded, `Node ${wanted} is ${node ? 'down' : 'not in the ring'}.`, {
    hint: 'Any node that is up can coordinate a request.',
  });
}
