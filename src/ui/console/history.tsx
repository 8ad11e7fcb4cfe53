import type { ReactElement } from 'react';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { runAndRemember } from './commands';

/** The scripts that were run from the editor, latest first. */
export function History({ close }: { close: () => void }): ReactElement {
  const desk = useDesk();
  const scripts = useStore(desk.history).toReversed();
  const closing = (action: () => void) => (): void => {
    close();
    action();
  };
  if (scripts.length === 0) return <p className="sheet soft">What you run from the editor is listed here.</p>;
  return (
    <ul className="plain-list history">
      {scripts.map((script) => (
        <li key={script}>
          <button
            type="button"
            className="menu-item"
            title="Add to the editor"
            onClick={closing(() => desk.draft.append(script))}
          >
            <code className="one-line">{script.slice(0, 200)}</code>
          </button>
          <Button
            kind="quiet"
            aria-label="Run again"
            title="Run again"
            onClick={closing(() => runAndRemember(desk, script))}
          >
            <Icon name="play" />
          </Button>
        </li>
      ))}
    </ul>
  );
}
