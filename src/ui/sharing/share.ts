import { ErrorCode } from '../../cql/errors';
import { movesRows } from '../../cql/script/kinds';
import type { JournalGap } from '../../worker-engine/runtime/journal';
import type { Rerun } from '../../worker-engine/workbench/messages';
import type { Visit } from '../app/workspace';
import type { ListedResult } from '../state/result-log';
import { addressOf } from './addresses';
import { encodeLink } from './link';

const GAPS: Readonly<Record<JournalGap, string>> = {
  'too-long': 'This database has had more changes than its journal holds, so no link can rebuild it.',
  import: 'This database holds data from a file, so no link can rebuild it.',
  cancelled: 'A command was cancelled half way, so no link can rebuild this database.',
  damaged: 'Damaged files of this database were set aside, so no link can rebuild it.',
};

export function rerunOf(result: ListedResult | undefined): Rerun | undefined {
  // A statement that was cancelled would run to its end for the reader, and change what the sender has not.
  if (!result?.occasion || result.pages[0].error?.code === ErrorCode.server) return undefined;
  // The reader has the rows from the journal, but not the file.
  if (movesRows(result.text)) return undefined;
  const { text, state, occasion, pages } = result;
  return { text, state, occasion, cursor: pages[0].resumedFrom ?? undefined, pageCount: pages.length };
}

/** The address of the page as it is now. Rejects, with the reason, when no link can hold it. */
export async function makeLink({ connection, desk: { session, draft, typescript, view } }: Visit): Promise<string> {
  const journal = await connection.call((workbench) => workbench.journal());
  if ('gap' in journal) throw new Error(GAPS[journal.gap]);
  const fragment = await encodeLink({
    journal,
    shown: rerunOf(session.log.selected),
    page: session.log.selection.get()?.page,
    text: draft.text.get(),
    typescript: typescript.isShown.get() ? typescript.text.get() : undefined,
    shell: session.shell.get(),
    panel: view.panel.get().id,
    node: view.node.get(),
  });
  return addressOf(fragment);
}
