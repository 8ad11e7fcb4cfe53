/** Faults that come from copying a statement out of a web page, a word processor or a terminal. */
import { type CqlError, syntaxError } from '../errors';
import type { Lexer } from './lexer';
import { mendTypography, ODD_SPACE } from './typography';

/** `cqlsh>`, `cqlsh:shop>`, `user@cqlsh:shop>`. */
export const PROMPT = /(?:[\w.-]{1,64}@)?cqlsh(?::\w+)?> ?/y;

/** Strings and quoted names are matched too, to be left alone. */
const CONTINUATION = /('[^']*'|"[^"]*")|^[ \t]*\.\.\. ?/gm;

export const codePointOf = (char: string): string =>
  `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Its fix mends every such fault in the statement. */
export function pastingFault(token: Lexer): CqlError | undefined {
  const { text, start, source } = token;
  PROMPT.lastIndex = start;
  const prompt = PROMPT.exec(text)?.[0] ?? (text.startsWith('... ', start) ? '... ' : undefined);
  if (prompt) {
    const rest = text.slice(start + prompt.length).replace(CONTINUATION, '$1');
    return syntaxError(`${prompt.trim()} is the prompt of cqlsh, and no part of the statement.`, {
      span: { start, end: start + prompt.trim().length },
      fix: { title: 'Remove the prompts', span: { start, end: text.length }, text: rest },
    });
  }
  if (token.kind !== 'stray') return undefined;
  const isSpace = new RegExp(ODD_SPACE).test(source);
  if (!isSpace && !'‘’“”–−'.includes(source)) return undefined;
  const what = isSpace ? `an invisible character (${codePointOf(source)})` : `the typographic ${source}`;
  return syntaxError(`CQL cannot read ${what} here.`, {
    span: { start, end: token.end },
    hint: 'Web pages and word processors put these in place of plain quotes, spaces and hyphens.',
    fix: { title: 'Use plain characters', span: { start: 0, end: text.length }, text: mendTypography(text).text },
  });
}
