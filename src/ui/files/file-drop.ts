import { useCallback, useEffect } from 'react';
import type { Desk } from '../state/desk';

const MOST_SCRIPT_BYTES = 16 * 2 ** 20;

// An SSTable's table of contents is a .txt file too.
const isScript = ({ name }: File): boolean => /\.(cql|sql|txt)$/i.test(name) && !name.endsWith('-TOC.txt');
const holdsRows = ({ name }: File): boolean => /\.(csv|tsv|psv|json|jsonl|ndjson|xlsx)$/i.test(name);

export const isScriptOrRows = (file: File): boolean => isScript(file) || holdsRows(file);

interface Receipt {
  /** The names of the files to offer an import for. */
  readonly toImport: readonly string[];
  readonly notice?: string;
}

/** Every file is handed to the engine, for commands to read. A script also goes into the editor, unrun. */
async function receiveFiles({ session, draft }: Desk, files: readonly File[]): Promise<Receipt> {
  await session.connection.offerFiles(files);
  const scripts = files.filter((file) => isScript(file) && file.size <= MOST_SCRIPT_BYTES);
  const { decodeScript } = await import('../../cql/script/decode');
  const texts: string[] = [];
  for (const file of scripts) texts.push(decodeScript(new Uint8Array(await file.arrayBuffer()), file.name));
  for (const text of texts) draft.append(text);
  // A script that comes with its rows imports them itself.
  const toImport = files.filter((file) => holdsRows(file) && !texts.some((text) => text.includes(file.name)));
  const other = files.find((file) => !scripts.includes(file) && !holdsRows(file));
  const notice =
    other &&
    (isScript(other)
      ? `${other.name} is too long for the editor. SOURCE '${other.name}' runs it.`
      : `Commands such as COPY, SOURCE and nodetool import can now read '${other.name}'.`);
  return { toImport: toImport.map(({ name }) => name), notice };
}

/** Takes the files that are dropped anywhere on the page, unless a panel has. Returns the way in for chosen ones. */
export function useFileDrop(
  desk: Desk,
  tell: (notice: string | undefined) => void,
  offerImport?: (names: readonly string[]) => void,
): (files: readonly File[]) => void {
  const receive = useCallback(
    (files: readonly File[]): void => {
      if (files.length === 0) return;
      receiveFiles(desk, files).then(
        ({ toImport, notice }) => {
          tell(notice);
          if (toImport.length > 0) offerImport?.(toImport);
        },
        (error: Error) => tell(error.message),
      );
    },
    [desk, tell, offerImport],
  );
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop') receive([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, [receive]);
  return receive;
}
