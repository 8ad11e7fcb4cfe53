import { Fragment, type ReactElement } from 'react';
import type { AnalysisStep, SourceMatches } from '../../../worker-engine/trace/index-events';
import { Badge, clip, formatCount, plural } from '../kit';
import { type Lookup, listName } from './search';
import { TermList, type TermRow } from './term-list';

const wordsOf = ({ words }: AnalysisStep): string => words.filter((word) => word !== null).join(' ');

/** The stages that changed the sought text. */
function Analysis({ steps }: { steps: readonly AnalysisStep[] }): ReactElement {
  const changes = steps.filter((step, n) => n > 0 && wordsOf(step) !== wordsOf(steps[n - 1]));
  return (
    <>
      {changes.map((step) => (
        <Fragment key={step.name}>
          {' '}
          <span className="postings-stage">
            <span className="soft">→ {step.name}</span> <code>{clip(wordsOf(step), 40)}</code>
          </span>
        </Fragment>
      ))}
    </>
  );
}

/** Shares the rows out among the sources that have matches. */
function rowsOf(sources: readonly SourceMatches[], budget: number): TermRow[] {
  const matching = sources.filter(({ terms }) => terms.length > 0).slice(0, budget);
  return matching.flatMap(({ source, terms }) => {
    const share = Math.floor(budget / matching.length);
    const block = terms.find(({ through }) => through !== undefined);
    const chosen =
      block && terms.indexOf(block) >= share ? [...terms.slice(0, share - 1), block] : terms.slice(0, share);
    return chosen.map((term, n) => ({ ...term, source: n === 0 ? source : undefined, isMatch: true }));
  });
}

export function Matches({ lookup, rowBudget }: { lookup: Lookup; rowBudget: number }): ReactElement {
  const { list, restriction, wanted, analysis, sources } = lookup;
  const sum = (field: 'termCount' | 'matchedTerms' | 'mergedBlocks' | 'postingCount'): number =>
    sources.reduce((total, source) => total + source[field], 0);
  const rows = rowsOf(sources, rowBudget);
  const [matched, blocks] = [sum('matchedTerms'), sum('mergedBlocks')];
  const name = `List ${listName(list)}`;
  return (
    <div className="postings-lookup" role="group" aria-label={name}>
      <p>
        <Badge tone="accent">{listName(list)}</Badge> <code>{clip(restriction, 120)}</code>
        <Analysis steps={analysis} />
      </p>
      {rows.length > 0 && <TermList label={`The terms of ${name}, and their keys`} rows={rows} />}
      <p className="soft postings-small" data-testid="matched">
        Wanted: a term that {wanted}. Found: {formatCount(matched)} of {plural(sum('termCount'), 'term')}
        {matched > 0 && `, listing ${plural(sum('postingCount'), 'key')}`}
        {blocks > 0 && `, with ${plural(blocks, 'merged block')} read in place of single terms`}
        {rows.length < matched && ' (a few are drawn)'}.
      </p>
    </div>
  );
}
