import { INITIAL_STATE, runScript, type ScriptFile } from '../worker-engine/shell/script';
import type { Invocation } from './arguments';
import { openDatabase } from './database';
import { type Output, Printer } from './printer';
import { appendCaptured, filesFor, readArgument } from './script-files';

const EXIT_STATEMENT_FAILED = 2;
const EXIT_INTERRUPTED = 130;

const TERMINAL: Output = {
  result(text, capture) {
    if (capture !== undefined) return appendCaptured(capture, text);
    return new Promise((resolve) => process.stdout.write(text, () => resolve()));
  },
  error: (text) => void process.stderr.write(text),
};

/** Runs the files as one session, and returns the exit status. */
export async function runFiles(options: Extract<Invocation, { command: 'run' }>): Promise<number> {
  // All are read first, so that a misspelt name stops the run before it has changed anything.
  const files: ScriptFile[] = [];
  for (const path of options.files) files.push(await readArgument(path, options.encoding));

  const engine = await openDatabase(options);
  const printer = new Printer(TERMINAL);
  let state = INITIAL_STATE;
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    engine.cancel();
  };
  process.once('SIGINT', interrupt);
  try {
    for (const file of files) {
      state = await engine.script((executor) =>
        runScript(executor, file.text, state, {
          onOutcome: (outcome) => printer.print(outcome, file, executor),
          isCancelled: () => interrupted,
          files: filesFor(file, options.encoding),
        }),
      );
    }
  } finally {
    process.off('SIGINT', interrupt);
    await engine.close();
  }
  return interrupted ? EXIT_INTERRUPTED : printer.failed ? EXIT_STATEMENT_FAILED : 0;
}
