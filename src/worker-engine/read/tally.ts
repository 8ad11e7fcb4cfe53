import type { PartitionKey } from '../data/keys';
import type { Clustering, Row } from '../data/rows';
import type { RunSource } from '../data/runs';
import { shapeOf } from '../data/shape';
import { comparatorFor } from '../../cql/types/compare';
import { isOnOnePartition, type PagingState } from './paging-state';
import type { Grouping, ReadQuery, RowSink } from './query';

/** `refused` means that the row starts a group for which this page has no room. */
export type Admission = 'taken' | 'partition-done' | 'refused';

type SameGroup = (a: Clustering, b: Clustering) => boolean;

const always: SameGroup = () => true;

/** For two rows of one partition. Values compare by type, so the decimals 1.0 and 1.00 are one group. */
function sameGroupFor({ table }: ReadQuery, grouping: Extract<Grouping, { kind: 'prefix' }>): SameGroup {
  const { clusteringColumns: length, bucket } = grouping;
  if (length === 0) return always;
  const shape = shapeOf(table);
  if (!bucket) return (a, b) => shape.compareClusterings(a.slice(0, length), b) === 0;
  const last = length - 1;
  const compare = comparatorFor(table.clustering[last].type);
  return (a, b) =>
    shape.compareClusterings(a.slice(0, last), b) === 0 && compare(bucket(a[last]) ?? '', bucket(b[last]) ?? '') === 0;
}

/**
 * Cassandra counts a group on seeing that its sub-page had room to spare. Among named partitions of one row each, a
 * sub-page of one row never has, so all their groups come in one page.
 */
const neverFills = ({ table, partitions }: ReadQuery, pageSize: number): boolean =>
  pageSize === 1 && partitions.kind === 'keys' && table.clustering.length === 0;

/**
 * Counts one page's results against its three limits: the page size, LIMIT and PER PARTITION LIMIT. A result is a
 * row, or under GROUP BY a group, which is counted when it opens and is known to be whole only when the next one does.
 */
export class Tally {
  results = 0;
  private readonly query: ReadQuery;
  private readonly sink: RowSink;
  private readonly sameGroup: SameGroup | null;
  private readonly room: number;
  private remaining: number;
  private remainingInPartition: number;
  private key: PartitionKey | null;
  /** Of the last row taken on this page; null if that was a static row alone. */
  private clustering: Clustering | null = null;
  /** Cassandra leaves an earlier row in a cursor that ends on a static row, where it has no effect. */
  private markedRow: Clustering | null;

  constructor(query: ReadQuery, pageSize: number, from: PagingState | null, sink: RowSink) {
    const { grouping, distinct } = query;
    this.query = query;
    this.sink = sink;
    this.sameGroup = grouping?.kind === 'prefix' && !distinct ? sameGroupFor(query, grouping) : null;
    this.remaining = from?.remaining ?? query.limit;
    this.remainingInPartition = from?.remainingInPartition ?? 0;
    this.key = from && (from.clustering || query.partitions.kind === 'range') ? from.key : null;
    this.markedRow = from?.clustering ?? null;
    const isPaged = pageSize > 0 && (!grouping || (this.sameGroup && !neverFills(query, pageSize)));
    this.room = isPaged ? Math.min(pageSize, this.remaining) : this.remaining;
  }

  get isFull(): boolean {
    return this.results >= this.room;
  }

  get reachedLimit(): boolean {
    return this.remaining === 0;
  }

  /** Whether more rows may still belong to the last result. */
  get hasOpenGroup(): boolean {
    return this.sameGroup !== null && this.clustering !== null;
  }

  /** Whether this partition has given a result already, on this page or the one before. */
  isIn(key: PartitionKey): boolean {
    return key === this.key;
  }

  /** `row` is null for a partition that has only its static row. */
  admit(key: PartitionKey, staticRow: Row | null, row: Row | null): Admission {
    const samePartition = key === this.key;
    if (!(samePartition && row && this.clustering && this.sameGroup?.(this.clustering, row.clustering))) {
      if (this.isFull) return 'refused';
      if (!samePartition) this.remainingInPartition = this.perPartition;
      else if (this.remainingInPartition <= 0) return 'partition-done';
      const { grouping } = this.query;
      if (grouping && (grouping.kind === 'prefix' || this.results === 0)) this.sink.startGroup();
      this.results++;
      this.remaining--;
      this.remainingInPartition--;
      this.key = key;
    }
    this.clustering = row && row.clustering;
    this.sink.add(key, staticRow, row);
    return this.remainingInPartition === 0 && !this.sameGroup ? 'partition-done' : 'taken';
  }

  /** Takes a run of the rows that follow the one just admitted, short of any that would reach a limit. Returns how many. */
  admitRun(rows: RunSource, most: number): number {
    const { sink, sameGroup } = this;
    if (!sink.runColumns || (sameGroup && sameGroup !== always)) return 0;
    const room = sameGroup ? most : Math.min(most, this.room - this.results - 1, this.remainingInPartition - 1);
    const run = room > 0 ? rows.nextRun?.(sink.runColumns, room) : null;
    if (!run) return 0;
    if (!sameGroup) {
      this.results += run.count;
      this.remaining -= run.count;
      this.remainingInPartition -= run.count;
    }
    this.clustering = run.last;
    sink.addRun?.(run);
    return run.count;
  }

  /** Where the next sub-page starts: an open group is read to its end even if it used up the partition's limit. */
  subPageStart(): PagingState | null {
    const state = this.mark();
    return state && this.clustering?.length && this.sameGroup ? { ...state, remainingInPartition: 1 } : state;
  }

  /** The cursor after a full page, or null if it is certain that nothing follows. */
  cursor(): PagingState | null {
    const { partitions } = this.query;
    const state = this.mark();
    if (!state || this.reachedLimit) return null;
    if (partitions.kind === 'range' || state.remainingInPartition > 0) return state;
    const key = isOnOnePartition(this.query) ? undefined : partitions.keys[partitions.keys.indexOf(state.key) + 1];
    return key === undefined
      ? null
      : { key, clustering: null, remaining: this.remaining, remainingInPartition: this.perPartition };
  }

  private get perPartition(): number {
    return this.query.distinct ? 1 : this.query.perPartitionLimit;
  }

  private mark(): PagingState | null {
    if (this.key === null) return null;
    this.markedRow = this.clustering ?? this.markedRow;
    // A static row alone, or a table's only row, leaves nothing more in its partition.
    const remainingInPartition = this.clustering?.length ? this.remainingInPartition : 0;
    return { key: this.key, clustering: this.markedRow, remaining: this.remaining, remainingInPartition };
  }
}
