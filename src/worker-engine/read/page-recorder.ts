/** Turns what the pager does into trace events. It exists only for a traced request. */
import { toHex } from '../../cql/bytes';
import { formatLiteral } from '../../cql/types/format';
import { asTuple, describeKey, literalsOf } from '../data/describe';
import type { PartitionKey } from '../data/keys';
import { placeOf, placeOfKey } from '../data/places';
import type { Row } from '../data/rows';
import type { CursorView, PageEnd, ReadCounts, ReadEvent } from '../trace/read-events';
import type { Trace } from '../trace/trace';
import { describeCommand, describePredicate } from './describe-command';
import { isOnOnePartition, type PagingState, pagingStateFields } from './paging-state';
import { isOnPartition, valueIn } from './predicates';
import { NO_LIMIT, type Predicate, type ReadCommand, type ReadQuery } from './query';
import { commandAfter } from './resume';

type Body<Type extends ReadEvent['type']> = Extract<ReadEvent, { type: Type }>;
type Verdict = Body<'row-judged'>['verdict'];

/** For each verdict apart, so that the three rows kept out of ten thousand are always there. */
const ROWS_RECORDED = 200;

const noCounts = (): ReadCounts => ({
  partitions: 0,
  partitionsFiltered: 0,
  rowsRead: 0,
  rowsDead: 0,
  rowsFiltered: 0,
  rowsKept: 0,
  tombstones: 0,
});
const limitOrNull = (limit: number): number | null => (limit === NO_LIMIT ? null : limit);

function describeCursor(query: ReadQuery, state: PagingState): CursorView {
  const { table } = query;
  const { remaining, remainingInPartition } = state;
  const key = isOnOnePartition(query) ? null : describeKey(table, state.key);
  const clustering = state.clustering?.length ? literalsOf(table.clustering, state.clustering) : null;
  const left = (count: number, limit: number): string =>
    limit === NO_LIMIT && count > 0 && !query.distinct
      ? `no limit: the largest int, less ${NO_LIMIT - count}`
      : String(count);
  const meanings = [
    ['partition key', key?.text ?? 'none: the query names its partition'],
    ['last row', clustering ? asTuple(clustering) : 'none'],
    ['left under LIMIT', left(remaining, query.limit)],
    ['left in the partition', left(remainingInPartition, query.perPartitionLimit)],
  ];
  const fields = pagingStateFields(query, state).map((bytes, n) => ({
    name: meanings[n][0],
    hex: toHex(bytes),
    meaning: meanings[n][1],
  }));
  return { hex: fields.map(({ hex }) => hex).join(''), fields, key, clustering, remaining, remainingInPartition };
}

function groupColumns({ table, grouping }: ReadQuery): string[] | null {
  if (!grouping) return null;
  if (grouping.kind === 'everything') return [];
  return [...table.partitionKey, ...table.clustering.slice(0, grouping.clusteringColumns)].map(({ name }) => name);
}

export class PageRecorder {
  private readonly trace: Trace;
  private readonly query: ReadQuery;
  private readonly totals = noCounts();
  private readonly judged: Record<Verdict, number> = { kept: 0, filtered: 0, dead: 0 };
  private subPages = 0;
  private firstKey: PartitionKey | null = null;
  private key: PartitionKey = '';
  private fetched: Body<'page-fetched'> | null = null;
  private partition = { counts: noCounts(), finished: false };
  private firstKept: Row | null = null;
  private lastKept: Row | null = null;

  constructor(trace: Trace, query: ReadQuery, pageSize: number, from: PagingState | null) {
    const { table } = query;
    this.trace = trace;
    this.query = query;
    trace.add({
      type: 'read-planned',
      keyspace: table.keyspace,
      table: table.name,
      command: describeCommand(query),
      clustering: table.clustering.map(({ name, descending }) => ({ name, descending })),
      clusteringSpans: query.clusteringSpans ?? [],
      predicates: query.predicates.map(describePredicate),
      index: query.index ?? null,
      limit: limitOrNull(query.limit),
      perPartitionLimit: limitOrNull(query.perPartitionLimit),
      distinct: query.distinct,
      groupBy: groupColumns(query),
      pageSize,
      resumedFrom: from && describeCursor(query, from),
    });
  }

  fetching(command: ReadCommand, from: PagingState | null, carriesGroup: boolean): void {
    this.subPages++;
    this.fetched = this.trace.wants('page-fetched')
      ? this.trace.add<Body<'page-fetched'>>({
          type: 'page-fetched',
          command: describeCommand(command, from?.key),
          carriesGroup,
          rows: 0,
          groupsStarted: 0,
        })
      : null;
  }

  /** A partition may be entered again: by the next sub-page, or after an index said "nothing yet". */
  enter(key: PartitionKey): void {
    if (key === this.key) return;
    this.leave();
    this.key = key;
    this.firstKey ??= key;
    this.partition = { counts: noCounts(), finished: false };
    this.count('partitions');
  }

  finishPartition(): void {
    this.partition.finished = true;
  }

  kept(row: Row | null, startsResult: boolean): void {
    this.count('rowsRead');
    this.count('rowsKept');
    if (this.fetched) this.fetched.rows++;
    if (this.fetched && startsResult && this.query.grouping?.kind === 'prefix') this.fetched.groupsStarted++;
    this.firstKept ??= row;
    this.lastKept = row;
    this.judge('kept', row);
  }

  dead(row: Row): void {
    if (row.clustering.length < this.query.table.clustering.length) return;
    this.count('rowsDead');
    this.judge('dead', row);
  }

  filtered(row: Row | null, failed: Predicate): void {
    if (isOnPartition(failed)) this.count('partitionsFiltered');
    else {
      this.count('rowsRead');
      this.count('rowsFiltered');
    }
    this.judge('filtered', row, failed);
  }

  tombstones(count: number): void {
    this.count('tombstones', count);
  }

  close(end: PageEnd, results: number, cursor: PagingState | null): void {
    const { query, firstKey } = this;
    this.leave(Infinity);
    this.trace.add({
      type: 'page-closed',
      end,
      counts: this.totals,
      results: query.grouping?.kind === 'everything' ? 1 : results,
      subPages: this.subPages,
      firstKey: firstKey === null ? null : describeKey(query.table, firstKey),
      lastKey: firstKey === null ? null : describeKey(query.table, this.key),
      cursor: cursor && describeCursor(query, cursor),
      next: cursor && describeCommand(commandAfter(query, cursor), cursor.key),
    });
  }

  private leave(limit?: number): void {
    if (this.firstKey !== null && this.trace.wants('partition-read', limit)) {
      const [first, last] = [this.clusteringOf(this.firstKept), this.clusteringOf(this.lastKept)];
      this.trace.add(
        { type: 'partition-read', key: describeKey(this.query.table, this.key), first, last, ...this.partition },
        limit,
      );
    }
    this.firstKept = this.lastKept = null;
  }

  private count(what: keyof ReadCounts, amount = 1): void {
    this.totals[what] += amount;
    this.partition.counts[what] += amount;
  }

  private clusteringOf(row: Row | null): string[] | null {
    return row && literalsOf(this.query.table.clustering, row.clustering);
  }

  private judge(verdict: Verdict, row: Row | null, failed?: Predicate): void {
    const { table } = this.query;
    if (!this.trace.wants('row-judged', this.judged[verdict]++ < ROWS_RECORDED ? Infinity : 0)) return;
    const event: Body<'row-judged'> = {
      type: 'row-judged',
      key: describeKey(table, this.key),
      clustering: failed && isOnPartition(failed) ? null : this.clusteringOf(row),
      keyPlace: placeOfKey(this.key),
      place: row && !(failed && isOnPartition(failed)) ? placeOf(row) : null,
      verdict,
      failed: failed && {
        predicate: describePredicate(failed),
        column: failed.column.name,
        value: formatLiteral(failed.column.type, valueIn(table, failed.column, this.key, row)),
      },
    };
    this.trace.add(event, Infinity);
  }
}
