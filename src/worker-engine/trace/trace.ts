/**
 * A trace is the list of what the engine did for one request. Panels, `TRACING ON` and tests all read it. Events
 * are ready to show: keys and values in them are already text. An untraced request has `null` for its trace, so
 * `trace?.add({...})` builds nothing.
 */
import type { TraceLog } from '../../cql/requests';
import type { IndexEvent } from './index-events';
import type { ReadEvent } from './read-events';
import type { RingEvent } from './ring-events';
import type { SSTableEvent } from './sstable-events';
import type { StorageEvent } from './storage-events';
import type { StreamEvent } from './stream-events';

export type EventBody = ReadEvent | SSTableEvent | StorageEvent | IndexEvent | RingEvent | StreamEvent;
export type EventType = EventBody['type'];
export type TraceEvent = EventBody & { readonly node: number; readonly micros: number };
export type EventOf<Type extends EventType> = Extract<TraceEvent, { readonly type: Type }>;

const DEFAULT_EVENTS_PER_TYPE = 200;

interface Collected {
  readonly events: TraceEvent[];
  readonly counts: Map<EventType, number>;
  readonly latest: Map<EventType, TraceEvent>;
  readonly omitted: Record<string, number>;
  readonly start: number;
}

export class Trace {
  readonly node: number;
  /** The request's clock, by which events tell what has expired. */
  readonly nowSeconds: number;
  private readonly collected: Collected;

  constructor(node: number, nowSeconds = 0, collected?: Collected) {
    this.node = node;
    this.nowSeconds = nowSeconds;
    this.collected = collected ?? {
      events: [],
      counts: new Map(),
      latest: new Map(),
      omitted: {},
      start: performance.now(),
    };
  }

  /** The same trace, for what happens on another node. */
  on(node: number): Trace {
    return node === this.node ? this : new Trace(node, this.nowSeconds, this.collected);
  }

  /** Whether an event of this type would be kept; if not, it is counted as omitted. Ask before building a costly one. */
  wants(type: EventType, limit = DEFAULT_EVENTS_PER_TYPE): boolean {
    const { counts, omitted } = this.collected;
    if ((counts.get(type) ?? 0) < limit) return true;
    omitted[type] = (omitted[type] ?? 0) + 1;
    return false;
  }

  /** Returns the event as it is kept, so that lazy work can go on counting in it; or null past the limit. */
  add<Body extends EventBody>(body: Body, limit = DEFAULT_EVENTS_PER_TYPE): Body | null {
    if (!this.wants(body.type, limit)) return null;
    const { events, counts, latest, start } = this.collected;
    const event = { ...body, node: this.node, micros: Math.round((performance.now() - start) * 1000) };
    events.push(event);
    latest.set(body.type, event);
    counts.set(body.type, (counts.get(body.type) ?? 0) + 1);
    return event;
  }

  latest<Type extends EventType>(type: Type): EventOf<Type> | undefined {
    return this.collected.latest.get(type) as EventOf<Type> | undefined;
  }

  finish(): TraceLog<TraceEvent> {
    return { events: this.collected.events, omitted: this.collected.omitted };
  }
}
