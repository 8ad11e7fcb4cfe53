import { type KeyboardEvent, lazy, type ReactElement, Suspense, useEffect, useState } from 'react';
import { Boundary } from '../design/boundary';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { Tabs } from '../design/tabs';
import { PasteNotice } from '../files/paste-notice';
import { Button } from '../design/controls';
import { useDesk } from '../state/desk';
import type { Preferences } from '../state/preferences';
import { useStore } from '../state/store';
import { ActivityLine } from './activity-line';
import { type Command, commandFor, COMMANDS, keysOf, TYPESCRIPT_COMMANDS } from './commands';
import { Editor } from './editor';
import { History } from './history';
import './console.css';

const TypeScriptTab = lazy(() => import('../typescript/tab'));

const LANGUAGES = [
  { id: 'cql', title: 'CQL' },
  { id: 'typescript', title: 'TypeScript' },
];

interface ConsoleProps {
  readonly preferences: Preferences;
  readonly isOpening: boolean;
  /** For an engine that does not even answer Cancel. */
  readonly onStuck: () => void;
  /** The label of the button that does so. */
  readonly stuckAction?: string;
}

export function Console({
  preferences,
  isOpening,
  onStuck,
  stuckAction = 'Restart the engine',
}: ConsoleProps): ReactElement {
  const desk = useDesk();
  const showsSchema = useStore(preferences.showsSchema);
  const { typescript } = desk;
  const isTypeScript = useStore(typescript.isShown);
  const stop = useStore(typescript.stop);
  const commands = isTypeScript ? TYPESCRIPT_COMMANDS : COMMANDS;

  const [foundNothing, setFoundNothing] = useState(false);
  const perform = (command: Command): void => setFoundNothing(!command.perform(desk));

  // Whatever puts text into the CQL editor, such as a quick fix, means it to be seen.
  useEffect(() => desk.draft.text.subscribe(() => desk.typescript.isShown.set(false)), [desk]);
  useEffect(() => desk.draft.text.subscribe(() => setFoundNothing(false)), [desk]);

  // In the capture phase, so that the keys are the same in both editors.
  const onKeyDownCapture = (event: KeyboardEvent): void => {
    const command = commandFor(event, commands);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) perform(command);
  };

  return (
    <section className="pane console" aria-label="Console" onKeyDownCapture={onKeyDownCapture}>
      <div className="bar">
        <Button
          kind="quiet"
          aria-label="Show the schema"
          aria-pressed={showsSchema}
          onClick={() => preferences.showsSchema.set(!showsSchema)}
        >
          <Icon name="sidebar" />
        </Button>
        <Tabs
          label="Language"
          tabs={LANGUAGES}
          selected={isTypeScript ? 'typescript' : 'cql'}
          controls="editors"
          onSelect={(id) => typescript.isShown.set(id === 'typescript')}
        />
        {commands.map((command) => (
          <Button
            key={command.label}
            kind={command.shift ? undefined : 'primary'}
            title={`${command.description} (${keysOf(command)})`}
            onClick={() => perform(command)}
          >
            <Icon name={command.icon} />
            {command.label}
            {!command.shift && (
              <kbd className="wide-only" aria-hidden>
                {keysOf(command)}
              </kbd>
            )}
          </Button>
        ))}
        {isTypeScript && (
          <Button disabled={!stop} onClick={stop}>
            <Icon name="stop" />
            Stop
          </Button>
        )}
        <span className="spacer" />
        {!isTypeScript && (
          <Popover
            label="History"
            kind="quiet"
            button={
              <>
                <Icon name="clock" />
                <span className="label">History</span>
              </>
            }
          >
            {(close) => <History close={close} />}
          </Popover>
        )}
      </div>
      <PasteNotice />
      {foundNothing && !isTypeScript && (
        <p className="notice tone-plain" role="alert">
          There is no statement to run. Type one, or HELP for a list.
        </p>
      )}
      <div id="editors" className="editors">
        <div className="editors" hidden={isTypeScript}>
          <Editor theme={preferences.theme} isOpening={isOpening} />
        </div>
        {isTypeScript && (
          <Boundary>
            <Suspense>
              <TypeScriptTab theme={preferences.theme} />
            </Suspense>
          </Boundary>
        )}
      </div>
      <ActivityLine onStuck={onStuck} stuckAction={stuckAction} />
    </section>
  );
}
