/**
 * Writes a segment of sorted terms. Its sections, in order:
 *
 *     keys, entry keys, entry rows    what each entry number stands for: a partition, or one row of it
 *     terms                           sorted
 *     list starts, lists              each term's entry numbers, sorted
 *     block starts, blocks            if wanted: one merged list for every 64 terms
 *     longest                         the length of the longest list
 *     suffixes                        if wanted: see suffixes.ts
 */
import { type Bytes, compareBytes } from '../../../cql/bytes';
import { packFields } from '../../../cql/types/composite';
import { AT } from '../../data/rows';
import type { Pacer, Task } from '../../host/task';
import { sortDistinct } from './entry-lists';
import { Strings, packNumbers, packSections, packStrings } from './packing';
import type { Posting } from './postings';
import type { SegmentBuilder } from './segment';
import { sortSuffixes } from './suffixes';

export const TERMS_PER_BLOCK = 64;

const MAX_TERMS = 32_768;
const MAX_ENTRIES = 131_072;
const MAX_POSTINGS = 524_288;
const MAX_TERM_BYTES = 2 ** 21;
/** Roughly what a posting costs while a segment is built. */
const POSTING_BYTES = 16;

export interface SortedLayout {
  readonly compare: (a: Bytes, b: Bytes) => number;
  /** Keep suffixes, which start at each character or at each byte. */
  readonly suffixes?: 'characters' | 'bytes';
  readonly mergedBlocks?: boolean;
  /** A lower bound than the usual on the memory that a segment takes to build. */
  readonly memoryBytes?: number;
}

export class SortedBuilder implements SegmentBuilder {
  private readonly layout: SortedLayout;
  private readonly keys: Bytes[] = [];
  private readonly entryKeys: number[] = [];
  private readonly entryRows: Bytes[] = [];
  private entries = 0;
  /** Terms are numbered as they first come. */
  private readonly termNumbers = new Map<Bytes, number>();
  private readonly lastEntries: number[] = [];
  private termBytes = 0;
  /** One pair for each posting. */
  private readonly postedTerms: number[] = [];
  private readonly postedEntries: number[] = [];

  constructor(layout: SortedLayout) {
    this.layout = layout;
  }

  add(posting: Posting, terms: readonly Bytes[]): void {
    const isNewKey = this.keys.at(-1) !== posting.key;
    if (isNewKey) this.keys.push(posting.key);
    const row = posting.side === AT ? packFields(posting.clustering) : undefined;
    if (isNewKey || row !== this.entryRows.at(-1)) {
      this.entries++;
      if (row !== undefined) {
        this.entryKeys.push(this.keys.length - 1);
        this.entryRows.push(row);
      }
    }
    for (const term of terms) this.post(term, this.entries - 1);
  }

  isFull(): boolean {
    const postings = this.postedTerms.length;
    return (
      this.termNumbers.size >= MAX_TERMS ||
      this.entries >= MAX_ENTRIES ||
      postings >= MAX_POSTINGS ||
      this.termBytes >= MAX_TERM_BYTES ||
      this.termBytes + POSTING_BYTES * postings >= (this.layout.memoryBytes ?? Infinity)
    );
  }

  seal(): (pacer: Pacer) => Task<Uint8Array> {
    const { compare, mergedBlocks, suffixes } = this.layout;
    const terms = [...this.termNumbers.keys()].sort(compare === compareBytes ? undefined : compare);
    const { starts, lists, longest } = this.groupByTerm(terms);
    const blocks = mergeBlocks(starts, lists, mergedBlocks ? terms.length : 0, this.entries);
    const packedTerms = packStrings(terms);
    const sections = [packStrings(this.keys), packNumbers(this.entryKeys), packStrings(this.entryRows), packedTerms];
    sections.push(...[starts, lists, blocks.starts, blocks.lists, [longest]].map(packNumbers));
    return withSuffixes.bind(null, sections, packedTerms, suffixes);
  }

  private post(term: Bytes, entry: number): void {
    let number = this.termNumbers.get(term);
    if (number === undefined) {
      this.termNumbers.set(term, (number = this.termNumbers.size));
      this.termBytes += term.length;
    } else if (this.lastEntries[number] === entry) return;
    this.lastEntries[number] = entry;
    this.postedTerms.push(number);
    this.postedEntries.push(entry);
  }

  /** A counting sort. It is stable, so each list stays in ring order. */
  private groupByTerm(terms: readonly Bytes[]): { starts: Int32Array; lists: Int32Array; longest: number } {
    const { postedTerms, postedEntries } = this;
    const places = new Int32Array(terms.length);
    for (const number of postedTerms) places[number]++;
    const starts = new Int32Array(terms.length + 1);
    let longest = 0;
    terms.forEach((term, rank) => {
      const number = this.termNumbers.get(term) as number;
      longest = Math.max(longest, places[number]);
      starts[rank + 1] = starts[rank] + places[number];
      places[number] = starts[rank];
    });
    const lists = new Int32Array(postedTerms.length);
    for (let n = 0; n < lists.length; n++) lists[places[postedTerms[n]]++] = postedEntries[n];
    return { starts, lists, longest };
  }
}

/** Only whole blocks are merged. */
function mergeBlocks(
  starts: Int32Array,
  lists: Int32Array,
  termCount: number,
  entries: number,
): { starts: number[]; lists: number[] } {
  const blocks = { starts: [0], lists: [] as number[] };
  for (let first = 0; first + TERMS_PER_BLOCK <= termCount; first += TERMS_PER_BLOCK) {
    const merged = sortDistinct(lists.slice(starts[first], starts[first + TERMS_PER_BLOCK]), entries);
    for (const entry of merged) blocks.lists.push(entry);
    blocks.starts.push(blocks.lists.length);
  }
  return blocks;
}

/** Apart from the builder, so that a sealed segment holds on to nothing but its packed bytes. */
function* withSuffixes(
  sections: readonly Uint8Array[],
  terms: Uint8Array,
  kind: SortedLayout['suffixes'],
  pacer: Pacer,
): Task<Uint8Array> {
  const suffixes = kind ? yield* sortSuffixes(new Strings(terms), kind === 'characters', pacer) : [];
  return packSections([...sections, packNumbers(suffixes)]);
}
