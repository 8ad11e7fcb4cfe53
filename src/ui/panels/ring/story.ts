/** What a request did on the ring, gathered from its trace. */
import type { ErrorData } from '../../../cql/errors';
import type { Verb } from '../../../worker-engine/trace/ring-events';
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import type { KeyView } from '../../../worker-engine/trace/views';
import { eventsOf, formatMillis, plural, type ResultPage } from '../kit';

/** What became of a step on one node. */
export type Mark = EventOf<'message'>['fate'] | 'stale' | 'hinted' | 'unhinted' | 'stopped';

/** Things of one kind that happened together, such as one write going to three replicas. */
export interface Step {
  readonly label: string;
  readonly from: number | undefined;
  readonly targets: { readonly node: number; readonly mark: Mark; readonly detail: string }[];
}

export interface Story {
  readonly events: readonly TraceEvent[];
  readonly error: ErrorData | undefined;
  readonly chosen: readonly EventOf<'replicas-chosen'>[];
  readonly unavailable: EventOf<'replicas-unavailable'> | undefined;
  readonly messages: readonly EventOf<'message'>[];
  readonly coordinator: number | undefined;
  readonly key: KeyView | undefined;
  readonly steps: readonly Step[];
}

const VERBS: Record<Verb, string> = {
  write: 'Write',
  'batch-log': 'Log the batch',
  read: 'Read',
  digest: 'Read',
  scan: 'Read a range',
  'read-repair': 'Read repair',
  prepare: 'Paxos: prepare',
  propose: 'Paxos: propose',
  commit: 'Paxos: commit',
};

function detailOf({ verb, fate, millis }: EventOf<'message'>): string {
  if (fate === 'late') return 'too late';
  if (fate !== 'answered') return fate;
  return verb === 'read' ? 'data' : verb === 'digest' ? 'digest' : millis > 1 ? formatMillis(millis) : 'ok';
}

function stepOf(event: TraceEvent): Step | undefined {
  const one = (label: string, from: number | undefined, node: number, mark: Mark, detail: string): Step => ({
    label,
    from,
    targets: [{ node, mark, detail }],
  });
  switch (event.type) {
    case 'message':
      return one(VERBS[event.verb], event.node, event.to, event.fate, detailOf(event));
    case 'digest-mismatch':
      return {
        label: 'Answers differ',
        from: undefined,
        targets: event.stale.map((node) => ({ node, mark: 'stale', detail: 'stale' })),
      };
    case 'hint':
      return event.outcome === 'stored'
        ? one('Keep a hint', undefined, event.target, 'hinted', `on node ${event.node}`)
        : one('Keep no hint', undefined, event.target, 'unhinted', event.outcome.replace('-', ' '));
    case 'hints-replayed':
      return one('Replay hints', event.node, event.target, 'answered', plural(event.delivered, 'hint'));
    case 'node-stopped':
      return one('A node stops', undefined, event.node, 'stopped', 'stopped');
    case 'streamed':
      return one(
        event.cause === 'repair' ? 'Repair a range' : 'Stream a range',
        event.sources[0],
        event.node,
        'answered',
        plural(event.partitions, 'key'),
      );
    default:
      return undefined;
  }
}

function stepsIn(events: readonly TraceEvent[]): Step[] {
  const steps: Step[] = [];
  const joins = (earlier: Step | undefined, step: Step): earlier is Step =>
    earlier?.label === step.label &&
    earlier.from === step.from &&
    !earlier.targets.some(({ node }) => step.targets.some((target) => target.node === node));
  // Each of these starts a round of its own, even if it looks like the one before.
  let roundStart = 0;
  for (const event of events) {
    if (event.type === 'replicas-chosen' || event.type === 'paxos' || event.type === 'streamed')
      roundStart = steps.length;
    const step = stepOf(event);
    const earlier = step && steps.slice(roundStart).findLast((candidate) => joins(candidate, step));
    if (earlier) earlier.targets.push(...step.targets);
    else if (step) steps.push(step);
  }
  return steps;
}

function onlyKey(events: readonly TraceEvent[]): KeyView | undefined {
  const named = [...eventsOf(events, 'replicas-chosen'), ...eventsOf(events, 'replicas-unavailable')];
  const [plan] = eventsOf(events, 'read-planned');
  // A lone node says nothing of keys when it chooses itself.
  const local =
    plan?.command.partitions.kind === 'range'
      ? []
      : [...eventsOf(events, 'table-read'), ...eventsOf(events, 'memtable-write')];
  return [...named, ...(named.some(({ key }) => key) ? [] : local)].find(({ key }) => key)?.key ?? undefined;
}

export function storyOf(page: ResultPage | undefined): Story {
  const events = (page?.trace ?? page?.error?.trace)?.events as readonly TraceEvent[] | undefined;
  const all = events ?? [];
  const chosen = eventsOf(all, 'replicas-chosen');
  const [unavailable] = eventsOf(all, 'replicas-unavailable');
  const messages = eventsOf(all, 'message');
  const coordinator = (chosen.at(0) ?? unavailable ?? messages.at(0))?.node;
  return {
    events: all,
    error: page?.error,
    chosen,
    unavailable,
    messages,
    coordinator,
    key: onlyKey(all),
    steps: stepsIn(all),
  };
}

/** `node 1`, `nodes 1 and 2`, `nodes 1, 2 and 3` */
export function nodeNames(ids: readonly number[]): string {
  const sorted = [...new Set(ids)].sort((a, b) => a - b);
  if (sorted.length === 0) return 'no node';
  return sorted.length === 1 ? `node ${sorted[0]}` : `nodes ${sorted.slice(0, -1).join(', ')} and ${sorted.at(-1)}`;
}
