/** Each node with its state and its switches. Every switch runs a RING command, so what it did is journaled. */
import type { ReactElement } from 'react';
import type { NodeView, RingLayout } from '../../../worker-engine/inspect/ring-layout';
import { Popover } from '../../design/popover';
import { Badge, Button, formatCount, formatMillis, formatPercent, plural, usePanel } from '../kit';
import { nodeNames } from './story';

const choicesFor = (id: number): [label: string, command: string][] => [
  ['Make it slow', `SLOW ${id} BY 6s`],
  ['Make it drop writes', `DROP WRITES ${id}`],
  ['Heal it', `HEAL ${id}`],
  ['Remove it from the ring', `REMOVE ${id}`],
];

function Faults({ node }: { node: NodeView }): ReactElement {
  const hints = node.hints.reduce((total, { count }) => total + count, 0);
  return (
    <>
      {!node.up && <Badge tone="skipped">down</Badge>}
      {node.delay && <Badge tone="expired">slow by {formatMillis(node.delay)}</Badge>}
      {node.dropsWrites && <Badge tone="tombstone">drops writes</Badge>}
      {node.stopsAfter && <Badge>stops after {node.stopsAfter}</Badge>}
      {hints > 0 && (
        <span
          title={node.hints.map(({ holder, count }) => `${formatCount(count)} on ${nodeNames([holder])}`).join(', ')}
        >
          <Badge>{plural(hints, 'hint')} waiting</Badge>
        </span>
      )}
      {node.isPastHintWindow && <Badge tone="expired">too long for hints</Badge>}
    </>
  );
}

function NodeRow({ node, layout }: { node: NodeView; layout: RingLayout }): ReactElement {
  const { actions, busy } = usePanel();
  const { id, up } = node;
  const { nodes } = layout;
  const run = (command: string): void => void (busy || actions.run(`RING ${command};`));
  const isOnlyOneUp = up && nodes.filter((other) => other.up).length === 1;
  const hasRacks = nodes.some(({ rack }) => rack !== node.rack);
  return (
    <li aria-label={`Node ${id}`}>
      <div>
        <strong>Node {id}</strong>
        <span className="soft">
          {hasRacks && `${node.rack} · `}
          {formatPercent(node.share)} of keys
        </span>
        <Faults node={node} />
      </div>
      <Button
        aria-label={`${up ? 'Stop' : 'Start'} node ${id}`}
        disabled={isOnlyOneUp}
        onClick={() => run(`${up ? 'STOP' : 'START'} ${id}`)}
      >
        {up ? 'Stop' : 'Start'}
      </Button>
      <Popover label={`More for node ${id}`} button="⋯">
        {(close) =>
          choicesFor(id).map(([label, command]) => (
            <button
              key={label}
              type="button"
              className="menu-item"
              onClick={() => {
                close();
                run(command);
              }}
            >
              {label}
            </button>
          ))
        }
      </Popover>
    </li>
  );
}

export const datacentersOf = (nodes: readonly NodeView[]): string[] => [
  ...new Set(nodes.map(({ datacenter }) => datacenter)),
];

export function NodeList({ layout }: { layout: RingLayout }): ReactElement[] {
  const datacenters = datacentersOf(layout.nodes);
  return datacenters.map((name) => (
    <div key={name} className="ring-nodes">
      {datacenters.length > 1 && <h3 className="caption">{name}</h3>}
      <ul className="plain-list" aria-label={`Nodes of ${name}`}>
        {layout.nodes.map((node) => node.datacenter === name && <NodeRow key={node.id} node={node} layout={layout} />)}
      </ul>
    </div>
  ));
}
