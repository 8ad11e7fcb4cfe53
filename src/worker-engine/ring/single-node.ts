/** The coordinator of a cluster of one, which is the only replica of everything. */
import type { Consistency } from '../../cql/requests';
import { parseUuid } from '../../cql/types/uuid';
import type { Cursor, Mutation, Partition } from '../data/rows';
import type { Task } from '../host/task';
import type { ReadCommand } from '../read/query';
import { named, tableById } from '../schema/lookup';
import type { Table } from '../schema/model';
import type { NodeStore, Storage } from '../storage/contracts';
import {
  checkReadLevel,
  checkWriteLevel,
  checkTransactionLevels,
  hasNoReplicas,
  replicasRequired,
  replicationFactor,
  unavailable,
} from './consistency';
import type { ClusterParts, CoordinatedWork, Coordinator, Transaction, WriteType } from './coordinator';
import { leadCounterWrite } from './counter-leader';
import { readReplica } from './replica';
import { topologyOf } from './topology';

export class SingleNode implements Coordinator {
  private readonly parts: ClusterParts;
  private readonly storage: Storage;

  constructor(parts: ClusterParts) {
    this.parts = parts;
    this.storage = parts.storage;
  }

  read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    checkReadLevel(work.consistency, command);
    const { partitions } = command;
    if (partitions.kind !== 'keys' || partitions.keys.length > 0) this.requireReplica(command.table, work.consistency);
    this.chooseReplicas('read', command.table, work.consistency, work);
    return this.gather(command, work);
  }

  gather(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    return readReplica(this.store, this.parts.indexes, command, work);
  }

  *write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void> {
    checkWriteLevel(work.consistency, type);
    if (mutations.length === 0) return;
    for (const { tableId } of mutations) {
      const table = tableById(this.storage.schema, tableId);
      if (table && !table.view) this.requireReplica(table, work.consistency);
      this.chooseReplicas('write', table, work.consistency, work);
    }
    if (type === 'COUNTER') {
      mutations = leadCounterWrite(
        this.store,
        parseUuid(topologyOf(this.storage).nodes[0].hostId),
        mutations,
        work.moment.micros,
      );
    }
    this.store.apply(mutations, work.trace);
    this.parts.changes++;
  }

  /** With one replica and one statement at a time, Paxos has no one to agree with. */
  *transact(transaction: Transaction, work: CoordinatedWork): Task<boolean> {
    checkTransactionLevels(work);
    const serially = { ...work, consistency: work.serialConsistency };
    const mutations = yield* transaction.decide((command) => this.read(command, serially), work.moment.lastMicros);
    if (mutations) yield* this.write(mutations, 'CAS', work);
    return mutations !== null;
  }

  truncate(table: Table): void {
    this.store.table(table.id).truncate();
  }

  /** One replica cannot disagree with itself. */
  conclude(): void {}

  private get store(): NodeStore {
    return this.storage.nodes[0];
  }

  private requireReplica(table: Table, consistency: Consistency): void {
    if (!this.parts.strict || consistency === 'ANY' || !hasNoReplicas(this.storage.schema, table)) return;
    const required = Math.max(1, replicasRequired(consistency, 0));
    throw unavailable(consistency, required, 0, 'The keyspace has no replicas. ALTER KEYSPACE can give it some.');
  }

  private chooseReplicas(
    operation: 'read' | 'write',
    table: Table | undefined,
    consistency: Consistency,
    { trace }: CoordinatedWork,
  ): void {
    let required = 1;
    if (consistency !== 'ONE' && table) {
      required = replicasRequired(
        consistency,
        replicationFactor(named(this.storage.schema.keyspaces, table.keyspace)?.replication ?? {}),
      );
      if (required > 1) throw unavailable(consistency, required, 1);
    }
    trace?.add({ type: 'replicas-chosen', operation, consistency, replicas: [this.store.id], required });
  }
}
