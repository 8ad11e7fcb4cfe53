/**
 * How replicas agree on a conditional write, in four round trips:
 *
 *     prepare    a quorum promises to ignore lower ballots, and tells of any proposal that it has accepted
 *     read       the row is read at a quorum, and the condition is tested
 *     propose    a quorum accepts the write; from here on it is decided, though no one can read it yet
 *     commit     it is written to the table, with the ballot as its timestamp
 *
 * Any two quorums share a replica. So if a coordinator dies after its proposal was accepted, the next one hears of
 * the proposal, and must finish it before it may test its own condition. A failed condition is proposed too, as an
 * empty write, so that no older proposal can be finished after the client was told what the row held.
 */
import { CqlError, ErrorCode } from '../../cql/errors';
import type { Consistency } from '../../cql/requests';
import type { PaxosRound } from '../../cql/syntax/parse-ring';
import type { PartitionKey } from '../data/keys';
import type { Mutation } from '../data/rows';
import type { Task } from '../host/task';
import type { Table } from '../schema/model';
import type { PaxosStep } from '../trace/ring-events';
import { Acceptors, type Proposal } from './acceptors';
import { arrives, type Network, TIMEOUTS } from './network';
import { packMutation, unpackMutation } from './packing';
import { countingFor, type Quota, readTimeout, writeTimeout } from './quotas';
import { changeNode, idsOf, type RingNode } from './topology';
import { deliver, requireAnswers, route } from './writes';

/** Stands for Cassandra's second of trying again under contention. */
const MAX_BALLOTS = 10;

/** The level at which the rounds read, and commit what others left unfinished. */
export const quorumOf = (serial: Consistency): Consistency => (serial === 'LOCAL_SERIAL' ? 'LOCAL_QUORUM' : 'QUORUM');

const latest = (proposals: readonly (Proposal | undefined)[]): Proposal | undefined =>
  proposals.reduce((best, next) => (next && next.ballot > (best?.ballot ?? 0) ? next : best), undefined);

export interface Matter {
  readonly table: Table;
  readonly key: PartitionKey;
  readonly serial: Consistency;
  /** Absent for a serial read, which only settles what is unfinished. Gives null if the condition fails. */
  decide?(ballot: number): Task<readonly Mutation[] | null>;
}

class Agreement {
  private readonly network: Network;
  private readonly matter: Matter;
  private readonly acceptors: Acceptors;
  private readonly quota: Quota;

  constructor(network: Network, matter: Matter) {
    this.network = network;
    this.matter = matter;
    this.acceptors = new Acceptors(network.parts, matter.table, matter.key);
    [this.quota] = network.quotas(matter.table, matter.serial);
  }

  private get participants(): readonly RingNode[] {
    return countingFor(this.quota, this.network.replicas(this.matter.table, this.matter.key));
  }

  *reach(): Task<boolean> {
    const { network, acceptors } = this;
    const { table, key, serial, decide } = this.matter;
    const { consistency, moment } = network.work;
    for (const level of [serial, consistency]) network.requireAlive(table, network.replicas(table, key), level, key);

    for (let attempt = 0; attempt < MAX_BALLOTS; attempt++) {
      const ballot = Math.max(moment.nextMicros(), acceptors.highestBallot + 1);
      if (!this.prepare(ballot)) continue;
      const mutations = decide ? yield* decide(ballot) : null;
      this.stopNodesAfter('read');
      if (decide && !mutations) this.note('condition-failed', ballot, []);
      const proposal = { ballot, update: mutations?.map(packMutation) ?? [] };
      if (!this.propose(proposal)) continue;
      if (proposal.update.length > 0) this.commit(proposal, consistency);
      else acceptors.forgetUpTo(ballot);
      return mutations !== null;
    }
    throw this.timeout(0);
  }

  /** Returns false if it must start again: it was outbid, or it spent its ballot on another's proposal. */
  private prepare(ballot: number): boolean {
    const { acceptors } = this;
    const { agreed, refused } = this.poll('prepare', ({ id }) => acceptors.promise(id, ballot));
    if (agreed.length < this.quota.required && refused.length === 0) throw this.timeout(agreed.length);
    this.note(refused.length > 0 ? 'outbid' : 'promised', ballot, refused.length > 0 ? refused : agreed);
    this.stopNodesAfter('prepare');
    if (refused.length > 0) return false;

    const states = agreed.map(({ id }) => acceptors.of(id));
    const accepted = latest(states.map((state) => state.accepted));
    const committed = latest(states.map((state) => state.committed));
    const level = quorumOf(this.matter.serial);
    if (!accepted || accepted.update.length === 0 || accepted.ballot <= (committed?.ballot ?? 0)) {
      // The read that follows must see the last write, so a quorum must have it first.
      if (committed) this.commit(committed, level);
      return true;
    }
    this.note(
      'found-unfinished',
      accepted.ballot,
      agreed.filter((_, at) => states[at].accepted?.ballot === accepted.ballot),
    );
    const taken = { ballot, update: accepted.update };
    if (this.propose(taken)) this.commit(taken, level);
    return false;
  }

  /** Returns false if all refused. If some accepted and no quorum did, no one can say what will come of it. */
  private propose(proposal: Proposal): boolean {
    const { agreed, refused } = this.poll('propose', ({ id }) => this.acceptors.accept(id, proposal));
    const isAccepted = agreed.length >= this.quota.required;
    if (isAccepted) this.note('accepted', proposal.ballot, agreed);
    else if (refused.length > 0) this.note('outbid', proposal.ballot, refused);
    this.stopNodesAfter('propose');
    if (isAccepted || refused.length === this.participants.filter(({ up }) => up).length) return isAccepted;
    throw this.timeout(agreed.length);
  }

  private commit(proposal: Proposal, consistency: Consistency): void {
    const { network, acceptors } = this;
    const mutations = proposal.update.flatMap((packed) => unpackMutation(network.parts.storage.schema, packed) ?? []);
    // Nodes may have stopped since the start, but it is too late for Unavailable: the write is decided.
    const routes = route(network, mutations, consistency, false);
    const answered = deliver(network, routes, 'commit');
    const learners = this.participants.filter((node) => answered.includes(node));
    for (const { id } of learners) acceptors.learn(id, proposal);
    if (learners.length >= this.quota.required) acceptors.forgetUpTo(proposal.ballot);
    this.note('committed', proposal.ballot, learners);
    requireAnswers(routes, answered, consistency, 'SIMPLE');
  }

  private poll(
    verb: 'prepare' | 'propose',
    agrees: (node: RingNode) => boolean,
  ): Record<'agreed' | 'refused', RingNode[]> {
    const votes = { agreed: [] as RingNode[], refused: [] as RingNode[] };
    for (const node of this.participants) {
      const fate = this.network.send(node, verb, TIMEOUTS.write);
      const vote = arrives(fate) && agrees(node);
      if (fate === 'answered') votes[vote ? 'agreed' : 'refused'].push(node);
    }
    return votes;
  }

  /** Carries out `RING STOP i AFTER round`. The last node that is up stays up. */
  private stopNodesAfter(round: PaxosRound): void {
    const { network } = this;
    const { coordinator, parts, work } = network;
    const involved = [coordinator.id, ...idsOf(this.participants)];
    const doomed = network.nodes.filter(
      ({ id, up, stopsAfter }) => up && stopsAfter === round && involved.includes(id),
    );
    const stopping = idsOf(doomed).slice(0, network.nodes.filter(({ up }) => up).length - 1);
    for (const id of stopping) {
      changeNode(parts.storage, id, { up: false, downSince: work.moment.millis, stopsAfter: undefined });
      network.trace?.on(id).add({ type: 'node-stopped', after: round });
    }
    if (!stopping.includes(coordinator.id)) return;
    const { code, details, hint } = this.timeout(0);
    const message = `Node ${coordinator.id} stopped after the ${round} round, while it was coordinating this request.`;
    throw new CqlError(code, message, { details, hint: code === ErrorCode.writeTimeout ? hint : undefined });
  }

  private timeout(received: number): CqlError {
    const { serial, decide } = this.matter;
    const shortfall = { required: this.quota.required, received };
    return decide ? writeTimeout(serial, shortfall, 'CAS') : readTimeout(serial, shortfall, false);
  }

  private note(step: PaxosStep, ballot: number, nodes: readonly RingNode[]): void {
    this.network.trace?.add({ type: 'paxos', step, ballot, nodes: idsOf(nodes) });
  }
}

/** Returns whether the write was applied. */
export const agree = (network: Network, matter: Matter): Task<boolean> => new Agreement(network, matter).reach();
