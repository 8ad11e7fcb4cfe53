import { decodeLink, type Link } from '../sharing/link';
import { linkDraft } from './notes';
import type { Visit } from './workspace';

async function demoLink(): Promise<Link> {
  const { DEMO_SETUP, DEMO_QUERY } = await import('./demo');
  return { kind: 'script', script: DEMO_SETUP.trimStart() + DEMO_QUERY };
}

/** Builds a link's database in memory, and shows what its sender saw. With `hasText` the editor is left as it is. */
export async function openLink(
  fragment: string,
  { connection, desk }: Visit,
  hasText: boolean,
  isPresented: boolean,
): Promise<void> {
  const { session, draft, view } = desk;
  const link = fragment ? await decodeLink(fragment) : await demoLink();
  if (!hasText) draft.load(linkDraft() ?? (link.kind === 'script' ? link.script : link.state.text));
  view.panel.set({ id: link.kind === 'script' ? link.panel : link.state.panel });
  await connection.call((workbench) => workbench.open({ kind: 'scratch' }));
  if (link.kind === 'script') {
    // A presenter runs it, a statement at a time.
    await (isPresented ? session.refresh() : session.script(link.script, { offset: 0 }));
    return;
  }
  const { journal, shown, shell, node, page } = link.state;
  view.node.set(node);
  if (link.state.typescript !== undefined) desk.typescript.show(link.state.typescript);
  const end = await session.follow((onUpdate) =>
    connection.follow((workbench, receive) => workbench.play({ journal, shown }, receive), onUpdate),
  );
  if (end.cancelled) throw new Error('Opening the link was cancelled.');
  session.shell.set(shell);
  const { selected } = session.log;
  if (selected && page !== undefined) session.log.select(selected.id, Math.min(page, selected.pages.length - 1));
}
