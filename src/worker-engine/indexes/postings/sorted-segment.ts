/** Reads a segment of sorted terms from its bytes. sorted-builder.ts has the layout. */
import { type Bytes, fromArray } from '../../../cql/bytes';
import { unpackFields } from '../../../cql/types/composite';
import { firstIndex } from '../../data/sorted';
import type { Browse, PartStatistics, TermQuery } from '../contract';
import { END, type EntryList, MOST_LAZY_LISTS, type Run, lazyUnion, mergedUnion, sortDistinct } from './entry-lists';
import { Numbers, Strings, unpackSections } from './packing';
import { type Posting, type PostingOrder, type Postings, partitionPosting, rowPosting } from './postings';
import type { Segment, SegmentFormat, SegmentMatches, SegmentTerm } from './segment';
import { SortedBuilder, type SortedLayout, TERMS_PER_BLOCK } from './sorted-builder';
import { sortedPart, suffixesStartingWith } from './suffixes';
import { isAbove, isBelow, termMatches } from './term-query';

export const sortedFormat = (layout: SortedLayout, order: PostingOrder): SegmentFormat => ({
  compare: layout.compare,
  newBuilder: () => new SortedBuilder(layout),
  open: (bytes) => new SortedSegment(bytes, layout, order),
});

/** Lists that lie end to end, and where each starts. */
interface Lists {
  readonly starts: Numbers;
  readonly numbers: Numbers;
}

/** Neighbouring terms, or blocks. `to` is not included. */
interface Stretch {
  readonly lists: Lists;
  readonly from: number;
  readonly to: number;
}

const runOf = ({ lists: { starts, numbers }, from, to }: Stretch): Run => ({
  numbers,
  from: starts.at(from),
  to: starts.at(to),
});
const one = (lists: Lists, index: number): Stretch => ({ lists, from: index, to: index + 1 });
const total = (spans: readonly { from: number; to: number }[]): number =>
  spans.reduce((sum, { from, to }) => sum + to - from, 0);

function eachOf(stretches: readonly Stretch[], limit: number): Stretch[] {
  const singles: Stretch[] = [];
  for (const { lists, from, to } of stretches) {
    for (let at = from; at < to && singles.length < limit; at++) singles.push(one(lists, at));
  }
  return singles;
}

class SortedSegment implements Segment {
  readonly last: Posting;
  readonly statistics: PartStatistics;
  private readonly layout: SortedLayout;
  private readonly order: PostingOrder;
  private readonly keys: Strings;
  private readonly entryKeys: Numbers;
  private readonly entryRows: Strings;
  private readonly entries: number;
  private readonly terms: Strings;
  private readonly lists: Lists;
  private readonly blocks: Lists;
  private readonly suffixes: Numbers;

  constructor(bytes: Uint8Array, layout: SortedLayout, order: PostingOrder) {
    const [keys, entryKeys, entryRows, terms, ...rest] = unpackSections(bytes);
    const [listStarts, lists, blockStarts, blocks, longest, suffixes] = rest.map((section) => new Numbers(section));
    this.layout = layout;
    this.order = order;
    this.keys = new Strings(keys);
    this.entryKeys = new Numbers(entryKeys);
    this.entryRows = new Strings(entryRows);
    this.entries = this.entryKeys.length || this.keys.length;
    this.terms = new Strings(terms);
    this.lists = { starts: listStarts, numbers: lists };
    this.blocks = { starts: blockStarts, numbers: blocks };
    this.suffixes = suffixes;
    this.last = this.posting(this.entries - 1);
    this.statistics = {
      terms: this.terms.length,
      postings: lists.length,
      suffixes: suffixes.length,
      mergedBlocks: blockStarts.length - 1,
      longestList: longest.at(0),
      segments: 1,
    };
  }

  postings(query: TermQuery): Postings {
    const stretches = this.withBlocks(this.findTerms(query));
    if (total(stretches) > MOST_LAZY_LISTS) return this.postingsOf(mergedUnion(stretches.map(runOf), this.entries));
    return this.postingsOf(lazyUnion(eachOf(stretches, MOST_LAZY_LISTS).map(runOf)));
  }

  matches(query: TermQuery): SegmentMatches {
    const terms = this.findTerms(query);
    const read = this.withBlocks(terms);
    return {
      termCount: total(terms),
      mergedBlocks: total(read.filter(({ lists }) => lists === this.blocks)),
      postingCount: total(read.map(runOf)),
      terms: (limit) =>
        eachOf(read, limit).map((stretch) => {
          const found = this.show(stretch);
          if (query.kind === 'contains') return { ...found, suffixAt: found.term.indexOf(query.term) };
          return query.kind === 'suffix' ? { ...found, suffixAt: found.term.length - query.term.length } : found;
        }),
    };
  }

  browse({ what, from, limit }: Browse): SegmentTerm[] {
    if (what === 'suffixes') return this.browseSuffixes(from, limit);
    const first = this.firstTerm((term) => isAbove(term, from, this.layout.compare));
    const stretch =
      what === 'terms'
        ? { lists: this.lists, from: first, to: this.terms.length }
        : { lists: this.blocks, from: Math.ceil(first / TERMS_PER_BLOCK), to: this.statistics.mergedBlocks };
    return eachOf([stretch], limit).map((single) => this.show(single));
  }

  private posting(entry: number): Posting {
    if (this.entryKeys.length === 0) return partitionPosting(this.keys.at(entry));
    return rowPosting(this.keys.at(this.entryKeys.at(entry)), unpackFields(this.entryRows.at(entry)) as Bytes[]);
  }

  private firstTerm(isReached: (term: Bytes) => boolean): number {
    return firstIndex(this.terms.length, (n) => isReached(this.terms.at(n)));
  }

  private termAtOffset(offset: number): number {
    return firstIndex(this.terms.length, (n) => this.terms.starts.at(n + 1) > offset);
  }

  private findTerms(query: TermQuery): Stretch[] {
    const { lists, layout } = this;
    if (query.kind === 'range') {
      const from = this.firstTerm((term) => isAbove(term, query.from, layout.compare));
      const to = this.firstTerm((term) => !isBelow(term, query.to, layout.compare));
      return [{ lists, from, to: Math.max(from, to) }];
    }
    if (query.kind === 'prefix') {
      const from = this.firstTerm((term) => term >= query.term);
      return [{ lists, from, to: this.firstTerm((term) => term > query.term && !term.startsWith(query.term)) }];
    }
    const sought = query.kind === 'suffix' ? `${query.term}\0` : query.term;
    const prefix = sortedPart(sought);
    // A zero may be a term's end, or a byte inside it.
    const isSettled = prefix === sought && !sought.includes('\0');
    const [from, to] = suffixesStartingWith(this.terms.text, this.suffixes, prefix);
    if (from === to) return [];
    const owners = new Int32Array(to - from);
    for (let n = from; n < to; n++) owners[n - from] = this.termAtOffset(this.suffixes.at(n));
    const found: Stretch[] = [];
    for (const term of sortDistinct(owners, this.terms.length)) {
      if (isSettled || termMatches(query, this.terms.at(term), layout.compare)) found.push(one(lists, term));
    }
    return found;
  }

  /** Where a stretch of terms covers whole blocks, their merged lists stand in for it. */
  private withBlocks(stretches: Stretch[]): Stretch[] {
    if (this.statistics.mergedBlocks === 0) return stretches;
    return stretches.flatMap(({ lists, from, to }) => {
      const [first, end] = [Math.ceil(from / TERMS_PER_BLOCK), Math.floor(to / TERMS_PER_BLOCK)];
      if (first >= end) return [{ lists, from, to }];
      return [
        { lists, from, to: first * TERMS_PER_BLOCK },
        { lists: this.blocks, from: first, to: end },
        { lists, from: end * TERMS_PER_BLOCK, to },
      ];
    });
  }

  private postingsOf(list: EntryList): Postings {
    let entry = -1;
    let head: Posting | null = null;
    let passed = 0;
    const moveTo = (least: number): void => {
      entry = list.seek(least);
      head = entry === END ? null : this.posting(entry);
    };
    const isBehind = (target: Posting): boolean => head !== null && this.order(head, target) < 0;
    return {
      seek: (target) => {
        // Most seeks are for the very next posting.
        if (entry < 0 || isBehind(target)) moveTo(entry + 1);
        if (isBehind(target)) {
          const base = entry + 1;
          passed++;
          moveTo(base + firstIndex(this.entries - base, (n) => this.order(this.posting(base + n), target) >= 0));
        }
        return head;
      },
      skipped: () => passed + list.skipped(),
    };
  }

  private show(single: Stretch): SegmentTerm {
    const isBlock = single.lists === this.blocks;
    const term = this.terms.at(isBlock ? single.from * TERMS_PER_BLOCK : single.from);
    const { numbers, from, to } = runOf(single);
    return {
      position: term,
      term,
      through: isBlock ? this.terms.at(single.to * TERMS_PER_BLOCK - 1) : undefined,
      postingCount: to - from,
      postings: (limit) =>
        Array.from({ length: Math.min(limit, to - from) }, (_, n) => this.posting(numbers.at(from + n))),
    };
  }

  /** A suffix's position is its sorted part and then its term, so that equal suffixes of different terms stay apart. */
  private browseSuffixes(from: Browse['from'], limit: number): SegmentTerm[] {
    const { text, starts } = this.terms;
    const found: SegmentTerm[] = [];
    const [first] = suffixesStartingWith(text, this.suffixes, sortedPart(from?.term ?? ''));
    for (let n = first; n < this.suffixes.length && found.length < limit; n++) {
      const offset = this.suffixes.at(n);
      const owner = this.termAtOffset(offset);
      const shown = this.show(one(this.lists, owner));
      const position = sortedPart(fromArray(text.subarray(offset, starts.at(owner + 1)))) + shown.term;
      if (isAbove(position, from, this.layout.compare))
        found.push({ ...shown, position, suffixAt: offset - starts.at(owner) });
    }
    return found;
  }
}
