/** What the Read path, Slices and Paging panels all take from a SELECT's trace. */
import type { EventOf } from '../../../worker-engine/trace/trace';
import type { KeyView } from '../../../worker-engine/trace/views';
import { eventsOf, type ResultPage } from '../kit';

export interface Read {
  readonly plan: EventOf<'read-planned'>;
  readonly fetches: readonly EventOf<'page-fetched'>[];
  readonly closed: EventOf<'page-closed'>;
  /** Rows that were read and found to be deleted or expired. */
  readonly rowsGone: number;
  /** Fewer than the page held, when its rows were sorted afterwards and LIMIT took the first. */
  readonly returned: number;
}

/** Null when the request read no page. */
export function readIn(page: ResultPage | undefined): Read | null {
  const events = page?.trace?.events ?? [];
  const [plan] = eventsOf(events, 'read-planned');
  const [closed] = eventsOf(events, 'page-closed');
  if (!plan || !closed) return null;
  // Each replica shadows its own copy of a row, so only one is counted.
  const merges = eventsOf(events, 'partition-merged').filter(({ node }, _, [first]) => node === first.node);
  const rowsGone = merges.reduce(
    (total, merge) => total + merge.rowsShadowed + merge.laterRowsShadowed,
    closed.counts.rowsDead,
  );
  const returned = page?.result?.kind === 'rows' ? page.result.rows.length : closed.results;
  return { plan, closed, rowsGone, returned, fetches: eventsOf(events, 'page-fetched') };
}

/** Where the page ended. To see that its last group is whole, GROUP BY may have looked one partition further. */
export const endKey = ({ closed }: Read): KeyView | null => closed.cursor?.key ?? closed.lastKey;

export const tupleText = (values: readonly string[]): string =>
  values.length === 1 ? values[0] : `(${values.join(', ')})`;

export const resultNoun = ({ plan }: Read): string => (plan.groupBy?.length ? 'group' : 'row');
