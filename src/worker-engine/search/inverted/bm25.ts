/**
 * BM25 scores a term in a document higher when the term is rare, when it is repeated, and when the field is short.
 * As in Elasticsearch, each node counts only its own data, and counts what was overwritten or deleted until a
 * compaction removes it.
 */
import type { Bytes } from '../../../cql/bytes';
import { exactly, type IndexPart, type TermBound } from '../../indexes/contract';
import type { Leaf } from '../mapping/model';
import { fieldPrefix, lengthIn, lengthPrefix } from './terms';

const K1 = 1.2;
const B = 0.75;
const LENGTHS_PER_WINDOW = 64;
const EXACT_LENGTHS = 24;

/** Lucene keeps a length in one byte: past the first few, only its top four bits survive. */
function roundedLength(length: number): number {
  const beyond = Math.max(length - EXACT_LENGTHS, 0);
  const lost = Math.max(28 - Math.clz32(beyond), 0);
  return length - beyond + ((beyond >> lost) << lost);
}

interface FieldTotals {
  documents: number;
  words: number;
}

function totalsOf(parts: readonly IndexPart[], leaf: Leaf): FieldTotals {
  const totals = { documents: 0, words: 0 };
  const prefix = lengthPrefix(leaf);
  for (const part of parts) {
    for (let from: TermBound | undefined = { term: prefix, inclusive: true }; from;) {
      const window = part.browse({ what: 'terms', from, limit: LENGTHS_PER_WINDOW, postingsPerTerm: 0 });
      const lengths = window.filter(({ position }) => position.startsWith(prefix));
      for (const { position, postingCount } of lengths) {
        totals.documents += postingCount;
        totals.words += postingCount * lengthIn(position);
      }
      from = lengths.length < LENGTHS_PER_WINDOW ? undefined : { term: lengths.at(-1)!.position, inclusive: false };
    }
  }
  return totals;
}

export class Bm25 {
  private readonly parts: readonly IndexPart[];
  private readonly totals = new Map<Leaf, FieldTotals>();
  private readonly rarities = new Map<Bytes, number>();

  constructor(parts: readonly IndexPart[]) {
    this.parts = parts;
  }

  /** Of one term, or of a phrase, which occurs `frequency` times in a field of `length` words. */
  score(leaf: Leaf, terms: readonly Bytes[], frequency: number, length: number): number {
    const { documents, words } = this.totalsFor(leaf);
    const relativeLength = leaf.type === 'text' && words > 0 ? roundedLength(length) / (words / documents) : 1;
    const rarity = terms.reduce((sum, term) => sum + this.rarityOf(fieldPrefix(leaf) + term, documents), 0);
    return (rarity * frequency * (K1 + 1)) / (frequency + K1 * (1 - B + B * relativeLength));
  }

  private totalsFor(leaf: Leaf): FieldTotals {
    const totals = this.totals.get(leaf) ?? totalsOf(this.parts, leaf);
    this.totals.set(leaf, totals);
    return totals;
  }

  private rarityOf(term: Bytes, documents: number): number {
    let rarity = this.rarities.get(term);
    if (rarity === undefined) {
      const holding = this.parts.reduce((sum, part) => sum + part.find(exactly(term)).describe().postingCount, 0);
      rarity = Math.log(1 + (Math.max(documents - holding, 0) + 0.5) / (holding + 0.5));
      this.rarities.set(term, rarity);
    }
    return rarity;
  }
}
