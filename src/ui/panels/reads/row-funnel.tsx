import type { ReactElement } from 'react';
import { clip, focusable, formatCount, Picture, plural, type Tone, useTip } from '../kit';
import { type Read, resultNoun } from './read';

interface Stage {
  readonly name: string;
  readonly panel: string;
  readonly passed: number;
  readonly unit: string;
  readonly dropped: number;
  readonly tone: Tone;
  readonly note: string;
}

const LINE = 38;
const LABEL = 76;

function stagesOf(read: Read): Stage[] {
  const { plan, closed } = read;
  const { rowsRead, rowsFiltered, rowsKept, partitionsFiltered, tombstones } = closed.counts;
  const gone = read.rowsGone;
  const mergeNotes = [
    gone > 0 && `${formatCount(gone)} deleted or expired`,
    tombstones > 0 && `${plural(tombstones, 'tombstone')} met`,
  ];
  const failed = [
    rowsFiltered > 0 && plural(rowsFiltered, 'row'),
    partitionsFiltered > 0 && plural(partitionsFiltered, 'partition'),
  ].filter(Boolean);
  const test = plan.predicates.join(' AND ');
  const ends = {
    'page-full': 'the page is full, so reading stopped',
    'limit-reached': `LIMIT ${plan.limit} is reached, so reading stopped`,
    'no-more-data': 'there was no more to read',
  };
  const stages: (Stage | false)[] = [
    {
      name: 'Merge',
      panel: 'slices',
      passed: rowsRead,
      unit: 'live row',
      dropped: gone,
      tone: 'tombstone',
      note: mergeNotes.filter(Boolean).join(', ') || 'the newest version of each cell wins',
    },
    test !== '' && {
      name: 'Filter',
      panel: plan.index ? 'postings' : 'slices',
      passed: rowsKept,
      unit: 'row',
      dropped: rowsFiltered,
      tone: 'skipped',
      note: failed.length > 0 ? `${failed.join(' and ')} failed ${test}` : `all pass ${test}`,
    },
    {
      name: plan.groupBy ? 'Aggregate' : 'Limit',
      panel: 'paging',
      passed: read.returned,
      unit: resultNoun(read),
      dropped: Math.max(0, closed.results - read.returned),
      tone: 'skipped',
      note:
        read.returned < closed.results
          ? `all ${formatCount(closed.results)} were sorted, and LIMIT took the first`
          : ends[closed.end],
    },
  ];
  return stages.filter((stage) => stage !== false);
}

interface RowFunnelProps {
  readonly read: Read;
  readonly onOpen?: (panel: string) => void;
}

/** How many rows came through each stage after storage, to one scale. */
export function RowFunnel({ read, onOpen }: RowFunnelProps): ReactElement {
  const tip = useTip();
  const stages = stagesOf(read);
  const most = Math.max(1, ...stages.map(({ passed, dropped }) => passed + dropped));
  return (
    <Picture label="Rows left after each stage" height={stages.length * LINE}>
      {(width) =>
        stages.map(({ name, panel, passed, unit, dropped, tone, note }, n) => {
          const length = (count: number): number =>
            count === 0 ? 0 : Math.max(3, (count / most) * (width - LABEL - 4));
          const text = `${name}: ${plural(passed, unit)}; ${note}`;
          const room = Math.floor((width - LABEL) / 6.3) - plural(passed, unit).length - 3;
          return (
            <g
              key={name}
              transform={`translate(0 ${n * LINE})`}
              {...tip(text)}
              {...focusable(text, onOpen && (() => onOpen(panel)))}
            >
              <rect width={width} height={LINE} fill="transparent" />
              <text y={13} fontWeight={600}>
                {name}
              </text>
              <rect className="solid tone-live" x={LABEL} y={3} width={length(passed)} height={12} rx={2} />
              {dropped > 0 && (
                <rect
                  className={`mark tone-${tone}`}
                  x={LABEL + length(passed) + 1}
                  y={3.5}
                  width={length(dropped)}
                  height={11}
                  rx={2}
                />
              )}
              <text x={LABEL} y={30}>
                <tspan fontWeight={600}>{plural(passed, unit)}</tspan>
                <tspan className="soft"> · {clip(note, room)}</tspan>
              </text>
            </g>
          );
        })
      }
    </Picture>
  );
}
