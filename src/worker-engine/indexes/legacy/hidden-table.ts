/**
 * A legacy index is a table that no one sees, turned inside out:
 *
 *     users (id PRIMARY KEY, city)    ->    (value, base_key, PRIMARY KEY (value, base_key))
 *
 * Each indexed value is a partition, and its rows are the keys that hold the value, in ring order. So it answers
 * equality, with one slice read, and nothing else. Each segment is one real SSTable of that table.
 */
import { type Bytes, compareBytes, fromArray, toArray } from '../../../cql/bytes';
import { NATIVE } from '../../../cql/types/type';
import { type PartitionKey, WHOLE_RING, afterKey, decorate, keyBytes } from '../../data/keys';
import {
  AT,
  BEFORE,
  type Bound,
  type Cursor,
  NEVER,
  NOTHING,
  NO_CELLS,
  type Row,
  type Unfiltered,
  cursorOver,
  itemsOf,
  makeRow,
} from '../../data/rows';
import { after, before } from '../../data/slices';
import { Pacer, type Task, done } from '../../host/task';
import { DEFAULT_TABLE_OPTIONS } from '../../schema/defaults';
import type { Column, Table } from '../../schema/model';
import { ReadCaches } from '../../storage/sstable/caches';
import { Contents } from '../../storage/sstable/contents';
import { WRITTEN_VERSION } from '../../storage/sstable/descriptor';
import { type SSTable, openSSTable } from '../../storage/sstable/sstable';
import { SSTableWriter } from '../../storage/sstable/writer';
import type { Browse, PartStatistics, TermQuery } from '../contract';
import { Numbers, Strings, packNumbers, packSections, packStrings, unpackSections } from '../postings/packing';
import {
  type Posting,
  type PostingOrder,
  type Postings,
  partitionPosting,
  postingOrder,
  rowPosting,
} from '../postings/postings';
import type { Segment, SegmentBuilder, SegmentFormat, SegmentMatches, SegmentTerm } from '../postings/segment';

const ROWS_PER_SSTABLE = 16_384;
/** Stepping is cheaper than opening a new slice, up to about here. */
const ROWS_STEPPED = 32;
/** The entries carry no time of their own: whether one still holds is decided by reading the base row. */
const PRESENT = { timestamp: 0, ttl: 0, localDeletionTime: NEVER };
/** A partition key cannot be empty, and an indexed value can. So values that are all zeros get one zero more. */
const ONLY_ZEROS = /^\0*$/;

function hiddenTable(base: Table, name: string, knowsRows: boolean): Table {
  const blob = { type: NATIVE.blob, position: 0, descending: false };
  const baseClustering = (knowsRows ? base.clustering : []).map((column): Column => ({
    ...column,
    position: column.position + 1,
  }));
  return {
    id: base.id,
    keyspace: base.keyspace,
    name: `${base.name}.${name}`,
    partitionKey: [{ ...blob, name: 'value', kind: 'partition' }],
    clustering: [{ ...blob, name: 'base_key', kind: 'clustering' }, ...baseClustering],
    statics: [],
    regulars: [],
    dropped: [],
    options: DEFAULT_TABLE_OPTIONS,
    indexes: [],
  };
}

const keyOf = (table: Table, value: Bytes): PartitionKey =>
  decorate(table, ONLY_ZEROS.test(value) ? `${value}\0` : value);
const valueOf = (key: PartitionKey): Bytes => keyBytes(key).slice(ONLY_ZEROS.test(keyBytes(key)) ? 1 : 0);

const toPosting = ([key, ...clustering]: readonly Bytes[]): Posting =>
  clustering.length === 0 ? partitionPosting(key) : rowPosting(key, clustering);

/** A segment is small enough to be written without a pause. */
function withoutPausing<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

class HiddenBuilder implements SegmentBuilder {
  private readonly table: Table;
  private readonly partitions = new Map<Bytes, Row[]>();
  private rows = 0;
  private last: readonly Bytes[] = [];

  constructor(table: Table) {
    this.table = table;
  }

  add({ key, clustering }: Posting, terms: readonly Bytes[]): void {
    const row = makeRow([key, ...clustering], PRESENT, null, NO_CELLS);
    this.last = row.clustering;
    for (const term of terms) {
      const rows = this.partitions.get(term);
      if (rows?.at(-1) === row) continue;
      if (rows) rows.push(row);
      else this.partitions.set(term, [row]);
      this.rows++;
    }
  }

  isFull(): boolean {
    return this.rows >= ROWS_PER_SSTABLE;
  }

  seal(): () => Task<Uint8Array> {
    const contents = new Contents();
    contents.addLiveness(PRESENT);
    const writer = new SSTableWriter(this.table, { generation: 1, contents });
    const keyed = [...this.partitions].map(([value, rows]) => ({ key: keyOf(this.table, value), rows }));
    const pacer = new Pacer();
    let longest = 0;
    for (const { key, rows } of keyed.sort((a, b) => compareBytes(a.key, b.key))) {
      withoutPausing(writer.append({ key, deletion: null, staticRow: null, rows: cursorOver(rows) }, pacer));
      longest = Math.max(longest, rows.length);
    }
    const components = [...(withoutPausing(writer.finish(pacer))?.components ?? [])];
    const files = components.flatMap(([name, bytes]) => [toArray(name), bytes]);
    return finished(packSections([packStrings(this.last), packNumbers([keyed.length, this.rows, longest]), ...files]));
  }
}

const finished = (bytes: Uint8Array) => (): Task<Uint8Array> => done(bytes);

class HiddenSegment implements Segment {
  readonly last: Posting;
  readonly statistics: PartStatistics;
  private readonly table: Table;
  private readonly order: PostingOrder;
  private readonly sstable: SSTable;

  constructor(bytes: Uint8Array, table: Table, order: PostingOrder, caches: ReadCaches) {
    const [lastBytes, countBytes, ...files] = unpackSections(bytes);
    const [last, counts] = [new Strings(lastBytes), new Numbers(countBytes)];
    const components = new Map<string, Uint8Array>();
    for (let n = 0; n < files.length; n += 2) components.set(fromArray(files[n]), files[n + 1]);
    this.table = table;
    this.order = order;
    this.sstable = openSSTable({ version: WRITTEN_VERSION, generation: 1 }, components, caches);
    this.last = toPosting(Array.from({ length: last.length }, (_, n) => last.at(n)));
    this.statistics = {
      terms: counts.at(0),
      postings: counts.at(1),
      longestList: counts.at(2),
      suffixes: 0,
      mergedBlocks: 0,
      segments: 1,
    };
  }

  postings(query: TermQuery): Postings {
    const key = this.soughtKey(query);
    let rows: Cursor<Unfiltered> | undefined;
    let head: Posting | null = null;
    let skipped = 0;
    const step = (): void => {
      const row = rows?.next();
      head = row ? toPosting(row.clustering) : null;
    };
    const isBehind = (target: Posting): boolean => head !== null && this.order(head, target) < 0;
    return {
      seek: (target) => {
        for (let n = 0; n < ROWS_STEPPED && isBehind(target); n++) {
          step();
          if (n > 0) skipped++;
        }
        if (rows && !isBehind(target)) return head;
        const side = target.side === AT ? BEFORE : target.side;
        rows = this.rowsFrom(key, { clustering: [target.key, ...target.clustering], side });
        step();
        return head;
      },
      skipped: () => skipped,
    };
  }

  matches(query: TermQuery): SegmentMatches {
    const term = this.show(this.soughtKey(query));
    const terms = term.postingCount > 0 ? [term] : [];
    return { termCount: terms.length, mergedBlocks: 0, postingCount: term.postingCount, terms: () => terms };
  }

  browse({ what, from, limit }: Browse): SegmentTerm[] {
    if (what !== 'terms') return [];
    const start = !from ? '' : from.inclusive ? keyOf(this.table, from.term) : afterKey(keyOf(this.table, from.term));
    const keys = this.sstable.keys({ ...WHOLE_RING, from: start });
    const terms: SegmentTerm[] = [];
    for (let key = keys.next(); key !== null && terms.length < limit; key = keys.next()) terms.push(this.show(key));
    return terms;
  }

  private soughtKey(query: TermQuery): PartitionKey {
    if (query.kind !== 'range' || !query.from || query.from !== query.to)
      throw new Error('A hidden table answers only equality.');
    return keyOf(this.table, query.from.term);
  }

  private rowsFrom(key: PartitionKey, start: Bound): Cursor<Unfiltered> {
    return (
      this.sstable.read(this.table, key, { slices: [{ start, end: after([]) }], reversed: false }, null)?.rows ??
      NOTHING
    );
  }

  private show(key: PartitionKey): SegmentTerm {
    const rows = [...itemsOf(this.rowsFrom(key, before([])))];
    const term = valueOf(key);
    return {
      position: term,
      term,
      postingCount: rows.length,
      postings: (limit) => rows.slice(0, limit).map((row) => toPosting(row.clustering)),
    };
  }
}

export function hiddenTableFormat(base: Table, name: string, knowsRows: boolean): SegmentFormat {
  const table = hiddenTable(base, name, knowsRows);
  const order = postingOrder(base);
  const caches = new ReadCaches();
  return {
    compare: (a, b) => compareBytes(keyOf(table, a), keyOf(table, b)),
    newBuilder: () => new HiddenBuilder(table),
    open: (bytes) => new HiddenSegment(bytes, table, order, caches),
  };
}
