/** Finds all the documents of an index that match: on each node, nominate by the postings, read the rows, judge them. */
import { counted } from '../../../cql/plural';
import { inRange, type PartitionKey, WHOLE_RING } from '../../data/keys';
import { liveRow } from '../../data/live';
import { type Cursor, isEmptyRow, isRow, itemsOf, type Partition, type Row } from '../../data/rows';
import { sliceAround, WHOLE_PARTITION } from '../../data/slices';
import type { Task } from '../../host/task';
import type { Index } from '../../indexes/contract';
import { describePosting, partitionPosting, rowPosting } from '../../indexes/postings/postings';
import type { NamedPart } from '../../indexes/registry';
import { search } from '../../indexes/search';
import type { Database, ExecutionContext } from '../../query/statement';
import type { ReadCommand } from '../../read/query';
import { readReplica } from '../../ring/replica';
import type { Table } from '../../schema/model';
import type { NodeStore, TableStore } from '../../storage/contracts';
import type { SearchVerdict } from '../../trace/index-events';
import { route, type Shard } from '../cluster/shards';
import type { StoredRow } from '../documents/stored';
import { elasticIndexOf } from '../hooks';
import { lastRefresh } from '../indices/refresh';
import type { MappedIndex } from '../indices/state';
import { Bm25 } from '../inverted/bm25';
import type { MemtablePart } from '../inverted/inverted-index';
import type { Json } from '../json';
import { nominations, partitionsNamed } from './candidates';
import { judge } from './judge';
import { ALL, type Query } from './model';
import { parseQuery, scopeFor } from './parse';

export interface Hit extends StoredRow {
  readonly index: MappedIndex;
  readonly score: number;
}

export interface Found {
  /** In ring order within each index. */
  readonly hits: Hit[];
  /** Rows that were read, and turned out to be deleted or expired. */
  readonly dead: number;
  readonly shardsAsked: number;
  readonly shardsLost: number;
}

/** The warning for a search that lost shards. */
export const PARTIAL_RESULT = 'Some token ranges have no live replica, so the result is partial.';

interface Search {
  readonly index: MappedIndex;
  readonly inverted: Index;
  readonly query: Query;
  readonly keys: readonly PartitionKey[] | undefined;
}

export const invertedIndexOf = ({ indexes }: Database, table: Table): Index =>
  indexes.indexesOf(table).find(({ name }) => name === elasticIndexOf(table)?.name)!;

function* candidates(
  context: ExecutionContext,
  { index: { table }, inverted, query, keys }: Search,
  node: NodeStore,
  parts: readonly NamedPart[],
): Task<{ partitions: Cursor<Partition>; usesIndex: boolean }> {
  const command: ReadCommand = {
    table,
    partitions: keys ? { kind: 'keys', keys } : { kind: 'range', range: WHOLE_RING },
    filter: { kind: 'slices', slices: WHOLE_PARTITION, reversed: false },
    columns: [...table.statics, ...table.regulars],
    predicates: [],
    nowSeconds: context.moment.seconds,
  };
  const lookups = nominations(
    query,
    table,
    parts.map(({ part }) => part),
  ).map(({ lookup, knowsRows }) => ({
    index: { ...inverted, knowsRows },
    lookup,
    parts,
  }));
  const partitions =
    lookups.length > 0
      ? search(node.table(table.id), command, lookups, context)
      : yield* readReplica(node, context.database.indexes, command, context);
  return { partitions, usesIndex: lookups.length > 0 };
}

function isFlushed({ sstables, table }: TableStore, key: PartitionKey, { clustering }: Row): boolean {
  const selection = { slices: [sliceAround(clustering)], reversed: false };
  return sstables.some((sstable) => {
    const rows = sstable.read(table, key, selection, null)?.rows;
    return rows !== undefined && [...itemsOf(rows)].some((item) => isRow(item) && !isEmptyRow(item));
  });
}

/** Adds to `hits`, and returns how many candidates met each fate. */
function* searchShard(
  outer: ExecutionContext,
  wanted: Search,
  { node: { id }, ranges }: Shard,
  hits: Hit[],
): Task<Record<SearchVerdict, number>> {
  const { index, inverted, query } = wanted;
  const { table } = index;
  const context = { ...outer, trace: outer.trace?.on(id) ?? null };
  const { database, moment, pacer, trace } = context;
  const node = database.storage.nodes.find((candidate) => candidate.id === id)!;
  const parts = yield* database.indexes.partsOf(node, table, inverted, context);
  const bm25 = new Bm25(parts.map(({ part }) => part));
  const refreshedAt = lastRefresh(index, moment.micros);
  function awaitsRefresh(key: PartitionKey, row: Row): boolean {
    const arrival = (parts[0].part as MemtablePart).firstWritten(key, row.clustering) ?? -Infinity;
    return arrival > refreshedAt && arrival < moment.micros && !isFlushed(node.table(table.id), key, row);
  }

  const { partitions, usesIndex } = yield* candidates(context, wanted, node, parts);
  const verdicts = { hit: 0, miss: 0, dead: 0, unrefreshed: 0, elsewhere: 0 };
  function record(verdict: SearchVerdict, key: PartitionKey, row?: Row, score?: number): void {
    verdicts[verdict]++;
    if (!trace?.wants('search-judged')) return;
    const posting = row?.clustering.length ? rowPosting(key, row.clustering) : partitionPosting(key);
    trace.add({ type: 'search-judged', at: describePosting(table, posting), verdict, score });
  }
  for (const { key, deletion, staticRow: statics, rows } of itemsOf(partitions)) {
    if (pacer.due()) yield;
    if (!ranges.some((range) => inRange(range, key))) {
      record('elsewhere', key);
      continue;
    }
    const staticRow = statics && liveRow(statics, moment.seconds);
    let isVacant = true;
    for (let item = rows.next(); item !== null; item = rows.next()) {
      if (pacer.overdue()) yield;
      if (!isRow(item) || isEmptyRow(item)) continue;
      isVacant = false;
      const row = liveRow(item, moment.seconds);
      const score = row ? judge(query, { table, key, staticRow, row }, bm25) : undefined;
      if (!row || score === undefined) record(row ? 'miss' : 'dead', key, item);
      else if (awaitsRefresh(key, row)) record('unrefreshed', key, row);
      else {
        hits.push({ table, key, staticRow, row, index, score: Math.fround(score) });
        record('hit', key, row, score);
      }
    }
    if (isVacant && deletion) record('dead', key);
  }
  trace?.add({ type: 'shard-searched', index: index.name, usesIndex, verdicts });
  return verdicts;
}

/** With no `query`, all match. `within` keeps the search to some partitions. */
export function* find(
  context: ExecutionContext,
  index: MappedIndex,
  json: Json | undefined,
  within?: readonly PartitionKey[],
): Task<Found> {
  const { database, moment, trace } = context;
  const { table } = index;
  const query = json === undefined ? ALL : parseQuery(json, scopeFor(index, context));
  const keys = within ?? partitionsNamed(query, table);
  const { shards, lost } = route(database, index, moment.random, within);
  const inverted = invertedIndexOf(database, table);
  const considered = [{ index: inverted.name, family: inverted.family }];
  const names = { keyspace: table.keyspace, table: table.name, index: inverted.name };
  trace?.add({ type: 'index-chosen', ...names, considered, filteredOnly: [] });

  const hits: Hit[] = [];
  let [waiting, dead] = [0, 0];
  const isSearchable = [...index.mapping.leaves.values()].some(({ indexed }) => indexed);
  if (!isSearchable)
    context.warn(`Index [${index.name}] has no indexed field, so its rows are stored and never found.`);
  for (const shard of isSearchable ? shards : []) {
    const verdicts = yield* searchShard(context, { index, inverted, query, keys }, shard, hits);
    waiting += verdicts.unrefreshed;
    dead += verdicts.dead;
  }
  if (waiting > 0) {
    context.warn(
      `The search left out ${counted(waiting, 'document')} written since the last refresh. Ask again in a moment, or first send POST /${index.name}/_refresh`,
    );
  }
  if (shards.length > 1) hits.sort((a, b) => (a.key === b.key ? 0 : a.key < b.key ? -1 : 1));
  return { hits, dead, shardsAsked: shards.length, shardsLost: lost };
}
