/** One page's index search, gathered from its trace. */
import type { PostingView } from '../../../worker-engine/trace/index-events';
import type { ReadCounts } from '../../../worker-engine/trace/read-events';
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import { type RowRef, eventsOf, rowsMeet } from '../kit';
import { requestVerdict } from './request';

export type Lookup = EventOf<'index-lookup'>;
export type Step = EventOf<'index-step'>;

export interface Search {
  readonly chosen: EventOf<'index-chosen'>;
  readonly lookups: readonly Lookup[];
  readonly steps: readonly Step[];
  /** Whether there were more steps than these. */
  readonly isCut: boolean;
  readonly skipped: number;
  /** How many keys were nominated, where each is known to have been read; otherwise 0. */
  readonly candidates: number;
  readonly counts: ReadCounts | undefined;
  readonly hasMorePages: boolean;
  readonly partitions: readonly EventOf<'partition-read'>[];
  readonly judged: readonly EventOf<'row-judged'>[];
  /** These three are for a search request; a SELECT has no shards. */
  readonly shards: readonly EventOf<'shard-searched'>[];
  readonly documents: readonly EventOf<'search-judged'>[];
  readonly documentsOmitted: boolean;
}

/** What became of a candidate once its rows were read. */
export interface Verdict {
  readonly outcome: 'kept' | 'dropped' | 'unknown';
  readonly why: string;
}

export const listName = (list: number): string => (list < 26 ? String.fromCharCode(65 + list) : String(list + 1));
export const refOf = ({ text, row = [] }: PostingView): RowRef => ({ key: text, clustering: row });
export const postingText = ({ text, row = [] }: PostingView): string => [text, ...row].join(' · ');

export function searchIn(
  events: readonly TraceEvent[],
  node: number,
  omitted: Readonly<Record<string, number>> = {},
): Search | undefined {
  const [chosen] = eventsOf(events, 'index-chosen');
  if (!chosen) return undefined;
  const totals = eventsOf(events, 'index-candidates', node);
  // An aggregate searches once for each of its sub-pages. The first stands for them all.
  const until = (marker: TraceEvent | undefined): readonly TraceEvent[] =>
    marker ? events.slice(0, events.indexOf(marker)) : events;
  const [closed] = eventsOf(events, 'page-closed');
  return {
    chosen,
    lookups: eventsOf(until(totals[0]), 'index-lookup', node),
    steps: eventsOf(until(totals[1]), 'index-step', node),
    isCut: totals.length > 1 || omitted['index-step'] > 0,
    skipped: totals.reduce((sum, { skipped }) => sum + skipped, 0),
    candidates: totals.length === 1 && closed?.end === 'no-more-data' ? totals[0].postings : 0,
    counts: closed?.counts,
    hasMorePages: closed?.end === 'page-full',
    partitions: eventsOf(events, 'partition-read'),
    judged: eventsOf(events, 'row-judged'),
    shards: eventsOf(events, 'shard-searched'),
    documents: eventsOf(events, 'search-judged', node),
    documentsOmitted: omitted['search-judged'] > 0,
  };
}

const DEAD: Verdict = { outcome: 'dropped', why: 'It was deleted, or has expired, since it was indexed.' };
/** Not even a dead row was left to read. It reads the same, and is told apart by identity. */
const VANISHED: Verdict = { ...DEAD };

export function verdictOn(search: Search, posting: PostingView): Verdict {
  if (search.shards.length > 0) return requestVerdict(search, posting);
  const partition = search.partitions.find(({ key }) => key.text === posting.text);
  const judged = search.judged.filter(({ key, clustering }) =>
    rowsMeet(refOf(posting), { key: key.text, clustering: clustering ?? [] }),
  );
  if (posting.row ? judged.some(({ verdict }) => verdict === 'kept') : partition && partition.counts.rowsKept > 0) {
    const { rowsKept = 1, rowsRead = 1 } = posting.row ? {} : (partition?.counts ?? {});
    return {
      outcome: 'kept',
      why: rowsRead > 1 ? `${rowsKept} of the ${rowsRead} rows read there match.` : 'It matches.',
    };
  }
  const failures = judged.flatMap(({ failed }) => failed ?? []);
  if (!posting.row && partition && partition.counts.rowsRead > 1) {
    return { outcome: 'dropped', why: `None of its ${partition.counts.rowsRead} rows meets every condition.` };
  }
  if (failures.length > 0) {
    const [{ column, value, predicate }] = failures;
    const isStale = !search.chosen.filteredOnly.includes(predicate);
    const why = isStale
      ? `Its index entry is stale: ${column} is now ${value}, which fails ${predicate}.`
      : `${column} is ${value}, which fails ${predicate}. No index in use covers that condition.`;
    return { outcome: 'dropped', why };
  }
  if (judged.length > 0) return DEAD;
  const isFullyTraced =
    partition?.finished &&
    partition.counts.rowsRead + partition.counts.rowsDead ===
      search.judged.filter(({ key }) => key.text === posting.text).length;
  if (isFullyTraced) return VANISHED;
  return {
    outcome: 'unknown',
    why: 'The trace has no record of it: the page ended first, or it was one of very many.',
  };
}

/** Candidates that a delete has hidden so wholly that the read's own counts leave them out. */
export function vanishedCount(search: Search, rowsMet: number): number {
  const traced = search.steps.filter(({ at, agreed }) => agreed && at && verdictOn(search, at) === VANISHED);
  return Math.max(traced.length, search.candidates - rowsMet);
}
