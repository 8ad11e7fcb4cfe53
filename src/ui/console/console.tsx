import type { KeyboardEvent, ReactElement } from 'react';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { PasteNotice } from '../files/paste-notice';
import { Button } from '../panels/kit/controls';
import { useDesk } from '../state/desk';
import type { Preferences } from '../state/preferences';
import { useStore } from '../state/store';
import { ActivityLine } from './activity-line';
import { commandFor, COMMANDS, keysOf } from './commands';
import { Editor } from './editor';
import { History } from './history';
import './console.css';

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

  // In the capture phase, so that the keys are the same in both editors.
  const onKeyDownCapture = (event: KeyboardEvent): void => {
    const command = commandFor(event);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) command.perform(desk);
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
        {COMMANDS.map((command) => (
          <Button
            key={command.label}
            kind={command.shift ? undefined : 'primary'}
            title={`${command.description} (${keysOf(command)})`}
            onClick={() => command.perform(desk)}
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
        <span className="spacer" />
        <Popover
          label="History"
          kind="quiet"
          button={
            <>
              <Icon name="clock" />
              History
            </>
          }
        >
          {(close) => <History close={close} />}
        </Popover>
      </div>
      <PasteNotice />
      <Editor theme={preferences.theme} isOpening={isOpening} />
      <ActivityLine onStuck={onStuck} stuckAction={stuckAction} />
    </section>
  );
}
