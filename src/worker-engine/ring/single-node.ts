/** The coordinator of a cluster of one, which is the only replica of everything. */
import { invalid } from '../../cql/errors';
import type { Consistency } from '../../cql/requests';
import { formatUuid, parseUuid } from '../../cql/types/uuid';
import { MAX_TOKEN } from '../data/keys';
import type { NodeInfo } from '../data/nodes';
import type { Cursor, Mutation, Partition } from '../data/rows';
import { Moment } from '../host/moment';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import { named, tableById } from '../schema/lookup';
import type { Table } from '../schema/model';
import type { NodeStore, Storage } from '../storage/contracts';
import {
  checkReadLevel,
  checkWriteLevel,
  isSerial,
  replicasRequired,
  replicationFactor,
  unavailable,
} from './consistency';
import type { CoordinatedWork, Coordinator, Transaction, WriteType } from './coordinator';
import { leadCounterWrite } from './counter-leader';
import { readReplica } from './replica';

export class SingleNode implements Coordinator {
  private readonly storage: Storage;
  private readonly indexes: IndexManager;

  constructor(storage: Storage, indexes: IndexManager) {
    this.storage = storage;
    this.indexes = indexes;
  }

  get nodes(): readonly NodeInfo[] {
    const { id } = this.store;
    const hostId = formatUuid(new Moment(this.storage.documents.get<number>('seed') ?? 0, id).uuid());
    return [
      { id, hostId, address: '127.0.0.1', datacenter: 'datacenter1', rack: 'rack1', tokens: [MAX_TOKEN], up: true },
    ];
  }

  read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    checkReadLevel(work.consistency);
    if (isSerial(work.consistency) && !(command.partitions.kind === 'keys' && command.partitions.keys.length <= 1)) {
      throw invalid(`A read at ${work.consistency} takes part in Paxos, which works on one partition at a time.`);
    }
    this.chooseReplicas('read', command.table, work.consistency, work);
    return readReplica(this.store, this.indexes, command, work);
  }

  *write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void> {
    checkWriteLevel(work.consistency, type);
    if (mutations.length === 0) return;
    for (const { tableId } of mutations) {
      this.chooseReplicas('write', tableById(this.storage.schema, tableId), work.consistency, work);
    }
    if (type === 'COUNTER') {
      mutations = leadCounterWrite(this.store, parseUuid(this.nodes[0].hostId), mutations, work.moment.micros);
    }
    this.store.apply(mutations, work.trace);
  }

  /** With one replica and one statement at a time, Paxos has no one to agree with. */
  *transact(transaction: Transaction, work: CoordinatedWork): Task<boolean> {
    if (!isSerial(work.serialConsistency))
      throw invalid('The serial consistency level must be SERIAL or LOCAL_SERIAL.');
    checkWriteLevel(work.consistency, 'CAS');
    const serially = { ...work, consistency: work.serialConsistency };
    const mutations = yield* transaction.decide((command) => this.read(command, serially), work.moment.micros);
    if (mutations) yield* this.write(mutations, 'CAS', work);
    return mutations !== null;
  }

  truncate(table: Table): void {
    this.store.table(table.id).truncate();
  }

  liveStores(): readonly NodeStore[] {
    return this.storage.nodes;
  }

  private get store(): NodeStore {
    return this.storage.nodes[0];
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
