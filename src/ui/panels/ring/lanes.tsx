/** Rows of marks under a column for each node: the steps of a request, or the partitions that differ. */
import type { ReactElement } from 'react';
import { CHAR_WIDTH, clip, focusable, Picture, useTip } from '../kit';
import { MARK_TONES, MarkShape } from './marks';
import type { Step } from './story';

const LABELS = 112;
const HEADER = 20;
const ROW = 34;

interface LanesProps {
  readonly label: string;
  readonly nodes: readonly number[];
  readonly steps: readonly Step[];
  /** The labels are keys, which can be pressed. */
  readonly onPick?: (at: number) => void;
}

export function Lanes({ label, nodes, steps, onPick }: LanesProps): ReactElement {
  const tip = useTip();
  const height = HEADER + steps.length * ROW + 4;
  return (
    <Picture label={label} height={height} minWidth={LABELS + nodes.length * 34}>
      {(width) => {
        const lane = Math.min((width - LABELS) / nodes.length, 140);
        const xOf = (node: number): number => LABELS + (nodes.indexOf(node) + 0.5) * lane;
        return (
          <>
            {nodes.map((node) => (
              <g key={node}>
                <text className="soft" x={xOf(node)} y="11" textAnchor="middle">
                  {lane > 56 ? `Node ${node}` : node}
                </text>
                <path className="rule" d={`M${xOf(node)} ${HEADER - 3}V${height}`} />
              </g>
            ))}
            {steps.map(({ label: name, from, targets: all }, at) => {
              const targets = all.filter(({ node }) => nodes.includes(node));
              const sender = from !== undefined && nodes.includes(from) ? xOf(from) : undefined;
              const places = targets.map(({ node }) => xOf(node));
              const told = `${name}${from ? `, from node ${from}` : ''}: ${all.map(({ node, detail }) => `node ${node} ${detail}`).join(', ')}`;
              return (
                <g
                  key={at}
                  transform={`translate(0 ${HEADER + at * ROW + 9})`}
                  {...focusable(told, onPick && (() => onPick(at)))}
                  {...tip(told)}
                >
                  <rect x="0" y="-9" width={LABELS + lane * nodes.length} height={ROW} fill="transparent" />
                  <text className={onPick && 'code toned tone-partition'} dy="0.35em">
                    {clip(name, Math.floor(LABELS / CHAR_WIDTH) + (onPick ? 0 : 2))}
                  </text>
                  {sender !== undefined && (
                    <>
                      <path
                        className="stroke tone-accent"
                        d={`M${Math.min(sender, ...places)} 0H${Math.max(sender, ...places)}`}
                      />
                      <circle className="ring-halo" cx={sender} r="8" />
                    </>
                  )}
                  {targets.map(({ node, mark, detail }) => (
                    <g
                      key={node}
                      className={`tone-${onPick && mark === 'answered' ? 'live' : MARK_TONES[mark]}`}
                      transform={`translate(${xOf(node)} 0)`}
                    >
                      <circle className="ring-backing" r="6.5" />
                      <MarkShape mark={mark} />
                      {detail.length * 6 < lane * (targets.length > 1 ? 1 : 2) && (
                        <text className="small toned ring-caption" y="19" textAnchor="middle">
                          {detail}
                        </text>
                      )}
                    </g>
                  ))}
                </g>
              );
            })}
          </>
        );
      }}
    </Picture>
  );
}
