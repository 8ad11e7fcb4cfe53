/** What TRACING ON says of the ring's events. */
import { counted } from '../../cql/plural';
import type { Fate, HintOutcome, PaxosStep, RingEvent, TokenSpan, Verb } from '../trace/ring-events';
import type { EventOf } from '../trace/trace';

const nodes = (ids: readonly number[]): string => `${ids.length === 1 ? 'node' : 'nodes'} ${ids.join(', ')}`;
const tokens = ({ from, to }: TokenSpan): string => `tokens (${from}, ${to}]`;

const MESSAGES: Record<Verb, string> = {
  write: 'the write',
  'batch-log': "the batch's log entry",
  read: 'a request for data',
  digest: 'a request for a digest',
  scan: 'a request for a range',
  'read-repair': 'a read repair',
  prepare: "Paxos's prepare",
  propose: "Paxos's proposal",
  commit: "Paxos's commit",
};

const FATES: Record<Fate, (what: string, millis: number) => string> = {
  answered: (what, millis) => `answered ${what} after ${millis} simulated ms`,
  late: (what, millis) => `answered ${what} too late, after ${millis} simulated ms`,
  dropped: (what) => `dropped ${what}`,
  down: (what) => `is down, and missed ${what}`,
};

const NO_HINT: Record<Exclude<HintOutcome, 'stored'>, string> = {
  'window-passed': 'it has been down for longer than the hint window',
  disabled: 'hinted handoff is disabled',
  full: 'there is no room for more',
};

const PAXOS: Record<PaxosStep, (who: string) => string> = {
  promised: (who) => `was promised by ${who}`,
  outbid: (who) => `was refused by ${who}, for a higher one`,
  'found-unfinished': (who) => `was accepted by ${who} and never committed, so it is finished first`,
  'condition-failed': () => 'will write nothing, as the condition does not hold',
  accepted: (who) => `was accepted by ${who}`,
  committed: (who) => `was committed on ${who}`,
};

export const RING_SENTENCES: { readonly [Type in RingEvent['type']]: (event: EventOf<Type>) => string } = {
  'replicas-chosen': ({ operation, consistency, replicas, required, key, span }) => {
    const subject = key ? ` of ${key.text}` : span ? ` of ${tokens(span)}` : '';
    return `Sent the ${operation}${subject} to ${nodes(replicas)}; ${consistency} needs ${counted(required, 'answer')}`;
  },
  'replicas-unavailable': ({ consistency, owners, required, alive }) =>
    `Sent nothing: ${consistency} needs ${required} of ${nodes(owners)}, and ${counted(alive, 'is', 'are')} up`,
  message: ({ to, verb, fate, millis }) => `Node ${to} ${FATES[fate](MESSAGES[verb], millis)}`,
  speculated: ({ slow, extra }) => `Will ask node ${extra} too, rather than wait for node ${slow}`,
  'range-round': ({ ranges, rangesLeft, rowsPerRange }) =>
    `Asking for ${counted(ranges, 'range')} at once, expecting ${counted(rowsPerRange, 'row')} in each; ${rangesLeft} left for later`,
  'digest-mismatch': ({ key, stale }) => `Digest mismatch on ${key.text}: ${nodes(stale)} had stale data`,
  hint: ({ target, outcome, mutations }) =>
    outcome === 'stored'
      ? `Stored ${counted(mutations, 'hint')} for node ${target}`
      : `Stored no hint for node ${target}: ${NO_HINT[outcome]}`,
  'hints-replayed': ({ target, delivered, expired }) =>
    `Replayed ${counted(delivered, 'hint')} to node ${target}${expired > 0 ? `, and dropped ${expired} as too old` : ''}`,
  paxos: ({ step, ballot, nodes: ids }) => `Paxos ballot ${ballot} ${PAXOS[step](nodes(ids))}`,
  'node-stopped': ({ after }) => `Stopped after the ${after} round of Paxos`,
  streamed: ({ sources, table, span, partitions }) =>
    `Received ${counted(partitions, 'partition')} of ${table} in ${tokens(span)} from ${nodes(sources)}`,
};
