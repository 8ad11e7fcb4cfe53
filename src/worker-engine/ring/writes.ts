/**
 * A write always goes to every replica. The consistency level only says how many must answer before the client is
 * told that it worked. So there are two ways to fail: Unavailable, when too few are up and nothing is sent; and a
 * timeout, when it was sent and too few answered. Nothing is rolled back.
 */
import type { Consistency } from '../../cql/requests';
import { parseUuid } from '../../cql/types/uuid';
import { describeKey } from '../data/describe';
import type { Mutation } from '../data/rows';
import { tableById } from '../schema/lookup';
import type { Verb } from '../trace/ring-events';
import type { WriteType } from './coordinator';
import { leadCounterWrite } from './counter-leader';
import { storeHints } from './hints';
import { applyOn, arrives, type Network, storeOf, TIMEOUTS } from './network';
import { type Quota, shortfallOf, totalRequired, writeTimeout } from './quotas';
import { idsOf, type RingNode } from './topology';

/** Mutations that share their replicas. */
export interface Route {
  readonly replicas: readonly RingNode[];
  readonly mutations: Mutation[];
  /** None where the client does not wait: for a view's rows, and at ANY, where a hint will do. */
  quotas: readonly Quota[];
}

/** With `checks`, it throws Unavailable before anything is sent. */
export function route(
  network: Network,
  mutations: readonly Mutation[],
  consistency: Consistency,
  checks = true,
): Route[] {
  const routes = new Map<readonly RingNode[], Route>();
  for (const mutation of mutations) {
    const table = tableById(network.parts.storage.schema, mutation.tableId);
    if (!table) continue;
    const replicas = network.replicas(table, mutation.key);
    const found = routes.get(replicas) ?? { replicas, mutations: [], quotas: [] };
    routes.set(replicas, found);
    found.mutations.push(mutation);
    if (table.view) continue;
    if (found.quotas.length === 0 && consistency !== 'ANY') {
      if (checks) network.requireAlive(table, replicas, consistency, mutation.key);
      found.quotas = network.quotas(table, consistency);
    }
    if (!network.trace?.wants('replicas-chosen')) continue;
    const chosen = { replicas: idsOf(replicas), required: totalRequired(found.quotas) || 1 };
    const key = describeKey(table, mutation.key);
    network.trace.add({ type: 'replicas-chosen', operation: 'write', consistency, ...chosen, key });
  }
  return [...routes.values()];
}

/** One message to each node, and a hint for each that does not answer. Returns those that did. */
export function deliver(
  network: Network,
  routes: readonly Route[],
  verb: Verb,
  timeout = TIMEOUTS.write,
  from = network.coordinator,
): RingNode[] {
  return network.nodes.filter((node) => {
    const mutations = routes.flatMap((each) => (each.replicas.includes(node) ? each.mutations : []));
    if (mutations.length === 0) return false;
    const fate = network.send(node, verb, timeout, from);
    if (arrives(fate)) applyOn(network.parts, node, mutations, network.trace);
    if (fate !== 'answered') storeHints(network, from, node, mutations);
    return fate === 'answered';
  });
}

export function requireAnswers(
  routes: readonly Route[],
  answered: readonly RingNode[],
  consistency: Consistency,
  type: WriteType,
): void {
  for (const { replicas, quotas } of routes) {
    const shortfall = shortfallOf(
      quotas,
      replicas.filter((node) => answered.includes(node)),
    );
    if (shortfall) throw writeTimeout(consistency, shortfall, type);
  }
}

/**
 * A logged batch is first sent to two other nodes of the datacenter, who would finish it if the coordinator died.
 * Here a coordinator never dies in a batch, so they only answer, and their replay comes at once.
 */
function writeLogged(network: Network, routes: readonly Route[]): void {
  const { coordinator, nodes } = network;
  const others = nodes.filter(
    ({ id, up, datacenter }) => up && id !== coordinator.id && datacenter === coordinator.datacenter,
  );
  const keepers = others.length > 0 ? network.nearestFirst(others).slice(-2) : [coordinator];
  const fates = keepers.map((node) => network.send(node, 'batch-log', TIMEOUTS.write));
  const answered = fates.some(arrives) ? deliver(network, routes, 'write') : [];
  const logged = { required: keepers.length, received: fates.filter((fate) => fate === 'answered').length };
  if (logged.received < logged.required) throw writeTimeout(keepers.length === 1 ? 'ONE' : 'TWO', logged, 'BATCH_LOG');
  requireAnswers(routes, answered, network.work.consistency, 'BATCH');
}

/** The nearest replica leads: it adds the increment to its own shard, and sends that shard to all. */
function writeCounters(network: Network, routes: readonly Route[]): void {
  const { parts, work } = network;
  const outcomes = routes.map((each) => {
    const [leader] = network.nearestFirst(each.replicas.filter(({ up }) => up));
    const isPassedOn = leader !== network.coordinator || leader.dropsWrites;
    const fate = isPassedOn ? network.send(leader, 'write', TIMEOUTS.counter) : 'answered';
    if (!arrives(fate)) return [];
    const store = storeOf(parts.storage, leader);
    const mutations = leadCounterWrite(store, parseUuid(leader.hostId), each.mutations, work.moment.micros);
    const answered = deliver(network, [{ ...each, mutations }], 'write', TIMEOUTS.counter, leader);
    return fate === 'answered' ? answered : [];
  });
  routes.forEach((each, at) => requireAnswers([each], outcomes[at], work.consistency, 'COUNTER'));
}

export function write(network: Network, mutations: readonly Mutation[], type: WriteType): void {
  const { consistency } = network.work;
  const routes = route(network, mutations, consistency);
  if (type === 'COUNTER') writeCounters(network, routes);
  else if (type === 'BATCH') writeLogged(network, routes);
  else requireAnswers(routes, deliver(network, routes, 'write'), consistency, type);
}
