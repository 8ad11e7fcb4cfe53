/**
 * Which nodes hold a key. Each node has a token, and owns the range from the token before its own up to its own. A
 * key's first replica is the owner of its token; the others are found by walking on round the ring.
 *
 * SimpleStrategy takes the next nodes as they come. NetworkTopologyStrategy fills a count for each datacenter, and
 * passes over a node whose rack has a replica already, as long as there are racks enough.
 *
 * All of this is pure, so a driver can work it out too.
 */
import { afterToken, type KeyRange, MAX_TOKEN, type Token, tokenOf, WHOLE_RING } from '../data/keys';
import type { NodeInfo } from '../data/nodes';
import { firstIndex } from '../data/sorted';
import type { StringMap } from '../schema/model';

export type Placed = Pick<NodeInfo, 'datacenter' | 'rack' | 'tokens'>;

/** `from` is left out and `to` is included. The first range of a ring wraps around. */
export interface TokenRange<Node> {
  readonly from: Token;
  readonly to: Token;
  readonly replicas: readonly Node[];
}

/** A part of one token range that does not wrap. */
export interface Stretch<Node> {
  readonly range: KeyRange;
  readonly replicas: readonly Node[];
}

/**
 * The count for each datacenter, or null under SimpleStrategy. A keyspace none of whose datacenters is in the ring
 * keeps its replicas in the first that is.
 */
export function datacenterCounts(nodes: readonly Placed[], replication: StringMap): Map<string, number> | null {
  const { class: strategy = '', ...options } = replication;
  if (!strategy.endsWith('NetworkTopologyStrategy')) return null;
  const counts = Object.entries(options).map(([name, count]) => [name, parseInt(count)] as const);
  const present = counts.filter(([name]) => nodes.some(({ datacenter }) => datacenter === name));
  return new Map(present.length > 0 ? present : [[nodes[0].datacenter, Math.max(...counts.map(([, n]) => n))]]);
}

function acrossRacks<Node extends Placed>(walk: readonly Node[], count: number): Node[] {
  const racks = new Set<string>();
  let repeats = count - new Set(walk.map(({ rack }) => rack)).size;
  const chosen = walk.filter(({ rack }) => (racks.has(rack) ? repeats-- > 0 : racks.add(rack)));
  return chosen.slice(0, count);
}

function layOut<Node extends Placed>(nodes: readonly Node[], replication: StringMap): TokenRange<Node>[] {
  const stops = nodes.flatMap((node) => node.tokens.map((token) => ({ token, node })));
  stops.sort((a, b) => (a.token < b.token ? -1 : 1));
  const counts = datacenterCounts(nodes, replication);

  function choose(walk: readonly Node[]): Node[] {
    if (!counts) return walk.slice(0, parseInt(replication.replication_factor ?? '1'));
    const within = (name: string): Node[] => walk.filter(({ datacenter }) => datacenter === name);
    const chosen = [...counts].flatMap(([name, count]) => acrossRacks(within(name), count));
    return walk.filter((node) => chosen.includes(node));
  }

  return stops.map(({ token }, at) => ({
    from: stops[(at || stops.length) - 1].token,
    to: token,
    replicas: choose([...new Set([...stops.slice(at), ...stops.slice(0, at)].map(({ node }) => node))]),
  }));
}

const layouts = new WeakMap<readonly Placed[], WeakMap<StringMap, readonly TokenRange<Placed>[]>>();

/** In token order. `replication` is a keyspace's, as `system_schema.keyspaces` shows it. */
export function tokenRanges<Node extends Placed>(
  nodes: readonly Node[],
  replication: StringMap,
): readonly TokenRange<Node>[] {
  let known = layouts.get(nodes);
  if (!known) layouts.set(nodes, (known = new WeakMap()));
  if (!known.has(replication)) known.set(replication, layOut(nodes, replication));
  return known.get(replication) as readonly TokenRange<Node>[];
}

/** Of a token, or of a partition key, which starts with one. They come in the order of the walk. */
export function replicasOf<Node extends Placed>(
  nodes: readonly Node[],
  replication: StringMap,
  position: Token,
): readonly Node[] {
  const ranges = tokenRanges(nodes, replication);
  const token = tokenOf(position);
  return ranges[firstIndex(ranges.length, (at) => ranges[at].to >= token) % ranges.length].replicas;
}

/** Cuts a range of keys at each token. The range that wraps gives both the first stretch and the last. */
export function stretchesOf<Node extends Placed>(
  nodes: readonly Node[],
  replication: StringMap,
  within: KeyRange = WHOLE_RING,
): Stretch<Node>[] {
  const ranges = tokenRanges(nodes, replication);
  const stretches: Stretch<Node>[] = [];
  let { from } = within;
  for (const { to: token, replicas } of [...ranges, { ...ranges[0], to: MAX_TOKEN }]) {
    const to = afterToken(token) < within.to ? afterToken(token) : within.to;
    if (from >= to) continue;
    stretches.push({ range: { from, to }, replicas });
    from = to;
  }
  return stretches;
}
