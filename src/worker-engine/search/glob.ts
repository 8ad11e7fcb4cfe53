/** Patterns with `*`, as index names and templates use them, and with `?` and `\` too, as wildcard queries do. */

import { illegal } from './errors';

/** Beyond the two or so for each character that any match takes. */
const MOST_STEPS = 5_000_000;
const ANY_RUN = 0;
const ANY_ONE = 1;
type Piece = string | typeof ANY_RUN | typeof ANY_ONE;

/** Only the last `*` is ever tried again, so no pattern takes more than its length times the text's. */
function matchesPieces(pieces: readonly Piece[], text: readonly string[]): boolean {
  let [piece, at, star, resume] = [0, 0, -1, 0];
  for (let steps = MOST_STEPS + 2 * text.length; at < text.length; steps--) {
    if (steps === 0) throw illegal('This pattern takes too long to match against so long a value. Shorten it.');
    if (pieces[piece] === ANY_RUN) [star, resume] = [piece++, at];
    else if (pieces[piece] === ANY_ONE || pieces[piece] === text[at]) [piece, at] = [piece + 1, at + 1];
    else if (star < 0) return false;
    else [piece, at] = [star + 1, ++resume];
  }
  return pieces.slice(piece).every((rest) => rest === ANY_RUN);
}

export const matchesGlob = (pattern: string, text: string): boolean =>
  pattern.includes('*')
    ? matchesPieces(
        Array.from(pattern, (character) => (character === '*' ? ANY_RUN : character)),
        [...text],
      )
    : pattern === text;

export interface Wildcard {
  /** What every match starts with. */
  readonly prefix: string;
  matches(text: string): boolean;
}

export function compileWildcard(pattern: string): Wildcard {
  const pieces = (pattern.match(/\\?./gsu) ?? []).map((piece): Piece => {
    if (piece === '*' || piece === '?') return piece === '*' ? ANY_RUN : ANY_ONE;
    return piece.replace(/^\\(?=.)/s, '');
  });
  const firstWild = pieces.findIndex((piece) => typeof piece !== 'string');
  return {
    prefix: pieces.slice(0, firstWild < 0 ? undefined : firstWild).join(''),
    matches: (text) => matchesPieces(pieces, [...text]),
  };
}
