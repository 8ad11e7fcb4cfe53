import type { BrowsedTerm, IndexPart, TermBound } from './contract';

const TERMS_PER_WINDOW = 256;

/** All the terms of one part in their order, fetched a window at a time. */
export function* allTerms(part: IndexPart): Generator<BrowsedTerm, void> {
  for (let from: TermBound | undefined; ;) {
    const terms = part.browse({ what: 'terms', from, limit: TERMS_PER_WINDOW, postingsPerTerm: 0 });
    yield* terms;
    if (terms.length < TERMS_PER_WINDOW) return;
    from = { term: terms[terms.length - 1].position, inclusive: false };
  }
}
