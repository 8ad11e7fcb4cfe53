/**
 * Cuts a script into the items that are run one by one. The first word says what kind an item is, and the kind says
 * where it ends: CQL at a semicolon, a command at a semicolon or the end of its line, a search request after its body.
 */
import type { Span } from '../errors';
import { endOfComment, endOfLine, endOfQuoted, Lexer } from '../syntax/lexer';
import { firstWord, type ItemKind, kindAt } from './kinds';
import { endOfSearchRequest } from './split-search';

export interface ScriptItem {
  readonly kind: ItemKind;
  /** Exactly what `span` covers, with the final semicolon. A span in the item's error counts from `span.start`. */
  readonly text: string;
  readonly span: Span;
}

const BLANKS = /[\s;]*/y;
const LANDMARK = /[;'"]|\$\$|--|\/[/*]/g;
/** A whole statement with at most 64 single-quoted strings and minus signs, and outside them no `"`, `$`, `/` or `--`. */
const PLAIN_STATEMENT = /[^;'"$/-]*(?:(?:'[^']*'|-(?!-))[^;'"$/-]*){0,64};/y;
const BATCH_OPENING = /begin\b(?!\s*(?:;|transaction\b))/iy;
/** The words with which a playground command can go on in a new line. */
const CONTINUATIONS = new Set(['rows', 'into', 'partitions', 'seed', 'advance']);
/** In a tool's line `--` also begins an option, so a comment needs a space on either side. */
const TOOL_LANDMARK = /'[^'\n]*'|"[^"\n]*"|(;)|([\r\n]|[ \t](?:--|\/\/)(?:\s|$))/g;

function startOfItem(script: string, from: number): number {
  for (let at = from; ;) {
    BLANKS.lastIndex = at;
    BLANKS.test(script);
    const start = BLANKS.lastIndex;
    at = endOfComment(script, start);
    if (at <= start) return start;
  }
}

/** Goes token by token, to the first semicolon or token that `ends` the item, or else to the last token. */
function endByTokens(
  script: string,
  start: number,
  ends: (token: Lexer, previousEnd: number) => number | false,
): number {
  const token = new Lexer(script, start);
  let end = token.end;
  for (token.scan(); token.kind !== 'end'; token.scan()) {
    const found = ends(token, end);
    if (found !== false) return found;
    end = token.end;
  }
  return end;
}

function endOfBatch(script: string, start: number): number {
  let applied = false;
  return endByTokens(script, start, (token) => {
    applied ||= token.key === 'apply';
    return applied && token.key === ';' && token.end;
  });
}

function endOfStatement(script: string, start: number): number {
  BATCH_OPENING.lastIndex = start;
  if (BATCH_OPENING.test(script)) return endOfBatch(script, start);
  // Most of a long script is statements, so this takes one in a step, or jumps between the characters that matter.
  PLAIN_STATEMENT.lastIndex = start;
  if (PLAIN_STATEMENT.test(script)) return PLAIN_STATEMENT.lastIndex;
  for (LANDMARK.lastIndex = start; LANDMARK.test(script);) {
    const last = script[LANDMARK.lastIndex - 1];
    if (last === ';') return LANDMARK.lastIndex;
    const at = LANDMARK.lastIndex - (last === "'" || last === '"' ? 1 : 2);
    const end = script[at] === '-' || script[at] === '/' ? endOfComment(script, at) : endOfQuoted(script, at);
    if (end < 0) break;
    LANDMARK.lastIndex = end;
  }
  return endByTokens(script, start, () => false);
}

function endOfCommand(script: string, start: number, kind: ItemKind): number {
  return endByTokens(script, start, (token, previousEnd) => {
    const onNewLine = /[\r\n]/.test(script.slice(previousEnd, token.start));
    if (onNewLine && !(kind === 'playground' && CONTINUATIONS.has(token.key))) return previousEnd;
    if (token.kind === 'unclosed') return endOfLine(script, token.start);
    return token.key === ';' && token.end;
  });
}

function endOfToolLine(script: string, start: number): number {
  TOOL_LANDMARK.lastIndex = start;
  let found = TOOL_LANDMARK.exec(script);
  while (found && !found[1] && !found[2]) found = TOOL_LANDMARK.exec(script);
  return found?.[1] ? found.index + 1 : start + script.slice(start, found?.index).trimEnd().length;
}

const READS_INLINE = /^copy\s[^']*?\bfrom\s+stdin\b/i;
const END_OF_ROWS = /^\\?\.[ \t]*$/gm;

/** COPY FROM STDIN takes the lines after it as rows, up to one that is only `\.`. */
function endOfCopy(script: string, start: number): number {
  const end = endOfStatement(script, start);
  if (!READS_INLINE.test(script.slice(start, end))) return end;
  END_OF_ROWS.lastIndex = end;
  return END_OF_ROWS.test(script) ? END_OF_ROWS.lastIndex : script.length;
}

export function splitInlineRows(copy: string): { readonly statement: string; readonly rows: string } {
  const end = endOfStatement(copy, 0);
  return {
    statement: copy.slice(0, end),
    rows: copy
      .slice(endOfLine(copy, end))
      .replace(END_OF_ROWS, '')
      .replace(/^\r?\n/, ''),
  };
}

function endOfItem(script: string, start: number, kind: ItemKind): number {
  if (kind === 'cql') return endOfStatement(script, start);
  if (kind === 'search') return endOfSearchRequest(script, start);
  if (kind === 'tool') return endOfToolLine(script, start);
  const isCopy = firstWord(script.slice(start, start + 5)) === 'copy';
  return isCopy ? endOfCopy(script, start) : endOfCommand(script, start, kind);
}

/** The first item that starts at or after `from`, which is not inside one. */
export function nextItem(script: string, from: number): ScriptItem | undefined {
  const start = startOfItem(script, from);
  if (start >= script.length) return undefined;
  const kind = kindAt(script, start);
  const end = endOfItem(script, start, kind);
  return { kind, text: script.slice(start, end), span: { start, end } };
}

export function splitScript(script: string): ScriptItem[] {
  const items: ScriptItem[] = [];
  for (let item = nextItem(script, 0); item; item = nextItem(script, item.span.end)) items.push(item);
  return items;
}
