import { createContext, useContext } from 'react';
import type { Connection } from '../connection/connection';
import { TypeScriptDraft } from '../typescript/draft';
import type { Draft } from './draft';
import { rememberedStore } from './remembered';
import type { ListedResult, ResultLog } from './result-log';
import { Session } from './session';
import { type Store, useStore } from './store';
import { View } from './view';

/** All that the console, the results and the panels work on, wherever the database is. */
export interface Desk {
  readonly session: Session;
  readonly draft: Draft;
  readonly typescript: TypeScriptDraft;
  readonly view: View;
  /** The scripts run from the editor in this browser, oldest first. */
  readonly history: Store<readonly string[]>;
}

/** A statement that names no table, such as `nodetool flush`, is about the one that its script named last. */
function tableAt({ results, selected }: ResultLog): ListedResult['table'] {
  return (
    selected &&
    results.get().findLast(({ id, run, table }) => table && run === selected.run && id <= selected.id)?.table
  );
}

export function createDesk(connection: Connection, draft: Draft): Desk {
  const session = new Session(connection);
  const view = new View();
  session.log.selection.subscribe(() => {
    const table = tableAt(session.log);
    if (table) view.table.set(table.id);
    view.hoveredRow.set(null);
    view.hoveredSpan.set(null);
  });
  return {
    session,
    draft,
    typescript: new TypeScriptDraft(),
    view,
    history: rememberedStore<readonly string[]>('history', []),
  };
}

export const CurrentDesk = createContext<Desk | null>(null);

export function useDesk(): Desk {
  const desk = useContext(CurrentDesk);
  if (!desk) throw new Error('useDesk is for components inside a CurrentDesk.');
  return desk;
}

export function useSelectedResult(): { readonly result: ListedResult | undefined; readonly pageIndex: number } {
  const { log } = useDesk().session;
  const selection = useStore(log.selection);
  return { result: useStore(log.results).find(({ id }) => id === selection?.id), pageIndex: selection?.page ?? 0 };
}
