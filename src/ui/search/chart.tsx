import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { CHAR_WIDTH, clip, formatCompact, formatCount, Picture, useTip } from '../panels/kit';
import type { Point, Series } from './series';

const BAR_PITCH = 20;
const MOST_BARS = 20;
const MOST_COLUMNS = 400;
const PLOT_HEIGHT = 84;
const AXIS_WIDTH = 36;

const shownValue = ({ value }: Point): string => (value === null ? 'no value' : formatCount(value));

const scaleFor = (points: readonly Point[]): ReturnType<typeof scaleLinear<number>> => {
  const values = points.map(({ value }) => value ?? 0);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  return scaleLinear().domain([low, high === low ? 1 : high]);
};

/** An ISO time, without the parts at its end that say nothing. */
const shortLabel = (label: string): string =>
  label.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(:\d\d)\.000(Z|[+-]\d\d:\d\d)$/, (_, day, time, seconds) =>
    seconds !== ':00' ? `${day} ${time}${seconds}` : time === '00:00' ? day : `${day} ${time}`,
  );

function Bars({ points, width }: { points: readonly Point[]; width: number }): ReactElement {
  const tip = useTip();
  const longest = (texts: string[]): number => Math.max(...texts.map(({ length }) => length)) * CHAR_WIDTH + 8;
  const labelWidth = Math.min(longest(points.map(({ label }) => label)), width * 0.45);
  const x = scaleFor(points).range([labelWidth, Math.max(labelWidth + 1, width - longest(points.map(shownValue)))]);
  return (
    <>
      {points.map((point, n) => {
        const [zero, end] = [x(0), x(point.value ?? 0)];
        const text = `${point.label}: ${shownValue(point)}`;
        return (
          <g key={n} role="img" aria-label={text} transform={`translate(0 ${n * BAR_PITCH})`} {...tip(text)}>
            <text className="code" x={labelWidth - 6} y={13} textAnchor="end">
              {clip(point.label, Math.floor((labelWidth - 6) / CHAR_WIDTH))}
            </text>
            <rect
              className="mark tone-partition"
              x={Math.min(zero, end)}
              y={2}
              width={Math.abs(end - zero)}
              height={14}
            />
            <text x={Math.max(zero, end) + 5} y={13}>
              {shownValue(point)}
            </text>
          </g>
        );
      })}
    </>
  );
}

function Columns({ points, width }: { points: readonly Point[]; width: number }): ReactElement {
  const tip = useTip();
  const y = scaleFor(points).nice(2).range([PLOT_HEIGHT, 6]);
  const pitch = (width - AXIS_WIDTH) / points.length;
  const gap = pitch > 5 ? 2 : 0;
  const room = Math.floor((width - AXIS_WIDTH) / 2 / 6.5);
  return (
    <>
      {y.domain().map((tick) => (
        <g key={tick}>
          <path className="rule" d={`M${AXIS_WIDTH} ${y(tick)}H${width}`} />
          <text className="soft small" x={AXIS_WIDTH - 4} y={y(tick) + 4} textAnchor="end">
            {formatCompact(tick)}
          </text>
        </g>
      ))}
      {points.map((point, n) => {
        const [zero, end, x] = [y(0), y(point.value ?? 0), AXIS_WIDTH + n * pitch];
        const text = `${shortLabel(point.label)}: ${shownValue(point)}`;
        return (
          <g key={n} role="img" aria-label={text} {...tip(text)}>
            <rect x={x} width={pitch} height={PLOT_HEIGHT} fill="transparent" />
            <rect
              className="mark tone-partition"
              x={x + gap / 2}
              y={Math.min(zero, end)}
              width={pitch - gap}
              height={Math.abs(end - zero)}
            />
          </g>
        );
      })}
      <text className="soft small" x={AXIS_WIDTH} y={PLOT_HEIGHT + 14}>
        {clip(shortLabel(points[0].label), room)}
      </text>
      {points.length > 1 && (
        <text className="soft small" x={width} y={PLOT_HEIGHT + 14} textAnchor="end">
          {clip(shortLabel(points[points.length - 1].label), room)}
        </text>
      )}
    </>
  );
}

export function Chart({ series: { title, unit, isAxis, points: all } }: { series: Series }): ReactElement {
  const points = all.slice(0, isAxis ? MOST_COLUMNS : MOST_BARS);
  const Marks = isAxis ? Columns : Bars;
  return (
    <figure>
      <figcaption className="one-line">
        <strong>{title}</strong>{' '}
        <span className="soft">
          {unit}
          {points.length < all.length && `, the first ${points.length} of ${formatCount(all.length)}`}
        </span>
      </figcaption>
      <Picture label={`${title}: ${unit}`} height={isAxis ? PLOT_HEIGHT + 18 : points.length * BAR_PITCH}>
        {(width) => <Marks points={points} width={width} />}
      </Picture>
    </figure>
  );
}
