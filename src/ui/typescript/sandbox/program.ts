/** Runs a program with the library in scope. It keeps nothing out: that is the frame's job (frame.ts). */
import * as library from '../../../driver/client';
import type { PrintedLine } from '../draft';
import type { CodePlace } from './messages';
import { show } from './show';

type Program = (...scope: unknown[]) => Promise<void>;

const AsyncFunction = (async () => {}).constructor as new (...source: string[]) => Program;

const FILE = 'cassette-program';
/** The function's own two, and the one that opens the block. */
const LINES_BEFORE = 3;

function require(name: string): typeof library {
  if (name !== 'cassette-cql') throw new Error(`Only cassette-cql can be imported here, not ${name}.`);
  return library;
}

export function describeThrown(thrown: unknown): string {
  return thrown instanceof library.CqlError && thrown.hint ? `${thrown}\n${thrown.hint}` : show(thrown);
}

/** The innermost place in the program that an error's stack names. What is no Error has no stack. */
export function placeOf(thrown: unknown): CodePlace | undefined {
  const found = thrown instanceof Error && new RegExp(`${FILE}:(\\d+):(\\d+)`).exec(thrown.stack ?? '');
  return found ? { line: Number(found[1]) - LINES_BEFORE, column: Number(found[2]) } : undefined;
}

/** `code` is JavaScript, with its imports as calls of `require`. */
export async function runProgram(
  code: string,
  session: library.Session,
  print: (line: PrintedLine) => void,
): Promise<void> {
  const printer =
    (isError: boolean) =>
    (...values: unknown[]): void =>
      print({ text: values.map((value) => show(value)).join(' '), isError });
  const [log, error] = [printer(false), printer(true)];
  const printing = { ...console, log, info: log, debug: log, dir: log, table: log, warn: error, error };
  const scope = { ...library, session, require, exports: {}, console: printing };
  // In a block of its own, the program may declare any of those names again.
  await new AsyncFunction(...Object.keys(scope), `'use strict'; {\n${code}\n}\n//# sourceURL=${FILE}`)(
    ...Object.values(scope),
  );
}
