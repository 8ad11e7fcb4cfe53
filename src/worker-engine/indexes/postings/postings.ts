/**
 * A posting list says where a term occurs, in ring order. Because every list is in the same order, lists combine
 * without being read whole. To intersect, each in turn jumps to where the one before it stopped:
 *
 *     climb   3   9  14  20  41          climb gives 3; hill jumps to 20; climb jumps over 9 and 14 to 20.
 *     hill           20  57              They agree, so 20 is a candidate.
 */
import type { PartitionKey } from '../../data/keys';
import type { Clustering } from '../../data/rows';

/** With no clustering values it is the whole partition, or as a target, the partition's start. */
export interface Posting {
  readonly key: PartitionKey;
  readonly clustering: Clustering;
}

export const NO_CLUSTERING: Clustering = [];
export const partitionPosting = (key: PartitionKey): Posting => ({ key, clustering: NO_CLUSTERING });

export type PostingOrder = (a: Posting, b: Posting) => number;

export interface Postings {
  /** The first posting at or after the target, or with `beyond`, after it. Targets never go backwards. */
  seek(target: Posting, beyond: boolean): Posting | null;
  /** How many postings it has jumped over so far. */
  skipped(): number;
}

export function postingOrder(compareClusterings: (a: Clustering, b: Clustering) => number): PostingOrder {
  return (a, b) => {
    if (a.key !== b.key) return a.key < b.key ? -1 : 1;
    if (a.clustering.length === 0 || b.clustering.length === 0) return a.clustering.length - b.clustering.length;
    return compareClusterings(a.clustering, b.clustering);
  };
}

const sumSkipped = (lists: readonly Postings[]): number => lists.reduce((sum, list) => sum + list.skipped(), 0);

/** There is a list for each source, so there are few, and a loop finds the lowest. */
export function union(lists: readonly Postings[], order: PostingOrder): Postings {
  if (lists.length === 1) return lists[0];
  const heads: (Posting | null | undefined)[] = lists.map(() => undefined);
  return {
    seek(target, beyond) {
      let lowest: Posting | null = null;
      for (let n = 0; n < lists.length; n++) {
        let head = heads[n];
        if (head === undefined || (head !== null && order(head, target) < (beyond ? 1 : 0))) {
          head = heads[n] = lists[n].seek(target, beyond);
        }
        if (head !== null && (lowest === null || order(head, lowest) < 0)) lowest = head;
      }
      return lowest;
    },
    skipped: () => sumSkipped(lists),
  };
}

/** Lets a list of partitions be intersected with lists of rows: it holds every row of its partitions. */
export function everyRowOf(partitions: Postings): Postings {
  return {
    seek(target) {
      const found = partitions.seek(partitionPosting(target.key), false);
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

/** Takes a bounded number of steps towards the next posting that is in every list. The first list leads. */
export function intersect(
  lists: readonly Postings[],
  order: PostingOrder,
  from: Posting,
  beyond: boolean,
  onStep?: StepListener,
): Meeting | null {
  let at = from;
  let agreeing = 0;
  for (let step = 0; step < ROUNDS_PER_CALL * lists.length; step++) {
    const list = step % lists.length;
    const found = lists[list].seek(at, beyond && step === 0);
    if (found !== null) agreeing = order(found, at) === 0 ? agreeing + 1 : 1;
    onStep?.(list, found, found !== null && agreeing === lists.length);
    if (found === null) return null;
    at = found;
    if (agreeing === lists.length) return { at, agreed: true };
  }
  return { at, agreed: false };
}
