/**
 * What each replica remembers of Paxos for one partition, saved with the database. Cassandra lets this expire. Here it
 * is forgotten once a quorum has the outcome, and only the highest forgotten ballot is kept, as a promise by all.
 */
import { toHex } from '../../cql/bytes';
import type { PartitionKey } from '../data/keys';
import type { Table } from '../schema/model';
import type { Storage } from '../storage/contracts';
import type { ClusterParts } from './coordinator';

export interface Proposal {
  /** Microseconds. */
  readonly ballot: number;
  /** Packed mutations; none when the condition failed, or for a read. */
  readonly update: readonly string[];
}

export interface Acceptor {
  readonly promised: number;
  readonly accepted?: Proposal;
  readonly committed?: Proposal;
}

type ByNode = Readonly<Record<string, Acceptor>>;

interface Saved {
  readonly forgotten: number;
  /** By table id and key. */
  readonly partitions: Readonly<Record<string, ByNode>>;
}

const DOCUMENT = 'paxos-1';

const savedIn = (storage: Storage): Saved => storage.documents.get<Saved>(DOCUMENT) ?? { forgotten: 0, partitions: {} };

function keepPartitions(storage: Storage, change: (byNode: ByNode, name: string) => ByNode): void {
  const saved = savedIn(storage);
  const changed = Object.entries(saved.partitions).map(([name, byNode]) => [name, change(byNode, name)] as const);
  const partitions = Object.fromEntries(changed.filter(([, byNode]) => Object.keys(byNode).length > 0));
  storage.documents.set(DOCUMENT, { ...saved, partitions });
}

export const forgetPaxosOfTable = (storage: Storage, tableId: string): void =>
  keepPartitions(storage, (byNode, name) => (name.startsWith(tableId) ? {} : byNode));

export const forgetPaxosOfNode = (storage: Storage, id: number): void =>
  keepPartitions(storage, ({ [id]: _gone, ...others }) => others);

export class Acceptors {
  private readonly parts: ClusterParts;
  private readonly name: string;

  constructor(parts: ClusterParts, table: Table, key: PartitionKey) {
    this.parts = parts;
    this.name = `${table.id} ${toHex(key)}`;
  }

  /** A new ballot must be above this. */
  get highestBallot(): number {
    return Math.max(savedIn(this.parts.storage).forgotten, ...Object.values(this.all).map(({ promised }) => promised));
  }

  private get all(): ByNode {
    return savedIn(this.parts.storage).partitions[this.name] ?? {};
  }

  of(node: number): Acceptor {
    return this.all[node] ?? { promised: savedIn(this.parts.storage).forgotten };
  }

  /** A replica promises to take part in nothing below this ballot, unless it has promised a higher one. */
  promise(node: number, ballot: number): boolean {
    return ballot > this.of(node).promised && this.change(node, { promised: ballot });
  }

  accept(node: number, proposal: Proposal): boolean {
    return (
      proposal.ballot >= this.of(node).promised && this.change(node, { promised: proposal.ballot, accepted: proposal })
    );
  }

  learn(node: number, proposal: Proposal): void {
    if (proposal.ballot > (this.of(node).committed?.ballot ?? 0)) this.change(node, { committed: proposal });
  }

  forgetUpTo(ballot: number): void {
    const later = (proposal: Proposal | undefined): Proposal | undefined =>
      proposal && proposal.ballot > ballot ? proposal : undefined;
    const kept = Object.entries(this.all)
      .filter(([, { promised, committed }]) => promised > ballot || later(committed))
      .map(([node, state]) => [node, { ...state, accepted: later(state.accepted), committed: later(state.committed) }]);
    this.save(Object.fromEntries(kept), ballot);
  }

  private change(node: number, changes: Partial<Acceptor>): true {
    this.save({ ...this.all, [node]: { ...this.of(node), ...changes } }, 0);
    return true;
  }

  private save(byNode: ByNode, forgotten: number): void {
    const saved = savedIn(this.parts.storage);
    const { [this.name]: _before, ...others } = saved.partitions;
    const partitions = Object.keys(byNode).length > 0 ? { ...others, [this.name]: byNode } : others;
    this.parts.storage.documents.set(DOCUMENT, { forgotten: Math.max(saved.forgotten, forgotten), partitions });
    this.parts.changes++;
  }
}
