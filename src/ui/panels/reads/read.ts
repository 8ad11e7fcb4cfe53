/** What the Read path, Slices and Paging panels all take from a SELECT's trace. */
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import { eventsOf } from '../kit';

export interface Read {
  readonly plan: EventOf<'read-planned'>;
  readonly fetches: readonly EventOf<'page-fetched'>[];
  readonly closed: EventOf<'page-closed'>;
}

/** Null when the request read no page. */
export function readIn(events: readonly TraceEvent[]): Read | null {
  const [plan] = eventsOf(events, 'read-planned');
  const [closed] = eventsOf(events, 'page-closed');
  return plan && closed ? { plan, closed, fetches: eventsOf(events, 'page-fetched') } : null;
}

export const tupleText = (values: readonly string[]): string =>
  values.length === 1 ? values[0] : `(${values.join(', ')})`;

export const resultNoun = ({ plan }: Read): string => (plan.groupBy?.length ? 'group' : 'row');
