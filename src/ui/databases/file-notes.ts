/** The notes in an exported file: JSON with a `format`, now 1. The file may come from anyone. */
import { splitScript } from '../../cql/script/split';
import type { Notes } from '../app/notes';
import { isShell } from '../sharing/link';

const FORMAT = 1;

export const encodeNotes = (notes: Notes): string => JSON.stringify({ format: FORMAT, ...notes });

/** The database is whole without them, so what cannot be read is left out. */
export function decodeNotes(json: string | undefined): Notes | undefined {
  try {
    const { format, text, shell, panel, query } = JSON.parse(json ?? '');
    if (format !== FORMAT || typeof text !== 'string') return undefined;
    // It is run on opening, so it must be one that changes nothing.
    const isRead = isShell(query?.state) && /^select\b/i.test(query.text) && splitScript(query.text).length === 1;
    return {
      text,
      shell: isShell(shell) ? shell : undefined,
      panel: typeof panel === 'string' ? panel : undefined,
      query: isRead ? { text: query.text, state: query.state } : undefined,
    };
  } catch {
    return undefined;
  }
}
