import { type ReactElement, useEffect, useState } from 'react';
import { isOpen, nameOf, type Visit, type Workspace } from '../app/workspace';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { chooseFiles } from '../design/user-files';
import { useStore } from '../state/store';
import { useAttempt } from '../design/attempt';
import KeepCopy from './keep-copy';
import { NameForm } from './name-form';
import { createAndOpen, deleteOpen, exportToFile, listDatabases, renameOpen } from './operations';
import './databases.css';

interface MenuProps {
  readonly workspace: Workspace;
  readonly visit: Visit;
  readonly close: () => void;
}

type Step = 'menu' | 'new' | 'copy' | 'rename' | 'delete' | File;

export default function DatabaseMenu({ workspace, visit, close }: MenuProps): ReactElement {
  const standing = useStore(visit.standing);
  const [names, setNames] = useState<readonly string[]>();
  const [step, setStep] = useState<Step>('menu');
  const { attempt, isBusy, failure } = useAttempt();
  const name = nameOf(visit.target);

  // Where the browser keeps nothing there is no list, and the page has already said why.
  useEffect(() => void listDatabases(visit).then(setNames, () => undefined), [visit]);

  if (step === 'new')
    return (
      <NameForm title="New database" action="Create" suggestion="" onSubmit={(it) => createAndOpen(workspace, it)} />
    );
  if (step === 'copy') return <KeepCopy workspace={workspace} visit={visit} />;
  if (step === 'rename')
    return <NameForm title="Rename" action="Rename" suggestion={name} onSubmit={(it) => renameOpen(workspace, it)} />;
  if (step instanceof File) {
    const suggestion = step.name.replace(/(\.cassette)?( ?\(\d+\))?\.zip$/i, '');
    return (
      <NameForm
        title="Import as"
        action="Import"
        suggestion={suggestion}
        onSubmit={(it) => createAndOpen(workspace, it, step)}
      />
    );
  }
  if (step === 'delete') {
    return (
      <div className="sheet">
        <p>
          Delete the database <strong>{name}</strong>, and all that is in it? This cannot be undone.
        </p>
        <div className="controls">
          <Button autoFocus onClick={close}>
            Keep it
          </Button>
          <Button kind="primary" disabled={isBusy} onClick={() => attempt(() => deleteOpen(workspace))}>
            Delete
          </Button>
        </div>
        {failure}
      </div>
    );
  }

  const canStore = names !== undefined && standing.kind !== 'memory';
  const isStored = visit.target.kind === 'stored';
  const items: readonly (readonly [string, boolean, () => void])[] = [
    ['New…', canStore, () => setStep('new')],
    [isStored ? 'Copy…' : 'Keep a copy…', canStore && isOpen(standing), () => setStep('copy')],
    ['Rename…', standing.kind === 'stored', () => setStep('rename')],
    ['Delete…', isStored && (standing.kind === 'stored' || standing.kind === 'failed'), () => setStep('delete')],
    ['Export to a file', isOpen(standing), () => attempt(() => exportToFile(visit).then(close))],
    ['Import a file…', canStore, () => void chooseFiles({ accept: '.zip' }).then(([file]) => file && setStep(file))],
  ];
  return (
    <div className="database-menu">
      {names?.map((other) => {
        const isCurrent = isStored && other === name;
        return (
          <button
            key={other}
            type="button"
            className="menu-item"
            aria-current={isCurrent}
            onClick={() => (isCurrent ? close() : void workspace.open({ kind: 'stored', name: other }))}
          >
            <Icon name="database" />
            <span className="one-line spacer">{other}</span>
            {isCurrent && <Icon name="check" />}
          </button>
        );
      })}
      {Boolean(names?.length) && <hr />}
      {items.map(([label, isPossible, onClick]) => (
        <button key={label} type="button" className="menu-item" disabled={!isPossible || isBusy} onClick={onClick}>
          {label}
        </button>
      ))}
      {failure}
    </div>
  );
}
