import { lazy, type ReactElement, Suspense, useCallback, useState } from 'react';
import { isOpen, type Visit } from '../app/workspace';
import { Boundary } from '../design/boundary';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { Button } from '../design/controls';
import { chooseFiles } from '../design/user-files';
import { useStore } from '../state/store';
import { useFileDrop } from './file-drop';

const ExportSheet = lazy(() => import('./export-sheet'));
const ImportDialog = lazy(() => import('./import-dialog'));

/** Import and Export. Files of rows wait in line for the dialog. */
export function FileControls({
  visit,
  tell,
}: {
  visit: Visit;
  tell: (notice: string | undefined) => void;
}): ReactElement {
  const disabled = !isOpen(useStore(visit.standing));
  const [waiting, setWaiting] = useState<readonly { readonly name: string; readonly id: number }[]>([]);
  const offerImport = useCallback(
    (names: readonly string[]) =>
      setWaiting((before) => [
        ...before,
        ...names.map((name, at) => ({ name, id: (before.at(-1)?.id ?? 0) + at + 1 })),
      ]),
    [],
  );
  const receive = useFileDrop(visit.desk, tell, offerImport);
  const [next] = waiting;
  return (
    <>
      <Button
        kind="quiet"
        aria-label="Import"
        title="Open a CSV, JSON or .cql file, or drop one on the page"
        disabled={disabled}
        onClick={() => void chooseFiles({ multiple: true }).then(receive)}
      >
        <Icon name="import" />
        <span className="wide-only">Import</span>
      </Button>
      <Popover
        label="Export"
        kind="quiet"
        disabled={disabled}
        button={
          <>
            <Icon name="export" />
            <span className="wide-only">Export</span>
          </>
        }
      >
        {(close) => <ExportSheet visit={visit} close={close} />}
      </Popover>
      {next && (
        <Boundary>
          <Suspense>
            <ImportDialog
              key={next.id}
              visit={visit}
              file={next.name}
              onClose={() => setWaiting((all) => all.filter((it) => it !== next))}
            />
          </Suspense>
        </Boundary>
      )}
    </>
  );
}
