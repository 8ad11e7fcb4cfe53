/**
 * A hint is a write that a replica missed, kept by the coordinator until it can be handed over. Hints make a short
 * outage heal itself, but they promise nothing: none is taken for a node that has been down longer than the window,
 * and one older than `gc_grace_seconds` is thrown away, since the tombstone that hides it may be gone.
 */
import type { Mutation } from '../data/rows';
import type { Task } from '../host/task';
import { tableById } from '../schema/lookup';
import type { AppendLog, Storage, Work } from '../storage/contracts';
import type { HintOutcome } from '../trace/ring-events';
import type { ClusterParts } from './coordinator';
import { applyOn, type Network, TIMEOUTS } from './network';
import { isOfTable, packMutation, unpackMutation } from './packing';
import { type RingNode, topologyOf } from './topology';

export const HINT_WINDOW_MILLIS = 3 * 60 * 60 * 1000;
const MAX_HINTS_PER_QUEUE = 100_000;

/** The second at which it was taken, its table's `gc_grace_seconds` then, and the packed mutation. */
type Hint = readonly [takenAt: number, grace: number, mutation: string];

/** The hints that one node holds for another. */
export interface HintQueue {
  readonly holder: RingNode;
  readonly target: RingNode;
  readonly log: AppendLog;
}

const logOf = (storage: Storage, holder: RingNode, target: RingNode): AppendLog =>
  storage.log(`hints-1:${holder.id}:${target.id}`);

const graceOf = (storage: Storage, { tableId }: Mutation): number =>
  tableById(storage.schema, tableId)?.options.gc_grace_seconds ?? 0;

/** Those that are not empty. */
export function hintQueues(storage: Storage): HintQueue[] {
  const { nodes } = topologyOf(storage);
  const queues = nodes.flatMap((holder) =>
    nodes.map((target) => ({ holder, target, log: logOf(storage, holder, target) })),
  );
  return queues.filter(({ log }) => log.entries.length > 0);
}

export function storeHints(network: Network, holder: RingNode, target: RingNode, mutations: readonly Mutation[]): void {
  const { parts, work } = network;
  const log = logOf(parts.storage, holder, target);
  let outcome: HintOutcome = 'stored';
  if (topologyOf(parts.storage).handoffDisabled) outcome = 'disabled';
  else if (work.moment.millis - (target.downSince ?? Infinity) > HINT_WINDOW_MILLIS) outcome = 'window-passed';
  else if (log.entries.length >= MAX_HINTS_PER_QUEUE) outcome = 'full';
  network.trace?.on(holder.id).add({ type: 'hint', target: target.id, outcome, mutations: mutations.length });
  if (outcome === 'full')
    work.warn(`There is no room for more hints for node ${target.id}. It will need nodetool repair.`);
  if (outcome !== 'stored') return;
  for (const mutation of mutations) {
    const hint: Hint = [work.moment.seconds, graceOf(parts.storage, mutation), packMutation(mutation)];
    log.append(JSON.stringify(hint));
  }
  parts.changes++;
}

export interface Handoff {
  readonly delivered: number;
  readonly expired: number;
}

function* handOver(parts: ClusterParts, { holder, target, log }: HintQueue, work: Work): Task<Handoff> {
  const { storage } = parts;
  const mutations: Mutation[] = [];
  for (const entry of log.entries) {
    if (work.pacer.due()) yield;
    const [takenAt, grace, packed] = JSON.parse(entry) as Hint;
    const mutation = unpackMutation(storage.schema, packed);
    if (mutation && work.moment.seconds < takenAt + Math.min(grace, graceOf(storage, mutation)))
      mutations.push(mutation);
  }
  const handoff = { delivered: mutations.length, expired: log.entries.length - mutations.length };
  work.trace?.on(holder.id).add({ type: 'hints-replayed', target: target.id, ...handoff });
  if (mutations.length > 0) applyOn(parts, target, mutations, work.trace);
  log.clear();
  return handoff;
}

/** Empties each queue whose holder is up, and whose target would answer. */
export function* replayHints(parts: ClusterParts, work: Work): Task<Handoff> {
  const total = { delivered: 0, expired: 0 };
  for (const queue of hintQueues(parts.storage)) {
    const { up, dropsWrites, delay = 0 } = queue.target;
    if (!queue.holder.up || !up || dropsWrites || delay >= TIMEOUTS.write) continue;
    const { delivered, expired } = yield* handOver(parts, queue, work);
    total.delivered += delivered;
    total.expired += expired;
  }
  return total;
}

/** Or they would bring back what TRUNCATE removed. */
export function discardHintsOf(storage: Storage, tableId: string): void {
  for (const { log } of hintQueues(storage)) {
    const kept = log.entries.filter((entry) => !isOfTable((JSON.parse(entry) as Hint)[2], tableId));
    log.clear();
    for (const entry of kept) log.append(entry);
  }
}
