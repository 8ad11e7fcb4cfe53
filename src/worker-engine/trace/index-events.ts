import type { KeyView } from './views';

export type IndexFamily = 'sasi' | 'sai' | 'legacy' | 'custom';

/** Where an index points: a partition, and for an index that knows rows, one row of it. */
export interface PostingView extends KeyView {
  readonly row?: readonly string[];
}

/** What is left of a text after one stage of an analyzer. A word that was dropped leaves a null in its place. */
export interface AnalysisStep {
  readonly name: string;
  readonly words: readonly (string | null)[];
}

export interface TermView {
  readonly term: string;
  /** How many characters of the term come before the suffix through which it was found. */
  readonly suffixAt?: number;
  /** The last term of a merged block that starts at `term`. */
  readonly through?: string;
  readonly postingCount: number;
  /** The first few. */
  readonly postings: readonly PostingView[];
}

/** What one look-up found in the index of the memtable, or of one SSTable. */
export interface SourceMatches {
  readonly source: string;
  readonly segments: number;
  /** The entries of all its segments' term lists: a term counts once for each segment that has it. */
  readonly termCount: number;
  readonly matchedTerms: number;
  /** False if too many terms matched to tell which of them the segments share. `matchedTerms` is then an upper bound. */
  readonly isMatchedExact: boolean;
  /** How many merged lists stood in for blocks of those terms. */
  readonly mergedBlocks: number;
  readonly postingCount: number;
  /** The first few. */
  readonly terms: readonly TermView[];
}

/**
 * What a search request made of a candidate: it matches; it does not; it is deleted or expired; it matches but came
 * after the last refresh; or its partition is another node's to answer for.
 */
export type SearchVerdict = 'hit' | 'miss' | 'dead' | 'unrefreshed' | 'elsewhere';

export type IndexEvent =
  | {
      readonly type: 'index-chosen';
      readonly keyspace: string;
      readonly table: string;
      readonly index: string;
      /** The indexes that could have served the query. The one that expects the fewest rows wins. */
      readonly considered: readonly { readonly index: string; readonly family: IndexFamily }[];
      /** The restrictions that no chosen index serves, which are only tested on the rows. */
      readonly filteredOnly: readonly string[];
    }
  /** One list of candidates: the union of the posting lists of all matching terms, in all sources. */
  | {
      readonly type: 'index-lookup';
      /** Its place among the lists that are intersected. */
      readonly list: number;
      readonly index: string;
      readonly family: IndexFamily;
      readonly knowsRows: boolean;
      readonly column: string;
      /** As the WHERE clause says it. */
      readonly restriction: string;
      /** What is asked of the terms, after analysis: `starts with "cli"`. */
      readonly wanted: string;
      readonly analysis: readonly AnalysisStep[];
      readonly sources: readonly SourceMatches[];
    }
  /** One list moved forward to `at`, or with null, ran out. */
  | {
      readonly type: 'index-step';
      readonly list: number;
      readonly at: PostingView | null;
      /** Postings that it jumped over without reading them. */
      readonly skipped: number;
      /** Every list is now at this posting, so it is a candidate. */
      readonly agreed: boolean;
    }
  /** The totals grow while the page is read. */
  | { readonly type: 'index-candidates'; partitions: number; postings: number; skipped: number }
  | {
      readonly type: 'search-judged';
      readonly at: PostingView;
      readonly verdict: SearchVerdict;
      readonly score?: number;
    }
  /** One node's share of a search request. Without `usesIndex`, the query had no terms to look up. */
  | {
      readonly type: 'shard-searched';
      readonly index: string;
      readonly usesIndex: boolean;
      readonly verdicts: Readonly<Record<SearchVerdict, number>>;
    }
  | { readonly type: 'index-write'; readonly index: string; readonly terms: readonly string[] }
  | {
      readonly type: 'index-built';
      readonly index: string;
      readonly source: string;
      readonly bytes: number;
    };
