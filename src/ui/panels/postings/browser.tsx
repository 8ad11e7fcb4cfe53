import { type ReactElement, useState } from 'react';
import type { TermsQuestion, TermsWindow } from '../../../worker-engine/inspect/postings-terms';
import type { IndexAddress } from '../../../worker-engine/inspect/support/index-at';
import { Button, Controls, Note, Section, Segmented, Select, TextField, formatBytes, plural, useInspect } from '../kit';
import { Analyzer } from './analyzer';
import type { Lookup } from './search';
import { TermList } from './term-list';

type Choice = Omit<TermsQuestion, keyof IndexAddress | 'after'>;

function contentsOf({ sources, source, description, column, knowsRows, distinctTerms }: TermsWindow): string {
  const part = sources.find((candidate) => candidate.source === source) ?? sources[0];
  const facts = [
    `${distinctTerms === null ? 'at most ' : ''}${plural(distinctTerms ?? part.terms, 'term')} listing ${plural(part.postings, knowsRows ? 'row key' : 'partition key')}`,
    part.suffixes > 0 && plural(part.suffixes, 'suffix', 'suffixes'),
    part.mergedBlocks > 0 && plural(part.mergedBlocks, 'merged block'),
    part.bytes > 0 && formatBytes(part.bytes),
  ];
  const repeats = part.segments > 1 ? ` It is in ${part.segments} segments.` : '';
  return `${description}${column ? `, on ${column}` : ''}. In ${source === 'memtable' ? 'the memtable' : source}: ${facts.filter(Boolean).join(', ')}.${repeats}`;
}

function viewsOf({ sources, source }: TermsWindow): { value: Choice['what']; label: string }[] {
  const part = sources.find((candidate) => candidate.source === source);
  return [
    { value: 'terms' as const, label: 'Terms' },
    ...(part?.suffixes ? [{ value: 'suffixes' as const, label: 'Suffixes' }] : []),
    ...(part?.mergedBlocks ? [{ value: 'blocks' as const, label: 'Merged blocks' }] : []),
  ];
}

interface BrowserProps {
  readonly address: IndexAddress;
  /** Their matches are marked, where the trace names them all. */
  readonly lookups: readonly Lookup[];
  readonly indexChooser: ReactElement | false;
}

/** All the terms of an index, a few at a time. */
export function Browser({ address, lookups, indexChooser }: BrowserProps): ReactElement {
  const [choice, setChoice] = useState<Choice>({ what: 'terms', find: '' });
  /** Where each page after the first starts. */
  const [pages, setPages] = useState<readonly string[]>([]);
  const { data, error, pending } = useInspect('postings-terms', {
    ...address,
    ...choice,
    after: pages.at(-1),
  });
  const choose = (change: Partial<Choice>): void => {
    setChoice({ ...choice, ...change });
    setPages([]);
  };
  const matched = lookups
    .filter(({ index }) => index === address.index)
    .flatMap(({ sources }) =>
      sources
        .filter(({ source, terms, matchedTerms }) => source === data?.source && terms.length === matchedTerms)
        .flatMap(({ terms }) => terms),
    );
  const rows = data?.terms.map((row) => ({
    ...row,
    isMatch: matched.some(({ term, through }) => term === row.term && through === row.through),
  }));

  return (
    <>
      <Section title="Inside the index">
        <Controls>
          {indexChooser}
          {data && (
            <Select
              label="Kept with"
              value={data.source}
              options={data.sources.map(({ source }) => ({ value: source, label: source }))}
              onChange={(source) => choose({ source })}
            />
          )}
          {data && viewsOf(data).length > 1 && (
            <Segmented label="Show" value={data.what} options={viewsOf(data)} onChange={(what) => choose({ what })} />
          )}
          <TextField label="Find" value={choice.find} onChange={(find) => choose({ find })} size={10} />
        </Controls>
        {(error ?? data?.problem) && <Note>{error ?? data?.problem}</Note>}
        {data && rows && (
          <>
            <p className="soft postings-small" data-testid="contents">
              {contentsOf(data)}
            </p>
            {rows.length > 0 ? (
              <TermList label={`The ${data.what} of ${data.index}`} groups={[{ rows }]} />
            ) : (
              choice.find !== '' && <p>No term comes at or after that.</p>
            )}
            {(data.hasMore || pages.length > 0) && (
              <Controls>
                <Button disabled={pages.length === 0} onClick={() => setPages(pages.slice(0, -1))}>
                  Earlier terms
                </Button>
                <Button
                  disabled={!data.hasMore}
                  onClick={() => pending || setPages([...pages, rows[rows.length - 1].position])}
                >
                  Later terms
                </Button>
              </Controls>
            )}
          </>
        )}
      </Section>
      {data?.hasAnalyzer && <Analyzer address={address} />}
    </>
  );
}
