/**
 * The simulated network, as one request's coordinator sees it. Nothing really waits: a message takes a number of
 * simulated milliseconds, and the number is compared with Cassandra's timeout for that kind of request.
 */
import { invalid } from '../../cql/errors';
import type { Consistency } from '../../cql/requests';
import { describeKey } from '../data/describe';
import { type KeyRange, MAX_TOKEN, MIN_TOKEN, type PartitionKey, TOKEN_BYTES, tokenToBigint } from '../data/keys';
import type { Mutation } from '../data/rows';
import { named } from '../schema/lookup';
import type { StringMap, Table } from '../schema/model';
import type { NodeStore, Storage } from '../storage/contracts';
import type { Fate, TokenSpan, Verb } from '../trace/ring-events';
import type { Trace } from '../trace/trace';
import { unavailable } from './consistency';
import type { ClusterParts, CoordinatedWork } from './coordinator';
import { replicasOf } from './placement';
import { countingFor, type Quota, quotasFor, unmetQuota } from './quotas';
import { coordinatorAmong, idsOf, type RingNode, topologyOf } from './topology';

/** Cassandra's defaults, in milliseconds. */
export const TIMEOUTS = { write: 2000, counter: 5000, read: 5000, range: 10_000 };

const ROUND_TRIP = { self: 0, datacenter: 1, remote: 80 };
const WRITING: readonly Verb[] = ['write', 'batch-log', 'read-repair', 'propose', 'commit'];

export const arrives = (fate: Fate): boolean => fate === 'answered' || fate === 'late';

export const replicationOf = (storage: Storage, table: Table): StringMap =>
  named(storage.schema.keyspaces, table.keyspace)?.replication ?? {};

export function storeOf(storage: Storage, { id }: { readonly id: number }): NodeStore {
  const store = storage.nodes.find((node) => node.id === id);
  if (!store) throw invalid(`There is no node ${id}.`);
  return store;
}

/** Every change to a replica goes through here. */
export function applyOn(
  parts: ClusterParts,
  node: RingNode,
  mutations: readonly Mutation[],
  trace: Trace | null,
): void {
  storeOf(parts.storage, node).apply(mutations, trace?.on(node.id) ?? null);
  parts.changes++;
}

export function spanOf({ from, to }: KeyRange): TokenSpan {
  const decimal = (position: string, end: string): string =>
    String(tokenToBigint(position.length < TOKEN_BYTES ? end : position));
  return { from: decimal(from, MIN_TOKEN), to: decimal(to, MAX_TOKEN) };
}

export class Network {
  readonly parts: ClusterParts;
  readonly work: CoordinatedWork;
  readonly coordinator: RingNode;
  /** Of the coordinator. */
  readonly trace: Trace | null;

  constructor(parts: ClusterParts, work: CoordinatedWork) {
    this.parts = parts;
    this.work = work;
    this.coordinator = coordinatorAmong(this.nodes, work.coordinator);
    this.trace = work.trace?.on(this.coordinator.id) ?? null;
  }

  /** Looked up each time, since a node may stop in the middle of a request. */
  get nodes(): readonly RingNode[] {
    return topologyOf(this.parts.storage).nodes;
  }

  replicas(table: Table, key: PartitionKey): readonly RingNode[] {
    return replicasOf(this.nodes, replicationOf(this.parts.storage, table), key);
  }

  quotas(table: Table, level: Consistency): Quota[] {
    return quotasFor(level, this.nodes, replicationOf(this.parts.storage, table), this.coordinator.datacenter);
  }

  /** The coordinator itself, then its rack, then its datacenter, then the rest. */
  nearestFirst(nodes: readonly RingNode[]): RingNode[] {
    const { id, rack, datacenter } = this.coordinator;
    const distance = (node: RingNode): number =>
      node.id === id ? 0 : node.datacenter !== datacenter ? 3 : node.rack === rack ? 1 : 2;
    return nodes.toSorted((a, b) => distance(a) - distance(b));
  }

  /** The replicas that are up. Throws Unavailable if they are too few to try. */
  requireAlive(table: Table, replicas: readonly RingNode[], consistency: Consistency, key?: PartitionKey): RingNode[] {
    const up = replicas.filter((node) => node.up);
    const unmet = consistency === 'ANY' ? undefined : unmetQuota(this.quotas(table, consistency), up);
    if (!unmet) return up;
    const counts = { required: unmet.required, alive: countingFor(unmet, up).length };
    const view = key === undefined ? undefined : describeKey(table, key);
    this.trace?.add({ type: 'replicas-unavailable', consistency, owners: idsOf(replicas), ...counts, key: view });
    throw unavailable(consistency, counts.required, counts.alive);
  }

  roundTrip(to: RingNode, from = this.coordinator): number {
    const way = to.id === from.id ? 'self' : to.datacenter === from.datacenter ? 'datacenter' : 'remote';
    return ROUND_TRIP[way] + (to.delay ?? 0);
  }

  /** Says what becomes of a message. The caller does the work of one that arrives. */
  send(to: RingNode, verb: Verb, timeout: number, from = this.coordinator): Fate {
    const millis = this.roundTrip(to, from);
    const isDropped = to.dropsWrites && WRITING.includes(verb);
    const fate = !to.up ? 'down' : isDropped ? 'dropped' : millis > timeout ? 'late' : 'answered';
    this.trace?.on(from.id).add({ type: 'message', to: to.id, verb, fate, millis });
    return fate;
  }
}
