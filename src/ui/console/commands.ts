/** The console's commands, each defined once for its button and its keys. */
import type { Span } from '../../cql/errors';
import { splitScript } from '../../cql/script/split';
import type { IconName } from '../design/icon';
import type { Desk } from '../state/desk';

export interface Command {
  readonly label: string;
  readonly description: string;
  readonly icon: IconName;
  /** Its keys are Ctrl or Cmd and Enter, with or without Shift. */
  readonly shift: boolean;
  /** Returns false if there was nothing to run. */
  perform(desk: Desk): boolean;
}

const MOST_SCRIPTS = 50;
const LONGEST_SCRIPT = 20_000;

/** The statement that the cursor is in, or just after on the same line; else the next; else the last. */
export function statementAt(script: string, cursor: number): Span | undefined {
  const spans = splitScript(script).map((item) => item.span);
  const before = spans.findLast(({ start }) => start <= cursor);
  const isOnIt = before && !script.slice(before.end, cursor).includes('\n');
  return isOnIt ? before : (spans.find(({ start }) => start > cursor) ?? before);
}

export function runAndRemember({ session, history }: Desk, script: string, offset?: number): boolean {
  if (splitScript(script).length === 0) return false;
  const entry = script.trim();
  if (entry.length <= LONGEST_SCRIPT) {
    history.set([...history.get().filter((earlier) => earlier !== entry), entry].slice(-MOST_SCRIPTS));
  }
  void session.run(script, { offset });
  return true;
}

export const COMMANDS: readonly Command[] = [
  {
    label: 'Run',
    description: 'Run the selection, or the statement under the cursor',
    icon: 'play',
    shift: false,
    perform(desk) {
      const text = desk.draft.text.get();
      const selection = desk.draft.selection();
      const span = selection.end > selection.start ? selection : statementAt(text, selection.start);
      return span !== undefined && runAndRemember(desk, text.slice(span.start, span.end), span.start);
    },
  },
  {
    label: 'Run all',
    description: 'Run everything in the editor',
    icon: 'playAll',
    shift: true,
    perform: (desk) => runAndRemember(desk, desk.draft.text.get(), 0),
  },
];

export const TYPESCRIPT_COMMANDS: readonly Command[] = [
  {
    label: 'Run',
    description: 'Run the whole program',
    icon: 'play',
    shift: false,
    perform(desk) {
      void import('../typescript/run').then(
        ({ runTypeScript }) => runTypeScript(desk),
        () => desk.session.fault.set('The code that runs TypeScript could not be fetched.'),
      );
      return true;
    },
  },
];

export const keysOf = ({ shift }: Command): string =>
  /Mac|iPhone|iPad/.test(navigator.platform) ? `${shift ? '⇧' : ''}⌘↩` : `Ctrl+${shift ? 'Shift+' : ''}Enter`;

export const commandFor = (
  event: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'shiftKey'>,
  commands = COMMANDS,
): Command | undefined =>
  commands.find(({ shift }) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.shiftKey === shift);
