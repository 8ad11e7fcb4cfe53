import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import { eventsOf, type PanelFocus } from '../kit';

/** What the selected request did in one table's SSTables, on one node. */
export interface Traced {
  /** Of the first key that it looked for, in each file. */
  readonly lookups: readonly EventOf<'sstable-lookup'>[];
  /** The files that it passed over for that key by their statistics, without looking for it. */
  readonly skipped: readonly string[];
  readonly scans: readonly EventOf<'sstable-scan'>[];
  /** What to show first. */
  readonly start: { readonly key?: string; readonly generation?: number; readonly ordinal?: number };
}

const INTEREST = ['found', 'key-cache', 'false-positive', 'bloom-filter', 'outside-key-range'];

export function tracedIn(events: readonly TraceEvent[], tableId: string, node: number, focus?: PanelFocus): Traced {
  const all = eventsOf(events, 'sstable-lookup', node).filter((event) => event.tableId === tableId);
  const skips = eventsOf(events, 'sstable-skipped', node);
  const key = (all[0] ?? skips[0])?.key.text;
  const lookups = all.filter((event) => event.key.text === key);
  const skipped = skips.filter((event) => event.key.text === key).map((event) => event.sstable);
  const scans = eventsOf(events, 'sstable-scan', node).filter((event) => event.tableId === tableId);
  const [telling] = lookups.toSorted(
    (a, b) => INTEREST.indexOf(a.outcome) - INTEREST.indexOf(b.outcome) || b.partitions - a.partitions,
  );
  const scan = key === undefined ? scans.find((event) => event.search !== null) : undefined;
  const generation = focus?.generation === undefined ? (telling ?? scan)?.generation : Number(focus.generation);
  const ordinal = scan?.search ? scan.search.ordinal + scan.search.entriesScanned : undefined;
  return { lookups, skipped, scans, start: { key, generation, ordinal } };
}
