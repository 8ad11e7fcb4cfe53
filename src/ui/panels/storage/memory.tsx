/** The same writes twice: in the commit log as they came, and in the memtable sorted by partition. */
import type { ReactElement } from 'react';
import type { StorageLayout } from '../../../worker-engine/inspect/storage-layout';
import type { KeyView } from '../../../worker-engine/trace/views';
import {
  CHAR_WIDTH,
  clip,
  Facts,
  focusable,
  formatBytes,
  formatCount,
  Picture,
  plural,
  type Tone,
  useHoveredRow,
  useTip,
} from '../kit';

const LANE = 52;
const CHIP_HEIGHT = 22;
const GAP = 4;
const MOST_CHARACTERS = 16;
const ROOM_FOR_MORE = 92;

interface Chip {
  readonly key: KeyView;
  readonly tone: Tone;
}

interface LaneProps {
  readonly title: string;
  readonly purpose: string;
  readonly figures: string;
  /** In the order in which they are given up when there is no room, last first. */
  readonly chips: readonly Chip[];
  readonly total: number;
  /** The hidden ones come before the chips, and the chips are drawn in reverse. */
  readonly isTail?: boolean;
  readonly y: number;
  readonly width: number;
}

const widthOf = ({ key }: Chip): number => clip(key.text, MOST_CHARACTERS).length * CHAR_WIDTH + 12;
const widthOfAll = (chips: readonly Chip[]): number => chips.reduce((total, chip) => total + widthOf(chip) + GAP, 0);

function Lane({ title, purpose, figures, chips, total, isTail, y, width }: LaneProps): ReactElement {
  const tip = useTip();
  const [hovered, setHovered] = useHoveredRow();
  const room = chips.length === total && widthOfAll(chips) <= width ? width : width - ROOM_FOR_MORE;
  const fitting = chips.filter((_, at) => widthOfAll(chips.slice(0, at + 1)) <= room);
  const shown = isTail ? fitting.toReversed() : fitting;
  const hidden = total - shown.length;
  const start = isTail && hidden > 0 ? ROOM_FOR_MORE : 0;
  return (
    <g transform={`translate(0 ${y})`} {...focusable(`${title}: ${figures}`)}>
      <text y={12}>
        <tspan fontWeight={600}>{title}</tspan>
        {width > 520 && (
          <tspan className="soft" dx={8}>
            {purpose}
          </tspan>
        )}
      </text>
      <text className="soft" x={width} y={12} textAnchor="end">
        {figures}
      </text>
      <g transform="translate(0 19)">
        {total === 0 && <rect className="rule" width={width} height={CHIP_HEIGHT} rx={3} />}
        {total === 0 && (
          <text className="soft" x={8} y={15}>
            empty
          </text>
        )}
        {shown.map((chip, at) => (
          <g
            key={at}
            transform={`translate(${start + widthOfAll(shown.slice(0, at))} 0)`}
            {...tip(
              <Facts
                facts={[
                  ['Partition key', chip.key.text],
                  ['Token', chip.key.token],
                  ['Writes', chip.tone === 'tombstone' ? 'a tombstone' : undefined],
                ]}
              />,
              (on) => setHovered(on ? { key: chip.key.text, clustering: [] } : null),
            )}
          >
            <rect
              className={`mark tone-${chip.tone}${hovered?.key === chip.key.text ? ' lit' : ''}`}
              width={widthOf(chip)}
              height={CHIP_HEIGHT}
              rx={3}
            />
            <text className="code" x={6} y={15}>
              {clip(chip.key.text, MOST_CHARACTERS)}
            </text>
          </g>
        ))}
        {hidden > 0 && (
          <text className="soft" x={isTail ? 0 : widthOfAll(shown) + GAP} y={15}>
            {formatCount(hidden)} {isTail ? 'earlier' : 'more'}
          </text>
        )}
      </g>
    </g>
  );
}

export function Memory({ layout, isTouched }: { layout: StorageLayout; isTouched: boolean }): ReactElement {
  const { memtable, log } = layout;
  const writes = memtable.latest.toReversed().map(({ key, deletes }, age): Chip => {
    return { key, tone: deletes ? 'tombstone' : isTouched && age === 0 ? 'accent' : 'live' };
  });
  return (
    <Picture label="The commit log and the memtable" height={2 * LANE - 8}>
      {(width) => (
        <>
          <Lane
            title="Commit log"
            purpose="in order of arrival, to replay after a crash"
            figures={`${plural(memtable.writes, 'write')}${log ? '' : ', in memory only'}`}
            chips={writes}
            total={memtable.writes}
            isTail
            y={0}
            width={width}
          />
          <Lane
            title="Memtable"
            purpose="in memory, merged and sorted"
            figures={`${plural(memtable.partitions, 'partition')}, ${formatBytes(memtable.bytes)} of ${formatBytes(memtable.limit - memtable.allBytes + memtable.bytes)}`}
            chips={memtable.keys.map((key) => ({ key, tone: 'partition' }))}
            total={memtable.partitions}
            y={LANE}
            width={width}
          />
        </>
      )}
    </Picture>
  );
}
