/** Nodes join and leave. The ring changes only once the data has moved, so a failure leaves it as it was. */
import { invalid } from '../../cql/errors';
import { MAX_NODES } from '../../cql/syntax/parse-ring';
import { formatUuid } from '../../cql/types/uuid';
import { MAX_TOKEN, MIN_TOKEN, type Token, tokenFromBigint, tokenToBigint } from '../data/keys';
import type { Task } from '../host/task';
import type { Work } from '../storage/contracts';
import { forgetPaxosOfNode } from './acceptors';
import type { ClusterParts } from './coordinator';
import { hintQueues } from './hints';
import { tokensBetween } from './ownership';
import { streamMoves } from './streaming';
import { addressOf, idsOf, type RingNode, saveTopology, topologyOf } from './topology';

const MAX_DATACENTERS = 3;

/** The tokens already there stay put. The new ones go into the widest gaps, and cut each evenly. */
function freshTokens(nodes: readonly RingNode[], count: number): Token[] {
  const taken = nodes.flatMap(({ tokens }) => tokens).sort();
  const gaps = taken.map((to, at) => {
    const from = taken[(at || taken.length) - 1];
    return { start: tokenToBigint(from), width: tokensBetween(from, to), parts: 1n };
  });
  for (let n = 0; n < count; n++) {
    gaps.reduce((widest, gap) => (gap.width / gap.parts > widest.width / widest.parts ? gap : widest)).parts++;
  }
  const cuts = gaps.flatMap(({ start, width, parts }) =>
    Array.from({ length: Number(parts) - 1 }, (_, n) => BigInt.asIntN(64, start + (width * BigInt(n + 1)) / parts)),
  );
  return cuts.map(tokenFromBigint).map((token) => (token === MIN_TOKEN ? MAX_TOKEN : token));
}

function requireAllUp(nodes: readonly RingNode[]): void {
  const down = nodes.find(({ up }) => !up);
  if (!down) return;
  throw invalid(`Node ${down.id} is down, and the ring cannot change without it.`, {
    hint: `It may have data to give or to take. RING START ${down.id} brings it back, and RING REMOVE ${down.id} gives it up.`,
  });
}

export interface Joining {
  readonly count: number;
  readonly datacenter?: string;
  readonly rack?: string;
  readonly token?: Token;
}

export interface Reshaped {
  readonly nodes: readonly RingNode[];
  /** How many partitions were streamed. */
  readonly partitions: number;
}

function newcomers(nodes: readonly RingNode[], joining: Joining, work: Work): RingNode[] {
  const { count, datacenter = nodes[0].datacenter, rack = 'rack1', token } = joining;
  if (nodes.length + count > MAX_NODES) throw invalid(`The ring can have at most ${MAX_NODES} nodes.`);
  if (new Set([...nodes.map((node) => node.datacenter), datacenter]).size > MAX_DATACENTERS) {
    throw invalid(`The ring can have at most ${MAX_DATACENTERS} datacenters.`);
  }
  const owner = nodes.find(({ tokens }) => token !== undefined && tokens.includes(token));
  if (owner) throw invalid(`Node ${owner.id} has that token already.`);
  const free = Array.from({ length: MAX_NODES }, (_, n) => n + 1).filter((id) => !idsOf(nodes).includes(id));
  return (token === undefined ? freshTokens(nodes, count) : [token]).map((own, n) => ({
    id: free[n],
    hostId: formatUuid(work.moment.uuid()),
    address: addressOf(free[n]),
    datacenter,
    rack,
    tokens: [own],
    up: true,
  }));
}

export function* addNodes(parts: ClusterParts, joining: Joining, work: Work): Task<Reshaped> {
  const { storage, indexes } = parts;
  const before = topologyOf(storage).nodes;
  requireAllUp(before);
  const nodes = newcomers(before, joining, work);
  const after = [...before, ...nodes].sort((a, b) => a.id - b.id);
  for (const { id } of nodes) storage.addNode(id);
  try {
    yield* indexes.sync(work);
    const partitions = yield* streamMoves(parts, before, after, work);
    saveTopology(storage, { nodes: after });
    return { nodes, partitions };
  } catch (error) {
    for (const { id } of nodes) storage.removeNode(id);
    throw error;
  }
}

/** A node that is up hands its data over. For one that is down, the other replicas do. */
export function* removeNodes(parts: ClusterParts, nodes: readonly RingNode[], work: Work): Task<Reshaped> {
  const { storage } = parts;
  const before = topologyOf(storage).nodes;
  const after = before.filter(({ id }) => !idsOf(nodes).includes(id));
  if (after.length === 0) throw invalid('The last node cannot be removed.');
  requireAllUp(after);
  const partitions = yield* streamMoves(parts, before, after, work);
  for (const { holder, target, log } of hintQueues(storage))
    if (nodes.includes(holder) || nodes.includes(target)) log.clear();
  for (const { id } of nodes) {
    forgetPaxosOfNode(storage, id);
    storage.removeNode(id);
  }
  saveTopology(storage, { nodes: after });
  return { nodes, partitions };
}
