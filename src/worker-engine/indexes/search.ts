/** From look-ups to partitions: join each look-up's lists, intersect the results, and read what they agree on. */
import { type KeyRange, type PartitionKey, afterKey, rangeOfKey } from '../data/keys';
import { AFTER, type Cursor, NOTHING, type Partition, type Unfiltered, emptyPartition, emptyRow } from '../data/rows';
import { type TableShape, shapeOf } from '../data/shape';
import { type Slice, sliceAround } from '../data/slices';
import { firstIndex } from '../data/sorted';
import type { ReadCommand } from '../read/query';
import { selectionOf } from '../read/selection';
import type { TableStore, Work } from '../storage/contracts';
import type { Trace } from '../trace/trace';
import type { Index, Lookup } from './contract';
import {
  type Meeting,
  type Posting,
  type PostingOrder,
  type Postings,
  everyRowOf,
  intersect,
  partitionPosting,
  postingAt,
  postingOrder,
  union,
} from './postings/postings';
import type { NamedPart } from './registry';
import { SearchRecorder } from './search-recorder';

export interface PartsLookup {
  readonly index: Index;
  readonly lookup: Lookup;
  readonly parts: readonly NamedPart[];
}

/** How many candidate rows of one partition are fetched together. */
const ROWS_PER_READ = 256;

/** Some of a partition's candidate rows, and where the intersection stood after them. */
interface Batch {
  readonly slices: Slice[];
  readonly next: Meeting | null;
}

const unchecked = (at: Posting): Meeting => ({ at, agreed: false });

export function search(
  store: TableStore,
  command: ReadCommand,
  lookups: readonly PartsLookup[],
  work: Work,
): Cursor<Partition> {
  if (lookups.length === 0) return NOTHING;
  for (const { index, parts } of lookups) {
    const caution =
      index.caution &&
      parts
        .slice(1)
        .map(({ part }) => index.caution?.(part))
        .find(Boolean);
    if (caution) work.warn(caution);
  }
  const { partitions } = command;
  const searcher = new Searcher(store, command, lookups, work.trace);
  if (partitions.kind === 'range') return searcher.within(partitions.range);
  let at = 0;
  return {
    next(): Partition | null {
      if (at === partitions.keys.length) return null;
      const key = partitions.keys[at++];
      const candidates = searcher.within(rangeOfKey(key));
      return candidates.next() ?? emptyPartition(key);
    },
  };
}

class Searcher {
  private readonly store: TableStore;
  private readonly command: ReadCommand;
  private readonly lookups: readonly PartsLookup[];
  private readonly trace: Trace | null;
  private readonly recorder: SearchRecorder | null;
  private readonly shape: TableShape;
  private readonly order: PostingOrder;
  private readonly byRow: boolean;

  constructor(store: TableStore, command: ReadCommand, lookups: readonly PartsLookup[], trace: Trace | null) {
    this.store = store;
    this.command = command;
    this.lookups = lookups;
    this.trace = trace;
    this.recorder = trace && new SearchRecorder(trace, command.table, lookups);
    this.shape = shapeOf(command.table);
    this.order = postingOrder(command.table);
    this.byRow = lookups[0].index.knowsRows;
  }

  within(range: KeyRange): Cursor<Partition> {
    const lists = this.openLists();
    let meeting: Meeting | null = unchecked(partitionPosting(range.from));
    return {
      next: (): Partition | null => {
        if (meeting?.agreed === false && meeting.at.key < range.to) meeting = this.meet(lists, meeting.at);
        if (meeting === null || meeting.at.key >= range.to) return null;
        const { key } = meeting.at;
        const selection = selectionOf(this.command, key);
        if (this.byRow && !selection.reversed) {
          const batch = this.batch(lists, key, selection.slices, meeting);
          const isWhole = batch.next?.at.key !== key;
          meeting = isWhole ? batch.next : unchecked(partitionPosting(afterKey(key)));
          return this.readRows(key, selection.slices, batch);
        }
        const isCandidate =
          meeting.agreed || this.byRow || lists.every((list) => list.seek(partitionPosting(key))?.key === key);
        meeting = unchecked(partitionPosting(afterKey(key)));
        if (!isCandidate) return emptyPartition(key);
        this.recorder?.candidates(1, 1);
        return this.store.read(key, selection, this.trace) ?? emptyPartition(key);
      },
    };
  }

  private openLists(): Postings[] {
    return this.lookups.map(({ index, lookup, parts }) => {
      const lists = parts.flatMap(({ part }) => lookup.anyOf.flatMap((query) => part.find(query).lists));
      const joined = union(lists, this.order);
      return this.byRow && !index.knowsRows ? everyRowOf(joined) : joined;
    });
  }

  private meet(lists: readonly Postings[], from: Posting): Meeting | null {
    return intersect(lists, this.order, from, this.recorder?.listenTo(lists));
  }

  /** Collects candidate rows of one partition, jumping over what lies between the wanted slices. */
  private batch(lists: readonly Postings[], key: PartitionKey, wanted: readonly Slice[], from: Meeting): Batch {
    const slices: Slice[] = [];
    let next: Meeting | null = from;
    for (let step = 0; next?.at.key === key && step < ROWS_PER_READ; step++) {
      const { at, agreed }: Meeting = next;
      const slice = wanted[firstIndex(wanted.length, (n) => this.shape.compare(wanted[n].end, at) > 0)];
      if (!slice) next = unchecked(partitionPosting(afterKey(key)));
      else if (this.shape.compare(at, slice.start) < 0) {
        next = this.meet(lists, postingAt(key, slice.start.clustering, slice.start.side));
      } else {
        if (agreed) slices.push(sliceAround(at.clustering));
        next = this.meet(lists, agreed ? postingAt(key, at.clustering, AFTER) : at);
      }
    }
    return { slices, next };
  }

  /** A partition with more candidates than one batch goes on with lists of its own, as its rows are asked for. */
  private readRows(key: PartitionKey, wanted: readonly Slice[], first: Batch): Partition {
    const read = ({ slices }: Batch): Partition | null => this.store.read(key, { slices, reversed: false }, this.trace);
    const isWhole = first.next?.at.key !== key;
    if (isWhole && first.slices.length === 0) return emptyPartition(key);
    this.recorder?.candidates(1, first.slices.length);
    const partition = read(first) ?? emptyPartition(key);
    if (isWhole) return partition;

    let { rows } = partition;
    let { next } = first;
    let lists: Postings[] | undefined;
    const nextRow = (): Unfiltered | null => {
      for (;;) {
        const item = rows.next();
        if (item !== null || next?.at.key !== key) return item;
        const batch = this.batch((lists ??= this.openLists()), key, wanted, next);
        next = batch.next;
        this.recorder?.candidates(0, batch.slices.length);
        if (batch.slices.length > 0) rows = read(batch)?.rows ?? NOTHING;
        else return emptyRow(next?.at.clustering ?? []);
      }
    };
    return { key, deletion: partition.deletion, staticRow: partition.staticRow, rows: { next: nextRow } };
  }
}
