/** The commands of nodetool that concern the ring. They act on all nodes at once. */
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import { tokenToBigint } from '../../data/keys';
import type { Database } from '../../query/statement';
import { hintQueues } from '../../ring/hints';
import { replicationOf, storeOf } from '../../ring/network';
import { ownership } from '../../ring/ownership';
import { replicasOf } from '../../ring/placement';
import { repair } from '../../ring/repair';
import { idsOf, type RingNode, saveTopology, topologyOf } from '../../ring/topology';
import { fullName, named } from '../../schema/lookup';
import { formatSize, sum } from '../../storage/sizes';
import { parseKey, tableNamed, tablesNamed, targetsOf } from './targets';
import { changing, reporting, type Tool } from './tool';

interface Standing {
  readonly node: RingNode;
  readonly load: string;
  readonly owns: string;
}

function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** What a node owns depends on replication, so with no keyspace named, all must agree on it. */
function byDatacenter(
  database: Database,
  keyspace: string | undefined,
  table: (standings: Standing[]) => string,
): string {
  const { storage, cluster } = database;
  const { nodes } = cluster;
  tablesNamed(database, keyspace === undefined ? [] : [keyspace]);
  const chosen = named(storage.schema.keyspaces, keyspace ?? '');
  const replications = (chosen ? [chosen] : storage.schema.keyspaces).map(({ replication }) => replication);
  const isAgreed = new Set(replications.map((each) => JSON.stringify(each))).size <= 1;
  const standings = nodes.map((node) => ({
    node,
    load: formatSize(sum(storeOf(storage, node).tables, ({ sstables }) => sum(sstables, (file) => file.diskSize))),
    owns: isAgreed ? `${(100 * ownership(nodes, replications[0] ?? {}, node)).toFixed(1)}%` : '?',
  }));
  const sections = [...new Set(nodes.map(({ datacenter }) => datacenter))].map((name) => {
    const heading = `Datacenter: ${name}`;
    return [heading, '='.repeat(heading.length), table(standings.filter(({ node }) => node.datacenter === name))].join(
      '\n',
    );
  });
  if (!isAgreed) sections.push('The keyspaces differ in their replication. Name one to see what each node owns of it.');
  return sections.join('\n\n');
}

const statusTable = (standings: Standing[]): string =>
  aligned([
    ['--', 'Address', 'Load', 'Tokens', 'Owns (effective)', 'Host ID', 'Rack'],
    ...standings.map(({ node, load, owns }) => [
      node.up ? 'UN' : 'DN',
      node.address,
      load,
      String(node.tokens.length),
      owns,
      node.hostId,
      node.rack,
    ]),
  ]);

const ringTable = (standings: Standing[]): string =>
  aligned([
    ['Address', 'Rack', 'Status', 'State', 'Load', 'Owns', 'Token'],
    ...standings
      .toSorted((a, b) => (a.node.tokens[0] < b.node.tokens[0] ? -1 : 1))
      .map(({ node, load, owns }) => [
        node.address,
        node.rack,
        node.up ? 'Up' : 'Down',
        'Normal',
        load,
        owns,
        String(tokenToBigint(node.tokens[0])),
      ]),
  ]);

const listing = (summary: string, table: (standings: Standing[]) => string): Tool => ({
  usage: '[KEYSPACE]',
  summary,
  arity: [0, 1],
  prepare: reporting(function* ([keyspace], { database }) {
    return byDatacenter(database, keyspace, table);
  }),
});

const settingHandoff = (summary: string, handoffDisabled: true | undefined): Tool => ({
  usage: '',
  summary,
  arity: [0, 0],
  prepare: changing(function* (_args, { database }) {
    saveTopology(database.storage, { handoffDisabled });
    yield* database.cluster.sync();
  }),
});

const FORCE = ['-force', '--force'];

export const RING_TOOLS: Readonly<Record<string, Tool>> = {
  status: listing(
    'Show each node: up (UN) or down (DN), the size of its files, and its share of the data.',
    statusTable,
  ),
  ring: listing('Show the nodes in the order of their tokens.', ringTable),
  getendpoints: {
    usage: 'KEYSPACE TABLE KEY',
    summary: 'Print the addresses of the replicas of a partition.',
    arity: [3, 3],
    takesOptions: true,
    prepare: reporting(function* ([keyspace, name, key], { database }) {
      const table = tableNamed(database, keyspace, name);
      const replicas = replicasOf(database.cluster.nodes, replicationOf(database.storage, table), parseKey(table, key));
      return replicas.map(({ address }) => address).join('\n');
    }),
  },
  repair: {
    usage: '[-force] [KEYSPACE [TABLE...]]',
    summary: 'Compare the replicas of every range, and send each what it lacks.',
    arity: [0, Infinity],
    takesOptions: true,
    ignores: ['-full', '--full'],
    prepare: changing(function* (args, context) {
      const names = args.filter((word) => !FORCE.includes(word));
      const option = names.find((word) => word.startsWith('-'));
      if (option)
        throw invalid(`nodetool repair has no option ${option} in Cassette.`, {
          hint: 'It always repairs every range in full.',
        });
      const tables = tablesNamed(context.database, names);
      const counts = yield* repair(context.database.cluster, tables, names.length < args.length, context);
      const outcome = (count: number): string =>
        count === 0 ? 'no replicas differed' : `repaired ${counted(count, 'partition')}`;
      return tables.map((table, at) => `${fullName(table)}: ${outcome(counts[at])}.`).join('\n');
    }),
  },
  cleanup: {
    usage: '[KEYSPACE [TABLE...]]',
    summary: 'Drop from each node the partitions of which it is no longer a replica.',
    arity: [0, Infinity],
    prepare: changing(function* (args, context) {
      const { cluster, storage } = context.database;
      const { nodes } = cluster;
      for (const { node, store, work } of targetsOf(context, tablesNamed(context.database, args))) {
        const replication = replicationOf(storage, store.table);
        yield* store.cleanup((key) => idsOf(replicasOf(nodes, replication, key)).includes(node), work);
      }
    }),
  },
  disablehandoff: settingHandoff('Store no more hints.', true),
  enablehandoff: settingHandoff('Store hints again.', undefined),
  statushandoff: {
    usage: '',
    summary: 'Say whether hints are stored.',
    arity: [0, 0],
    prepare: reporting(function* (_args, { database }) {
      return `Hints are ${topologyOf(database.storage).handoffDisabled ? 'not ' : ''}being stored.`;
    }),
  },
  truncatehints: {
    usage: '',
    summary: 'Throw away the hints that the nodes which are up are holding.',
    arity: [0, 0],
    prepare: changing(function* (_args, { database }) {
      for (const { holder, log } of hintQueues(database.storage)) if (holder.up) log.clear();
    }),
  },
};
