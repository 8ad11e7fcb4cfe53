/** The storage half of an index: from a column's values to terms, and from terms to parts. All kinds share it. */
import { type Bytes, toText } from '../../cql/bytes';
import { formatLiteral } from '../../cql/types/format';
import type { CqlType } from '../../cql/types/type';
import type { PartitionKey } from '../data/keys';
import type { Row } from '../data/rows';
import type { Table } from '../schema/model';
import { isPerRow, valueReader } from './column-values';
import type { Index } from './contract';
import { readIndexFile, writeIndexFile } from './postings/index-file';
import { MemtableRuns } from './postings/memtable-runs';
import { type PartView, partOver } from './postings/part';
import { type Posting, partitionPosting, postingOrder, rowPosting } from './postings/postings';
import { type SegmentFormat, SegmentWriter } from './postings/segment';
import type { SortedLayout } from './postings/sorted-builder';
import { sortedFormat } from './postings/sorted-segment';
import type { Target } from './target';

const SHOWN_LENGTH = 200;
const TRACED_TERMS = 20;

export interface TermScheme {
  readonly name: string;
  readonly table: Table;
  readonly target: Target;
  readonly termType: CqlType;
  /** Whether postings are to name rows, where the table has several to a partition. */
  readonly perRow: boolean;
  readonly layout: SortedLayout;
  /** For SSTables, in place of sorted terms. */
  readonly format?: SegmentFormat;
  /** All the settings that decide the terms, as JSON can hold them. A file written under others is built again. */
  readonly settings: unknown;
  terms(value: Bytes): readonly Bytes[];
}

export type TermStorage = Pick<
  Index,
  'name' | 'column' | 'termType' | 'knowsRows' | 'component' | 'newMemtablePart' | 'newWriter' | 'load'
>;

export const isText = (type: CqlType): boolean => type.kind === 'text' || type.kind === 'ascii';

/** Text is shown bare, as the word that it is. */
export function showTerm(type: CqlType, term: Bytes): string {
  const text = isText(type) ? toText(term) : formatLiteral(type, term);
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

export const hasRowPostings = (table: Table, target: Target): boolean =>
  isPerRow(target) && table.clustering.length > 0;

export function termStorage(scheme: TermScheme): TermStorage {
  const { name, table, target, termType } = scheme;
  const knowsRows = scheme.perRow && hasRowPostings(table, target);
  const reader = valueReader(table, target);
  const order = postingOrder(table);
  const inMemory = sortedFormat(scheme.layout, order);
  const onDisk = scheme.format ?? inMemory;
  const component = `Postings_${name}.db`;
  const signature = JSON.stringify([target.column.name, target.part, knowsRows, scheme.settings]);
  const show = (term: Bytes): string => showTerm(termType, term);
  const viewOf = ({ compare }: SegmentFormat): PartView => ({ table, order, compare, show });
  const termsOf = (values: readonly Bytes[]): readonly Bytes[] =>
    values.length === 1 ? scheme.terms(values[0]) : values.flatMap(scheme.terms);

  /** Hands on each value of the partitions and rows that it is shown, with its posting. */
  function feed(take: (posting: Posting, values: readonly Bytes[]) => void): {
    startPartition(key: PartitionKey, staticRow: Row | null): void;
    addRow(row: Row): void;
  } {
    let partition: Posting;
    return {
      startPartition(key, staticRow) {
        partition = partitionPosting(key);
        const values = reader.ofPartition(key, staticRow);
        if (values.length > 0) take(partition, values);
      },
      addRow(row) {
        const values = reader.ofRow(row);
        if (values.length > 0) take(knowsRows ? rowPosting(partition.key, row.clustering) : partition, values);
      },
    };
  }

  return {
    name,
    column: target.column,
    termType,
    knowsRows,
    component,

    newMemtablePart() {
      const runs = new MemtableRuns(inMemory, order, termsOf);
      const noting = feed((posting, values) => runs.note(posting, values));
      return {
        ...partOver(viewOf(inMemory), () => runs.chains),
        settle: (pacer) => runs.settle(pacer),
        revision: () => runs.settled,
        written({ key, staticRow, rows }, trace) {
          noting.startPartition(key, staticRow);
          for (const row of rows) noting.addRow(row);
          if (!trace?.wants('index-write')) return;
          const terms = termsOf([...reader.ofPartition(key, staticRow), ...rows.flatMap(reader.ofRow)]);
          if (terms.length > 0)
            trace.add({ type: 'index-write', index: name, terms: terms.slice(0, TRACED_TERMS).map(show) });
        },
      };
    },

    newWriter() {
      const writer = new SegmentWriter(onDisk);
      return {
        ...feed((posting, values) => writer.add(posting, termsOf(values))),
        *finish(pacer) {
          return new Map([[component, writeIndexFile(signature, yield* writer.finish(pacer))]]);
        },
      };
    },

    load(file) {
      const chain = readIndexFile(signature, file)?.map((bytes) => onDisk.open(bytes));
      return chain ? partOver(viewOf(onDisk), () => [chain]) : null;
    },
  };
}
