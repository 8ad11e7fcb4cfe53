/** What the database menu does. Each makes the new database whole before it lets go of the old. */
import { notesOn, writeNotes } from '../app/notes';
import { DEFAULT_DATABASE, nameOf, type Visit, type Workspace } from '../app/workspace';
import { download } from '../design/user-files';
import { Draft } from '../state/draft';
import { decodeNotes, encodeNotes } from './file-notes';

const FILE_SUFFIX = '.cassette.zip';

export const listDatabases = ({ connection }: Visit): Promise<string[]> =>
  connection.call((workbench) => workbench.listDatabases());

export async function exportToFile({ connection, target, desk }: Visit): Promise<void> {
  const bytes = await connection.call((workbench) => workbench.exportDatabase(encodeNotes(notesOn(desk))));
  download(nameOf(target) + FILE_SUFFIX, bytes as BlobPart, 'application/zip');
}

/** Empty, from an exported file, or as a copy of the open one, with the editor's text. */
export async function createAndOpen(workspace: Workspace, name: string, from?: Blob | 'open'): Promise<void> {
  const { connection, desk } = workspace.visit.get();
  const json = await connection.call((workbench) => workbench.createDatabase(name, from));
  const notes = from === 'open' ? notesOn(desk) : decodeNotes(json);
  writeNotes(name, notes);
  // The text is handed over, since it may be more than the browser has just agreed to keep.
  await workspace.open({ kind: 'stored', name }, notes && new Draft(notes.text));
}

async function remove(workspace: Workspace, name: string): Promise<void> {
  await workspace.visit.get().connection.call((workbench) => workbench.deleteDatabase(name));
  writeNotes(name, undefined);
}

/** IndexedDB cannot rename, so this copies. The old one is deleted only once the copy has opened. */
export async function renameOpen(workspace: Workspace, name: string): Promise<void> {
  const old = nameOf(workspace.visit.get().target);
  await createAndOpen(workspace, name, 'open');
  if (workspace.visit.get().standing.get().kind !== 'stored') return;
  await remove(workspace, old).catch((error: Error) => workspace.notice.set(error.message));
}

/** Then opens another database; if there is none, the demo starts afresh. */
export async function deleteOpen(workspace: Workspace): Promise<void> {
  const visit = workspace.visit.get();
  const name = nameOf(visit.target);
  const next = (await listDatabases(visit)).find((other) => other !== name) ?? DEFAULT_DATABASE;
  workspace.stopNotes();
  await visit.connection.call((workbench) => workbench.close().catch(() => undefined));
  const failure = await remove(workspace, name).catch((error: Error) => error.message);
  await workspace.open({ kind: 'stored', name: failure ? name : next });
  if (failure) workspace.notice.set(failure);
}
