/** Compares every replica of one table, as a repair would, and changes nothing. Nodes that are down are read too. */
import { describeKey } from '../data/describe';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { replicationOf } from '../ring/network';
import { stretchesOf } from '../ring/placement';
import { compareReplicas } from '../ring/repair';
import { idsOf } from '../ring/topology';
import { tableById } from '../schema/lookup';
import { ringFraction } from '../storage/compaction/policy';
import type { Work } from '../storage/contracts';
import { sum } from '../storage/sizes';
import type { KeyView } from '../trace/views';

/** The panel asks after every change, so a table is compared only while that takes a moment. */
const MAX_BYTES = 8 * 2 ** 20;
const SECTORS = 180;
const LISTED = 6;

export interface Disagreement {
  readonly key: KeyView;
  readonly replicas: readonly number[];
  readonly stale: readonly number[];
}

export interface ReplicaReport {
  /** Equal slices of the ring, from its lowest token: how many partitions each holds, and how many of them differ. */
  readonly sectors: readonly { partitions: number; differing: number }[];
  readonly partitions: number;
  readonly differing: number;
  /** The first few. */
  readonly disagreements: readonly Disagreement[];
}

/** Null for a table that is too large. */
export default function* inspectReplicas(
  { storage, cluster }: Database,
  { tableId }: { readonly tableId: string },
  work: Work,
): Task<ReplicaReport | null> {
  const table = tableById(storage.schema, tableId);
  if (!table) return null;
  const stores = storage.nodes.map((node) => node.table(tableId));
  const bytes = sum(stores, ({ memtable, sstables }) => memtable.bytes + sum(sstables, (file) => file.dataSize));
  if (bytes > MAX_BYTES) return null;

  const sectors = Array.from({ length: SECTORS }, () => ({ partitions: 0, differing: 0 }));
  const disagreements: Disagreement[] = [];
  for (const stretch of stretchesOf(cluster.nodes, replicationOf(storage, table))) {
    yield* compareReplicas(storage, table, stretch, work, ({ key, stale }) => {
      const sector = sectors[Math.floor(ringFraction(key) * SECTORS)];
      sector.partitions++;
      if (stale.length === 0) return;
      sector.differing++;
      if (disagreements.length === LISTED) return;
      disagreements.push({ key: describeKey(table, key), replicas: idsOf(stretch.replicas), stale: idsOf(stale) });
    });
  }
  const total = (field: 'partitions' | 'differing'): number => sum(sectors, (sector) => sector[field]);
  return { sectors, partitions: total('partitions'), differing: total('differing'), disagreements };
}

declare module './inspectors' {
  interface Inspectors {
    'ring-replicas': typeof inspectReplicas;
  }
}
