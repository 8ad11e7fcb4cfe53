/** The cqlsh commands that the shell answers itself. Each is first parsed whole, and only then acted on. */
import { toText } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import { type Consistency, CONSISTENCY_LEVELS, type Executor } from '../../cql/requests';
import { firstWord } from '../../cql/script/kinds';
import { constantOf } from '../../cql/syntax/parse-terms';
import { parseWith } from '../../cql/syntax/parser';
import type { Tokens } from '../../cql/syntax/tokens';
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

type Action = (shell: Shell) => CommandAnswer | Promise<CommandAnswer>;

const SERIAL_LEVELS: readonly Consistency[] = ['SERIAL', 'LOCAL_SERIAL'];
const MAX_PAGE_SIZE = 2 ** 31 - 1;

/** Changes a setting, if a value is given, and says what it is now. */
function setting<Key extends keyof ShellState>(
  key: Key,
  value: ShellState[Key] | undefined,
  say: (value: ShellState[Key]) => string,
): Action {
  return (shell) => {
    const state = value === undefined ? shell.state : { ...shell.state, [key]: value };
    return { state, text: say(state[key]) };
  };
}

function onOrOff(tokens: Tokens): boolean | undefined {
  const word = tokens.acceptOneOf(['on', 'off']);
  return word && word === 'on';
}

function level(tokens: Tokens, levels: readonly Consistency[]): Consistency | undefined {
  return levels.find((candidate) => tokens.accept(candidate.toLowerCase()));
}

function pageSize(tokens: Tokens): number | undefined {
  tokens.wants('integer');
  if (tokens.kind !== 'integer') {
    const on = onOrOff(tokens);
    return on === undefined ? undefined : on ? INITIAL_STATE.pageSize : 0;
  }
  const { text, span } = constantOf(tokens, 'integer');
  if (Number(text) >= 0 && Number(text) <= MAX_PAGE_SIZE) return Number(text);
  throw invalid(`A page holds from 1 to ${MAX_PAGE_SIZE} rows.`, { span, hint: 'PAGING OFF turns paging off.' });
}

function show(tokens: Tokens): Action {
  const { span } = tokens;
  const listing = ['tables', 'keyspaces', 'databases'].includes(tokens.key) ? tokens.key : undefined;
  if (listing) {
    const text = `DESCRIBE ${listing === 'tables' ? 'TABLES' : 'KEYSPACES'}`;
    const fix = { title: `Change to ${text}`, span: { start: 0, end: span.end }, text };
    throw invalid(`There is no SHOW ${listing.toUpperCase()}.`, { span, hint: `Write ${text}.`, fix });
  }
  const what = tokens.acceptOneOf(['version', 'host', 'session', 'replicas']) ?? tokens.fail();
  if (what === 'session') throw invalid('Traces are not kept.', { span, hint: 'TRACING ON shows each as it is made.' });
  if (what === 'replicas') throw invalid('SHOW REPLICAS is not available in this version.', { span });
  return async ({ executor }) => {
    const cql = 'SELECT cluster_name, release_version, cql_version FROM system.local';
    const { result } = await executor.execute({ cql });
    const [cluster, release, language] = (result.kind === 'rows' ? result.rows[0] : []).map((cell) =>
      toText(cell ?? ''),
    );
    return { text: what === 'host' ? `Connected to ${cluster}.` : `[Cassandra ${release} | CQL spec ${language}]` };
  };
}

function source(path: string): Action {
  return async ({ files, currentFile }) => {
    if (!files) throw invalid('SOURCE cannot reach any files from here.', { hint: 'Paste the script instead.' });
    return { script: await files.readScript(path, currentFile) };
  };
}

function capture(tokens: Tokens): Action {
  if (tokens.accept('off')) return ({ state }) => ({ state: { ...state, capture: undefined } });
  tokens.wants('string');
  const path = tokens.kind === 'string' ? constantOf(tokens, 'string').text : undefined;
  const report = setting('capture', path, (file) => (file ? `Results go to ${file}.` : 'Results are not captured.'));
  return async (shell) => {
    if (path !== undefined) {
      if (!shell.files?.startCapture) throw invalid('CAPTURE cannot write files from here.');
      await shell.files.startCapture(path);
    }
    return report(shell);
  };
}

function command(tokens: Tokens): Action {
  const { key, span } = tokens;
  tokens.advance();
  switch (key) {
    case 'paging':
      return setting('pageSize', pageSize(tokens), (rows) => (rows ? `Page size: ${rows}` : 'Paging is off.'));
    case 'consistency':
      return setting('consistency', level(tokens, CONSISTENCY_LEVELS), (now) => `Consistency level: ${now}`);
    case 'serial':
      tokens.expect('consistency');
      return setting('serialConsistency', level(tokens, SERIAL_LEVELS), (now) => `Serial consistency level: ${now}`);
    case 'tracing':
      return setting('tracing', onOrOff(tokens), (on) => `Tracing is ${on ? 'on' : 'off'}.`);
    case 'expand':
      return setting('expand', onOrOff(tokens), (on) => `Expanded output is ${on ? 'on' : 'off'}.`);
    case 'show':
      return show(tokens);
    case 'source':
      return source(constantOf(tokens, 'string').text);
    case 'capture':
      return capture(tokens);
    case 'clear':
    case 'cls':
      return () => ({ effect: 'clear' });
    case 'exit':
    case 'quit':
      return () => ({ effect: 'exit' });
    default:
      throw invalid(`${key.toUpperCase()} is not available: there are no roles or passwords here.`, { span });
  }
}

export async function answerCommand(text: string, shell: Shell): Promise<CommandAnswer> {
  const word = firstWord(text);
  if (word === 'help' || word === '?') return { text: helpOn(firstWord(text.slice(word.length))) };
  return parseWith(text, command)(shell);
}
