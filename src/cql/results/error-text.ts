/** An error as a terminal shows it: where it is, what it is, the line with a mark under the place, and the hint. */
import type { ErrorData, Span } from '../errors';
import { endOfLine } from '../syntax/lexer';
import { ERROR_NAMES } from './error-names';
import { displayWidth } from './width';

/** How much of a long line is shown on either side of the place. */
const CONTEXT = 60;

/** A file, with where each of its lines starts. */
export interface IndexedFile {
  readonly name: string;
  readonly text: string;
  readonly lineStarts: readonly number[];
}

export function indexLines(name: string, text: string): IndexedFile {
  return { name, text, lineStarts: [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)] };
}

function lineAt({ lineStarts }: IndexedFile, offset: number): number {
  let [low, high] = [0, lineStarts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (lineStarts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A control character from a file must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[\0-\x1f\x7f-\x9f]/g, ' ');

function excerpt(text: string, lineStart: number, { start, end }: Span): string[] {
  const from = Math.max(lineStart, start - CONTEXT);
  const shown = text.slice(from, start + CONTEXT);
  const line = printable(shown.slice(0, endOfLine(shown, start - from)));
  const marked = displayWidth(line.slice(start - from, end - from));
  return [line, ' '.repeat(displayWidth(line.slice(0, start - from))) + '^'.repeat(Math.max(1, marked))];
}

/** `item` is the span of the statement in the file. */
export function formatError(error: ErrorData, file: IndexedFile, item: Span): string {
  const span = error.span ? { start: item.start + error.span.start, end: item.start + error.span.end } : item;
  const line = lineAt(file, span.start);
  const details = [...excerpt(file.text, file.lineStarts[line], span), ...(error.hint ? [printable(error.hint)] : [])];
  const heading = `${file.name}:${line + 1}:${ERROR_NAMES[error.code]}: ${printable(error.message)}`;
  return [heading, ...details.map((detail) => `    ${detail}`)].join('\n');
}
