/** Whether a row, as it is now, matches a query, and with what score. */
import type { Bytes } from '../../../cql/bytes';
import { idOf } from '../documents/id';
import { heldAt, type Holder, type StoredRow, valuesOf } from '../documents/stored';
import type { Bm25 } from '../inverted/bm25';
import { termsOfValue } from '../inverted/terms';
import type { Leaf } from '../mapping/model';
import type { BoolQuery, Query } from './model';

/** Undefined is no match; 0 is a match. */
type Score = number | undefined;

function occurrences(words: readonly Bytes[], phrase: readonly Bytes[]): number {
  let count = 0;
  for (let at = words.indexOf(phrase[0]); at >= 0; at = words.indexOf(phrase[0], at + 1)) {
    if (phrase.every((term, n) => words[at + n] === term)) count++;
  }
  return count;
}

const sumOf = (scores: readonly number[]): number => scores.reduce((sum, score) => sum + score, 0);

const COMBINE = {
  avg: (scores) => sumOf(scores) / scores.length,
  sum: sumOf,
  max: (scores) => scores.reduce((a, b) => Math.max(a, b)),
  min: (scores) => scores.reduce((a, b) => Math.min(a, b)),
  none: () => 0,
} satisfies Record<string, (scores: readonly number[]) => number>;

/** Looks at one row, or for a nested query at one object in it. */
class Judge {
  private readonly stored: StoredRow;
  private readonly bm25: Bm25 | undefined;
  private readonly holder: Holder;
  private readonly depth: number;
  private readonly analyzed = new Map<Leaf, Bytes[][]>();

  constructor(stored: StoredRow, bm25: Bm25 | undefined, holder: Holder, depth: number) {
    this.stored = stored;
    this.bm25 = bm25;
    this.holder = holder;
    this.depth = depth;
  }

  score(query: Query): Score {
    switch (query.kind) {
      case 'all':
        return 1;
      case 'none':
        return undefined;
      case 'phrase':
        return this.phrase(query.leaf, query.terms);
      case 'terms':
        return this.termsOf(query.leaf).some((terms) => terms.some(query.fits)) ? 1 : undefined;
      case 'exists':
        return valuesOf(this.holder, query.leaf, this.depth).length > 0 ? 1 : undefined;
      case 'ids':
        return query.ids.has(idOf(this.stored)) ? 1 : undefined;
      case 'bool':
        return this.bool(query);
      case 'best': {
        const scores = this.matching(query.queries);
        return scores.length > 0 ? COMBINE.max(scores) : undefined;
      }
      case 'nested': {
        const steps = query.field.path.split('.');
        const scores = heldAt(this.holder, steps.slice(this.depth)).flatMap(
          (object) => new Judge(this.stored, this.bm25, object, steps.length).score(query.query) ?? [],
        );
        return scores.length > 0 ? COMBINE[query.mode](scores) : undefined;
      }
      case 'boost': {
        const score = this.score(query.query);
        return score === undefined ? undefined : query.boost * (query.isConstant ? 1 : score);
      }
    }
  }

  /** For each value of the field, its terms. A phrase never runs from one value into the next. */
  private termsOf(leaf: Leaf): Bytes[][] {
    const terms =
      this.analyzed.get(leaf) ?? valuesOf(this.holder, leaf, this.depth).map((value) => termsOfValue(leaf, value));
    this.analyzed.set(leaf, terms);
    return terms;
  }

  private phrase(leaf: Leaf, phrase: readonly Bytes[]): Score {
    const values = this.termsOf(leaf);
    const frequency = sumOf(values.map((words) => occurrences(words, phrase)));
    if (frequency === 0) return undefined;
    const length = sumOf(values.map((words) => words.length));
    return this.bm25?.score(leaf, phrase, leaf.type === 'text' ? frequency : 1, length) ?? 0;
  }

  private matching(queries: readonly Query[]): number[] {
    return queries.map((query) => this.score(query)).filter((score) => score !== undefined);
  }

  private bool({ must, filter, should, mustNot, minimum }: BoolQuery): Score {
    const matches = (query: Query): boolean => this.score(query) !== undefined;
    if (!filter.every(matches) || mustNot.some(matches)) return undefined;
    const [required, optional] = [this.matching(must), this.matching(should)];
    return required.length < must.length || optional.length < minimum ? undefined : sumOf(required) + sumOf(optional);
  }
}

/** Without `bm25`, only whether it matches is worked out. */
export const judge = (query: Query, stored: StoredRow, bm25?: Bm25): Score =>
  new Judge(stored, bm25, stored, 0).score(query);
