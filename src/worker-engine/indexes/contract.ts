/**
 * What every kind of index has in common. An index lives in parts: one beside the memtable and one beside each
 * SSTable, each made once and never told of a later overwrite or delete. So a part only nominates candidates. The
 * read that follows merges each candidate's rows from all sources and tests them again.
 */
import type { Bytes } from '../../cql/bytes';
import type { CqlType } from '../../cql/types/type';
import type { KeyRange } from '../data/keys';
import type { Mutation } from '../data/rows';
import type { Pacer, Task } from '../host/task';
import type { Predicate, PredicateOperator } from '../read/query';
import type { Column, IndexDefinition, Table } from '../schema/model';
import type { MemtableObserver, SSTableObserver } from '../storage/contracts';
import type { AnalysisStep, IndexFamily, SourceMatches, TermView } from '../trace/index-events';
import type { Postings } from './postings/postings';

/** What planning a SELECT needs to know. */
export interface IndexInfo {
  readonly name: string;
  readonly family: IndexFamily;
  /** Undefined for a custom index over whole rows. */
  readonly column: Column | undefined;
  /**
   * A query needs no ALLOW FILTERING when the indexes of one group serve all its restrictions. The SAI indexes of
   * a table are one group; any other index is a group of its own.
   */
  readonly group: string;
  /** Whether it serves several CONTAINS, CONTAINS KEY or `m[k] =` on its column without ALLOW FILTERING. */
  readonly servesManyContains: boolean;
  /** The type of the value in `expr(index, value)`. Undefined for an index that refuses `expr`. */
  readonly expressionType?: CqlType;
  /** 'LIKE' asks whether it serves any kind of LIKE, before the pattern is known. */
  serves(column: Column, operator: PredicateOperator | 'LIKE'): boolean;
}

export interface TermBound {
  readonly term: Bytes;
  readonly inclusive: boolean;
}

/** Which terms of an index are wanted. Equality is a range of one term. */
export type TermQuery =
  | { readonly kind: 'range'; readonly from?: TermBound; readonly to?: TermBound }
  | { readonly kind: 'prefix' | 'suffix' | 'contains'; readonly term: Bytes };

export const exactly = (term: Bytes): TermQuery => {
  const bound = { term, inclusive: true };
  return { kind: 'range', from: bound, to: bound };
};

/** A candidate must be found by every look-up, and a look-up finds what any of its queries does. */
export interface Lookup {
  readonly anyOf: readonly TermQuery[];
  /** The restrictions that it stands for. They are tested on the rows afterwards. */
  readonly predicates: readonly Predicate[];
  /** For a look-up that stands for no CQL restriction: what a trace says of it. */
  readonly explain?: () => { restriction: string; wanted: string; analysis: readonly AnalysisStep[] };
}

interface Found {
  /** Sorted lists, which the search joins. */
  readonly lists: readonly Postings[];
  /** Asked only for a trace. */
  describe(): Omit<SourceMatches, 'source'>;
}

export interface PartStatistics {
  readonly terms: number;
  readonly postings: number;
  readonly suffixes: number;
  readonly mergedBlocks: number;
  readonly longestList: number;
  /** A large part is written in pieces, and a term that is in several is counted in each. */
  readonly segments: number;
}

/** A window on a part's sorted terms, its suffixes or its merged blocks. */
export interface Browse {
  readonly what: 'terms' | 'suffixes' | 'blocks';
  readonly from?: TermBound;
  readonly limit: number;
  readonly postingsPerTerm: number;
}

export interface BrowsedTerm extends TermView {
  /** The bytes by which it is sorted, to continue from. */
  readonly position: Bytes;
}

/** The index of one memtable or one SSTable. */
export interface IndexPart {
  /** Called before the others, for work that was put off. */
  settle?(pacer: Pacer): Task<void>;
  /** For a part that grows: a number that changes whenever what it holds does. */
  revision?(): number;
  find(query: TermQuery): Found;
  statistics(): PartStatistics;
  browse(window: Browse): BrowsedTerm[];
}

export interface Index extends IndexInfo {
  /** For people: `SASI, CONTAINS mode`. */
  readonly description: string;
  /** How its terms are shown. */
  readonly termType: CqlType;
  /** Indexes of one team answer a query together, by intersection. */
  readonly team: string;
  /** Whether its postings name rows, and not only partitions. */
  readonly knowsRows: boolean;

  /** Throws if the write holds a value that cannot be indexed. */
  validateWrite?(mutation: Mutation, warn: (message: string) => void): void;
  newMemtablePart(): IndexPart & MemtableObserver;
  /** The name of the file that is saved with each SSTable. */
  readonly component: string;
  newWriter(): SSTableObserver;
  /** Null when the file is damaged or of another version. It is then built again. */
  load(file: Uint8Array): IndexPart | null;
  /** A warning about what Cassandra would have made of an SSTable with this part. */
  caution?(part: IndexPart): string | undefined;

  /** How many rows a query is expected to find, given the SSTables' parts. The lowest is chosen. */
  estimateRows(parts: readonly IndexPart[]): number;
  /** For an index that reads another stretch of the ring than it is asked to. */
  adjustRange?(range: KeyRange, warn: (message: string) => void): KeyRange;
  /** The look-ups for restrictions that it serves, all on its column. */
  lookups(predicates: readonly Predicate[]): Lookup[];
  /** The test that rows must pass afterwards, where it is not the plain comparison. */
  matcher?(predicate: Predicate, warn: (message: string) => void): Predicate['matches'];
  /** For `expr(index, value)`: what to look up. */
  expression?(value: Bytes): Lookup[];
  /** For ANN OF: higher is nearer. */
  similarityTo?(vector: Bytes): (value: Bytes) => number;
  /** Shows how a text becomes terms. */
  analyze?(text: string): AnalysisStep[];
}

export interface OpenContext {
  readonly strict: boolean;
  warn(message: string): void;
}

/** What `USING 'class'` names. */
export interface IndexKind {
  readonly className: string;
  /** Checks the target and the options, and throws a CqlError if they will not do. */
  open(definition: IndexDefinition, table: Table, context: OpenContext): Task<Index>;
}
