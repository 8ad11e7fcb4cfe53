/**
 * The memtable's index. A write only notes its values. The next search sorts what has come since into a run of
 * segments, of the same form as an SSTable's, and takes in the newest runs while they are no larger than twice
 * itself. So there are few runs, and a value is sorted again only a logarithmic number of times.
 */
import type { Bytes } from '../../../cql/bytes';
import type { Pacer, Task } from '../../host/task';
import type { Chain } from './part';
import type { Posting, PostingOrder } from './postings';
import { type SegmentFormat, SegmentWriter } from './segment';

const SMALL_RUN = 128;
const LARGEST_RUN = 32_768;

interface Noted {
  readonly posting: Posting;
  readonly values: readonly Bytes[];
}

export class MemtableRuns {
  readonly chains: Chain[] = [];
  /** Where each run ends among the notes. */
  private readonly ends: number[] = [];
  private readonly notes: Noted[] = [];
  private readonly format: SegmentFormat;
  private readonly order: PostingOrder;
  private readonly termsOf: (values: readonly Bytes[]) => readonly Bytes[];

  constructor(format: SegmentFormat, order: PostingOrder, termsOf: (values: readonly Bytes[]) => readonly Bytes[]) {
    this.format = format;
    this.order = order;
    this.termsOf = termsOf;
  }

  /** How many of the notes are in runs. */
  get settled(): number {
    return this.ends.at(-1) ?? 0;
  }

  note(posting: Posting, values: readonly Bytes[]): void {
    this.notes.push({ posting, values });
  }

  *settle(pacer: Pacer): Task<void> {
    const { ends, chains } = this;
    const startOf = (run: number): number => (run === 0 ? 0 : ends[run - 1]);
    while (startOf(ends.length) < this.notes.length) {
      let run = ends.length;
      const end = Math.min(this.notes.length, startOf(run) + LARGEST_RUN);
      while (run > 0 && end - startOf(run - 1) <= LARGEST_RUN) {
        if (startOf(run) - startOf(run - 1) > Math.max(SMALL_RUN, 2 * (end - startOf(run)))) break;
        run--;
      }
      const chain = yield* this.build(this.notes.slice(startOf(run), end), pacer);
      chains.splice(run, Infinity, chain);
      ends.splice(run, Infinity, end);
    }
  }

  private *build(notes: Noted[], pacer: Pacer): Task<Chain> {
    const writer = new SegmentWriter(this.format);
    for (const { posting, values } of notes.sort((a, b) => this.order(a.posting, b.posting))) {
      writer.add(posting, this.termsOf(values));
      if (pacer.due()) yield;
    }
    return (yield* writer.finish(pacer)).map((bytes) => this.format.open(bytes));
  }
}
