import { useMemo } from 'react';
import type { InspectorView } from '../../worker-engine/inspect/inspectors';
import type { TraceEvent } from '../../worker-engine/trace/trace';
import { type Desk, useDesk, useSelectedResult } from '../state/desk';
import { useStore } from '../state/store';
import type { PanelActions, PanelContext } from './kit/contract';

const NO_EVENTS: readonly TraceEvent[] = [];
const STORAGE_WORK = new Set(['table-read', 'row-cache', 'index-lookup', 'memtable-write']);

/** The nodes whose own storage the request read or wrote. */
export const nodesAtWork = (events: readonly TraceEvent[]): number[] => [
  ...new Set(events.filter(({ type }) => STORAGE_WORK.has(type)).map(({ node }) => node)),
];

function actionsFor({ session, view }: Desk): PanelActions {
  const { log, connection } = session;
  return {
    run: (script, options) => session.run(script, options),
    rerun: async (changes = {}) => log.selected && session.rerun(log.selected, changes),
    nextPage: () => session.nextPage(),
    selectPage: (index) => log.selected && log.select(log.selected.id, index),
    inspect: (name, args) => connection.inspect(name, args) as Promise<InspectorView<typeof name>>,
    offerFiles: (files) => connection.offerFiles(files),
    openPanel: (id, focus) => view.panel.set({ id, focus }),
    selectTable: (table) => view.table.set(table.id),
    selectNode: view.node.set,
    hoveredRow: view.hoveredRow,
    hoveredSpan: view.hoveredSpan,
  };
}

export function usePanelContext(): PanelContext {
  const desk = useDesk();
  const { session, view } = desk;
  const { result, pageIndex } = useSelectedResult();
  const { schema, nodes } = useStore(session.overview);
  const tableId = useStore(view.table);
  const chosenNode = useStore(view.node);
  const { focus } = useStore(view.panel);
  const consistency = useStore(session.shell)?.consistency ?? 'ONE';
  const revision = useStore(session.revision);
  const busy = useStore(session.activity) !== undefined;
  const actions = useMemo(() => actionsFor(desk), [desk]);

  return useMemo(() => {
    const page = result?.pages[pageIndex];
    const tables = schema.keyspaces.flatMap((keyspace) => keyspace.tables);
    // The system's tables are in no stored schema.
    const generated = result?.table?.generated && result.table.id === tableId ? result.table : undefined;
    const table = generated ?? tables.find(({ id }) => id === tableId) ?? tables[0];
    const events = page?.trace?.events ?? NO_EVENTS;
    const ids = nodes.map(({ id }) => id);
    const node = [chosenNode, ...nodesAtWork(events), ...ids].find((id) => id && ids.includes(id)) ?? 1;
    return { result, page, pageIndex, events, schema, table, node, consistency, revision, busy, focus, actions };
  }, [result, pageIndex, schema, nodes, tableId, chosenNode, consistency, revision, busy, focus, actions]);
}
