/**
 * Whom a read asks. Unlike a write, it goes only to as many replicas as its level needs, nearest first: one for the
 * data and the others for a digest. If one of them is slow, the table's `speculative_retry` lets it ask one more.
 */
import type { Consistency } from '../../cql/requests';
import { describeKey } from '../data/describe';
import type { KeyRange, PartitionKey } from '../data/keys';
import type { Table } from '../schema/model';
import { type Network, spanOf, TIMEOUTS } from './network';
import { countingFor, type Quota, readTimeout, shortfallOf, totalRequired } from './quotas';
import type { Asked } from './read-repair';
import { idsOf, type RingNode } from './topology';

const firstEnough = (quotas: readonly Quota[], nodes: readonly RingNode[]): RingNode[] =>
  quotas.flatMap((quota) => countingFor(quota, nodes).slice(0, quota.required));

/** How much slowness is borne. No latencies are kept, so any slowness at all is past a percentile. */
function patienceOf({ options: { speculative_retry: policy } }: Table): number {
  if (policy === 'NEVER') return Infinity;
  if (policy === 'ALWAYS') return -1;
  return policy.startsWith('MIN') ? 0 : Number(/(\d+)ms/.exec(policy)?.[1] ?? 0);
}

function speculate(
  network: Network,
  table: Table,
  quotas: readonly Quota[],
  alive: RingNode[],
  chosen: RingNode[],
): RingNode[] {
  const slow = chosen.find(({ delay = 0 }) => delay > patienceOf(table));
  const quota = slow && quotas.find((each) => countingFor(each, [slow]).length > 0);
  const extra = quota && countingFor(quota, alive).find((node) => !chosen.includes(node));
  if (!extra) return chosen;
  network.trace?.add({ type: 'speculated', slow: slow.id, extra: extra.id });
  return [...chosen, extra];
}

/** Returns the replicas whose answers came first. Throws Unavailable or a timeout if they are too few. */
export function ask(
  network: Network,
  table: Table,
  consistency: Consistency,
  subject: PartitionKey | KeyRange,
  owners: readonly RingNode[],
): Asked {
  const isKey = typeof subject === 'string';
  const quotas = network.quotas(table, consistency);
  const alive = network.nearestFirst(network.requireAlive(table, owners, consistency, isKey ? subject : undefined));
  const chosen = firstEnough(quotas, alive);
  const contacted = isKey ? speculate(network, table, quotas, alive, chosen) : chosen;
  network.trace?.add({
    type: 'replicas-chosen',
    operation: 'read',
    consistency,
    replicas: idsOf(contacted),
    required: totalRequired(quotas),
    ...(isKey ? { key: describeKey(table, subject) } : { span: spanOf(subject) }),
  });
  const answered = contacted.filter((node, at) => {
    if (!isKey) return network.send(node, 'scan', TIMEOUTS.range) === 'answered';
    return network.send(node, at === 0 || at === chosen.length ? 'read' : 'digest', TIMEOUTS.read) === 'answered';
  });
  const shortfall = shortfallOf(quotas, answered);
  if (shortfall) throw readTimeout(consistency, shortfall, answered.includes(chosen[0]));
  answered.sort((a, b) => network.roundTrip(a) - network.roundTrip(b));
  return { network, consistency, replicas: firstEnough(quotas, answered) };
}
