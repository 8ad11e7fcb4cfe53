/** The cqlsh commands that the shell answers itself. */
import { toText } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import type { Executor } from '../../cql/requests';
import { firstWord } from '../../cql/script/kinds';
import { cqlshCommand } from '../../cql/syntax/parse-commands';
import { parseWith } from '../../cql/syntax/parser';
import { helpOn } from './help';
import { type FileAccess, INITIAL_STATE, type Outcome, type ScriptFile, type ShellState } from './outcome';

export interface Shell {
  readonly state: ShellState;
  readonly executor: Executor;
  readonly files: FileAccess | undefined;
  readonly currentFile: string | undefined;
}

export interface CommandAnswer {
  readonly state?: ShellState;
  readonly text?: string;
  readonly effect?: Outcome['effect'];
  /** To be run next. */
  readonly script?: ScriptFile;
}

/** Changes a setting, if a value is given, and says what it is now. */
function setting<Key extends keyof ShellState>(
  before: ShellState,
  key: Key,
  value: ShellState[Key] | undefined,
  say: (value: ShellState[Key]) => string,
): CommandAnswer {
  const state = value === undefined ? before : { ...before, [key]: value };
  return { state, text: say(state[key]) };
}

async function show(what: 'version' | 'host', executor: Executor): Promise<CommandAnswer> {
  const { result } = await executor.execute({
    cql: 'SELECT cluster_name, release_version, cql_version FROM system.local',
  });
  const [cluster, release, language] = (result.kind === 'rows' ? result.rows[0] : []).map((cell) => toText(cell ?? ''));
  return { text: what === 'host' ? `Connected to ${cluster}.` : `[Cassandra ${release} | CQL spec ${language}]` };
}

async function capture(path: string | null | undefined, { state, files }: Shell): Promise<CommandAnswer> {
  if (path === null) return { state: { ...state, capture: undefined } };
  if (path !== undefined) {
    if (!files?.startCapture) throw invalid('CAPTURE cannot write files from here.');
    await files.startCapture(path);
  }
  return setting(state, 'capture', path, (file) => (file ? `Results go to ${file}.` : 'Results are not captured.'));
}

export async function answerCommand(text: string, shell: Shell): Promise<CommandAnswer> {
  const word = firstWord(text);
  if (word === 'help' || word === '?') return { text: helpOn(firstWord(text.slice(word.length))) };
  const { state } = shell;
  const command = parseWith(text, cqlshCommand);
  switch (command.kind) {
    case 'paging': {
      const rows = command.rows === true ? INITIAL_STATE.pageSize : command.rows === false ? 0 : command.rows;
      return setting(state, 'pageSize', rows, (now) => (now > 0 ? `Page size: ${now}` : 'Paging is off.'));
    }
    case 'consistency':
      return setting(state, 'consistency', command.level, (now) => `Consistency level: ${now}`);
    case 'serial':
      return setting(state, 'serialConsistency', command.level, (now) => `Serial consistency level: ${now}`);
    case 'tracing':
      return setting(state, 'tracing', command.on, (on) => `Tracing is ${on ? 'on' : 'off'}.`);
    case 'expand':
      return setting(state, 'expand', command.on, (on) => `Expanded output is ${on ? 'on' : 'off'}.`);
    case 'show':
      return show(command.what, shell.executor);
    case 'source':
      if (!shell.files)
        throw invalid('SOURCE cannot reach any files from here.', { hint: 'Paste the script instead.' });
      return { script: await shell.files.readScript(command.path, shell.currentFile) };
    case 'capture':
      return capture(command.path, shell);
    case 'clear':
    case 'exit':
      return { effect: command.kind };
  }
}
