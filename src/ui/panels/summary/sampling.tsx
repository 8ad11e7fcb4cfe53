import type { ReactElement } from 'react';
import type { LookupView } from '../../../worker-engine/inspect/summary-lookup';
import type { Table } from '../../../worker-engine/schema/model';
import { Button, Controls, focusable, formatBytes, formatCount, Note, Picture, Section, Slider } from '../kit';
import { plural, usePanel, useTip } from '../kit';
import { GUTTER, scaleOf } from './geometry';
import { LaneName } from './lane-name';
import { sampleFacts } from './sample-facts';

const FULL_LEVEL = 128;
const ROW = 18;
const [RUN_TOP, GAPS_TOP, MEMORY_TOP, SCAN_TOP] = [0, ROW + 3, 54, 82];
const DIGIT_WIDTH = 7;

/** One run of the full summary: which entries are left, and the gap that each now answers for. */
function Run({ view, width }: { view: LookupView; width: number }): ReactElement {
  const tip = useTip();
  const { run, search, shown } = view;
  const x = scaleOf(0, run.length, width);
  const bar = Math.min(8, (x(1) - x(0)) * 0.6);
  const kept = run.filter((sample) => sample.entry !== null);
  const gaps = [...new Set(kept.map((sample) => sample.interval))].sort((a, b) => a - b);
  const hasRoom =
    x(gaps[gaps.length - 1] / shown.minInterval) - x(0) > DIGIT_WIDTH * formatCount(gaps[gaps.length - 1]).length;
  const label = `${kept.length} of ${plural(run.length, 'sample')} kept`;
  return (
    <g {...focusable(label)}>
      <LaneName y={RUN_TOP + 2} name="Samples" note="" />
      <text className="small soft" y={GAPS_TOP + 13}>
        gap after
      </text>
      {run.map((sample, place) => {
        const isKept = sample.entry !== null;
        const right = x(Math.min(run.length, place + sample.interval / shown.minInterval));
        const text = formatCount(sample.interval);
        return (
          <g
            key={place}
            className={sample.entry === search.entry ? 'tone-accent' : 'tone-partition'}
            {...tip(sampleFacts(sample))}
          >
            <rect className="summary-reach" x={x(place)} y={RUN_TOP} width={x(1) - x(0)} height={ROW} />
            <rect
              className={isKept ? 'solid summary-sample' : 'solid summary-sample dropped'}
              x={x(place)}
              y={RUN_TOP}
              width={bar}
              height={ROW}
            />
            {isKept && (
              <rect
                className="summary-gap"
                x={x(place)}
                y={GAPS_TOP}
                width={right - x(place) - 1}
                height={ROW}
                rx={2}
              />
            )}
            {isKept && right - x(place) > DIGIT_WIDTH * text.length && (
              <text className="small toned" x={(x(place) + right) / 2} y={GAPS_TOP + 13} textAnchor="middle">
                {text}
              </text>
            )}
          </g>
        );
      })}
      {!hasRoom && (
        <text
          className="small summary-step summary-overlay"
          x={x(run.length / 2)}
          y={GAPS_TOP + 13}
          textAnchor="middle"
        >
          {gaps.map(formatCount).join(' or ')} index entries each
        </text>
      )}
    </g>
  );
}

interface MeterProps {
  readonly y: number;
  readonly width: number;
  readonly name: string;
  readonly share: number;
  readonly tone: string;
  readonly text: string;
}

const Meter = ({ y, width, name, share, tone, text }: MeterProps): ReactElement => (
  <g className={tone} {...focusable(`${name}: ${text}`)}>
    <text y={y + 10} fontWeight={600}>
      {name}
    </text>
    <text x={GUTTER} y={y + 10} className="soft">
      {text}
    </text>
    <rect className="summary-track" x={GUTTER} y={y + 15} width={width - GUTTER} height={5} rx={2.5} />
    <rect
      className="solid"
      x={GUTTER}
      y={y + 15}
      width={Math.max(3, Math.min(1, share) * (width - GUTTER))}
      height={5}
      rx={2.5}
    />
  </g>
);

interface SamplingProps {
  readonly view: LookupView;
  readonly table: Table;
  /** The slider runs ahead of the picture, which waits for the engine. */
  readonly level: number;
  readonly onLevel: (level: number | undefined) => void;
}

export function SamplingLevel({ view, table, level, onLevel }: SamplingProps): ReactElement {
  const { actions, busy } = usePanel();
  const { file, shown, full } = view;
  const apply = async (): Promise<void> => {
    const command = `nodetool setsamplinglevel ${table.keyspace} ${table.name} ${file.generation} ${level}`;
    if (await actions.run(command, { keepSelection: true })) onLevel(undefined);
  };
  const saved = full.bytes - shown.bytes;
  const memory = `${formatBytes(shown.bytes)} for ${plural(shown.entries, 'sample')}${saved > 0 ? `, ${formatBytes(saved)} saved` : ''}`;
  const scan = `${formatCount(Math.round(shown.averageScan))} entries on average, ${formatCount(shown.longestScan)} at most`;
  const worstScan = Math.min(file.partitions, table.options.max_index_interval) / 2;
  return (
    <Section title="Less memory, longer scans">
      <Controls>
        <Slider label="Sampling level" min={1} max={FULL_LEVEL} value={level} onChange={onLevel} />
        <Button disabled={busy || level === file.level} onClick={() => void apply()}>
          Apply to {file.name}
        </Button>
      </Controls>
      <Picture label="The samples that this level keeps, and what they cost" height={SCAN_TOP + 22}>
        {(width) => (
          <>
            <Run view={view} width={width} />
            <Meter
              y={MEMORY_TOP}
              width={width}
              name="Memory"
              tone="tone-partition"
              share={shown.bytes / full.bytes}
              text={memory}
            />
            <Meter
              y={SCAN_TOP}
              width={width}
              name="Scan"
              tone="tone-accent"
              share={shown.averageScan / worstScan}
              text={scan}
            />
          </>
        )}
      </Picture>
      {shown.level < shown.lowestLevel && (
        <Note>
          With a <code>max_index_interval</code> of {formatCount(table.options.max_index_interval)}, Cassandra stops at
          level {shown.lowestLevel}.
        </Note>
      )}
    </Section>
  );
}
