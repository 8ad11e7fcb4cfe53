import type { Node } from '../metadata/nodes';
import type { Batch, Statement } from '../statement';

export interface Routing {
  readonly statement: Statement | Batch;
  readonly keyspace: string | undefined;
  /** All of them, those that are down too. The first is the one that the session met first. */
  readonly nodes: readonly Node[];
  /** Of the statement's partition; none if its key or keyspace is not known. */
  readonly replicas: readonly Node[];
}

/** Gives the query plan: the nodes to try, in order. */
export type LoadBalancingPolicy = (routing: Routing) => Iterable<Node>;

function rotated(nodes: readonly Node[], turn: number): Node[] {
  return nodes.map((_, n) => nodes[(n + turn) % nodes.length]);
}

/** The nodes that are up, starting one further on each time. */
export function roundRobin(): LoadBalancingPolicy {
  let turn = 0;
  return ({ nodes }) =>
    rotated(
      nodes.filter(({ up }) => up),
      turn++,
    );
}

/** Round robin within one datacenter: that of the first node, unless named. */
export function datacenterAware(datacenter?: string): LoadBalancingPolicy {
  const inTurn = roundRobin();
  return (routing) => {
    const local = datacenter ?? routing.nodes[0].datacenter;
    return inTurn({ ...routing, nodes: routing.nodes.filter((node) => node.datacenter === local) });
  };
}

/** The other policy's nodes, with the replicas first: a coordinator that holds the data saves a hop. They take turns. */
export function tokenAware(policy: LoadBalancingPolicy = datacenterAware()): LoadBalancingPolicy {
  let turn = 0;
  return (routing) => {
    const plan = [...policy(routing)];
    const replicas = routing.replicas.filter((node) => plan.includes(node));
    return [...rotated(replicas, turn++), ...plan.filter((node) => !replicas.includes(node))];
  };
}
