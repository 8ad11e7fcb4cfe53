import type { Workspace } from '../app/workspace';
import { addressOf } from '../sharing/addresses';

/** A script that makes its own keyspace is shown from an empty database, at an address that can be handed out. */
export function present(workspace: Workspace): void {
  const text = workspace.visit.get().desk.draft.text.get();
  if (/^\s*create\s+keyspace\b/im.test(text)) location.assign(addressOf(`#cql=${encodeURIComponent(text)}`, 'present'));
  else workspace.mode.set('present');
}
