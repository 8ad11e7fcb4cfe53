/** Runs a script against any executor: the engine, a worker or a real cluster. The cqlsh commands never leave here. */
import { invalid, toErrorData } from '../../cql/errors';
import type { Executor, Request, Response, TraceStep } from '../../cql/requests';
import { firstWord, movesRows } from '../../cql/script/kinds';
import { type ScriptItem, splitScript } from '../../cql/script/split';
import { cancelled, type Progress } from '../host/task';
import type { FileAccess, Outcome, ShellState } from './outcome';

export { type FileAccess, INITIAL_STATE, type Outcome, type ScriptFile, type ShellState } from './outcome';

export interface ScriptOptions<Step extends TraceStep> {
  /** The script waits for a promise that this returns. */
  onOutcome(outcome: Outcome<Step>): void | Promise<void>;
  /** Which items to trace even when TRACING is off. `remaining` is how many follow in the same file. */
  trace?(item: ScriptItem, remaining: number): boolean;
  /** Otherwise the script goes on after an error, as `cqlsh -f` does. A cancelled statement always ends it. */
  readonly stopOnError?: boolean;
  /** Asked before each item. */
  isCancelled?(): boolean;
  /** Of COPY and EXPORT, which are many requests each. */
  onProgress?(progress: Progress): void;
  readonly files?: FileAccess;
}

interface Run<Step extends TraceStep> {
  readonly executor: Executor<Step>;
  readonly options: ScriptOptions<Step>;
  /** The files that SOURCE is in the middle of, outermost first. */
  readonly openFiles: string[];
  state: ShellState;
  stopped: boolean;
}

/** These cqlsh commands need the database, so they are sent like statements. */
const SENT_COMMANDS = new Set(['describe', 'desc']);

const isAnsweredHere = (item: ScriptItem): boolean => item.kind === 'cqlsh' && !SENT_COMMANDS.has(firstWord(item.text));

function requestFor(item: ScriptItem, state: ShellState, trace: boolean): Request {
  const { keyspace, consistency, serialConsistency } = state;
  // The output of DESCRIBE is one text, however many rows carry it.
  const pageSize = item.kind === 'cqlsh' ? 0 : state.pageSize;
  return { cql: item.text, keyspace, consistency, serialConsistency, pageSize, trace: trace || state.tracing };
}

type Answer<Step extends TraceStep> = Pick<Outcome<Step>, 'response' | 'effect' | 'error' | 'transfer'>;

const responseOf = (text: string | undefined): Response<never> => ({
  result: text ? { kind: 'text', text, language: 'plain' } : { kind: 'void' },
  warnings: [],
});

async function runTransfer<Step extends TraceStep>(
  { executor, state, options }: Run<Step>,
  item: ScriptItem,
  source: Outcome['source'],
): Promise<Answer<Step>> {
  const { files, isCancelled, onProgress } = options;
  const perform =
    firstWord(item.text) === 'copy'
      ? (await import('./copy/copy')).copy
      : (await import('./export/export')).exportScript;
  const host = { executor, state, files, isCancelled, onProgress, currentFile: source?.file.name };
  const { text, error, transfer } = await perform(item.text, host);
  return error ? { error, transfer } : { response: responseOf(text), transfer };
}

async function runShellCommand<Step extends TraceStep>(
  run: Run<Step>,
  item: ScriptItem,
  source: Outcome['source'],
): Promise<Answer<Step>> {
  if (movesRows(item.text)) return runTransfer(run, item, source);
  const { answerCommand } = await import('./cqlsh');
  const { state, text, effect, script } = await answerCommand(item.text, {
    state: run.state,
    executor: run.executor,
    files: run.options.files,
    currentFile: source?.file.name,
  });
  run.state = state ?? run.state;
  if (script) {
    if (run.openFiles.includes(script.name)) throw invalid(`${script.name} runs itself, by way of SOURCE.`);
    run.openFiles.push(script.name);
    await runItems(run, script.text, { file: script, from: source?.from ?? item });
    run.openFiles.pop();
  }
  return { response: responseOf(text), effect };
}

async function runItems<Step extends TraceStep>(
  run: Run<Step>,
  text: string,
  source: Outcome['source'],
): Promise<void> {
  const { executor, options } = run;
  const items = splitScript(text);
  for (let at = 0; at < items.length && !run.stopped && !options.isCancelled?.(); at++) {
    const item = items[at];
    const started = performance.now();
    let request: Outcome['request'], response: Outcome<Step>['response'];
    let error: Outcome['error'], effect: Outcome['effect'], transfer: Outcome['transfer'];
    try {
      if (isAnsweredHere(item)) {
        ({ response, effect, error, transfer } = await runShellCommand(run, item, source));
      } else {
        request = requestFor(item, run.state, options.trace?.(item, items.length - at - 1) ?? false);
        response = await executor.execute(request);
        if (response.result.kind === 'keyspace') run.state = { ...run.state, keyspace: response.result.keyspace };
      }
    } catch (thrown) {
      error = toErrorData(thrown);
    }
    if (error) run.stopped ||= options.stopOnError === true || error.message === cancelled().message;
    const millis = performance.now() - started;
    const shown = options.onOutcome({
      item,
      source,
      request,
      response,
      error,
      effect,
      transfer,
      millis,
      state: run.state,
    });
    if (shown) await shown;
    // As in cqlsh, EXIT ends only the file that it is in.
    if (effect === 'exit') return;
  }
}

export async function runScript<Step extends TraceStep>(
  executor: Executor<Step>,
  text: string,
  state: ShellState,
  options: ScriptOptions<Step>,
): Promise<ShellState> {
  const run: Run<Step> = { executor, options, openFiles: [], state, stopped: false };
  await runItems(run, text, undefined);
  return run.state;
}
