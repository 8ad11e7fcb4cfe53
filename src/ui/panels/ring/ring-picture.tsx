/** The ring itself: nodes at their tokens, the table's partitions around it, one key, and the request's messages. */
import type { ReactElement } from 'react';
import type { NodeView, RingLayout } from '../../../worker-engine/inspect/ring-layout';
import type { ReplicaReport } from '../../../worker-engine/inspect/ring-replicas';
import {
  CHAR_WIDTH,
  clip,
  Facts,
  focusable,
  formatPercent,
  Picture,
  rowsMeet,
  shortToken,
  tokenFraction,
  useHoveredRow,
  useTip,
} from '../kit';
import { arc, arrow, type Point, pointAt, seats, spoke } from './geometry';
import { MARK_TONES, MarkShape } from './marks';
import { datacentersOf } from './node-list';
import type { Story } from './story';

const MARGIN = 44;
const sideOf = (width: number): number => Math.min(width, 340);

interface Scale {
  readonly radius: number;
  readonly nodeRadius: number;
  /** Where each node is drawn, in the layout's order. */
  readonly places: readonly Point[];
}

function Partitions({ report: { sectors }, radius }: { report: ReplicaReport; radius: number }): ReactElement {
  const most = Math.max(...sectors.map(({ partitions }) => partitions), 2);
  const ticks = (isDiffering: boolean): string =>
    sectors
      .map(({ partitions, differing }, at) => {
        if (partitions === 0 || differing > 0 !== isDiffering) return '';
        return spoke(
          (at + 0.5) / sectors.length,
          radius + 7,
          radius + (isDiffering ? 21 : 9 + (8 * partitions) / most),
        );
      })
      .join('');
  return (
    <>
      <path className="ring-ticks" d={ticks(false)} />
      <path className="ring-ticks differing" d={ticks(true)} />
    </>
  );
}

function Messages({ layout, story, scale }: { layout: RingLayout; story: Story; scale: Scale }): ReactElement[] {
  const placeOf = (id: number | undefined): Point | undefined =>
    scale.places[layout.nodes.findIndex((node) => node.id === id)];
  // One arrow for each pair of nodes, which shows the last thing that passed between them.
  const arrows = new Map(
    story.steps.flatMap(({ from, targets }) =>
      targets.map((target) => [`${from} ${target.node}`, { from, ...target }] as const),
    ),
  );
  return [...arrows].flatMap(([name, { from, node, mark }]) => {
    const [start, finish] = [placeOf(from), placeOf(node)];
    if (start === undefined || finish === undefined || from === node) return [];
    const { path, head, end } = arrow(start, finish, scale.nodeRadius + 8);
    return (
      <g key={name} className={`tone-${MARK_TONES[mark]}`} data-testid="arrow">
        <path className="stroke" d={path} strokeDasharray={mark === 'answered' ? undefined : '4 3'} />
        {mark === 'answered' ? (
          <path className="solid" d="M4 0l-9 -4.5v9z" transform={head} />
        ) : (
          <g transform={`translate(${end.x} ${end.y})`}>
            <circle className="ring-backing" r="7" />
            <MarkShape mark={mark} />
          </g>
        )}
      </g>
    );
  });
}

/** Each datacenter has a shape of its own: a circle, a square, a diamond. */
export function NodeShape({
  className,
  kind,
  radius,
}: {
  className: string;
  kind: number;
  radius: number;
}): ReactElement {
  const half = kind === 0 ? radius : radius * 0.92;
  const corner = kind === 0 ? radius : radius / 5;
  return (
    <rect
      className={className}
      x={-half}
      y={-half}
      width={2 * half}
      height={2 * half}
      rx={corner}
      transform={kind === 2 ? 'rotate(45)' : undefined}
    />
  );
}

interface NodeProps {
  readonly kind: number;
  readonly node: NodeView;
  readonly place: Point;
  readonly nodeRadius: number;
  readonly isReplica: boolean;
  readonly isCoordinator: boolean;
}

function Node({ node, kind, place: { x, y }, nodeRadius, isReplica, isCoordinator }: NodeProps): ReactElement {
  const tip = useTip();
  const label = [`Node ${node.id}`, !node.up && 'down', isReplica && 'replica', isCoordinator && 'coordinator']
    .filter(Boolean)
    .join(', ');
  const facts = [
    ['Address', node.address],
    ['Place', `${node.datacenter}, ${node.rack}`],
    ['Owns tokens after', node.range.from],
    ['up to', node.token],
    ['Stores', `${formatPercent(node.share)} of the ring`],
  ] as const;
  return (
    <g
      className="ring-node"
      data-up={node.up}
      data-replica={isReplica}
      transform={`translate(${x} ${y})`}
      {...focusable(label)}
      {...tip(
        <>
          <strong>{label}</strong>
          <Facts facts={facts} />
        </>,
      )}
    >
      {isCoordinator && <NodeShape className="ring-halo" kind={kind} radius={nodeRadius + 3.5} />}
      <NodeShape className="ring-body" kind={kind} radius={nodeRadius} />
      {!node.up && (
        <path
          className="ring-slash"
          d={spoke(0.125, -nodeRadius, -nodeRadius / 2) + spoke(0.125, nodeRadius / 2, nodeRadius)}
        />
      )}
      <text textAnchor="middle" dy="0.35em">
        {node.id}
      </text>
    </g>
  );
}

interface KeyProps {
  readonly located: NonNullable<RingLayout['located']>;
  readonly nodes: readonly NodeView[];
  readonly radius: number;
}

/** How far a key's tag stays from the middle of a node. */
const CLEARANCE = 28;

function Key({ located, nodes, radius }: KeyProps): ReactElement {
  const tip = useTip();
  const [hovered, hover] = useHoveredRow();
  const row = { key: located.text, clustering: [] };
  const turn = tokenFraction(located.token);
  const text = clip(located.text, 12);
  const half = (text.length * CHAR_WIDTH) / 2 + 6;
  const pin = pointAt(turn, radius);
  const tag = pointAt(turn, radius + MARGIN - 11);
  const limit = radius + MARGIN - half;
  const x = Math.max(-limit, Math.min(tag.x, limit));
  // At the sides the tag is pushed in towards the ring, so it goes above or below a node that it would cover.
  const covered = nodes
    .map(({ token }) => pointAt(tokenFraction(token), radius))
    .find((node) => x !== tag.x && Math.abs(node.y - tag.y) < CLEARANCE && Math.abs(node.x - x) < half + CLEARANCE / 2);
  const y = covered ? covered.y + (pin.y >= covered.y ? CLEARANCE : -CLEARANCE) : tag.y;
  return (
    <g
      className="tone-partition"
      {...focusable(`Key ${located.text}, token ${located.token}`)}
      {...tip(
        <Facts
          facts={[
            ['Key', clip(located.text, 200)],
            ['Token', located.token],
          ]}
        />,
        (isOn) => hover(isOn ? row : null),
      )}
    >
      <path className="stroke" d={`M${pin.x} ${pin.y}L${covered ? x : tag.x} ${y}`} />
      <circle className="solid ring-pin" cx={pin.x} cy={pin.y} r="6" />
      <rect
        className={rowsMeet(hovered, row) ? 'mark lit' : 'mark'}
        x={x - half}
        y={y - 10}
        width={2 * half}
        height="20"
        rx="4"
      />
      <text className="code toned" x={x} y={y} dy="0.35em" textAnchor="middle">
        {text}
      </text>
    </g>
  );
}

interface RingPictureProps {
  readonly layout: RingLayout;
  readonly report: ReplicaReport | null | undefined;
  readonly story: Story | null;
}

export function RingPicture({ layout, report, story }: RingPictureProps): ReactElement {
  const { nodes, located } = layout;
  const isAlone = nodes.length === 1;
  // The walk from the key round to here finds its replicas.
  const lastReplica = nodes.find(({ id }) => id === located?.replicas.at(-1));
  const holds = ({ range: { from, to } }: NodeView): boolean => {
    if (!located) return false;
    const [start, end, token] = [from, to, located.token].map(BigInt);
    return start < end ? token > start && token <= end : token > start || token <= end;
  };
  return (
    <Picture label="The token ring" height={sideOf}>
      {(width) => {
        const side = sideOf(width);
        const [radius, nodeRadius] = [side / 2 - MARGIN, nodes.length > 8 ? 12 : 16];
        const turns = nodes.map(({ token }) => tokenFraction(token));
        const places = seats(turns, radius, 2 * nodeRadius + 4);
        const scale = { radius, nodeRadius, places };
        return (
          <g transform={`translate(${width / 2} ${side / 2})`}>
            {nodes.map((node) => (
              <path key={node.id} className="ring-range" data-holds={holds(node)} d={arc(node.range, radius)} />
            ))}
            {located && lastReplica && (
              <path className="stroke tone-partition" d={arc({ from: located.token, to: lastReplica.token }, radius)} />
            )}
            {report && <Partitions report={report} radius={radius} />}
            {story?.chosen.map(
              ({ span }, at) =>
                span && <path key={at} className="stroke tone-accent ring-scanned" d={arc(span, radius - 9, 0.006)} />,
            )}
            {/* A node that had to leave the ring is tied to its token. */}
            {turns.map((turn, at) => {
              const [home, place] = [pointAt(turn, radius), places[at]];
              return <path key={at} className="ring-ticks" d={`M${home.x} ${home.y}L${place.x} ${place.y}`} />;
            })}
            {story && <Messages layout={layout} story={story} scale={scale} />}
            {isAlone && (
              <text className="soft" textAnchor="middle">
                <tspan x="0" dy="-0.4em">
                  {located ? 'its token is' : 'every token from'}
                </tspan>
                <tspan className="code" x="0" dy="1.5em">
                  {located ? shortToken(located.token) : '−2⁶³ to 2⁶³'}
                </tspan>
              </text>
            )}
            {/* Before the nodes, so that a key near one goes under it, and not over its number. */}
            {located && <Key located={located} nodes={nodes} radius={radius} />}
            {nodes.map((node, at) => (
              <Node
                key={node.id}
                kind={datacentersOf(nodes).indexOf(node.datacenter)}
                node={node}
                place={places[at]}
                nodeRadius={nodeRadius}
                isReplica={located?.replicas.includes(node.id) ?? false}
                isCoordinator={!isAlone && node.id === story?.coordinator}
              />
            ))}
          </g>
        );
      }}
    </Picture>
  );
}
