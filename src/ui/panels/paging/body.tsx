import type { ReactElement } from 'react';
import { clip, EmptyState, formatCount, Lead, Legend, Picture, plural, Section, usePanel, Why } from '../kit';
import { PAGING_EXAMPLE } from '../reads/example';
import { endKey, type Read, readIn, resultNoun, tupleText } from '../reads/read';
import { Experiments, PageControls } from './controls';
import { CopyCursor, CursorBytes, Rewrite } from './cursor';
import './paging.css';
import { BAND_HEAD, BAND_LINE, linesOf, PartitionBands } from './partition-bands';
import { RING_SIZE, RingBands } from './ring-bands';
import { Stream } from './stream';
import { SubPages } from './sub-pages';

/** Narrower than this, the ring goes above the partitions. */
const SIDE_BY_SIDE = 460;

function Ending({ read }: { read: Read }): ReactElement {
  const { end, cursor, next } = read.closed;
  if (end === 'limit-reached') return <>LIMIT {formatCount(read.plan.limit ?? 0)} is reached, so there is no cursor.</>;
  if (!cursor) return <>Nothing follows, so there is no cursor.</>;
  const key = <strong>{clip(endKey(read)?.text ?? '', 40)}</strong>;
  if (!next?.resume || !cursor.clustering)
    return <>It ended with partition {key}; the cursor points at what follows.</>;
  const columns = read.plan.clustering.map(({ name }) => name);
  return (
    <>
      It stopped in partition {key}; the cursor says to go on after{' '}
      <strong>
        {clip(tupleText(columns), 30)} = {clip(tupleText(cursor.clustering), 50)}
      </strong>
      .
    </>
  );
}

function Sentence({ read }: { read: Read }): ReactElement {
  const { pageIndex, result } = usePanel();
  const { counts, subPages, cursor } = read.closed;
  const resumed = !!result?.pages[0].resumedFrom;
  const name = pageIndex === 0 && !cursor && !resumed ? 'One page' : resumed ? 'This page' : `Page ${pageIndex + 1}`;
  return (
    <Lead>
      {name} holds <strong>{plural(read.returned, resultNoun(read))}</strong>
      {read.plan.groupBy && (
        <>
          , made from {plural(counts.rowsKept, 'row')} read in <strong>{plural(subPages, 'sub-page')}</strong>
        </>
      )}
      . <Ending read={read} />
    </Lead>
  );
}

function Paging({ read }: { read: Read }): ReactElement {
  const { result, pageIndex } = usePanel();
  const pages = result?.pages ?? [];
  const lines = linesOf(pages, pageIndex, read);
  const linesHeight = lines.length * BAND_LINE + BAND_HEAD;
  const { cursor, next } = read.closed;
  const shownCursor = cursor ?? read.plan.resumedFrom;
  const rewritten = next ?? (read.plan.resumedFrom && read.fetches[0]?.command);
  return (
    <>
      <Sentence read={read} />
      <PageControls pageSize={read.plan.pageSize} hasNext={!!cursor} />
      <Stream />
      <Picture
        label="The pages, on the token ring and inside partitions"
        height={(width) => (width < SIDE_BY_SIDE ? RING_SIZE + linesHeight + 8 : Math.max(RING_SIZE + 4, linesHeight))}
      >
        {(width) => {
          const isStacked = width < SIDE_BY_SIDE;
          const left = isStacked ? 0 : RING_SIZE + 16;
          return (
            <>
              <g transform={`translate(${isStacked ? (width - RING_SIZE) / 2 : 0} 0)`}>
                <RingBands reads={pages.map(readIn)} />
              </g>
              <g
                transform={`translate(${left} ${isStacked ? RING_SIZE + 8 : Math.max(0, (RING_SIZE - linesHeight) / 2)})`}
              >
                <PartitionBands lines={lines} read={read} width={width - left} />
              </g>
            </>
          );
        }}
      </Picture>
      <Legend
        items={[
          { label: 'this page', tone: 'accent' },
          { label: 'other pages' },
          { label: 'a row', tone: 'accent', shape: 'dot' },
          { label: 'not read yet', tone: 'skipped' },
        ]}
      />
      {read.plan.groupBy && (
        <Section
          title="Sub-pages"
          aside={
            read.plan.groupBy.length > 0 && <span className="soft">joined boxes share a group; + marks new ones</span>
          }
        >
          <SubPages read={read} />
        </Section>
      )}
      {shownCursor && (
        <Section
          title={`${cursor ? 'The cursor' : 'The cursor that it came from'}, ${plural(shownCursor.hex.length / 2, 'byte')}`}
          aside={<CopyCursor hex={shownCursor.hex} />}
        >
          <CursorBytes cursor={shownCursor} />
        </Section>
      )}
      {rewritten && (
        <Section title="How the cursor rewrites the query">
          <Rewrite
            written={read.plan.command}
            rewritten={rewritten}
            title={next ? 'For the next page' : 'For this page'}
          />
        </Section>
      )}
      <Section title="Try it">
        <Experiments read={read} />
      </Section>
      <Why question="Why a cursor, and no OFFSET?">
        <p>
          The server keeps nothing between pages. The cursor names the last row, and the next request is the same query
          with a later start, so it jumps there as any read would. Page 1,000 costs what page 1 does.
        </p>
        <p>
          An OFFSET would have to read and throw away every row before it, since no one knows how many live rows a file
          holds until it is merged with the rest.
        </p>
      </Why>
    </>
  );
}

export default function PagingPanel(): ReactElement {
  const { page, result } = usePanel();
  const read = readIn(page);
  if (read) return <Paging key={result?.id} read={read} />;
  return (
    <EmptyState example={PAGING_EXAMPLE}>
      This panel shows how a SELECT is cut into pages{page?.trace && ', and the selected statement returned none'}.
    </EmptyState>
  );
}
