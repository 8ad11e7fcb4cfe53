import { useEffect } from 'react';
import type { Desk } from '../state/desk';

const MOST_SCRIPT_BYTES = 16 * 2 ** 20;

/** A script goes into the editor, unrun. Any other file is handed to the engine, for a command to read. */
export async function receiveFiles({ session, draft }: Desk, files: readonly File[]): Promise<string | undefined> {
  await session.connection.offerFiles(files);
  const scripts = files.filter((file) => /\.(cql|sql|txt)$/i.test(file.name) && file.size <= MOST_SCRIPT_BYTES);
  const { decodeScript } = await import('../../cql/script/decode');
  for (const file of scripts) draft.append(decodeScript(new Uint8Array(await file.arrayBuffer()), file.name));
  const other = files.find((file) => !scripts.includes(file));
  return other && `Commands such as SOURCE and nodetool import can now read '${other.name}'.`;
}

/** Takes the files that are dropped anywhere on the page, unless a panel has taken them. */
export function useFileDrop(desk: Desk, tell: (message: string | undefined) => void): void {
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type !== 'drop') return;
      receiveFiles(desk, [...event.dataTransfer.files]).then(tell, (error: Error) => tell(error.message));
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, [desk, tell]);
}
