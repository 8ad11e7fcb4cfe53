/** The coordinator of a simulated cluster. It only wires: see writes.ts, reads.ts and paxos.ts. */
import type { Cursor, Mutation, Partition } from '../data/rows';
import type { Moment } from '../host/moment';
import { done, type Task } from '../host/task';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';
import { forgetPaxosOfTable } from './acceptors';
import { checkReadLevel, checkTransactionLevels, checkWriteLevel, isSerial, unavailable } from './consistency';
import type { ClusterParts, CoordinatedWork, Coordinator, Transaction, WriteType } from './coordinator';
import { discardHintsOf } from './hints';
import { Network } from './network';
import { agree, quorumOf } from './paxos';
import { ReadRepairs } from './read-repair';
import { gather, read } from './reads';
import { write } from './writes';

export class Ring implements Coordinator {
  private readonly parts: ClusterParts;
  /** A moment is one statement's, so what a failed statement leaves behind goes with it. */
  private readonly repairs = new WeakMap<Moment, ReadRepairs>();

  constructor(parts: ClusterParts) {
    this.parts = parts;
  }

  *read(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    const { table, partitions } = command;
    const { consistency, moment } = work;
    checkReadLevel(consistency, command);
    const network = new Network(this.parts, work);
    const repairs = this.repairs.get(moment) ?? new ReadRepairs();
    this.repairs.set(moment, repairs);
    if (!isSerial(consistency) || partitions.kind !== 'keys')
      return yield* read(network, command, consistency, repairs);
    for (const key of partitions.keys) yield* agree(network, { table, key, serial: consistency });
    return yield* read(network, command, quorumOf(consistency), repairs);
  }

  gather(command: ReadCommand, work: CoordinatedWork): Task<Cursor<Partition>> {
    return done(gather(new Network(this.parts, work), command));
  }

  *write(mutations: readonly Mutation[], type: WriteType, work: CoordinatedWork): Task<void> {
    checkWriteLevel(work.consistency, type);
    // What was read in order to build this write is repaired first.
    this.conclude(work);
    if (mutations.length > 0) write(new Network(this.parts, work), mutations, type);
  }

  transact({ table, key, decide }: Transaction, work: CoordinatedWork): Task<boolean> {
    checkTransactionLevels(work);
    const network = new Network(this.parts, work);
    const serial = work.serialConsistency;
    function* decideAt(ballot: number): Task<readonly Mutation[] | null> {
      const repairs = new ReadRepairs();
      const mutations = yield* decide((command) => read(network, command, quorumOf(serial), repairs), ballot);
      repairs.send();
      return mutations;
    }
    return agree(network, { table, key, serial, decide: decideAt });
  }

  /** It leaves no tombstones for a node that is away to learn from, so every node must be up. */
  truncate(table: Table, work: CoordinatedWork): void {
    const { storage } = this.parts;
    const { nodes } = new Network(this.parts, work);
    const alive = nodes.filter(({ up }) => up).length;
    if (alive < nodes.length)
      throw unavailable('ALL', nodes.length, alive, 'TRUNCATE needs every node. RING START brings one back.');
    for (const node of storage.nodes) node.table(table.id).truncate();
    discardHintsOf(storage, table.id);
    forgetPaxosOfTable(storage, table.id);
  }

  conclude({ moment }: CoordinatedWork): void {
    this.repairs.get(moment)?.send();
  }
}
