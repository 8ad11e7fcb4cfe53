import type { ReactElement } from 'react';
import type { LookupView } from '../../../worker-engine/inspect/summary-lookup';
import type { CellView } from '../../../worker-engine/inspect/support/summary-window';
import {
  CHAR_WIDTH,
  clip,
  Facts,
  focusable,
  formatBytes,
  formatCount,
  plural,
  shortToken,
  useHoveredRow,
  useTip,
} from '../kit';
import { GUTTER, labelCentred, labelStart, type Scale, scaleOf } from './geometry';
import { LaneName } from './lane-name';
import { isSpared } from './outcome';
import { sampleFacts } from './sample-facts';

const LANE = 24;
const [SUMMARY_TOP, INDEX_TOP, DATA_TOP] = [2, 60, 118];
export const LANES_HEIGHT = DATA_TOP + LANE + 18;
/** Narrower than this, an entry has no box of its own. */
const ROOMY = 14;
const SMALL_CHARACTER = 6;
const WIDE = 460;

interface LaneProps {
  readonly view: LookupView;
  readonly x: Scale;
  readonly width: number;
}

const fitted = (text: string, pixels: number): string => {
  const length = Math.floor((pixels - 4) / CHAR_WIDTH);
  return length >= Math.min(text.length, 3) ? clip(text, length) : '';
};

const cellFacts = ({ ordinal, count, key, indexOffset, dataOffset, dataBytes, chunk }: CellView): ReactElement => (
  <Facts
    facts={[
      [count === 1 ? 'Key' : `${formatCount(count)} keys, from`, key.text],
      ['Token', key.token],
      ['Place in the file', formatCount(ordinal + 1)],
      ['Index.db', `byte ${formatCount(indexOffset)}`],
      ['Data.db', `byte ${formatCount(dataOffset)}, chunk ${formatCount(chunk)}`],
      ['Data', formatBytes(dataBytes)],
    ]}
  />
);

function SummaryLane({ view, x, width }: LaneProps): ReactElement {
  const tip = useTip();
  const { samples, to } = view.window;
  const kept = samples.filter((sample) => sample.entry !== null);
  const boxWidth = Math.min(ROOMY / 2, x(1) - x(0) + 3);
  return (
    <g>
      <LaneName y={SUMMARY_TOP} name="Summary" note={view.shown.entries === 1 ? 'in memory' : 'zoomed in'} />
      <path className="rule" d={`M${GUTTER} ${SUMMARY_TOP + LANE}H${width}`} />
      {samples.map((sample) => {
        if (sample.entry !== null) return null;
        const box = { x: x(sample.ordinal + 0.5) - 2, y: SUMMARY_TOP + LANE - 8, width: 5, height: 8 };
        return <rect key={sample.ordinal} className="mark tone-skipped" {...box} {...tip(sampleFacts(sample))} />;
      })}
      {kept.map((sample, n) => {
        const left = x(sample.ordinal + 0.5) - boxWidth / 2;
        const room = x(kept[n + 1]?.ordinal ?? to) - left - boxWidth - 4;
        return (
          <g
            key={sample.ordinal}
            className="tone-partition"
            {...tip(sampleFacts(sample))}
            {...focusable(`Summary entry ${sample.entry}: ${sample.key.text}`)}
          >
            <rect className="solid" x={left} y={SUMMARY_TOP} width={boxWidth} height={LANE} rx={1.5} />
            <text className="code toned" x={left + boxWidth + 4} y={SUMMARY_TOP + 13}>
              {fitted(sample.key.text, room)}
            </text>
          </g>
        );
      })}
    </g>
  );
}

function IndexLane({ view, x }: LaneProps): ReactElement {
  const tip = useTip();
  const [hovered, setHovered] = useHoveredRow();
  const { search, window, file } = view;
  const end = isSpared(file.outcome) ? 0 : search.ordinal + search.entriesScanned;
  return (
    <g>
      <LaneName y={INDEX_TOP} name="Index" note="on disk" />
      {window.cells.map((cell) => {
        const { ordinal, count, key } = cell;
        const pixels = x(ordinal + count) - x(ordinal);
        const tone = ordinal + count > search.ordinal && ordinal < end ? 'tone-accent' : 'tone-plain';
        const shape = pixels >= ROOMY ? 'mark' : 'solid summary-sliver';
        const isLit = count === 1 && hovered?.key === key.text;
        const onHover = (on: boolean): void => setHovered(on && count === 1 ? { key: key.text, clustering: [] } : null);
        return (
          <g key={ordinal} className={tone} {...tip(() => cellFacts(cell), onHover)}>
            <rect className="summary-reach" x={x(ordinal)} y={INDEX_TOP} width={pixels} height={LANE} />
            <rect
              className={isLit ? `${shape} lit` : shape}
              x={x(ordinal) + Math.min(1.5, pixels * 0.15)}
              y={INDEX_TOP}
              width={pixels - Math.min(3, pixels * 0.3)}
              height={LANE}
              rx={pixels >= ROOMY ? 2 : 0}
            />
            {pixels >= ROOMY && (
              <text className="code" x={x(ordinal) + pixels / 2} y={INDEX_TOP + 16} textAnchor="middle">
                {fitted(key.text.replace(/^'(.*)'$/s, '$1'), pixels)}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

/** Partitions that start in one chunk are drawn as one box, unless there is room for each. */
function dataBoxes({ cells }: LookupView['window'], isRoomy: boolean): CellView[] {
  const boxes: CellView[] = [];
  for (const cell of cells) {
    const last = boxes.at(-1);
    if (isRoomy || last?.chunk !== cell.chunk) boxes.push(cell);
    else
      boxes[boxes.length - 1] = { ...last, count: last.count + cell.count, dataBytes: last.dataBytes + cell.dataBytes };
  }
  return boxes;
}

function DataLane({ view, x, width }: LaneProps): ReactElement {
  const tip = useTip();
  const [hovered, setHovered] = useHoveredRow();
  const { found, key } = view;
  const pixels = x(1) - x(0);
  const isRoomy = pixels >= ROOMY;
  const centre = found ? x(found.ordinal + 0.5) : -Infinity;
  const label =
    found &&
    `${view.shown.entries === 1 ? 2 : 3}. Jump to ${width > WIDE ? `the rows of ${clip(key.text, 18)}` : 'its rows'}`;
  return (
    <g>
      <LaneName y={DATA_TOP} name="Data" note="on disk" />
      {dataBoxes(view.window, isRoomy).map((box) => {
        const [left, right] = [x(box.ordinal), x(box.ordinal + box.count)];
        const text = isRoomy ? formatBytes(box.dataBytes) : `chunk ${formatCount(box.chunk)}`;
        const isCovered = !isRoomy && Math.abs((left + right) / 2 - centre) < 4 * text.length;
        const inset = Math.min(1.5, (right - left) / 4);
        return (
          <g
            key={box.ordinal}
            className={isRoomy && box.ordinal === found?.ordinal ? 'tone-accent' : 'tone-plain'}
            {...tip(() => cellFacts(box))}
          >
            <rect
              className="mark"
              x={left + inset}
              y={DATA_TOP}
              width={right - left - 2 * inset}
              height={LANE}
              rx={2}
            />
            {text.length * SMALL_CHARACTER < right - left && !isCovered && (
              <text className="small soft" x={(left + right) / 2} y={DATA_TOP + 16} textAnchor="middle">
                {text}
              </text>
            )}
          </g>
        );
      })}
      {found && label && (
        <g
          {...tip(cellFacts(found), (on) => setHovered(on ? { key: key.text, clustering: [] } : null))}
          {...focusable(`Partition ${key.text}, at byte ${found.dataOffset} of Data.db`)}
        >
          <path className="stroke" d={`M${centre} ${INDEX_TOP + LANE}V${DATA_TOP - 2}m-4 -5l4 5l4 -5`} />
          {!isRoomy && (
            <rect
              className={hovered?.key === key.text ? 'solid lit' : 'solid'}
              x={centre - 3}
              y={DATA_TOP}
              width={6}
              height={LANE}
              rx={1.5}
            />
          )}
          <text
            className="toned summary-step"
            x={centre > width / 2 + GUTTER / 2 ? centre - 9 : labelStart(centre + 9, label, width)}
            y={DATA_TOP - 13}
            textAnchor={centre > width / 2 + GUTTER / 2 ? 'end' : 'start'}
          >
            {label}
          </text>
        </g>
      )}
    </g>
  );
}

/** From the summary entry down into the index, and along it. */
function Scan({ view, x, width }: LaneProps): ReactElement {
  const { search, file, shown } = view;
  const [from, to] = [x(search.ordinal + 0.5), x(search.ordinal + search.entriesScanned - 0.5)];
  const y = INDEX_TOP - 9;
  const count = plural(search.entriesScanned, 'entry', 'entries');
  const action = isSpared(file.outcome)
    ? `No need to scan these ${count}`
    : `Scan ${count}${view.found ? '' : ', in vain'}`;
  const label = `${shown.entries === 1 ? 1 : 2}. ${action}`;
  const fitsBeside = labelStart(from + 8, label, width) === from + 8;
  return (
    <g {...focusable(action)}>
      <path className="stroke summary-path" d={`M${from} ${SUMMARY_TOP + LANE}V${y}H${to}V${INDEX_TOP - 1}`} />
      <path className="stroke" d={`M${to - 4} ${INDEX_TOP - 6}l4 5l4 -5`} />
      <text className="toned summary-step" x={fitsBeside ? from + 8 : labelCentred(from, label, width)} y={y - 6}>
        {label}
      </text>
    </g>
  );
}

/** Keys that look shuffled need a word of explanation. */
function Order({ view, width }: LaneProps): ReactElement {
  const { cells } = view.window;
  const y = LANES_HEIGHT - 3;
  return (
    <g className="small">
      <text className="soft" x={(GUTTER + width) / 2} y={y} textAnchor="middle">
        keys are sorted by their hash, the token →
      </text>
      {width > WIDE && (
        <>
          <text className="soft" x={GUTTER} y={y}>
            {shortToken(cells[0].key.token)}
          </text>
          <text className="soft" x={width} y={y} textAnchor="end">
            {shortToken(cells[cells.length - 1].key.token)}
          </text>
        </>
      )}
    </g>
  );
}

/** Summary, Index and Data on one axis: the partitions around the key, in token order. */
export function Lanes({ view, width }: { view: LookupView; width: number }): ReactElement {
  const props = { view, width, x: scaleOf(view.window.from, view.window.to, width) };
  return (
    <>
      <SummaryLane {...props} />
      <IndexLane {...props} />
      <DataLane {...props} />
      <Scan {...props} />
      <Order {...props} />
    </>
  );
}
