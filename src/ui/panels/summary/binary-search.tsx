import type { ReactElement } from 'react';
import type { LookupView } from '../../../worker-engine/inspect/summary-lookup';
import { Facts, focusable, formatCount, plural, useTip } from '../kit';
import { GUTTER, scaleOf, ticksPath } from './geometry';
import { LaneName } from './lane-name';
import { isSpared } from './outcome';

const LANE_TOP = 20;
const LANE_HEIGHT = 16;
const STEPS_TOP = LANE_TOP + LANE_HEIGHT + 8;
const FUNNEL_HEIGHT = 22;
const LONG_TITLE_WIDTH = 360;
/** Ticks closer than this would run together, so the lane is hatched instead. */
const MIN_TICK_GAP = 2.5;

const stepHeight = ({ steps }: LookupView): number => (steps.length > 8 ? 6 : 8);

/** A summary of one entry has nothing to search. */
export const searchHeight = (view: LookupView): number =>
  view.shown.entries === 1 ? 0 : STEPS_TOP + view.steps.length * stepHeight(view) + FUNNEL_HEIGHT;

/** The whole summary, the halves that the search kept, and a funnel down to the stretch that is drawn below. */
export function BinarySearch({ view, width }: { view: LookupView; width: number }): ReactElement {
  const tip = useTip();
  const { file, shown, search, steps, window } = view;
  const x = scaleOf(0, file.partitions, width);
  const lane = width - GUTTER;
  const ticks =
    view.ticks && lane / shown.entries >= MIN_TICK_GAP
      ? view.ticks.map(x)
      : Array.from({ length: Math.floor(lane / 2) }, (_, n) => GUTTER + 2 * n);
  const bottom = searchHeight(view);
  const funnelTop = bottom - FUNNEL_HEIGHT;
  const facts = (
    <Facts
      facts={[
        ['Summary entries', formatCount(shown.entries)],
        ['Keys in the file', formatCount(file.partitions)],
        ['Sampling level', shown.level],
      ]}
    />
  );
  return (
    <g>
      <text x={GUTTER} y={12} className="toned summary-step">
        1. {isSpared(file.outcome) ? 'No need for ' : 'Binary search: '}
        {plural(steps.length, 'step')}
        {lane >= LONG_TITLE_WIDTH && ` through ${formatCount(shown.entries)} samples`}
      </text>
      <LaneName y={LANE_TOP} name="Summary" note="in memory" />
      <g className="tone-partition" {...tip(facts)} {...focusable(`Summary of ${shown.entries} entries`)}>
        <rect className="mark" x={GUTTER} y={LANE_TOP} width={lane} height={LANE_HEIGHT} rx={2} />
        <path className="stroke summary-ticks" d={ticksPath(ticks, LANE_TOP + 3, LANE_HEIGHT - 6)} />
      </g>
      <path
        className="summary-funnel"
        d={`M${x(window.from)} ${funnelTop}H${x(window.to)}L${width} ${bottom}H${GUTTER}Z`}
      />
      {steps.map((step, n) => {
        const { key, entry, wanted } = search.probes[n];
        const y = STEPS_TOP + n * stepHeight(view);
        const verdict = `${view.key.text} sorts ${wanted} it`;
        const stepFacts = (
          <Facts
            facts={[
              [`Step ${n + 1}`, `summary entry ${formatCount(entry)}`],
              ['Key', key.text],
              ['Token', key.token],
              ['Wanted token', view.key.token],
              ['So', verdict],
            ]}
          />
        );
        return (
          <g key={n} {...tip(stepFacts)} {...focusable(`Step ${n + 1}: summary entry ${entry}; ${verdict}`)}>
            <rect
              className="summary-reach"
              x={x(step.from) - 6}
              width={x(step.to) - x(step.from) + 12}
              y={y - 3}
              height={6}
            />
            <path className="stroke" d={`M${x(step.from)} ${y}H${x(step.to)}`} />
            <circle className="solid" cx={x(step.ordinal)} cy={y} r={2.75} />
          </g>
        );
      })}
    </g>
  );
}
