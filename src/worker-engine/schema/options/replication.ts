/** A keyspace's `replication`, checked against the ring and spelt as `system_schema.keyspaces` shows it. */
import { configurationError, invalid } from '../../../cql/errors';
import { quoteString } from '../../../cql/syntax/quoting';
import { REPLICATION_PACKAGE, qualifiedClass } from '../defaults';
import type { StringMap } from '../model';
import { type Leniency, parseInteger, sortedMap, tolerate } from './properties';

export interface ReplicationRules extends Leniency {
  /** For each node of the ring, its datacenter. */
  readonly nodeDatacenters: readonly string[];
}

export const SIMPLE_STRATEGY = `${REPLICATION_PACKAGE}SimpleStrategy`;
export const LOCAL_STRATEGY = `${REPLICATION_PACKAGE}LocalStrategy`;
const TOPOLOGY_STRATEGY = `${REPLICATION_PACKAGE}NetworkTopologyStrategy`;
const HINT = "For example: {'class': 'NetworkTopologyStrategy', 'replication_factor': 3}.";

function replicaCount(text: string): number {
  const [all, transient = '0', ...rest] = text.split('/');
  const count = parseInteger(all);
  if (count === undefined || count < 0 || rest.length > 0) {
    throw configurationError(`A replication factor is a count of replicas, not ${quoteString(text)}.`);
  }
  if (parseInteger(transient) !== 0) throw configurationError(`Transient replicas (${text}) are not enabled.`);
  return count;
}

function warnIfShort(replicas: number, nodes: number, place: string, leniency: Leniency): void {
  if (replicas === 0) {
    leniency.warn(`The keyspace has no replicas in ${place}. Cassandra fails reads and writes there as unavailable.`);
  }
  if (replicas <= nodes) return;
  leniency.warn(
    `The keyspace asks for ${replicas} replicas, and ${place} has ${nodes === 1 ? 'one node' : `${nodes} nodes`}. ` +
      'Consistency ONE works; a level that needs the missing replicas fails as unavailable.',
  );
}

/** `previous` is the keyspace's replication until now, or empty for a new one. */
export function readReplication(given: StringMap, previous: StringMap, rules: ReplicationRules): StringMap {
  const { class: name, ...options } = given;
  if (name === undefined) throw configurationError("Replication needs a 'class'.", { hint: HINT });
  const strategy = qualifiedClass(name, REPLICATION_PACKAGE);
  if (strategy === LOCAL_STRATEGY)
    throw invalid("LocalStrategy is only for the system's own keyspaces.", { hint: HINT });
  if (strategy !== SIMPLE_STRATEGY && strategy !== TOPOLOGY_STRATEGY) {
    throw configurationError(`There is no replication strategy ${quoteString(name)}.`, { hint: HINT });
  }
  const counts = strategy === SIMPLE_STRATEGY ? wholeRing : byDatacenter;
  return sortedMap({ ...counts(options, previous, rules), class: strategy });
}

function wholeRing(options: StringMap, previous: StringMap, rules: ReplicationRules): StringMap {
  const { replication_factor: factor = previous.replication_factor ?? '1', ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw configurationError(`SimpleStrategy takes only 'replication_factor', not ${quoteString(unknown)}.`, {
      hint: 'It ignores datacenters. To place replicas by datacenter, use NetworkTopologyStrategy.',
    });
  }
  warnIfShort(replicaCount(factor), rules.nodeDatacenters.length, 'the ring', rules);
  return { replication_factor: factor };
}

function byDatacenter(options: StringMap, previous: StringMap, rules: ReplicationRules): StringMap {
  const known = [...new Set(rules.nodeDatacenters)];
  const { class: _, replication_factor: previousFactor = '1', ...previousCounts } = previous;
  const { replication_factor: factor = Object.keys(options).length === 0 ? previousFactor : undefined, ...given } =
    options as Partial<StringMap>;
  // 'replication_factor' stands for every datacenter that has no count yet; it never changes one that has.
  const defaults = factor === undefined ? [] : known.map((name) => [name, String(replicaCount(factor))]);
  const wanted: StringMap = { ...Object.fromEntries(defaults), ...(factor !== undefined && previousCounts), ...given };
  const counts = Object.entries(wanted).filter(([, count]) => count !== '0');

  if (counts.length === 0) throw configurationError('At least one datacenter must have replicas.', { hint: HINT });

  const placed = counts.filter(([name]) => known.includes(name));
  const unknown = counts.filter(([name]) => !known.includes(name));
  if (unknown.length > 0) {
    const names = unknown.map(([name]) => quoteString(name)).join(' or ');
    const refusal = configurationError(`The ring has no datacenter ${names}.`, {
      hint: `It has ${known.map(quoteString).join(', ')}. 'replication_factor' sets all of them at once.`,
    });
    const most = unknown.reduce((count, [, text]) => Math.max(count, replicaCount(text)), 0);
    const moved = `The replicas go to ${quoteString(known[0])} instead.`;
    tolerate(rules, refusal, placed.length === 0 ? moved : 'Only the datacenters that it has were kept.');
    if (placed.length === 0) placed.push([known[0], String(most)]);
  }
  for (const [name, count] of placed) {
    const nodes = rules.nodeDatacenters.filter((datacenter) => datacenter === name).length;
    warnIfShort(replicaCount(count), nodes, `datacenter ${quoteString(name)}`, rules);
  }
  return Object.fromEntries(placed);
}
