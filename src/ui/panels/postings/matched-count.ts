import type { SourceMatches } from '../../../worker-engine/trace/index-events';
import { formatCount } from '../../design/numbers';

/** How many different terms matched. Sources can share a term, and the trace names only the first few of each. */
export function matchedCount(sources: readonly SourceMatches[]): string {
  const matching = sources.filter(({ matchedTerms }) => matchedTerms > 0);
  const named = matching.map(({ terms }) => terms.map(({ term }) => term));
  const isAllNamed = matching.every(
    ({ matchedTerms, mergedBlocks }, at) => mergedBlocks === 0 && new Set(named[at]).size === matchedTerms,
  );
  if (isAllNamed) return formatCount(new Set(named.flat()).size);
  const total = formatCount(matching.reduce((sum, { matchedTerms }) => sum + matchedTerms, 0));
  return matching.length === 1 && matching[0].isMatchedExact ? total : `at most ${total}`;
}
