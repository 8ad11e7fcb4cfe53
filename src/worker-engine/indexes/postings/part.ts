/** Segments, put together as the index of one memtable or one SSTable. */
import { type Bytes, toText } from '../../../cql/bytes';
import type { Table } from '../../schema/model';
import type { SourceMatches } from '../../trace/index-events';
import type { BrowsedTerm, IndexPart, PartStatistics, TermQuery } from '../contract';
import { type PostingOrder, type Postings, describePosting } from './postings';
import type { Segment, SegmentTerm } from './segment';

const DESCRIBED_TERMS = 8;
const DESCRIBED_POSTINGS = 12;
/** Up to this many, a term that matches in several segments is counted once. */
const COUNTED_TERMS = 4096;

/** Segments in ring order, each ending before the next begins. */
export type Chain = readonly Segment[];

export interface PartView {
  readonly table: Table;
  readonly order: PostingOrder;
  compare(a: Bytes, b: Bytes): number;
  show(term: Bytes): string;
}

/** A segment is searched only when a seek reaches it. */
function chainPostings(chain: Chain, query: TermQuery, order: PostingOrder): Postings {
  let at = 0;
  let open: Postings | undefined;
  let skipped = 0;
  return {
    seek(target) {
      for (; at < chain.length; at++) {
        if (open || order(chain[at].last, target) >= 0) {
          const found = (open ??= chain[at].postings(query)).seek(target);
          if (found) return found;
          skipped += open.skipped();
          open = undefined;
        }
      }
      return null;
    },
    skipped: () => skipped + (open?.skipped() ?? 0),
  };
}

/** The first terms of several segments as one sorted list, with each term's postings put together. */
function joinTerms(view: PartView, terms: SegmentTerm[], limit: number, postingsPerTerm: number): BrowsedTerm[] {
  const groups: SegmentTerm[][] = [];
  for (const term of terms.sort((a, b) => view.compare(a.position, b.position))) {
    const group = groups.at(-1);
    if (group?.[0].position === term.position && group[0].through === term.through) group.push(term);
    else if (groups.length < limit) groups.push([term]);
    else break;
  }
  return groups.map((group) => {
    const { position, term, suffixAt, through } = group[0];
    const postings = group.flatMap((member) => member.postings(postingsPerTerm)).sort(view.order);
    const distinct = postings.filter((posting, n) => n === 0 || view.order(postings[n - 1], posting) !== 0);
    return {
      position,
      term: view.show(term),
      suffixAt: suffixAt === undefined ? undefined : toText(term.slice(0, suffixAt)).length,
      through: through === undefined ? undefined : view.show(through),
      postingCount: group.reduce((sum, member) => sum + member.postingCount, distinct.length - postings.length),
      postings: distinct.slice(0, postingsPerTerm).map((posting) => describePosting(view.table, posting)),
    };
  });
}

function statisticsOf(segments: readonly Segment[]): PartStatistics {
  const sum = (field: keyof PartStatistics): number =>
    segments.reduce((total, { statistics }) => total + statistics[field], 0);
  return {
    terms: sum('terms'),
    postings: sum('postings'),
    suffixes: sum('suffixes'),
    mergedBlocks: sum('mergedBlocks'),
    longestList: segments.reduce((most, { statistics }) => Math.max(most, statistics.longestList), 0),
    segments: segments.length,
  };
}

function describeMatches(
  view: PartView,
  segments: readonly Segment[],
  query: TermQuery,
): Omit<SourceMatches, 'source'> {
  const all = segments.map((segment) => segment.matches(query));
  const sum = (field: 'termCount' | 'mergedBlocks' | 'postingCount'): number =>
    all.reduce((total, matches) => total + matches[field], 0);
  const terms = (limit: number): SegmentTerm[] => all.flatMap((matches) => matches.terms(limit));
  const mayRepeat = all.filter(({ termCount }) => termCount > 0).length > 1;
  const isCountable = sum('termCount') <= COUNTED_TERMS && sum('mergedBlocks') === 0;
  return {
    segments: segments.length,
    termCount: statisticsOf(segments).terms,
    matchedTerms:
      mayRepeat && isCountable ? new Set(terms(COUNTED_TERMS).map(({ term }) => term)).size : sum('termCount'),
    isMatchedExact: !mayRepeat || isCountable,
    mergedBlocks: sum('mergedBlocks'),
    postingCount: sum('postingCount'),
    terms: joinTerms(view, terms(DESCRIBED_TERMS), DESCRIBED_TERMS, DESCRIBED_POSTINGS),
  };
}

export function partOver(view: PartView, chains: () => readonly Chain[]): IndexPart {
  return {
    find: (query) => ({
      lists: chains().map((chain) => chainPostings(chain, query, view.order)),
      describe: () => describeMatches(view, chains().flat(), query),
    }),
    statistics: () => statisticsOf(chains().flat()),
    browse(window) {
      const terms = chains().flatMap((chain) => chain.flatMap((segment) => segment.browse(window)));
      return joinTerms(view, terms, window.limit, window.postingsPerTerm);
    },
  };
}
