import { type ReactElement, useState } from 'react';
import type { BudgetFileView } from '../../../worker-engine/inspect/summary-budget';
import { Button, CHAR_WIDTH, clip, Controls, Facts, focusable, formatBytes, formatCount, Picture } from '../kit';
import { plural, Section, Slider, useInspect, usePanel, useTip } from '../kit';

const ROW = 32;
/** A level is reckoned from averages, so a plan may pass its budget by an entry or two. */
const NOTABLY_OVER = 1.05;
const LEVEL_TEXT_WIDTH = 120;

interface RowProps {
  readonly file: BudgetFileView;
  readonly y: number;
  readonly width: number;
  readonly largest: number;
  readonly isHot: boolean;
}

function FileRow({ file, y, width, largest, isHot }: RowProps): ReactElement {
  const tip = useTip();
  const { level, plannedLevel, reads } = file;
  const pixels = (bytes: number): number => Math.max(3, (bytes / largest) * width);
  const levels = plannedLevel === level ? `level ${level}` : `level ${level} → ${plannedLevel}`;
  const heat = `${isHot ? 'hot' : 'cold'}, ${plural(reads, 'read')}`;
  const room = Math.floor((width - LEVEL_TEXT_WIDTH) / CHAR_WIDTH) - heat.length - file.name.length - 2;
  const facts = (
    <Facts
      facts={[
        ['File', `${file.table} ${file.name}, node ${file.node}`],
        ['Reads', formatCount(reads)],
        ['Now', `level ${level}, ${formatBytes(file.bytes)}`],
        ['With this budget', `level ${plannedLevel}, ${formatBytes(file.plannedBytes)}`],
        ['In full', formatBytes(file.fullBytes)],
      ]}
    />
  );
  return (
    <g
      className={isHot ? 'tone-accent' : 'tone-partition'}
      {...tip(facts)}
      {...focusable(`${file.table} ${file.name}: ${heat}, ${levels}`)}
    >
      <text y={y + 11}>
        <tspan className="code">
          {room > 3 && `${clip(file.table, room)} `}
          {file.name}
        </tspan>
        <tspan className="toned" dx={8}>
          {heat}
        </tspan>
      </text>
      <text x={width} y={y + 11} textAnchor="end" className={plannedLevel === level ? 'soft' : undefined}>
        {levels}
      </text>
      <rect className="mark tone-skipped" x={0} y={y + 16.5} width={pixels(file.fullBytes)} height={8} rx={2} />
      <rect className="solid" x={0} y={y + 16} width={pixels(file.plannedBytes)} height={9} rx={2} />
    </g>
  );
}

/** All the database's summaries against the memory that they share. */
export function Budget(): ReactElement | null {
  const { actions, busy } = usePanel();
  const [tried, setTried] = useState<number>();
  const { data: view } = useInspect('summary-budget', { capacity: tried });
  if (!view || !view.canShrink) return null;

  const { files, fullBytes, capacity, defaultCapacity } = view;
  const setCapacity = async (bytes: number): Promise<void> => {
    if (await actions.run(`nodetool setsummarycapacity ${bytes}`, { keepSelection: true })) setTried(undefined);
  };
  const largest = Math.max(...files.map((file) => file.fullBytes));
  const averageReads = files.reduce((sum, file) => sum + file.reads, 0) / files.length;
  const budget = tried ?? capacity;
  const outcome =
    tried === undefined
      ? `Summaries take ${formatBytes(view.bytes)} of the ${formatBytes(capacity)} that they share. Shrink the budget, and the least read give way first.`
      : `${formatCount(view.changes)} of ${plural(view.fileCount, 'summary', 'summaries')} would be resampled, to take ${formatBytes(view.plannedBytes)} in all.`;
  return (
    <Section title="Memory budget">
      <p className="soft" data-testid="budget">
        {outcome}
        {tried !== undefined &&
          view.plannedBytes > tried * NOTABLY_OVER &&
          ' That is still over the budget: a summary keeps to its max_index_interval, and small savings are not made.'}
        {view.fileCount > files.length && ` These are the ${files.length} largest.`}
      </p>
      <Controls>
        <Slider
          label="Budget"
          min={0}
          max={fullBytes}
          value={Math.min(budget, fullBytes)}
          format={() => formatBytes(budget)}
          onChange={setTried}
        />
        <Button disabled={busy || tried === undefined} onClick={() => void setCapacity(budget)}>
          Apply budget
        </Button>
        {capacity !== defaultCapacity && (
          <Button kind="quiet" disabled={busy} onClick={() => void setCapacity(defaultCapacity)}>
            Back to {formatBytes(defaultCapacity)}
          </Button>
        )}
      </Controls>
      <Picture label="The size of each file's summary" height={files.length * ROW}>
        {(width) =>
          files.map((file, n) => (
            <FileRow
              key={n}
              file={file}
              y={n * ROW}
              width={width}
              largest={largest}
              isHot={file.reads > 0 && file.reads >= averageReads}
            />
          ))
        }
      </Picture>
    </Section>
  );
}
