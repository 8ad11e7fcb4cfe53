/**
 * An index is written in segments of bounded size, each over the next stretch of the ring. So building takes bounded
 * memory and time in proportion to the data, and a page of results opens only the segments that it reaches.
 */
import type { Bytes } from '../../../cql/bytes';
import type { Pacer, Task } from '../../host/task';
import type { Browse, PartStatistics, TermQuery } from '../contract';
import type { Posting, Postings } from './postings';

/** A term, a suffix or a merged block, for showing. */
export interface SegmentTerm {
  /** What it is sorted by. */
  readonly position: Bytes;
  readonly term: Bytes;
  /** In bytes. */
  readonly suffixAt?: number;
  readonly through?: Bytes;
  readonly postingCount: number;
  postings(limit: number): Posting[];
}

export interface SegmentMatches {
  readonly termCount: number;
  readonly mergedBlocks: number;
  readonly postingCount: number;
  /** In order. */
  terms(limit: number): SegmentTerm[];
}

export interface Segment {
  /** No posting in it comes later. */
  readonly last: Posting;
  readonly statistics: PartStatistics;
  postings(query: TermQuery): Postings;
  matches(query: TermQuery): SegmentMatches;
  browse(window: Browse): SegmentTerm[];
}

export interface SegmentBuilder {
  /** Postings come in ring order, and may repeat. */
  add(posting: Posting, terms: readonly Bytes[]): void;
  isFull(): boolean;
  /** Packs what it holds, and leaves the slow work, which can pause, to the function that it returns. */
  seal(): (pacer: Pacer) => Task<Uint8Array>;
}

export interface SegmentFormat {
  /** The order of `SegmentTerm.position`. */
  compare(a: Bytes, b: Bytes): number;
  newBuilder(): SegmentBuilder;
  open(bytes: Uint8Array): Segment;
}

/** Starts a new segment whenever one is full. */
export class SegmentWriter {
  private readonly format: SegmentFormat;
  private readonly sealed: ReturnType<SegmentBuilder['seal']>[] = [];
  private builder: SegmentBuilder | undefined;

  constructor(format: SegmentFormat) {
    this.format = format;
  }

  add(posting: Posting, terms: readonly Bytes[]): void {
    if (terms.length === 0) return;
    (this.builder ??= this.format.newBuilder()).add(posting, terms);
    if (this.builder.isFull()) this.seal();
  }

  *finish(pacer: Pacer): Task<Uint8Array[]> {
    this.seal();
    const segments: Uint8Array[] = [];
    for (let next = this.sealed.shift(); next; next = this.sealed.shift()) {
      segments.push(yield* next(pacer));
      if (pacer.overdue()) yield;
    }
    return segments;
  }

  private seal(): void {
    if (this.builder) this.sealed.push(this.builder.seal());
    this.builder = undefined;
  }
}
