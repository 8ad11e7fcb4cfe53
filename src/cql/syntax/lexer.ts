/**
 * Cuts CQL into tokens, one at a time and without allocating an object for each: the lexer *is* the current token.
 *
 * As in Cassandra, the longest match wins, and a minus sign belongs to the number after it. So `a-1` is the two
 * tokens `a` and `-1`, and is no subtraction. The lexer never throws: what it cannot read is a `stray` or
 * `unclosed` token, which no rule of the grammar accepts.
 */
import type { ConstantForm } from './ast';

export type TokenKind = ConstantForm | 'word' | 'quoted' | 'symbol' | 'stray' | 'unclosed' | 'end';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/iy;
const BROKEN_UUID = /\d{1,7}[a-f]\w*/iy;
const HEX = /0x[\da-f]*/iy;
const DURATION_PART = /\d+(?:mo|ms|us|µs|ns|[ywdhms])/iy;
const FLOAT_TAIL = /(?:\.(?!\.(?!\.))\d*)?(?:e[+-]?\d+)?/iy;
const ISO_DURATION =
  /-?P(?:\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d|\d+W|(?=T?\d)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)(?!\w)/y;
const NEGATIVE_WORD = /-(?:nan|infinity)/iy;
const LINE_END = /[\n\r]/g;
const PAIRS = new Set(['<=', '>=', '!=', '+=', '-=', '..']);
/** By character code; empty for a character that is no symbol. */
const SYMBOLS = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).map((char) =>
  '(),;=<>[]{}:.?*+-/%'.includes(char) ? char : '',
);

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;
const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13;
const mayOpenComment = (code: number): boolean => code === 45 || code === 47;

export function endOfLine(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

/** Where the comment at `at` ends; `at` itself if none starts there, and -1 if it is never closed. */
export function endOfComment(text: string, at: number): number {
  const first = text[at];
  if (first !== '-' && first !== '/') return at;
  if (text[at + 1] === first) return endOfLine(text, at);
  if (first === '-' || text[at + 1] !== '*') return at;
  const close = text.indexOf('*/', at + 2);
  return close < 0 ? -1 : close + 2;
}

/** From `from` on, the text has only spaces and comments. */
export function endsInLineComment(text: string, from: number): boolean {
  for (let at = from; at < text.length;) {
    const end = endOfComment(text, at);
    if (end === text.length) return text[at + 1] !== '*';
    at = Math.max(end, at + 1);
  }
  return false;
}

/** Where the text opened at `at` by `'`, `"` or `$$` ends; -1 if it is never closed. */
export function endOfQuoted(text: string, at: number): number {
  const quote = text[at] === '$' ? '$$' : text[at];
  for (let from = at + quote.length; ; from += 1) {
    const close = text.indexOf(quote, from);
    if (close < 0) return -1;
    from = close + quote.length;
    if (from === text.length || text[from] !== quote) return from;
  }
}

export class Lexer {
  readonly text: string;
  kind: TokenKind = 'end';
  /** A word in lower case, or a symbol; empty for all other tokens. */
  key = '';
  start = 0;
  end: number;

  constructor(text: string, from = 0) {
    this.text = text;
    this.end = from;
    this.scan();
  }

  get source(): string {
    return this.text.slice(this.start, this.end);
  }

  /** The content of a string or a quoted name. */
  get unquoted(): string {
    const quote = this.text[this.start];
    if (quote === '$') return this.text.slice(this.start + 2, this.end - 2);
    const content = this.text.slice(this.start + 1, this.end - 1);
    return content.includes(quote) ? content.replaceAll(quote + quote, quote) : content;
  }

  /** A lexer of its own, at the token after this one. */
  ahead(): Lexer {
    return new Lexer(this.text, this.end);
  }

  /** Moves to the next token, and returns the lexer. */
  scan(): this {
    const { text } = this;
    let at = this.end;
    this.key = '';
    for (;;) {
      while (at < text.length && isSpace(text.charCodeAt(at))) at++;
      this.start = at;
      if (at >= text.length) return this.found('end', at);
      const after = mayOpenComment(text.charCodeAt(at)) ? endOfComment(text, at) : at;
      if (after === at) break;
      if (after < 0) return this.found('unclosed', text.length);
      at = after;
    }
    const code = text.charCodeAt(at);
    if (isLetter(code)) return this.scanWord();
    if (isDigit(code)) return this.scanNumber(at);
    const char = text[at];
    if (char === "'" || char === '"' || (char === '$' && text[at + 1] === '$')) {
      const end = endOfQuoted(text, at);
      return end < 0 ? this.found('unclosed', text.length) : this.found(char === '"' ? 'quoted' : 'string', end);
    }
    if (char === '-') {
      if (isDigit(text.charCodeAt(at + 1))) return this.scanNumber(at + 1);
      if (this.matches(NEGATIVE_WORD, 'float') || this.matches(ISO_DURATION, 'duration')) return this;
    }
    return this.scanSymbol(char);
  }

  private found(kind: TokenKind, end: number): this {
    this.kind = kind;
    this.end = end;
    return this;
  }

  private matches(pattern: RegExp, kind: TokenKind, at = this.start): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(this.text)) return false;
    this.found(kind, pattern.lastIndex);
    return true;
  }

  private matchesUuid(): boolean {
    return this.start + 8 < this.text.length && this.text[this.start + 8] === '-' && this.matches(UUID, 'uuid');
  }

  private scanWord(): this {
    const { text, start } = this;
    if (this.matchesUuid() || (text[start] === 'P' && this.matches(ISO_DURATION, 'duration'))) return this;
    let end = start;
    let hasCapital = false;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 65 && code <= 90) hasCapital = true;
      else if (!isLetter(code) && !isDigit(code) && code !== 95) break;
    }
    const word = hasCapital ? text.slice(start, end).toLowerCase() : text.slice(start, end);
    if (word === 'true' || word === 'false') return this.found('boolean', end);
    if (word === 'nan' || word === 'infinity') return this.found('float', end);
    this.key = word;
    return this.found('word', end);
  }

  private scanNumber(firstDigit: number): this {
    const { text } = this;
    if (this.matchesUuid()) return this;
    let end = firstDigit;
    while (end < text.length && isDigit(text.charCodeAt(end))) end++;
    const next = end < text.length ? text[end] : '';
    if (next !== '.' && next !== 'µ' && !isLetter(next.charCodeAt(0))) return this.found('integer', end);
    if (this.matches(HEX, 'hex')) return this;
    if (this.matches(DURATION_PART, 'duration', firstDigit)) {
      while (this.matches(DURATION_PART, 'duration', this.end));
      return this;
    }
    this.matches(FLOAT_TAIL, 'float', end);
    if (this.end > end) return this;
    // Cassandra takes a digit and then a hexadecimal letter for the start of a uuid, and does not go back.
    return this.matches(BROKEN_UUID, 'stray') ? this : this.found('integer', end);
  }

  private scanSymbol(char: string): this {
    const { text, start } = this;
    const next = start + 1 < text.length ? text[start + 1] : '';
    if ((next === '=' || next === '.') && PAIRS.has(char + next)) this.key = char + next;
    else if (SYMBOLS[char.charCodeAt(0)]) this.key = char;
    else return this.found('stray', start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1));
    return this.found('symbol', start + this.key.length);
  }
}
