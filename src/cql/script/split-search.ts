/** Where a search request ends. It is a line such as `PUT /logs/line/1` and any number of JSON values, or a `curl` line. */
import { endOfLine } from '../syntax/lexer';

/** A URL ends at a space, unless it holds a query string: `?q=disk AND full` runs to a body, a comment or the line's end. */
export const REQUEST_URL = /[^\s{;]*[?&]q=[^\s{;]*(?:[ \t]+(?!--|\/[/*])[^\s{;]+)*|[^\s{;]*/.source;
const REQUEST_LINE = new RegExp(String.raw`\w+[ \t]+(?:${REQUEST_URL})`, 'y');
const NEXT_BODY = /\s*\{/y;
const FINAL_SEMICOLON = /[ \t]*;/y;
/** A body that is never closed ends before the next request, so that one missing brace spoils only one item. */
const JSON_LANDMARK = /[{}"]|\n(?=(?:GET|PUT|POST|HEAD|DELETE|curl) )/g;

function endOfMatch(pattern: RegExp, script: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(script) ? pattern.lastIndex : undefined;
}

/** Past the closing quote, or at `limit`. */
function endOfString(script: string, open: number, escapes: boolean, limit: (at: number) => boolean): number {
  let at = open + 1;
  for (; at < script.length && !limit(at); at++) {
    if (script[at] === script[open]) return at + 1;
    if (escapes && script[at] === '\\') at++;
  }
  return Math.min(at, script.length);
}

function endOfObject(script: string, open: number): number {
  let depth = 0;
  for (let at = endOfMatch(JSON_LANDMARK, script, open); at; at = endOfMatch(JSON_LANDMARK, script, at)) {
    const char = script[at - 1];
    if (char === '\n') return at - 1;
    if (char === '"') at = endOfString(script, at - 1, true, (inside) => script[inside] === '\n');
    else if (char === '{') depth++;
    else if (--depth === 0) return at;
  }
  return script.length;
}

/** As a shell reads it: quotes may span lines, and a backslash joins two. */
function endOfCurl(script: string, start: number): number {
  let at = start;
  while (at < script.length && !'\r\n;'.includes(script[at])) {
    const char = script[at];
    if (char === "'" || char === '"') at = endOfString(script, at, char === '"', () => false);
    else at += char !== '\\' ? 1 : script.startsWith('\r\n', at + 1) ? 3 : 2;
  }
  return Math.min(at, script.length);
}

function endOfRequest(script: string, start: number): number {
  let end = endOfMatch(REQUEST_LINE, script, start) ?? endOfLine(script, start);
  for (let body = endOfMatch(NEXT_BODY, script, end); body; body = endOfMatch(NEXT_BODY, script, end)) {
    end = endOfObject(script, body - 1);
  }
  return end;
}

export function endOfSearchRequest(script: string, start: number): number {
  const isCurl = script.slice(start, start + 4).toLowerCase() === 'curl';
  const end = isCurl ? endOfCurl(script, start) : endOfRequest(script, start);
  return endOfMatch(FINAL_SEMICOLON, script, end) ?? end;
}
