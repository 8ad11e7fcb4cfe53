/**
 * From merged storage to a page of results: drop what is dead, test the predicates, count against the limits, and
 * make the cursor. A page that is exactly full gets a cursor even if nothing follows, since no one has looked yet.
 *
 * An aggregate reads more rows than it returns, so it reads them in sub-pages, each of at most a page's worth of rows
 * and each resumed as a page would be. The open group is carried across, so memory does not grow with a group.
 */
import type { Bytes } from '../../cql/bytes';
import { liveRow } from '../data/live';
import { AT, type Cursor, isEmptyRow, type Partition, type Row } from '../data/rows';
import type { PartitionKey } from '../data/keys';
import type { Task } from '../host/task';
import type { Work } from '../storage/contracts';
import { PageRecorder } from './page-recorder';
import { pagingStateFields, parsePagingState } from './paging-state';
import { isOnPartition, type Judge, judgeOf } from './predicates';
import type { Fetch, ReadQuery, RowSink } from './query';
import { commandAfter } from './resume';
import { Tally } from './tally';
import {
  TOMBSTONE_FAILURE_THRESHOLD,
  TOMBSTONE_WARNING_THRESHOLD,
  tombstonesInMarker,
  tombstonesInRow,
  tombstoneWarning,
  tooManyTombstones,
} from './tombstones';

export interface PageRequest {
  /** 0 for no paging. */
  readonly pageSize: number;
  readonly pagingState: Bytes | undefined;
}

type ReadWork = Work & { readonly consistency?: string };

/** The rows in a sub-page of an aggregate that the client does not page. */
const UNPAGED_SUB_PAGE = 10_000;
/** More rows than any page can hold, and still one of V8's small integers. */
const NO_BUDGET = 2 ** 30 - 1;
const LONGEST_RUN = 1024;
/** To the pacer, eight rows of a run are one step: they cost about what a single row does. */
const RUN_DISCOUNT_BITS = 3;

class Scanner {
  mostTombstones = 0;
  private tombstones = 0;
  private readonly query: ReadQuery;
  private readonly tally: Tally;
  private readonly work: ReadWork;
  private readonly recorder: PageRecorder | null;
  /** A predicate or a trace has to see each row. */
  private readonly takesRuns: boolean;
  private readonly judgePartition: Judge | null = null;
  private readonly judgeRow: Judge | null = null;

  constructor(query: ReadQuery, tally: Tally, work: ReadWork, recorder: PageRecorder | null) {
    this.query = query;
    this.tally = tally;
    this.work = work;
    this.recorder = recorder;
    this.takesRuns = !recorder && query.predicates.every(isOnPartition);
    if (query.predicates.length === 0) return;
    this.judgePartition = judgeOf(query.table, query.predicates.filter(isOnPartition));
    this.judgeRow = judgeOf(
      query.table,
      query.predicates.filter((predicate) => !isOnPartition(predicate)),
    );
  }

  /** Returns true if it stopped only because it had taken `rowBudget` rows. */
  *scan(partitions: Cursor<Partition>, rowBudget: number): Task<boolean> {
    const { query, tally, recorder } = this;
    const { pacer } = this.work;
    this.tombstones = 0;
    for (let partition = partitions.next(); partition !== null; partition = partitions.next()) {
      if (pacer.due()) yield;
      // Each named partition is a read of its own, with its own count.
      if (query.partitions.kind === 'keys') this.tombstones = 0;
      const { key, rows } = partition;
      recorder?.enter(key);
      const staticRow = partition.staticRow && this.live(partition.staticRow);
      if (this.judgePartition && !this.passes(this.judgePartition, key, staticRow)) continue;
      for (let item = rows.next(); ; item = rows.next()) {
        let row: Row | null = null;
        if (item === null) {
          recorder?.finishPartition();
          if (!staticRow || !query.returnsStaticOnly || tally.isIn(key)) break;
        } else {
          if (pacer.due()) yield;
          if (item.side !== AT) this.count(tombstonesInMarker(query, item));
          else row = this.live(item);
          if (!row || (this.judgeRow && !this.passes(this.judgeRow, key, row))) continue;
        }
        const before = tally.results;
        const admission = tally.admit(key, staticRow, row);
        if (admission === 'refused') return false;
        if (admission === 'partition-done' && tally.results === before) break;
        recorder?.kept(row, tally.results > before);
        if (tally.isFull && !tally.hasOpenGroup) return false;
        if (--rowBudget === 0) return true;
        if (admission === 'partition-done' || row === null) break;
        const taken = this.takesRuns ? tally.admitRun(rows, Math.min(rowBudget - 1, LONGEST_RUN)) : 0;
        rowBudget -= taken;
        if (pacer.due(taken >> RUN_DISCOUNT_BITS)) yield;
      }
    }
    return false;
  }

  private live(stored: Row): Row | null {
    const { query } = this;
    let row = liveRow(stored, query.nowSeconds);
    if (row === stored && !query.table.view) return row;
    // A view's row that is keyed by a regular column of its base lives and dies with that column.
    if (row && query.table.view?.strictLiveness && row.liveness === null) row = null;
    if (isEmptyRow(stored)) return null;
    this.count(tombstonesInRow(query, stored, row !== null));
    if (row === null) this.recorder?.dead(stored);
    return row;
  }

  private passes(judge: Judge, key: PartitionKey, row: Row | null): boolean {
    const failed = judge(key, row);
    if (failed) this.recorder?.filtered(row, failed);
    return !failed;
  }

  private count(tombstones: number): void {
    this.recorder?.tombstones(tombstones);
    this.tombstones += tombstones;
    this.mostTombstones = Math.max(this.mostTombstones, this.tombstones);
    if (this.tombstones > TOMBSTONE_FAILURE_THRESHOLD)
      throw tooManyTombstones(this.query, this.work.consistency ?? 'ONE');
  }
}

/** Sends one page's rows to the sink, and returns the paging state, or null after the last page. */
export function* readPage(
  query: ReadQuery,
  fetch: Fetch,
  page: PageRequest,
  sink: RowSink,
  work: ReadWork,
): Task<Bytes | null> {
  const start = page.pagingState ? parsePagingState(query, page.pagingState) : null;
  const recorder = work.trace && new PageRecorder(work.trace, query, page.pageSize, start);
  const tally = new Tally(query, page.pageSize, start, sink);
  const scanner = new Scanner(query, tally, work, recorder);
  const rowBudget = query.grouping ? page.pageSize || UNPAGED_SUB_PAGE : NO_BUDGET;
  for (let from = start, more = !tally.isFull; more;) {
    const command = from ? commandAfter(query, from) : query;
    recorder?.fetching(command, from, tally.hasOpenGroup);
    more = yield* scanner.scan(yield* fetch(command), rowBudget);
    if (more) from = tally.subPageStart();
  }
  if (scanner.mostTombstones > TOMBSTONE_WARNING_THRESHOLD) work.warn(tombstoneWarning(query, scanner.mostTombstones));
  const cursor = tally.isFull ? tally.cursor() : null;
  recorder?.close(tally.reachedLimit ? 'limit-reached' : cursor ? 'page-full' : 'no-more-data', tally.results, cursor);
  return cursor && pagingStateFields(query, cursor).join('');
}
