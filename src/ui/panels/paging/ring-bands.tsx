import type { ReactElement } from 'react';
import { focusable, shortToken, tokenFraction, usePanel, useTip } from '../kit';
import { endKey, type Read } from '../reads/read';

export const RING_SIZE = 150;
const CENTRE = RING_SIZE / 2;
const RADIUS = 52;
/** So that a page of a million-row table can still be seen. */
const SHORTEST_ARC = 0.006;

function point(fraction: number, radius: number): [number, number] {
  const angle = 2 * Math.PI * fraction;
  return [CENTRE + radius * Math.sin(angle), CENTRE + 4 - radius * Math.cos(angle)];
}

function arc(from: number, to: number): string {
  const end = Math.min(from + 0.9999, Math.max(to, from + SHORTEST_ARC));
  return `M${point(from, RADIUS)}A${RADIUS} ${RADIUS} 0 ${end - from > 0.5 ? 1 : 0} 1 ${point(end, RADIUS)}`;
}

/** The tokens that one page went over. Named partitions are points, so such a page has no stretch. */
function stretchOf(read: Read): [number, number] | null {
  const { fetches, closed } = read;
  const partitions = fetches[0]?.command.partitions;
  if (partitions?.kind !== 'range') return null;
  const end = closed.end === 'no-more-data' ? partitions.to : endKey(read);
  return [partitions.from ? tokenFraction(partitions.from.token) : 0, end ? tokenFraction(end.token) : 1];
}

/** The token ring, clockwise from its lowest token at the top, with a band for each page. */
export function RingBands({ reads }: { reads: readonly (Read | null)[] }): ReactElement {
  const { pageIndex, actions } = usePanel();
  const tip = useTip();
  const current = reads[pageIndex];
  const partitions = current?.plan.command.partitions;
  const stretch = current && stretchOf(current);
  const lastKey = current && endKey(current);
  const bands = reads.flatMap((read, index) => {
    const [from, to] = (read && stretchOf(read)) ?? [];
    return from === undefined || to === undefined ? [] : [{ index, from, to }];
  });
  return (
    <g>
      <circle className="axis" cx={CENTRE} cy={CENTRE + 4} r={RADIUS} strokeDasharray="3 2" />
      {bands
        .toSorted((a, b) => Number(a.index === pageIndex) - Number(b.index === pageIndex))
        .map(({ index, from, to }) => {
          const label = `Page ${index + 1} covers ${((to - from) * 100).toPrecision(2)}% of the ring`;
          const [x, y] = point((from + to) / 2, RADIUS + 16);
          return (
            <g key={index} {...tip(label)} {...focusable(label, () => actions.selectPage(index))}>
              <path
                d={arc(from + (index > 0 ? 0.003 : 0), to - 0.003)}
                fill="none"
                strokeWidth={12}
                stroke={index === pageIndex ? 'var(--accent)' : 'var(--line-strong)'}
              />
              {to - from > 0.04 && (
                <text className="small" x={x} y={y + 4} textAnchor="middle">
                  {index + 1}
                </text>
              )}
            </g>
          );
        })}
      {partitions?.kind === 'keys' &&
        partitions.keys.map(({ token, text }) => {
          const [cx, cy] = point(tokenFraction(token), RADIUS);
          return (
            <circle
              key={token}
              className={`solid ${token === lastKey?.token ? 'tone-accent' : 'tone-partition'}`}
              cx={cx}
              cy={cy}
              r={5}
              {...tip(`${text}, at token ${shortToken(token)}`)}
            />
          );
        })}
      <path className="axis" d={`M${point(0, RADIUS - 10)}L${point(0, RADIUS + 10)}`} />
      <text className="small soft" x={CENTRE} y={CENTRE + (stretch ? 0 : 8)} textAnchor="middle">
        token ring
      </text>
      {stretch && (
        <text x={CENTRE} y={CENTRE + 16} textAnchor="middle" fontWeight={600}>
          {stretch[1] < 0.001 ? '<0.1' : Number((stretch[1] * 100).toFixed(stretch[1] < 0.1 ? 1 : 0))}% done
        </text>
      )}
    </g>
  );
}
