/**
 * Anti-entropy repair: the replicas of each range compare all that they hold, and are sent what they lack. It is the
 * only cure that is sure, and it must run within `gc_grace_seconds` of a delete. After that the tombstone may be
 * gone, and a replica that missed it hands the deleted row back to the others.
 *
 * Cassandra compares trees of hashes, and streams every stretch of tokens whose hashes differ. Here partitions are
 * compared one by one, so the outcome is the same and less is sent.
 */
import { invalid } from '../../cql/errors';
import { type KeyRange, type PartitionKey, rangeOfKey } from '../data/keys';
import { itemsOf, type Mutation, type Partition } from '../data/rows';
import { shapeOf, type TableShape } from '../data/shape';
import type { Task } from '../host/task';
import { fullName } from '../schema/lookup';
import type { Table } from '../schema/model';
import type { Storage, Work } from '../storage/contracts';
import { Comparison, withoutPurgeable } from './comparison';
import type { ClusterParts } from './coordinator';
import { sideBySide } from './cursors';
import { applyOn, replicationOf, spanOf } from './network';
import { type Stretch, stretchesOf } from './placement';
import { flushNode, scanNode } from './streaming';
import { idsOf, type RingNode, topologyOf } from './topology';

function* missingFrom(shape: TableShape, versions: readonly Partition[], { pacer }: Work): Task<(Mutation | null)[]> {
  const comparison = new Comparison(shape, versions, false);
  while (comparison.merged.rows.next() !== null) if (pacer.due()) yield;
  return comparison.finish();
}

const versionsIn = (
  storage: Storage,
  table: Table,
  replicas: readonly RingNode[],
  range: KeyRange,
): Iterable<Partition[]> => itemsOf(sideBySide(replicas.map((node) => scanNode(storage, node, table, range))));

export interface Verdict {
  readonly key: PartitionKey;
  /** The replicas that lack something. */
  readonly stale: readonly RingNode[];
}

/** Tells `found` of each partition. Tombstones that may be purged are not compared. */
export function* compareReplicas(
  storage: Storage,
  table: Table,
  { range, replicas }: Stretch<RingNode>,
  work: Work,
  found: (verdict: Verdict) => void,
): Task<void> {
  const shape = shapeOf(table);
  for (const versions of versionsIn(storage, table, replicas, range)) {
    if (work.pacer.due()) yield;
    const compared = versions.map((version) => withoutPurgeable(shape, version, work.moment.seconds));
    const missing = yield* missingFrom(shape, compared, work);
    found({ key: versions[0].key, stale: replicas.filter((_, at) => missing[at]) });
  }
}

/** Returns how many partitions differed. */
function* repairStretch(parts: ClusterParts, table: Table, stretch: Stretch<RingNode>, work: Work): Task<number> {
  const { storage } = parts;
  const { replicas, range } = stretch;
  const keys: PartitionKey[] = [];
  let done = 0;
  yield* compareReplicas(storage, table, stretch, work, ({ key, stale }) => {
    if (stale.length > 0) keys.push(key);
    work.pacer.report({ label: `Comparing the replicas of ${fullName(table)}`, done: ++done });
  });

  const received = replicas.map(() => 0);
  for (const key of keys) {
    // What is streamed comes from the files as they are, with any old tombstone that is still in them.
    const [versions] = versionsIn(storage, table, replicas, rangeOfKey(key));
    for (const [at, mutation] of (yield* missingFrom(shapeOf(table), versions, work)).entries()) {
      if (!mutation) continue;
      applyOn(parts, replicas[at], [mutation], null);
      received[at]++;
    }
  }
  for (const [at, node] of replicas.entries()) {
    if (received[at] === 0) continue;
    const sources = idsOf(replicas.filter((other) => other !== node));
    const what = { sources, table: fullName(table), span: spanOf(range), partitions: received[at] };
    work.trace?.on(node.id).add({ type: 'streamed', cause: 'repair', ...what });
    yield* flushNode(storage, node, table, work);
  }
  return keys.length;
}

/** Returns how many partitions of each table differed. With `skipsDown`, it does without replicas that are down. */
export function* repair(parts: ClusterParts, tables: readonly Table[], skipsDown: boolean, work: Work): Task<number[]> {
  const { nodes } = topologyOf(parts.storage);
  const plans = tables.map((table) =>
    stretchesOf(nodes, replicationOf(parts.storage, table)).filter(({ replicas }) => replicas.length > 1),
  );
  const down = plans.flatMap((plan) => plan.flatMap(({ replicas }) => replicas)).find(({ up }) => !up);
  if (down && !skipsDown) {
    throw invalid(`Node ${down.id} is down, and a repair needs every replica.`, {
      hint: `RING START ${down.id} brings it back. With -force, the others are repaired without it.`,
    });
  }
  const counts = tables.map(() => 0);
  for (const [at, table] of tables.entries()) {
    for (const { range, replicas } of plans[at]) {
      counts[at] += yield* repairStretch(parts, table, { range, replicas: replicas.filter(({ up }) => up) }, work);
    }
  }
  return counts;
}
