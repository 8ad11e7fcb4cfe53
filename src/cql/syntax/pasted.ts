/** Faults that come from copying a statement out of a web page, a word processor or a terminal. */
import { type CqlError, syntaxError } from '../errors';
import type { Lexer } from './lexer';

/** `cqlsh>`, `cqlsh:shop>`, `user@cqlsh:shop>`. */
export const PROMPT = /(?:[\w.-]{1,64}@)?cqlsh(?::\w+)?> ?/y;

const stringsAnd = (pattern: string): RegExp => new RegExp(`'[^']*'|"[^"]*"|${pattern}`, 'gm');
const CONTINUATION = stringsAnd('^[ \\t]*\\.\\.\\. ?');
export const ODD_SPACE = '[\\u00a0\\u2000-\\u200d\\u2028\\u2029\\u202f\\u205f\\u2060\\u3000\\ufeff]';
const TYPOGRAPHY = stringsAnd(`[‘’][^‘’']*[‘’']|[“”][^“”"]*[“”"]|${ODD_SPACE}|[–−]`);

export const codePointOf = (char: string): string =>
  `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

function plain(typeset: string): string {
  const quote = '‘’'.includes(typeset[0]) ? "'" : '“”'.includes(typeset[0]) ? '"' : undefined;
  if (quote) return quote + typeset.slice(1, -1) + quote;
  return '–−'.includes(typeset) ? '-' : ' ';
}

/** The fix mends every such fault from `start` on, and leaves what is properly quoted alone. */
function mendRest(token: Lexer, start: number, title: string, mend: (rest: string) => string): CqlError['fix'] {
  return { title, span: { start, end: token.text.length }, text: mend(token.text.slice(start)) };
}

const outsideStrings = (text: string, pattern: RegExp, replace: (found: string) => string): string =>
  text.replace(pattern, (found) => (found[0] === "'" || found[0] === '"' ? found : replace(found)));

export function pastingFault(token: Lexer): CqlError | undefined {
  const { text, start, source } = token;
  PROMPT.lastIndex = start;
  const prompt = PROMPT.exec(text)?.[0] ?? (text.startsWith('... ', start) ? '... ' : undefined);
  if (prompt) {
    const strip = (rest: string): string => outsideStrings(rest.slice(prompt.length), CONTINUATION, () => '');
    return syntaxError(`${prompt.trim()} is the prompt of cqlsh, and no part of the statement.`, {
      span: { start, end: start + prompt.trim().length },
      fix: mendRest(token, start, 'Remove the prompts', strip),
    });
  }
  if (token.kind !== 'stray') return undefined;
  const isSpace = new RegExp(ODD_SPACE).test(source);
  if (!isSpace && !'‘’“”–−'.includes(source)) return undefined;
  const what = isSpace ? `an invisible character (${codePointOf(source)})` : `the typographic ${source}`;
  return syntaxError(`CQL cannot read ${what} here.`, {
    span: { start, end: token.end },
    hint: 'Web pages and word processors put these in place of plain quotes, spaces and hyphens.',
    fix: mendRest(token, start, 'Use plain characters', (rest) => outsideStrings(rest, TYPOGRAPHY, plain)),
  });
}
