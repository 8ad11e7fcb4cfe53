import type { ReactElement } from 'react';
import type { Span } from '../../../cql/errors';
import type { PositionView } from '../../../worker-engine/trace/views';
import { focusable, spansMeet, useHoveredSpan, useTip } from '../kit';
import { type Read, tupleText } from '../reads/read';
import type { TracedPartition } from './partition';

interface BracketsProps {
  readonly read: Read;
  readonly filter: TracedPartition['filter'];
  readonly x: number;
  readonly right: number;
  /** Where a place's gap is drawn, and whether it is within the window. */
  readonly gapOf: (place: string) => { y: number; visible: boolean };
}

/** Each slice as a band over the lanes, with a full dot at an end that is included and a hollow one at one that is not. */
export function Brackets({ read, filter, x, right, gapOf }: BracketsProps): ReactElement {
  const tip = useTip();
  const [hoveredSpan, hoverSpan] = useHoveredSpan();
  const { clustering, clusteringSpans } = read.plan;

  function end(position: PositionView, place: string, bound: 'start' | 'end'): ReactElement | null {
    const { y, visible } = gapOf(place);
    if (!visible || position.values.length === 0) return null;
    const included = position.side === (bound === 'start' ? -1 : 1);
    const columns = clustering.slice(0, position.values.length).map(({ name }) => name);
    const spans: Span[] = clusteringSpans
      .filter((it) => columns.includes(it.column) && (it.bound === bound || it.bound === 'both'))
      .map(({ span }) => span);
    const lit = spans.some((span) => spansMeet(span, hoveredSpan));
    const label = `Slice ${bound}: ${tupleText(columns)} = ${tupleText(position.values)}, ${included ? 'included' : 'not included'}`;
    const cy = y + (bound === 'start' ? 5 : -5);
    return (
      <g
        {...tip(label, (on) => hoverSpan(on ? (spans.at(-1) ?? null) : null))}
        {...focusable(label)}
        data-lit={lit || undefined}
      >
        {lit && <path d={`M${x} ${y}H${right}`} stroke="var(--ink)" strokeWidth={2} />}
        <circle className={lit ? 'lit' : ''} cx={x} cy={cy} r={9} fill="transparent" />
        <circle
          cx={x}
          cy={cy}
          r={4}
          fill={included ? 'var(--tone)' : 'var(--surface)'}
          stroke="var(--tone)"
          strokeWidth={2}
        />
      </g>
    );
  }

  return (
    <g className="tone-clustering">
      {filter.slices.map(({ start, end: last, from, to }) => {
        const [top, bottom] = [gapOf(from).y, gapOf(to).y];
        if (top === bottom && !gapOf(from).visible) return null;
        const middle = (top + bottom) / 2;
        const way = filter.reversed ? -1 : 1;
        return (
          <g key={from}>
            <rect x={x} y={top} width={right - x} height={bottom - top} fill="var(--wash)" opacity={0.6} />
            <path className="stroke" strokeWidth={2} d={`M${x} ${top + 2}V${bottom - 2}`} />
            {bottom - top > 40 && <path className="solid" d={`M${x - 5} ${middle - 4 * way}h10l-5 ${9 * way}z`} />}
            {end(start, from, 'start')}
            {end(last, to, 'end')}
          </g>
        );
      })}
    </g>
  );
}
