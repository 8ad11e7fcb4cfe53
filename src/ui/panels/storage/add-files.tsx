/** SSTables from outside go into the table in view, or else into a new one that is made from their header. */
import { createContext, type DragEvent, type ReactElement, type ReactNode, useContext, useState } from 'react';
import type { Schema, Table } from '../../../worker-engine/schema/model';
import { isScriptOrRows } from '../../files/file-drop';
import { Button, chooseFiles, Note, usePanel } from '../kit';
import { droppedFiles } from './dropped-files';

const NEW_KEYSPACE = 'imported';

const AddFiles = createContext<(files: readonly File[]) => void>(() => undefined);

function newTableName({ keyspaces }: Schema): string {
  const taken = keyspaces.find(({ name }) => name === NEW_KEYSPACE)?.tables.map(({ name }) => name) ?? [];
  let number = 1;
  while (taken.includes(`table${number}`)) number++;
  return `table${number}`;
}

export function AddButton(): ReactElement {
  const add = useContext(AddFiles);
  return (
    <Button
      title="SSTables from Cassandra, loose or zipped. They can also be dropped on this panel."
      onClick={() => void chooseFiles({ multiple: true }).then(add)}
    >
      Add SSTables…
    </Button>
  );
}

export function DropZone({ table, children }: { table: Table | undefined; children: ReactNode }): ReactElement {
  const { actions, schema, result } = usePanel();
  const [isOver, setOver] = useState(false);
  const [offered, setOffered] = useState<string>();
  const importAsNew = (path: string): Promise<boolean> =>
    actions.run(`nodetool import ${NEW_KEYSPACE} ${newTableName(schema)} ${path}`);
  const add = async (files: readonly File[]): Promise<void> => {
    if (files.length === 0) return;
    const path = await actions.offerFiles(files);
    setOffered(table && path);
    await (table ? actions.run(`nodetool import ${table.keyspace} ${table.name} ${path}`) : importAsNew(path));
  };
  const wereRefused = table && offered && result?.pages[0].error && result.text.endsWith(` ${table.name} ${offered}`);
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return;
    setOver(event.type === 'dragover');
    // Scripts and files of rows are for the page as a whole.
    if (event.type === 'drop' && [...event.dataTransfer.files].every(isScriptOrRows)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') void droppedFiles(event.dataTransfer).then(add);
  };
  return (
    <div
      className="storage"
      data-over={isOver}
      data-testid="storage"
      onDragOver={handle}
      onDragLeave={handle}
      onDrop={handle}
    >
      {wereRefused && (
        <Note>
          The files were not added to {table.name}.{' '}
          <Button onClick={() => void importAsNew(offered)}>Open them as a new table</Button>
        </Note>
      )}
      <AddFiles.Provider value={(files) => void add(files)}>{children}</AddFiles.Provider>
      {isOver && (
        <p className="storage-drop">
          Drop SSTables, their folder or a zip to {table ? `add them to ${table.name}` : 'open them as a new table'}
        </p>
      )}
    </div>
  );
}
