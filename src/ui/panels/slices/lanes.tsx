import type { ReactElement } from 'react';
import type { AxisRow, AxisView } from '../../../worker-engine/inspect/partition-axis';
import type { Place } from '../../../worker-engine/trace/views';
import { CHAR_WIDTH, clip, focusable, Picture, plural, rowsMeet, useHoveredRow, useTip } from '../kit';
import { type Read, tupleText } from '../reads/read';
import { Brackets } from './brackets';
import { type Look, lookOf, outcomeOf, rangesOf, type TracedPartition } from './partition';
import { Versions } from './versions';

const HEAD = 24;
const LINE = 26;
const GAP = 4;
const MERGE_LANE = 78;
const NARROWEST_LANE = 36;
const LONGEST_LABEL = 26;

interface LanesProps {
  readonly read: Read;
  readonly partition: TracedPartition;
  readonly axis: AxisView;
  readonly selected: Place | null;
  readonly onSelect: (place: Place | null) => void;
}

function Box({ x, y, width, look }: { x: number; y: number; width: number; look: Look }): ReactElement {
  const room = Math.floor((width - 6) / 6);
  const named = `${look.column}: ${look.text}`;
  return (
    <g className={`tone-${look.tone}`}>
      <rect className={`mark tone-${look.tone}`} x={x} y={y + 3.5} width={width} height={LINE - 7} rx={3} />
      <text
        className={look.lost ? 'small soft' : 'small'}
        x={x + width / 2}
        y={y + 17}
        textAnchor="middle"
        textDecoration={look.lost ? 'line-through' : undefined}
      >
        {look.column && named.length <= room ? named : clip(look.text, room)}
      </text>
    </g>
  );
}

/** The partition's rows run down the page, as in the grid; each source is a lane, and the last lane is their merge. */
export function Lanes({ read, partition, axis, selected, onSelect }: LanesProps): ReactElement {
  const tip = useTip();
  const [hovered, hover] = useHoveredRow();
  const { merge, filter, verdicts, key } = partition;
  const { rows, first, ranks, total } = axis;
  const traced = merge?.sources.map(({ name }) => name) ?? [];
  const names = [...new Set([...axis.sources, ...traced])];
  const steps = new Map(merge?.steps.map((step) => [step.place, step]));
  const headings = read.plan.clustering.map(({ name, descending }) => `${name} ${descending ? '↓' : '↑'}`);
  const wanted = headings.map((heading, n) =>
    Math.min(LONGEST_LABEL, Math.max(heading.length, ...rows.map(({ values }) => values[n].length))),
  );
  const bottom = HEAD + rows.length * LINE;
  const gapOf = (place: Place): { y: number; visible: boolean } => {
    const at = ranks[place] - first;
    return { y: HEAD + Math.max(0, Math.min(at, rows.length)) * LINE, visible: at >= 0 && at <= rows.length };
  };
  const tested = [...verdicts.values()].find(({ failed }) => failed)?.failed?.column;
  // With no merge in the trace, the read went through all of the slices, unless the page ended among them.
  const isCutShort = read.closed.end !== 'no-more-data' && read.closed.lastKey?.token === key.token;
  const last = merge ? merge.last : [...verdicts.keys()].at(-1);
  const reach = last ? ranks[last] : undefined;
  const wasPassed = (rank: number): boolean =>
    filter.slices.some(({ from, to }) => ranks[from] <= rank && rank < ranks[to]) &&
    ((!merge && !isCutShort) || (reach !== undefined && (filter.reversed ? rank >= reach : rank <= reach)));

  function lookIn(name: string, row: AxisRow, rank: number): Look | undefined {
    const step = steps.get(row.place);
    const version = step?.rows.find(({ source }) => traced[source] === name);
    if (step && version) return lookOf(version, step, tested);
    if (!row.sources.includes(name)) return undefined;
    const wasRead = !step && wasPassed(rank) && (!merge || traced.includes(name));
    return wasRead ? { tone: 'plain', text: 'read' } : { tone: 'skipped', text: '' };
  }

  return (
    <Picture
      label={`The rows of partition ${key.text} in each source`}
      height={bottom + (first + rows.length < total ? 18 : 2)}
      minWidth={40 + 40 * headings.length + names.length * (NARROWEST_LANE + GAP) + MERGE_LANE}
    >
      {(width) => {
        const room =
          (width - 34 - MERGE_LANE - names.length * (NARROWEST_LANE + 6 + GAP)) / CHAR_WIDTH - 1.5 * wanted.length;
        const squeeze = Math.min(1, room / wanted.reduce((sum, length) => sum + length, 0));
        const lengths = wanted.map((length) => Math.min(length, Math.max(4, Math.floor(length * squeeze))));
        const labelX = (n: number): number =>
          4 + lengths.slice(0, n).reduce((x, length) => x + (length + 1.5) * CHAR_WIDTH, 0);
        const bracketX = labelX(lengths.length) + 6;
        const laneWidth = Math.min(150, (width - bracketX - 30 - MERGE_LANE) / names.length - GAP);
        const laneX = (n: number): number => bracketX + 14 + n * (laneWidth + GAP);
        const mergeX = laneX(names.length) + 12;
        const right = mergeX + MERGE_LANE + 4;
        return (
          <>
            {headings.map((heading, n) => (
              <text key={n} className="code toned tone-clustering" x={labelX(n)} y={14} fontWeight={600}>
                {clip(heading, lengths[n] + 1)}
              </text>
            ))}
            {names.map((name, n) => (
              <text
                key={name}
                className={!merge || traced.includes(name) ? 'small' : 'small soft'}
                x={laneX(n) + laneWidth / 2}
                y={14}
                textAnchor="middle"
                fontWeight={600}
              >
                {laneWidth < 54 ? name.replace('memtable', 'mem') : name}
                {merge && !traced.includes(name) && laneWidth > 100 ? ' (not read)' : ''}
              </text>
            ))}
            <text className="small" x={mergeX + MERGE_LANE / 2} y={14} textAnchor="middle" fontWeight={600}>
              merged
            </text>
            <Brackets read={read} filter={filter} x={bracketX} right={right} gapOf={gapOf} />
            <path className="axis" d={`M${mergeX - 9} ${HEAD}V${bottom}`} />
            {merge?.sources.map(({ name, deletion }, source) => {
              const whole = deletion
                ? [{ top: HEAD, end: bottom, label: 'partition deleted', timestamp: deletion.timestamp }]
                : [];
              const ranges = rangesOf(merge, source).map(({ from, to, timestamp }) => {
                const [a, b] = [gapOf(from).y, gapOf(to ?? merge.steps[merge.steps.length - 1].place).y];
                return {
                  top: Math.min(a, b),
                  end: Math.max(a, b),
                  label: 'range deleted',
                  timestamp,
                  hidden: a === b && !gapOf(from).visible,
                };
              });
              return [...whole, ...ranges.filter(({ hidden }) => !hidden)].map(({ top, end, label, timestamp }, n) => (
                <g
                  key={`${name} ${n}`}
                  {...tip(`Tombstone: ${label} at ${timestamp}`)}
                  {...focusable(`${name}: ${label}`)}
                >
                  <rect
                    className="mark tone-tombstone"
                    x={laneX(names.indexOf(name))}
                    y={top + (end === top ? -2 : 1.5)}
                    width={laneWidth}
                    height={Math.max(4, end - top - 3)}
                    rx={3}
                  />
                  {end > top && (
                    <text
                      className="small"
                      x={laneX(names.indexOf(name)) + laneWidth / 2}
                      y={(top + end) / 2 + 4}
                      textAnchor="middle"
                    >
                      {laneWidth > 90 ? label : laneWidth > 44 ? 'deleted' : '✕'}
                    </text>
                  )}
                </g>
              ));
            })}
            {rows.map((row, n) => {
              const y = HEAD + n * LINE;
              const step = steps.get(row.place);
              const judged = verdicts.get(row.place);
              const outcome = outcomeOf(step, judged, read.plan.groupBy !== null);
              const ref = { key: key.text, clustering: row.values };
              const state = outcome?.text ?? (wasPassed(first + n) ? 'no detail recorded' : 'not read');
              const label = `Row ${tupleText(row.values)}: ${state}`;
              const detail = step && merge ? <Versions step={step} merge={merge} judged={judged} /> : label;
              const firstNew = n === 0 ? 0 : row.values.findIndex((value, at) => value !== rows[n - 1].values[at]);
              return (
                <g
                  key={row.place}
                  {...tip(detail, (on) => hover(on ? ref : null))}
                  {...focusable(label, step && (() => onSelect(selected === row.place ? null : row.place)))}
                >
                  <rect
                    className={rowsMeet(hovered, ref) || selected === row.place ? 'lit' : ''}
                    y={y + 1}
                    width={bracketX - 10}
                    height={LINE - 2}
                    rx={3}
                    fill="transparent"
                  />
                  <rect
                    x={bracketX + 10}
                    y={y + 3}
                    width={right - bracketX - 10}
                    height={LINE - 6}
                    fill="transparent"
                  />
                  {row.values.map((value, at) => (
                    <text
                      key={at}
                      className={outcome && at >= firstNew ? 'code' : 'code soft'}
                      x={labelX(at)}
                      y={y + 17}
                    >
                      {clip(value, lengths[at])}
                    </text>
                  ))}
                  {names.map((name, lane) => {
                    const look = lookIn(name, row, first + n);
                    return look && <Box key={name} x={laneX(lane)} y={y} width={laneWidth} look={look} />;
                  })}
                  {outcome && <Box x={mergeX} y={y} width={MERGE_LANE} look={outcome} />}
                </g>
              );
            })}
            {first + rows.length < total && (
              <text className="small soft" x={4} y={bottom + 13}>
                ⋮ {plural(total - first - rows.length, 'more row')}
              </text>
            )}
          </>
        );
      }}
    </Picture>
  );
}
