/**
 * A legacy index is a table that no one sees, turned inside out:
 *
 *     users (id PRIMARY KEY, city)    ->    (value, base_key, PRIMARY KEY (value, base_key))
 *
 * Each indexed value is a partition, and its rows are the keys that hold the value, in ring order. So it answers
 * equality, with one slice read, and nothing else. Each segment is one real SSTable of that table.
 */
import { type Bytes, compareBytes, fromArray, toArray } from '../../../cql/bytes';
import { packFields, unpackFields } from '../../../cql/types/composite';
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
import type { Pacer, Task } from '../../host/task';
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
const BYTES_PER_SSTABLE = 2 ** 22;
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

/** `values` and `rows` are in step: the hidden table's rows, in the order of the base table. */
function* writeSegment(table: Table, values: Strings, rows: Strings, pacer: Pacer): Task<Uint8Array> {
  const partitions = new Map<PartitionKey, Row[]>();
  for (let n = 0; n < values.length; n++) {
    const key = keyOf(table, values.at(n));
    const partition = partitions.get(key) ?? [];
    partition.push(makeRow(unpackFields(rows.at(n)) as Bytes[], PRESENT, null, NO_CELLS));
    partitions.set(key, partition);
    if (pacer.due()) yield;
  }
  const contents = new Contents();
  contents.addLiveness(PRESENT);
  const writer = new SSTableWriter(table, { generation: 1, contents });
  let longest = 0;
  for (const [key, partition] of [...partitions].sort(([a], [b]) => compareBytes(a, b))) {
    yield* writer.append({ key, deletion: null, staticRow: null, rows: cursorOver(partition) }, pacer);
    longest = Math.max(longest, partition.length);
    if (pacer.due()) yield;
  }
  const files = [...((yield* writer.finish(pacer))?.components ?? [])].flatMap(([name, bytes]) => [
    toArray(name),
    bytes,
  ]);
  const last = unpackFields(rows.at(rows.length - 1)) as Bytes[];
  return packSections([packStrings(last), packNumbers([partitions.size, values.length, longest]), ...files]);
}

class HiddenBuilder implements SegmentBuilder {
  private readonly table: Table;
  private readonly values: Bytes[] = [];
  private readonly rows: Bytes[] = [];
  private bytes = 0;

  constructor(table: Table) {
    this.table = table;
  }

  add({ key, clustering }: Posting, terms: readonly Bytes[]): void {
    const row = packFields([key, ...clustering]);
    for (const term of terms.length === 1 ? terms : new Set(terms)) {
      this.values.push(term);
      this.rows.push(row);
      this.bytes += term.length + row.length;
    }
  }

  isFull(): boolean {
    return this.rows.length >= ROWS_PER_SSTABLE || this.bytes >= BYTES_PER_SSTABLE;
  }

  seal(): (pacer: Pacer) => Task<Uint8Array> {
    return writeSegment.bind(
      null,
      this.table,
      new Strings(packStrings(this.values)),
      new Strings(packStrings(this.rows)),
    );
  }
}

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
