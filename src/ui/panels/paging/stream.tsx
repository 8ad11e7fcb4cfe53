import type { ReactElement } from 'react';
import type { PageStreamed, StreamedPage } from '../../../worker-engine/trace/stream-events';
import type { EventOf } from '../../../worker-engine/trace/trace';
import {
  Facts,
  focusable,
  formatBytes,
  formatMillis,
  Legend,
  Picture,
  plural,
  Section,
  usePanel,
  useTip,
} from '../kit';

const MOST_LINES = 14;
const LINE = 13;
const LEFT = 56;
const TOP = 38;
const SLOT = 30;
const MOST_SLOTS = 8;

const WAITS = { reader: 'the reader to make room', rate: 'the limit on pages a second' };

function wayOf({ degradedBy, consistency }: EventOf<'continuous-read'>): string {
  if (degradedBy === null) return 'The coordinator read its own data.';
  const why =
    degradedBy === 'consistency' ? `${consistency} is not ONE` : 'it is not a replica of all that was asked for';
  return `The coordinator paged through the replicas as usual, since ${why}.`;
}

/** The queue as it stood, oldest page first. */
function Slots({ stream: { number, queued, maxEnqueuedPages } }: { stream: PageStreamed }): ReactElement {
  const shown = Math.min(maxEnqueuedPages, MOST_SLOTS);
  return (
    <g>
      <text className="small soft" y={17}>
        queue
      </text>
      {Array.from({ length: shown }, (_, n) => (
        <g
          key={n}
          className={n < queued ? 'tone-accent' : 'tone-plain'}
          transform={`translate(${LEFT + n * (SLOT + 3)} 2.5)`}
        >
          <rect className="mark" width={SLOT} height={20} rx={3} strokeDasharray={n < queued ? undefined : '3 2'} />
          <text className="small" x={SLOT / 2} y={14} textAnchor="middle">
            {n < queued && number - queued + 1 + n}
          </text>
        </g>
      ))}
      {maxEnqueuedPages > shown && (
        <text className="small soft" x={LEFT + shown * (SLOT + 3) + 2} y={17}>
          +{maxEnqueuedPages - shown}
        </text>
      )}
    </g>
  );
}

function PageLine({ page, now, x }: { page: StreamedPage; now: number; x: (millis: number) => number }): ReactElement {
  const tip = useTip();
  const { number, rows, bytes, waitedFor, readAt, sentAt, takenAt } = page;
  const queuedFor = `${formatMillis((takenAt ?? now) - sentAt)}${takenAt === null ? ' so far' : ''}`;
  const facts = (
    <Facts
      facts={[
        ['page', number],
        ['holds', `${plural(rows, 'row')}, ${formatBytes(bytes)}`],
        ['waited for', waitedFor ? WAITS[waitedFor] : undefined],
        ['read in', formatMillis(sentAt - readAt)],
        ['queued for', queuedFor],
      ]}
    />
  );
  return (
    <g {...tip(facts)} {...focusable(`Page ${number}: ${plural(rows, 'row')}, queued for ${queuedFor}`)}>
      <text className="small soft" y={9}>
        page {number}
      </text>
      <g className="tone-plain">
        <rect className="mark" x={x(sentAt)} y={1.5} width={x(takenAt ?? now) - x(sentAt)} height={8} />
        {takenAt !== null && <circle className="solid" cx={x(takenAt)} cy={5.5} r={3.5} />}
      </g>
      <g className="tone-accent">
        <rect className="solid" x={x(readAt)} y={1} width={Math.max(x(sentAt) - x(readAt), 3)} height={9} />
      </g>
    </g>
  );
}

/** For a page of a continuous read: the reader's queue when it was sent, and the life of the pages before it. */
export function Stream(): ReactElement | null {
  const { events } = usePanel();
  const stream = events.find((event) => event.type === 'page-streamed');
  if (!stream) return null;
  const way = events.find((event) => event.type === 'continuous-read');
  const pages = stream.pages.slice(-MOST_LINES);
  const [from, now] = [pages[0].readAt, pages[pages.length - 1].sentAt];
  const wait = pages.findLast(({ waitedFor }) => waitedFor)?.waitedFor;
  const bottom = TOP + pages.length * LINE;
  return (
    <Section title="Continuous read">
      <p>
        With page {stream.number} sent, the queue held{' '}
        <strong>
          {stream.queued} of {plural(stream.maxEnqueuedPages, 'page')}
        </strong>
        . {wait && `The stream had waited for ${WAITS[wait]}. `}
        {way && wayOf(way)}
      </p>
      <Picture label="When each page was read, queued and taken" height={bottom + 18}>
        {(width) => {
          const x = (millis: number): number => LEFT + ((millis - from) / (now - from || 1)) * (width - LEFT - 6);
          return (
            <>
              <Slots stream={stream} />
              {pages.map((page, n) => (
                <g key={page.number} transform={`translate(0 ${TOP + n * LINE - 4})`}>
                  <PageLine page={page} now={now} x={x} />
                </g>
              ))}
              <path stroke="var(--line-strong)" d={`M${LEFT} ${bottom + 0.5}H${width - 4}`} />
              <text className="small soft" x={LEFT} y={bottom + 14}>
                {Math.round(from)} ms
              </text>
              <text className="small soft" x={width - 4} y={bottom + 14} textAnchor="end">
                {formatMillis(now)}
              </text>
            </>
          );
        }}
      </Picture>
      <Legend
        items={[
          { label: 'being read', tone: 'accent', shape: 'solid' },
          { label: 'in the queue' },
          { label: 'taken by the reader', shape: 'dot' },
        ]}
      />
    </Section>
  );
}
