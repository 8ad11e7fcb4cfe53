import type { MouseEvent, ReactElement } from 'react';
import type { AxisView } from '../../../worker-engine/inspect/partition-axis';
import type { EventOf } from '../../../worker-engine/trace/trace';
import { focusable, formatCount, Picture, plural, useTip } from '../kit';
import { tupleText } from '../reads/read';
import type { TracedPartition } from './partition';

interface OverviewProps {
  readonly partition: TracedPartition;
  readonly axis: AxisView;
  readonly onMove: (first: number) => void;
}

/** The whole partition on one line: its slices, the rows that were returned, and the window that is drawn below. */
export function Overview({ partition, axis, onMove }: OverviewProps): ReactElement {
  const { total, ranks, first, rows } = axis;
  const kept = [...partition.verdicts].filter(([, { verdict }]) => verdict === 'kept').map(([place]) => ranks[place]);
  return (
    <Picture label={`All ${plural(total, 'row')} of the partition`} height={40}>
      {(width) => {
        const x = (rank: number): number => (rank / total) * width;
        const move = (event: MouseEvent<SVGRectElement>): void =>
          onMove(
            Math.round(
              ((event.clientX - event.currentTarget.getBoundingClientRect().left) / width) * total - rows.length / 2,
            ),
          );
        return (
          <>
            <rect className="mark tone-skipped" y={4.5} width={width} height={15} rx={2} />
            {partition.filter.slices.map(({ from, to }) => (
              <rect
                key={from}
                className="mark tone-clustering"
                x={x(ranks[from])}
                y={4.5}
                width={Math.max(2, x(ranks[to] - ranks[from]))}
                height={15}
              />
            ))}
            {kept.map((rank) => (
              <rect
                key={rank}
                className="solid tone-accent"
                x={x(rank)}
                y={8}
                width={Math.max(2, x(1) - 1)}
                height={8}
              />
            ))}
            <rect
              x={Math.min(x(first), width - 6)}
              y={1}
              width={Math.max(6, x(rows.length))}
              height={22}
              rx={2}
              fill="none"
              stroke="var(--ink)"
              strokeWidth={1.5}
            />
            <text className="small soft" y={36}>
              Rows {formatCount(first + 1)} to {formatCount(first + rows.length)} of {formatCount(total)} are drawn
              below
            </text>
            <rect width={width} height={24} fill="transparent" cursor="pointer" onClick={move} />
          </>
        );
      }}
    </Picture>
  );
}

const NAME = 64;

/** A wide partition has an index of its own in each file, so a slice reads only the blocks that it crosses. */
export function RowIndexBlocks({ files }: { files: readonly EventOf<'sstable-rows'>[] }): ReactElement {
  const tip = useTip();
  return (
    <Picture label="Row-index blocks read in each file" height={files.length * 34}>
      {(width) =>
        files.map(({ file, blocks, blocksRead, blockViews, reversed }, n) => {
          const size = (width - NAME) / blocks;
          const text = `${formatCount(blocksRead)} of ${plural(blocks, 'block')} read, ${formatCount(blocks - blocksRead)} skipped`;
          const unlisted = blocksRead - blockViews.length;
          const last = blockViews.at(-1)?.block ?? 0;
          return (
            <g key={n} transform={`translate(0 ${n * 34})`} {...focusable(`${file}: ${text}`)}>
              <text className="code" y={12}>
                {file}
              </text>
              <rect className="mark tone-skipped" x={NAME} y={1.5} width={width - NAME} height={13} />
              {size >= 5 &&
                Array.from({ length: blocks - 1 }, (_, at) => (
                  <path key={at} className="rule" d={`M${NAME + (at + 1) * size} 2v12`} />
                ))}
              {blockViews.map(({ block, first, last: end }) => (
                <rect
                  key={block}
                  className="solid tone-accent"
                  x={NAME + block * size}
                  y={2}
                  width={Math.max(2, size - 1)}
                  height={12}
                  {...tip(`Block ${block + 1}: ${tupleText(first.values)} to ${tupleText(end.values)}`)}
                />
              ))}
              {unlisted > 0 && (
                <rect
                  className="mark tone-accent"
                  x={NAME + (reversed ? last - unlisted : last + 1) * size}
                  y={2}
                  width={unlisted * size}
                  height={12}
                  {...tip(`${plural(unlisted, 'more block')}, beyond those that the trace lists`)}
                />
              )}
              <text className="small soft" x={NAME} y={28}>
                {text}
              </text>
            </g>
          );
        })
      }
    </Picture>
  );
}
