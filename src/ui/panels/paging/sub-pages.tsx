import type { ReactElement } from 'react';
import { Facts, focusable, formatCompact, Picture, plural, useTip } from '../kit';
import type { Read } from '../reads/read';

const NARROWEST = 40;
const GAP = 10;

/** The requests that an aggregate made to fill one page. A link joins two that share a group. */
export function SubPages({ read }: { read: Read }): ReactElement {
  const tip = useTip();
  const grouped = !!read.plan.groupBy?.length;
  return (
    <Picture label={plural(read.closed.subPages, 'sub-page')} height={grouped ? 50 : 34}>
      {(width) => {
        const fits = Math.floor((width + GAP) / (NARROWEST + GAP));
        const shown = read.fetches.slice(0, read.closed.subPages > fits ? fits - 2 : fits);
        const rest = read.closed.subPages - shown.length;
        const size = Math.min(110, (width + GAP) / (shown.length + (rest > 0 ? 2 : 0)) - GAP);
        return (
          <>
            {shown.map(({ rows, groupsStarted, carriesGroup, command }, n) => {
              const x = n * (size + GAP);
              const label = `Sub-page ${n + 1}: ${plural(rows, 'row')}${carriesGroup ? ', going on with an open group' : ''}`;
              const facts = (
                <Facts
                  facts={[
                    ['sub-page', n + 1],
                    ['rows', rows],
                    ['groups begun', grouped ? groupsStarted : undefined],
                    ['partitions', command.partitions.cql || 'all'],
                    ['resumes at', command.resume?.filter.cql],
                  ]}
                />
              );
              return (
                <g key={n} className="tone-accent" {...tip(facts)} {...focusable(label)}>
                  {carriesGroup && <path stroke="var(--tone)" strokeWidth={4} d={`M${x - GAP} 16h${GAP}`} />}
                  <rect className="mark" x={x} y={2.5} width={size} height={27} rx={3} />
                  <text className="small" x={x + size / 2} y={20} textAnchor="middle">
                    {size > 64 ? plural(rows, 'row') : formatCompact(rows)}
                  </text>
                  {groupsStarted > 0 && (
                    <text className="small soft" x={x + size / 2} y={45} textAnchor="middle">
                      +{size > 64 ? plural(groupsStarted, 'group') : formatCompact(groupsStarted)}
                    </text>
                  )}
                </g>
              );
            })}
            {rest > 0 && (
              <text className="small soft" x={shown.length * (size + GAP)} y={20}>
                and {formatCompact(rest)} more
              </text>
            )}
          </>
        );
      }}
    </Picture>
  );
}
