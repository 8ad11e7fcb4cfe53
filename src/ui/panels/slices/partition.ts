/** What the trace says of each partition that a read went into. */
import type { CellVersion, MergeStep, PartitionMerged, RowVersion } from '../../../worker-engine/trace/merge-events';
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import type { FilterView, KeyView, Place } from '../../../worker-engine/trace/views';
import { eventsOf, type Tone } from '../kit';
import type { Read } from '../reads/read';

export interface TracedPartition {
  readonly key: KeyView;
  readonly keyPlace: Place;
  readonly filter: FilterView;
  /** Absent for the later partitions of a long scan. Sub-pages are joined. */
  readonly merge: PartitionMerged | undefined;
  readonly verdicts: ReadonlyMap<Place, EventOf<'row-judged'>>;
}

export function partitionsIn(events: readonly TraceEvent[], { plan, fetches }: Read, node: number): TracedPartition[] {
  const merges = eventsOf(events, 'partition-merged', node).filter(({ table }) => table === plan.table);
  const judged = eventsOf(events, 'row-judged');
  const keys = new Map(
    [...merges, ...judged.filter(({ verdict }) => verdict === 'kept')].map(({ keyPlace, key }) => [keyPlace, key]),
  );
  const resume = fetches[0]?.command.resume;
  return [...keys].map(([keyPlace, key]) => {
    const parts: PartitionMerged[] = merges.filter((merge) => merge.keyPlace === keyPlace);
    const join = (a: PartitionMerged, b: PartitionMerged): PartitionMerged =>
      a.sources.every(({ name }, n) => name === b.sources[n]?.name)
        ? { ...a, steps: [...a.steps, ...b.steps], last: b.last ?? a.last }
        : a;
    return {
      key,
      keyPlace,
      filter: resume?.key.token === key.token ? resume.filter : plan.command.filter,
      merge: parts.length > 0 ? parts.reduce(join) : undefined,
      verdicts: new Map(
        judged.flatMap((event) => (event.keyPlace === keyPlace && event.place ? [[event.place, event]] : [])),
      ),
    };
  });
}

export const placesIn = ({ filter, merge, verdicts }: TracedPartition): Place[] => [
  ...filter.slices.flatMap(({ from, to }) => [from, to]),
  ...(merge?.steps.map(({ place }) => place) ?? []),
  ...(merge?.last ? [merge.last] : []),
  ...verdicts.keys(),
];

/** The stretches that one source's range tombstones cover. One that is still open where the trace ends has no `to`. */
export function rangesOf(
  { steps, reversed }: PartitionMerged,
  source: number,
): { from: Place; to?: Place; timestamp: string }[] {
  const ranges: { from: Place; to?: Place; timestamp: string }[] = [];
  for (const { place, markers } of steps) {
    const marker = markers.find((one) => one.source === source);
    if (!marker) continue;
    const open = ranges.at(-1);
    if (open) open.to ??= place;
    const ahead = reversed ? marker.before : marker.after;
    if (ahead) ranges.push({ from: place, timestamp: ahead.timestamp });
  }
  return ranges;
}

export const hasLost = ({ fate }: CellVersion): boolean => fate !== 'won' && fate !== 'expired' && fate !== 'summed';

export interface Look {
  readonly tone: Tone;
  readonly text: string;
  readonly column?: string;
  readonly lost?: boolean;
}

/** A version is drawn by its most telling cell: one that lost, died or expired, or else one that beat another or was tested. */
export function lookOf(version: RowVersion, step: MergeStep, tested: string | undefined): Look {
  const { cells, deletion, liveness } = version;
  const contested = new Set(step.rows.flatMap((row) => row.cells.filter(hasLost).map(({ column }) => column)));
  const cell =
    cells.find(({ fate }) => fate === 'expired') ??
    cells.find(({ column }) => contested.has(column)) ??
    cells.find(({ column }) => column === tested) ??
    cells.find(({ value }) => value !== null) ??
    cells.at(0);
  if (!cell)
    return deletion
      ? { tone: 'tombstone', text: 'deleted' }
      : { tone: liveness?.expired ? 'expired' : step.survives ? 'live' : 'plain', text: 'row', lost: !step.survives };
  const { column } = cell;
  if (hasLost(cell)) return { column, tone: 'plain', text: cell.value ?? 'null', lost: true };
  if (cell.value === null) return { column, tone: 'tombstone', text: 'null' };
  return { column, tone: cell.fate === 'expired' ? 'expired' : 'live', text: cell.value };
}

export function outcomeOf(
  step: MergeStep | undefined,
  judged: EventOf<'row-judged'> | undefined,
  aggregated: boolean,
): Look | undefined {
  if (judged?.verdict === 'kept') return { tone: 'accent', text: aggregated ? 'counted' : 'returned' };
  if (judged?.verdict === 'filtered') return { tone: 'plain', text: 'filtered out' };
  if (!judged && step?.survives !== false) return undefined;
  const expired =
    step?.survives &&
    step.rows.some(({ cells, liveness }) => liveness?.expired || cells.some(({ fate }) => fate === 'expired'));
  return expired ? { tone: 'expired', text: 'expired' } : { tone: 'tombstone', text: 'deleted' };
}
