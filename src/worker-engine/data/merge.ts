/**
 * The one merge, for reads, compaction and replicas alike. Each source gives its rows and range tombstone markers in
 * order; the merge takes the lowest position among their heads, and combines what all sources have there.
 *
 *     memtable         [---- deleted at 20 ----]
 *     SSTable      1 (at 10)    3 (at 10)    5 (at 30)    9 (at 10)
 *     merged       1   [                     5 ]          9
 *
 * What a tombstone covers is dropped. The tombstone itself is kept, since it may cover data that is not in this merge.
 */
import type { Trace } from '../trace/trace';
import { laterDeletion, mergeRows, purgeShadowed, sameDeletion, supersedes } from './merge-rows';
import { MergeRecorder, type MergeWatcher } from './merge-recorder';
import {
  AT,
  type Cursor,
  type Deletion,
  isEmptyRow,
  makeMarker,
  type Marker,
  NOTHING,
  NOTHING_YET,
  type Partition,
  type Row,
  type Unfiltered,
} from './rows';
import type { TableShape } from './shape';

function combineRows(shape: TableShape, merged: Row | null, row: Row, covering: Deletion | null): Row | null {
  const visible = purgeShadowed(shape, row, covering);
  if (visible !== row && isEmptyRow(visible)) return merged;
  return merged ? mergeRows(shape, merged, visible) : visible;
}

class MergedRows implements Cursor<Unfiltered> {
  private readonly shape: TableShape;
  private readonly sources: readonly Partition[];
  private readonly direction: number;
  private readonly partitionDeletion: Deletion | null;
  private readonly recorder: MergeWatcher | null;
  /** Undefined where the source is to be asked again, null where it has ended. */
  private readonly heads: (Unfiltered | null | undefined)[];
  private readonly openRanges: (Deletion | null)[];
  private readonly lowest: number[] = [];
  private openRange: Deletion | null = null;

  constructor(
    shape: TableShape,
    sources: readonly Partition[],
    reversed: boolean,
    deletion: Deletion | null,
    recorder: MergeWatcher | null,
  ) {
    this.shape = shape;
    this.sources = sources;
    this.direction = reversed ? -1 : 1;
    this.partitionDeletion = deletion;
    this.recorder = recorder;
    this.heads = sources.map(() => undefined);
    this.openRanges = sources.map(() => null);
  }

  next(): Unfiltered | null {
    const { heads, lowest } = this;
    let first: Unfiltered | null = null;
    let count = 0;
    for (let source = 0; source < heads.length; source++) {
      let head = heads[source];
      if (head === undefined) {
        head = this.sources[source].rows.next();
        if (head === NOTHING_YET) return head;
        heads[source] = head;
      }
      if (head === null) continue;
      const order: number = first ? this.direction * this.shape.compare(head, first) : -1;
      if (order < 0) {
        first = head;
        count = 0;
      }
      if (order <= 0) lowest[count++] = source;
    }
    if (first === null) return null;
    const merged = first.side === AT ? this.mergeRowsAt(count) : this.mergeMarkersAt(first, count);
    this.recorder?.step(lowest.slice(0, count), heads, merged, this.openRange);
    for (let n = 0; n < count; n++) heads[lowest[n]] = undefined;
    return merged ?? NOTHING_YET;
  }

  private mergeRowsAt(count: number): Row | null {
    const covering = this.openRange ?? this.partitionDeletion;
    let merged: Row | null = null;
    for (let n = 0; n < count; n++)
      merged = combineRows(this.shape, merged, this.heads[this.lowest[n]] as Row, covering);
    return merged;
  }

  private mergeMarkersAt(place: Marker, count: number): Marker | null {
    for (const source of this.lowest.slice(0, count)) {
      const marker = this.heads[source] as Marker;
      this.openRanges[source] = this.direction > 0 ? marker.after : marker.before;
    }
    const behind = this.openRange;
    const strongest = this.openRanges.reduce(laterDeletion);
    const ahead = supersedes(strongest, this.partitionDeletion) ? strongest : null;
    if (sameDeletion(behind, ahead)) return null;
    this.openRange = ahead;
    return this.direction > 0 ? makeMarker(place, behind, ahead) : makeMarker(place, ahead, behind);
  }
}

/** Merges even a single source, whose own tombstones may cover its rows. */
export function reconcile(
  shape: TableShape,
  sources: readonly Partition[],
  reversed: boolean,
  recorder: MergeWatcher | null = null,
): Partition {
  let deletion: Deletion | null = null;
  for (const source of sources) deletion = laterDeletion(deletion, source.deletion);
  let staticRow: Row | null = null;
  for (const source of sources)
    if (source.staticRow) staticRow = combineRows(shape, staticRow, source.staticRow, deletion);
  recorder?.start(deletion, staticRow);
  const rows = sources.some((source) => source.rows !== NOTHING)
    ? new MergedRows(shape, sources, reversed, deletion, recorder)
    : NOTHING;
  return { key: sources[0].key, deletion, staticRow, rows };
}

/** One or more sources' versions of one partition. The merge is traced when the sources have names. */
export function mergePartitions(
  shape: TableShape,
  sources: readonly Partition[],
  reversed: boolean,
  trace: Trace | null = null,
  sourceNames?: readonly string[],
): Partition {
  const recorder = trace && sourceNames ? MergeRecorder.open(trace, shape, sources, sourceNames, reversed) : null;
  if (sources.length === 1 && shape.table.dropped.length === 0 && !recorder) return sources[0];
  return reconcile(shape, sources, reversed, recorder);
}

/** Merges scans that are each in key order. */
export function mergeScans(
  shape: TableShape,
  scans: readonly Cursor<Partition>[],
  reversed: boolean,
  trace: Trace | null = null,
  sourceNames?: readonly string[],
): Cursor<Partition> {
  const heads: (Partition | null | undefined)[] = scans.map(() => undefined);
  return {
    next(): Partition | null {
      let lowest: string | undefined;
      for (let scan = 0; scan < scans.length; scan++) {
        if (heads[scan] === undefined) heads[scan] = scans[scan].next();
        const key = heads[scan]?.key;
        if (key !== undefined && (lowest === undefined || key < lowest)) lowest = key;
      }
      if (lowest === undefined) return null;
      const sources: Partition[] = [];
      const names: string[] | undefined = trace && sourceNames ? [] : undefined;
      for (let scan = 0; scan < scans.length; scan++) {
        const head = heads[scan];
        if (head?.key !== lowest) continue;
        sources.push(head);
        if (names && sourceNames) names.push(sourceNames[scan]);
        heads[scan] = undefined;
      }
      return mergePartitions(shape, sources, reversed, trace, names);
    },
  };
}
