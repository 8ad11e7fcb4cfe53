import { Fragment, type ReactElement } from 'react';
import type { AnalysisStep } from '../../../worker-engine/trace/index-events';
import { Badge, clip, plural } from '../kit';
import { matchedCount } from './matched-count';
import { type Lookup, listName } from './search';
import { TermList } from './term-list';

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

export function Matches({ lookup, lines }: { lookup: Lookup; lines: number }): ReactElement {
  const { list, restriction, wanted, analysis, sources } = lookup;
  const sum = (field: 'matchedTerms' | 'mergedBlocks' | 'postingCount'): number =>
    sources.reduce((total, source) => total + source[field], 0);
  const matching = sources.filter(({ terms }) => terms.length > 0);
  const groups = matching.slice(0, lines).map(({ source, terms }) => ({
    source: source === 'memtable' ? source : `file ${source}`,
    rows: terms.map((term) => ({ ...term, isMatch: true })),
  }));
  const [matched, blocks] = [sum('matchedTerms'), sum('mergedBlocks')];
  const name = `List ${listName(list)}`;
  return (
    <div className="postings-lookup" role="group" aria-label={name}>
      <p>
        <Badge tone="accent">{listName(list)}</Badge> <code>{clip(restriction, 120)}</code>
        <Analysis steps={analysis} />
      </p>
      {groups.length > 0 && (
        <TermList
          label={`The terms of ${name}, and their keys`}
          groups={groups}
          lines={Math.floor(lines / groups.length)}
        />
      )}
      <p className="soft postings-small" data-testid="matched">
        Looked for a term that {wanted}: found {matchedCount(sources)}
        {matched > 0 && `, listing ${plural(sum('postingCount'), 'key')}`}
        {matching.length > groups.length && ` in ${matching.length} places`}
        {blocks > 0 && `. ${plural(blocks, 'merged block')} stood in for runs of them`}.
      </p>
    </div>
  );
}
