/**
 * The inverted index of a table: for each term of each field, the rows that hold it. It is an ordinary secondary
 * index, made of the same segments as SASI's, so it sees every write, whether it came as a document or as CQL.
 *
 * Elassandra keeps a Lucene index beside the table, and reads a row back before each write to bring it up to date.
 * This one is never updated: like the others it only nominates rows, and the search judges each as it is now.
 */
import { type Bytes, compareBytes, fromInt32, toArray, fromArray, toInt32 } from '../../../cql/bytes';
import { packFields } from '../../../cql/types/composite';
import { NATIVE } from '../../../cql/types/type';
import type { PartitionKey } from '../../data/keys';
import { liveRow } from '../../data/live';
import { cellsOf, type Clustering, emptyRow, type Mutation, type Row } from '../../data/rows';
import type { Index, IndexPart } from '../../indexes/contract';
import { readIndexFile, writeIndexFile } from '../../indexes/postings/index-file';
import { MemtableRuns } from '../../indexes/postings/memtable-runs';
import { type PartView, partOver } from '../../indexes/postings/part';
import { partitionPosting, type Posting, postingOrder, rowPosting } from '../../indexes/postings/postings';
import { type SegmentFormat, SegmentWriter } from '../../indexes/postings/segment';
import { sortedFormat } from '../../indexes/postings/sorted-segment';
import type { IndexDefinition, Table } from '../../schema/model';
import type { MemtableObserver, SSTableObserver, Storage } from '../../storage/contracts';
import { type StoredRow, valuesOf } from '../documents/stored';
import type { Leaf } from '../mapping/model';
import { indexedLeaves, isPerPartition, signatureOf } from './leaves';
import { fieldPrefix, isScored, lengthTerm, showSearchTerm, termsOfValue } from './terms';

const TRACED_TERMS = 20;
const NO_ROW = emptyRow([]);

export interface MemtablePart extends IndexPart {
  /** The timestamp with which a row first came into this memtable. */
  firstWritten(key: PartitionKey, clustering: Clustering): number | undefined;
}

function termsIn(stored: StoredRow, leaves: readonly Leaf[]): Bytes[] {
  const terms: Bytes[] = [];
  for (const leaf of leaves) {
    const [prefix, before] = [fieldPrefix(leaf), terms.length];
    for (const value of valuesOf(stored, leaf)) for (const term of termsOfValue(leaf, value)) terms.push(prefix + term);
    if (terms.length > before && isScored(leaf)) terms.push(lengthTerm(leaf, terms.length - before));
  }
  return terms;
}

/** Postings that name rows and those that name partitions are kept in separate segments. */
interface Both<T> {
  readonly rows: T;
  readonly partitions: T;
}

type Take = (posting: Posting, terms: readonly Bytes[]) => void;
type Feed = Pick<SSTableObserver, 'startPartition' | 'addRow'>;

function feeder(table: Table, leaves: readonly Leaf[]): (take: Both<Take>) => Feed {
  const ofPartitions = leaves.filter((leaf) => isPerPartition(table, leaf));
  const ofRows = leaves.filter((leaf) => !isPerPartition(table, leaf));
  // What has expired is still indexed, so that the terms do not depend on when they were made.
  const written = (row: Row | null): Row | null => row && liveRow(row, -Infinity);
  return (take) => {
    let key: PartitionKey;
    return {
      startPartition(next, statics) {
        key = next;
        if (table.clustering.length === 0) return;
        const stored = { table, key, staticRow: written(statics), row: NO_ROW };
        take.partitions(partitionPosting(key), termsIn(stored, ofPartitions));
      },
      addRow(unfiltered) {
        const row = written(unfiltered);
        if (!row) return;
        const stored = { table, key, staticRow: null, row };
        if (table.clustering.length === 0) take.partitions(partitionPosting(key), termsIn(stored, ofPartitions));
        else take.rows(rowPosting(key, row.clustering), termsIn(stored, ofRows));
      },
    };
  };
}

function feedMutation(feed: Feed, { key, staticRow, rows }: Mutation): void {
  feed.startPartition(key, staticRow);
  for (const row of rows) feed.addRow(row);
}

const timestampOf = (row: Row): number =>
  Number(row.liveness?.timestamp ?? row.cells.flatMap((data) => (data ? cellsOf(data) : []))[0]?.timestamp ?? 0);

/** A write is only noted. It is analyzed when a search first needs it. */
function memtablePart(
  name: string,
  view: PartView,
  format: SegmentFormat,
  feedInto: (take: Both<Take>) => Feed,
): MemtablePart & MemtableObserver {
  const [rows, partitions] = [0, 1].map(() => new MemtableRuns(format, view.order, (terms) => terms));
  const noting =
    (runs: MemtableRuns): Take =>
    (posting, terms) =>
      void (terms.length > 0 && runs.note(posting, terms));
  const feed = feedInto({ rows: noting(rows), partitions: noting(partitions) });
  const pending: Mutation[] = [];
  const arrivals = new Map<string, number>();
  let analyzed = 0;
  return {
    ...partOver(view, () => [...rows.chains, ...partitions.chains]),
    firstWritten: (key, clustering) => arrivals.get(packFields([key, ...clustering])),
    *settle(pacer) {
      while (analyzed < pending.length) {
        const mutation = pending[analyzed++];
        feedMutation(feed, mutation);
        for (const row of mutation.rows) {
          const place = packFields([mutation.key, ...row.clustering]);
          if (!arrivals.has(place)) arrivals.set(place, timestampOf(row));
        }
        if (pacer.due()) yield;
      }
      analyzed = pending.length = 0;
      yield* rows.settle(pacer);
      yield* partitions.settle(pacer);
    },
    written(mutation, trace) {
      pending.push(mutation);
      if (!trace?.wants('index-write')) return;
      const terms: string[] = [];
      const show: Take = (_, found) => void terms.push(...found.slice(0, TRACED_TERMS).map(view.show));
      feedMutation(feedInto({ rows: show, partitions: show }), mutation);
      if (terms.length > 0) trace.add({ type: 'index-write', index: name, terms: terms.slice(0, TRACED_TERMS) });
    },
  };
}

export function openInvertedIndex({ name }: IndexDefinition, table: Table, storage: Storage): Index {
  const leaves = indexedLeaves(storage, table);
  const signature = signatureOf(leaves);
  const feedInto = feeder(table, leaves);
  const order = postingOrder(table);
  const format = sortedFormat({ compare: compareBytes }, order);
  const view: PartView = { table, order, compare: compareBytes, show: showSearchTerm };
  const component = `Postings_${name}.db`;
  return {
    name,
    family: 'custom',
    description: 'The inverted index of the search API, with each term behind the name of its field',
    column: undefined,
    group: `index ${name}`,
    team: `index ${name}`,
    termType: NATIVE.text,
    knowsRows: table.clustering.length > 0,
    component,
    servesManyContains: false,
    serves: () => false,
    estimateRows: () => 0,
    lookups: () => [],
    newMemtablePart: () => memtablePart(name, view, format, feedInto),

    /** The file's first section says how many of its segments name rows. Those come first. */
    newWriter() {
      const [rows, partitions] = [new SegmentWriter(format), new SegmentWriter(format)];
      return {
        ...feedInto({ rows: rows.add.bind(rows), partitions: partitions.add.bind(partitions) }),
        *finish(pacer) {
          const first = yield* rows.finish(pacer);
          const sections = [toArray(fromInt32(first.length)), ...first, ...(yield* partitions.finish(pacer))];
          return new Map([[component, writeIndexFile(signature, sections)]]);
        },
      };
    },

    load(file) {
      const [count, ...sections] = readIndexFile(signature, file) ?? [];
      if (!count) return null;
      const segments = sections.map((bytes) => format.open(bytes));
      const chains = [segments.splice(0, toInt32(fromArray(count))), segments];
      return partOver(view, () => chains);
    },
  };
}
