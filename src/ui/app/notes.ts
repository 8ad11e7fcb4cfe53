/** What the page keeps beside a database, so that a reload comes back to the same place. */
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { Desk } from '../state/desk';
import type { Draft } from '../state/draft';
import { recall, remember } from '../state/remembered';
import { isRepeatableRead } from '../state/result-log';
import type { Store } from '../state/store';

export interface Notes {
  readonly text?: string;
  readonly shell?: ShellState;
  readonly panel?: string;
  /** The latest SELECT that was shown, and the state that it ran in. It changes nothing, so it is safe to run again. */
  readonly query?: { readonly text: string; readonly state: ShellState };
}

const QUIET_MILLIS = 200;

export const readNotes = (database: string): Notes => recall<Notes>(`notes:${database}`, {});
export const writeNotes = (database: string, notes: Notes | undefined): boolean => remember(`notes:${database}`, notes);

export function notesOn({ session, draft, view }: Desk): Notes {
  const { log } = session;
  const query = [...log.results.get(), log.selected].findLast((result) => result && isRepeatableRead(result));
  return {
    text: draft.text.get(),
    shell: session.shell.get(),
    panel: view.panel.get().id,
    query: query && { text: query.text, state: query.state },
  };
}

/** Saves soon after each change, and when the page is left. Returns the function that saves once more, and stops. */
function keep(sources: readonly Pick<Store<unknown>, 'subscribe'>[], save: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    save();
  };
  const schedule = (): void => void (timer ??= setTimeout(flush, QUIET_MILLIS));
  const stops = sources.map((source) => source.subscribe(schedule));
  addEventListener('pagehide', flush);
  schedule();
  return () => {
    flush();
    removeEventListener('pagehide', flush);
    for (const stop of stops) stop();
  };
}

export function keepNotes(database: string, desk: Desk, warn: (message: string) => void): () => void {
  const { session, draft, view } = desk;
  // Where nothing at all can be kept, the page has said so already.
  let wasSaved = writeNotes(database, readNotes(database));
  return keep([draft.text, session.shell, session.log.selection, view.panel], () => {
    const isSaved = writeNotes(database, notesOn(desk));
    if (wasSaved && !isSaved) warn("The editor's text is more than this browser will keep, so a reload would lose it.");
    wasSaved = isSaved;
  });
}

/** Edits to a link's text stay with that entry of the tab's history, and so touch nothing that is stored. */
export function keepLinkDraft(fragment: string, draft: Draft): () => void {
  return keep([draft.text], () => location.hash === fragment && history.replaceState({ text: draft.text.get() }, ''));
}

export function linkDraft(): string | undefined {
  const text: unknown = history.state?.text;
  return typeof text === 'string' ? text : undefined;
}

/** Brings a database that has just been opened to a first result: the demo's, or the one that was last shown. */
export async function resume(database: string, { session, draft, view }: Desk, startsDemo: boolean): Promise<void> {
  const { shell, panel, query } = readNotes(database);
  view.panel.set({ id: panel });
  if (startsDemo) {
    const { DEMO_SETUP, DEMO_QUERY, DEMO_TEXT } = await import('./demo');
    if (!draft.text.get()) draft.load(DEMO_TEXT);
    await session.script(DEMO_SETUP + DEMO_QUERY);
    return;
  }
  session.shell.set(query?.state);
  await (query ? session.script(query.text) : session.refresh());
  session.shell.set(shell);
}
