import { lazy, type ReactElement, Suspense, useMemo } from 'react';
import { Boundary } from '../design/boundary';
import { Icon } from '../design/icon';
import { useKeptFocus } from '../design/kept-focus';
import { Popover } from '../design/popover';
import { Tabs } from '../design/tabs';
import { useDesk } from '../state/desk';
import { isRepeatableRead } from '../state/result-log';
import { useStore } from '../state/store';
import { CurrentPanel } from './kit/context';
import type { PanelDescriptor } from './kit/contract';
import { Button, Select } from '../design/controls';
import { Note } from './kit/parts';
import { nodesAtWork, usePanelContext } from './panel-context';
import './panel-host.css';

const SaveMenu = lazy(() => import('./saving/save-menu'));

const PANELS = Object.values(import.meta.glob<PanelDescriptor>('./*/panel.tsx', { eager: true, import: 'panel' })).sort(
  (a, b) => a.order - b.order,
);

interface PanelHostProps {
  readonly isOpening: boolean;
  /** What stands in for each panel when the database is not our engine. */
  readonly instead?: (panel: PanelDescriptor) => ReactElement;
}

export function PanelHost({ isOpening, instead }: PanelHostProps): ReactElement {
  const { session, view } = useDesk();
  const context = usePanelContext();
  const pane = useKeptFocus('[role=tabpanel]');
  const { nodes } = useStore(session.overview);
  const { id } = useStore(view.panel);
  const panel: PanelDescriptor | undefined = PANELS.find((it) => it.id === id) ?? PANELS[0];
  const { events, result, node, revision } = context;

  // Only a panel of the whole cluster can explain a request that failed for want of replicas.
  const failed = context.page?.error?.trace?.events as typeof events | undefined;
  const tabs = useMemo(
    () =>
      PANELS.map((it) => ({
        ...it,
        mark: it.explains?.((it.allNodes && failed) || events) ? 'Explains the selected result' : undefined,
      })),
    [events, failed],
  );
  const nodeOptions = nodes.map(({ id: value, up }) => ({ value, label: up ? `${value}` : `${value} down` }));
  const atWork = nodesAtWork(events);
  const isUntraced = !instead && result && isRepeatableRead(result) && !context.page?.trace;
  const isBystander = !panel?.allNodes && atWork.length > 0 && !atWork.includes(node);

  return (
    <section ref={pane} className="pane panel-host" aria-label="Panels">
      <div className="bar">
        <Tabs label="Panels" tabs={tabs} selected={panel?.id} controls="panel" onSelect={context.actions.openPanel} />
        {nodes.length > 1 && !panel?.allNodes && (
          <Select label="Node" value={node} options={nodeOptions} onChange={view.node.set} />
        )}
        {panel && (
          <Popover label="Save the picture" kind="quiet" button={<Icon name="save" />}>
            {(close) => <SaveMenu id={panel.id} title={panel.title} close={close} />}
          </Popover>
        )}
      </div>
      <div key={panel?.id} id="panel" className="scrolls" role="tabpanel" aria-label={panel?.title} tabIndex={0}>
        <div className="panel-body">
          {isUntraced && (
            <Note>
              This SELECT came early in a long script, so it was not traced.{' '}
              <Button disabled={context.busy} onClick={() => void context.actions.rerun()}>
                Run it again
              </Button>
            </Note>
          )}
          {isBystander && (
            <Note>
              Node {node} read and wrote nothing for this request.{' '}
              <Button onClick={() => view.node.set(undefined)}>Follow the request</Button>
            </Note>
          )}
          <Boundary resetKey={`${result?.id} ${revision}`}>
            <Suspense>
              <CurrentPanel value={context}>
                {panel && !isOpening && nodes.length > 0 && (instead?.(panel) ?? <panel.Body />)}
              </CurrentPanel>
            </Suspense>
          </Boundary>
        </div>
      </div>
    </section>
  );
}
