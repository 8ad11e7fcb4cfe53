/**
 * Reads a value with brackets in it, whether cqlsh wrote it, `{street: 'x', zip: }`, or JSON, `{"street": "x"}`.
 * Scalars stay text, so that 18.90 keeps its digits, and a date needs no quotes.
 */
import { invalid } from '../../../cql/errors';
import { MAX_NESTING } from '../../../cql/syntax/limits';

export interface Nested {
  /** The opening bracket; empty for a scalar. */
  readonly bracket: string;
  /** A scalar without its quotes, or null; of anything else, all that it spans. */
  readonly text: string | null;
  readonly isQuoted?: boolean;
  readonly items: readonly Nested[];
  /** One for each item that stands after a colon. */
  readonly keys: readonly Nested[];
}

const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}', '(': ')' };
const SPACE = /\s*/y;
const QUOTED = /'[^']*(?:''[^']*)*'|"[^"\\]*(?:\\.[^"\\]*)*"/y;
/** A colon between digits belongs to a time, unless that leaves a map with no keys. */
const BARE = /(?:[^,:\]})]|(?<=\d\d):(?=\d\d[:.]|\d\d\s*(?:[,\]})+Z-]|:\s)))*/y;
const BARE_KEY = /[^,:\]})]*/y;
const BARE_VALUE = /[^,\]})]*/y;
const NOTHING: readonly Nested[] = [];

function unquoted(text: string): string {
  if (text[0] === "'") return text.slice(1, -1).replaceAll("''", "'");
  try {
    return JSON.parse(text);
  } catch {
    return text.slice(1, -1);
  }
}

export function parseNested(text: string): Nested {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const accept = (char: string): boolean => {
    take(SPACE);
    return text[at] === char && ++at > 0;
  };

  const isLast = (closer: string): boolean => take(SPACE) !== undefined && text[at] === closer;

  function value(depth: number, bare: RegExp): Nested {
    if (depth > MAX_NESTING) throw invalid(`A value may nest at most ${MAX_NESTING} levels deep.`);
    take(SPACE);
    const [start, bracket] = [at, text[at]];
    const closer = CLOSERS[bracket];
    if (!closer) {
      const quoted = take(QUOTED);
      const word = quoted ? unquoted(quoted) : (take(bare) ?? '').trim();
      return {
        bracket: '',
        text: !quoted && /^(null|none|)$/i.test(word) ? null : word,
        isQuoted: quoted !== undefined,
        items: NOTHING,
        keys: NOTHING,
      };
    }
    const items: Nested[] = [];
    const keys: Nested[] = [];
    at++;
    if (!accept(closer)) {
      do {
        const first = value(depth + 1, bracket === '{' ? keyPattern() : BARE_VALUE);
        const isKey = bracket === '{' && accept(':');
        if (isKey) keys.push(first);
        items.push(isKey ? value(depth + 1, BARE_VALUE) : first);
      } while (accept(',') && !(isLast(closer) && closer !== ')'));
      if (!accept(closer)) throw invalid(`A comma or ${closer} was expected at character ${at + 1}.`);
    }
    return { bracket, text: text.slice(start, at), items, keys };
  }

  /** Only a whole time, with its seconds, keeps its colons: `{10:20}` is a map. */
  const keyPattern = (): RegExp => (/^[^,:{}]*\d\d:\d\d:\d\d/.test(text.slice(at, at + 40)) ? BARE : BARE_KEY);

  const whole = value(0, BARE_VALUE);
  take(SPACE);
  if (at < text.length) throw invalid(`The value goes on after character ${at}.`);
  return whole;
}
