/** A read of named partitions or of a range, from as many replicas as its level needs. */
import type { Consistency } from '../../cql/requests';
import { reconcile } from '../data/merge';
import type { Cursor, Partition } from '../data/rows';
import { shapeOf } from '../data/shape';
import type { Task } from '../host/task';
import type { Partitions, ReadCommand } from '../read/query';
import { ask } from './asking';
import { chained, mapped, sideBySide } from './cursors';
import { searchReplicas } from './index-reads';
import { type Network, replicationOf, storeOf } from './network';
import { stretchesOf } from './placement';
import type { Asked, ReadRepairs } from './read-repair';
import { readStore } from './replica';
import { inRounds, legsOf } from './scans';
import type { RingNode } from './topology';

/** A part of a read that has one set of replicas. */
export interface Leg {
  readonly partitions: Partitions;
  readonly owners: readonly RingNode[];
}

function legsByKey(network: Network, { table, partitions }: ReadCommand): Leg[] {
  const keys = partitions.kind === 'keys' ? partitions.keys : [];
  return keys.map((key) => ({ partitions: { kind: 'keys', keys: [key] }, owners: network.replicas(table, key) }));
}

function readAsked(asked: Asked, command: ReadCommand, repairs: ReadRepairs): Cursor<Partition> {
  const { parts, trace } = asked.network;
  const answers = asked.replicas.map((node) =>
    readStore(storeOf(parts.storage, node), command, trace?.on(node.id) ?? null),
  );
  if (answers.length === 1) return answers[0];
  return mapped(sideBySide(answers), (versions) => repairs.resolve(asked, command, versions));
}

/** A leg is sent only when the reader gets to it, so a LIMIT that is met early needs none of the later replicas. */
export function* read(
  network: Network,
  command: ReadCommand,
  consistency: Consistency,
  repairs: ReadRepairs,
): Task<Cursor<Partition>> {
  const { table, partitions } = command;
  const askFor = ({ partitions: part, owners }: Leg): Asked =>
    ask(network, table, consistency, part.kind === 'keys' ? part.keys[0] : part.range, owners);
  const open = (leg: Leg): Cursor<Partition> =>
    readAsked(askFor(leg), { ...command, partitions: leg.partitions }, repairs);
  const legs: readonly Leg[] =
    partitions.kind === 'keys' ? legsByKey(network, command) : legsOf(network, table, partitions.range, consistency);
  let at = 0;

  if (command.index !== undefined) {
    // An index's matches are expected to be few, so all ranges are asked for at once.
    const found: Cursor<Partition>[] = [];
    for (const leg of legs)
      found.push(yield* searchReplicas(askFor(leg), { ...command, partitions: leg.partitions }, repairs));
    return chained(() => found[at++] ?? null);
  }
  if (partitions.kind === 'range') return inRounds(network, command, legs, open);
  return chained(() => (at < legs.length ? open(legs[at++]) : null));
}

/**
 * In Cassandra each replica of a base table works out the view's changes for itself, when a write or its hint arrives.
 * Here that is done once, from all replicas, so those that are down are read too.
 */
export function gather(network: Network, command: ReadCommand): Cursor<Partition> {
  const { table, partitions, filter } = command;
  const { storage } = network.parts;
  const legs: readonly Leg[] =
    partitions.kind === 'keys'
      ? legsByKey(network, command)
      : stretchesOf(network.nodes, replicationOf(storage, table), partitions.range).map(({ range, replicas }) => ({
          partitions: { kind: 'range', range },
          owners: replicas,
        }));
  let at = 0;
  return chained(() => {
    const leg = legs[at++];
    if (!leg) return null;
    const answers = leg.owners.map((node) =>
      readStore(storeOf(storage, node), { ...command, partitions: leg.partitions }, null),
    );
    return mapped(sideBySide(answers), (versions) => reconcile(shapeOf(table), versions, filter.reversed));
  });
}
