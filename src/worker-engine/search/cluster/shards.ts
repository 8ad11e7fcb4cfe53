/**
 * A shard is a node. With replication each row is on several, so a search gives each stretch of the ring to exactly
 * one live replica, which answers for nothing else. That is what keeps a document from being found twice.
 */
import { inRange, type KeyRange } from '../../data/keys';
import type { NodeInfo } from '../../data/nodes';
import type { Random } from '../../host/random';
import type { Database } from '../../query/statement';
import { datacenterCounts, type Stretch, stretchesOf } from '../../ring/placement';
import { settingOf, strategyOf } from '../indices/settings';
import { keyspaceOf, type SavedIndex } from '../indices/state';

export type Health = 'green' | 'yellow' | 'red';

export interface Shard {
  readonly node: NodeInfo;
  readonly ranges: readonly KeyRange[];
}

export interface Routing {
  readonly shards: readonly Shard[];
  /** How many nodes are down whose ranges no live node holds. */
  readonly lost: number;
}

/** An index serves one datacenter: that of the first node. */
export function localNodes({ cluster: { nodes } }: Database): NodeInfo[] {
  return nodes.filter(({ datacenter }) => datacenter === nodes[0].datacenter);
}

function localStretches(database: Database, index: SavedIndex): Stretch<NodeInfo>[] {
  const { nodes } = database.cluster;
  return stretchesOf(nodes, keyspaceOf(database.storage, index).replication).map(({ range, replicas }) => ({
    range,
    replicas: replicas.filter(({ datacenter }) => datacenter === nodes[0].datacenter),
  }));
}

export function replicationOf(database: Database, index: SavedIndex): number {
  const { nodes } = database.cluster;
  const { replication } = keyspaceOf(database.storage, index);
  return datacenterCounts(nodes, replication)?.get(nodes[0].datacenter) ?? Number(replication.replication_factor ?? 0);
}

/** The smallest set of nodes that covers the stretches; of several, a random one. There are few nodes. */
function fewestCovering(choices: readonly (readonly NodeInfo[])[], random: Random): NodeInfo[] {
  const covering = (chosen: NodeInfo[], room: number): NodeInfo[][] => {
    const open = choices.find((replicas) => !replicas.some((node) => chosen.includes(node)));
    if (!open) return [chosen];
    return room === 0 ? [] : open.flatMap((node) => covering([...chosen, node], room - 1));
  };
  for (let size = 0; ; size++) {
    const sets = covering([], size);
    if (sets.length > 0) return random.pick(sets);
  }
}

/** `keys` narrows the search to the stretches that hold them. */
export function route(database: Database, index: SavedIndex, random: Random, keys?: readonly string[]): Routing {
  const stretches = localStretches(database, index)
    .filter(({ range }) => !keys || keys.some((key) => inRange(range, key)))
    .map((stretch) => ({ ...stretch, live: stretch.replicas.filter(({ up }) => up) }));
  const served = stretches.filter(({ live }) => live.length > 0);
  const isRandom = strategyOf(settingOf(index.settings, 'search_strategy_class') ?? '') === 'RandomSearchStrategy';
  const asked = isRandom
    ? fewestCovering(
        served.map(({ live }) => live),
        random,
      )
    : [...new Set(served.map(({ live }) => live[0]))].sort((a, b) => a.id - b.id);
  const shards = asked.map((node) => ({
    node,
    ranges: served.filter(({ live }) => live.find((one) => asked.includes(one)) === node).map(({ range }) => range),
  }));
  return {
    shards: shards.filter(({ ranges }) => ranges.length > 0),
    lost: new Set(stretches.filter(({ live }) => live.length === 0).map(({ replicas }) => replicas[0])).size,
  };
}

/** Yellow: a node is down, and its ranges have other replicas. Red: some range has none. */
export function healthOf(database: Database, index: SavedIndex): Health {
  if (localStretches(database, index).some(({ replicas }) => !replicas.some(({ up }) => up))) return 'red';
  return localNodes(database).every(({ up }) => up) ? 'green' : 'yellow';
}
