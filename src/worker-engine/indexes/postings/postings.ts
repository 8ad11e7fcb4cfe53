/**
 * A posting list says where a term occurs, in ring order. Because every list is in the same order, lists combine
 * without being read whole. To intersect, each in turn jumps to where the one before it stopped:
 *
 *     climb   3   9  14  20  41          climb gives 3; hill goes to 20; climb jumps over 9 and 14 to 20.
 *     hill           20  57              They agree, so 20 is a candidate.
 */
import { describeKey, literalsOf } from '../../data/describe';
import type { PartitionKey } from '../../data/keys';
import { AT, BEFORE, type Clustering, type Position } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import type { Table } from '../../schema/model';
import type { PostingView } from '../../trace/index-events';

/** A row; or a whole partition, which stands at its start. As the target of a seek it may also be a gap. */
export interface Posting extends Position {
  readonly key: PartitionKey;
}

const NO_CLUSTERING: Clustering = [];

export const postingAt = (key: PartitionKey, clustering: Clustering, side: Position['side']): Posting => ({
  key,
  clustering,
  side,
});
export const partitionPosting = (key: PartitionKey): Posting => postingAt(key, NO_CLUSTERING, BEFORE);
export const rowPosting = (key: PartitionKey, clustering: Clustering): Posting => postingAt(key, clustering, AT);

export function describePosting(table: Table, { key, clustering, side }: Posting): PostingView {
  const view = describeKey(table, key);
  return side === AT ? { ...view, row: literalsOf(table.clustering, clustering) } : view;
}

export type PostingOrder = (a: Posting, b: Posting) => number;

export function postingOrder(table: Table): PostingOrder {
  const { compare } = shapeOf(table);
  return (a, b) => (a.key === b.key ? compare(a, b) : a.key < b.key ? -1 : 1);
}

export interface Postings {
  /** The first posting at or after the target. Targets never go backwards. */
  seek(target: Posting): Posting | null;
  /** How many postings it has jumped over so far. */
  skipped(): number;
}

export const skippedBy = (lists: readonly { skipped(): number }[]): number =>
  lists.reduce((sum, list) => sum + list.skipped(), 0);

/** There is a list for each source, so there are few, and a loop finds the lowest. */
export function union(lists: readonly Postings[], order: PostingOrder): Postings {
  if (lists.length === 1) return lists[0];
  const heads: (Posting | null | undefined)[] = lists.map(() => undefined);
  return {
    seek(target) {
      let lowest: Posting | null = null;
      for (let n = 0; n < lists.length; n++) {
        let head = heads[n];
        if (head === undefined || (head !== null && order(head, target) < 0)) head = heads[n] = lists[n].seek(target);
        if (head !== null && (lowest === null || order(head, lowest) < 0)) lowest = head;
      }
      return lowest;
    },
    skipped: () => skippedBy(lists),
  };
}

/** Lets a list of partitions be intersected with lists of rows: it holds every row of its partitions. */
export function everyRowOf(partitions: Postings): Postings {
  return {
    seek(target) {
      const found = partitions.seek(partitionPosting(target.key));
      return found?.key === target.key ? target : found;
    },
    skipped: () => partitions.skipped(),
  };
}

/** Where an intersection has got to. Until the lists agree, it is only a place to go on from. */
export interface Meeting {
  readonly at: Posting;
  readonly agreed: boolean;
}

export type StepListener = (list: number, at: Posting | null, agreed: boolean) => void;

const ROUNDS_PER_CALL = 64;

/** Takes a bounded number of steps towards the next posting that is in every list. Null when there is none. */
export function intersect(
  lists: readonly Postings[],
  order: PostingOrder,
  from: Posting,
  onStep?: StepListener,
): Meeting | null {
  let at = from;
  let agreeing = 0;
  for (let step = 0; step < ROUNDS_PER_CALL * lists.length; step++) {
    const list = step % lists.length;
    const found = lists[list].seek(at);
    if (found !== null) agreeing = step > 0 && order(found, at) === 0 ? agreeing + 1 : 1;
    onStep?.(list, found, found !== null && agreeing === lists.length);
    if (found === null) return null;
    at = found;
    if (agreeing === lists.length) return { at, agreed: true };
  }
  return { at, agreed: false };
}
