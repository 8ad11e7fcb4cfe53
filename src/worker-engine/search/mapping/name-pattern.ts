/**
 * The regular expression of `discover`. JavaScript's own engine backtracks, so `(a+)+b` can run for years and no
 * Cancel gets through. Here each part takes the set of places that the text has been matched up to, and gives the set
 * that it can reach from them, so two ways of reaching one place are followed once. Only single characters and
 * classes are left to RegExp.
 */
import { badMapping, type SearchError } from '../errors';

const LONGEST_PATTERN = 1000;
const MOST_STEPS = 1_000_000;

const GROUP = /\((\?[:=!])?/y;
const ONE_CHARACTER = /\[(?:\\.|[^\\\]])+\]|\\[dDwWsS]|\\[^a-zA-Z0-9]|[^\\[()|*+?{]/sy;
const REPEAT = /(?:([*+?])|\{(\d+)(,(\d*))?\})\??/y;

type Places = ReadonlySet<number>;
type Part = (text: string, from: Places) => Places;

const where = (from: Places, holds: (at: number) => boolean): Places => new Set([...from].filter(holds));

const repeated =
  (part: Part, least: number, most: number): Part =>
  (text, from) => {
    let latest = from;
    for (let count = 0; count < least && latest.size > 0; count++) latest = part(text, latest);
    const reached = new Set(latest);
    for (let count = least; count < most && latest.size > 0; count++) {
      latest = where(part(text, latest), (at) => !reached.has(at));
      for (const at of latest) reached.add(at);
    }
    return reached;
  };

class NamePattern {
  private readonly source: string;
  private readonly whole: Part;
  private at = 0;
  private steps = 0;

  constructor(source: string) {
    this.source = source;
    if (source.length > LONGEST_PATTERN) throw badMapping(`[discover] takes up to ${LONGEST_PATTERN} characters.`);
    this.whole = this.alternatives();
    if (this.at < source.length) throw this.unreadable();
  }

  matches(text: string): boolean {
    return this.whole(text, new Set([0])).has(text.length);
  }

  private alternatives(): Part {
    const branches = [this.sequence()];
    while (this.accept(/\|/y)) branches.push(this.sequence());
    return this.counted((text, from) => new Set(branches.flatMap((branch) => [...branch(text, from)])));
  }

  private sequence(): Part {
    const parts: Part[] = [];
    while (this.at < this.source.length && !'|)'.includes(this.source[this.at])) {
      const part = this.counted(this.single());
      const [found, sign, least, comma, most] = this.accept(REPEAT) ?? [];
      if (!found) parts.push(part);
      else if (sign) parts.push(repeated(part, sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity));
      else parts.push(repeated(part, Number(least), Number(comma ? most || Infinity : least)));
    }
    return this.counted((text, from) => parts.reduce((places, part) => part(text, places), from));
  }

  private single(): Part {
    if (this.accept(/\^/y)) return (_, from) => where(from, (at) => at === 0);
    if (this.accept(/\$/y)) return (text, from) => where(from, (at) => at === text.length);
    const group = this.accept(GROUP);
    if (!group) return this.character();
    const inner = this.alternatives();
    if (!this.accept(/\)/y)) throw this.unreadable();
    if (group[1] !== '?=' && group[1] !== '?!') return inner;
    return (text, from) => where(from, (at) => inner(text, new Set([at])).size > 0 === (group[1] === '?='));
  }

  private character(): Part {
    const [source] = this.accept(ONE_CHARACTER) ?? [];
    if (source === undefined) throw this.unreadable();
    try {
      const wanted = new RegExp(source, 's');
      return (text, from) => new Set([...from].filter((at) => wanted.test(text.charAt(at))).map((at) => at + 1));
    } catch {
      throw this.unreadable();
    }
  }

  /** Repeats within repeats can still be slow, so the work is counted too. */
  private counted(part: Part): Part {
    return (text, from) => {
      if ((this.steps += from.size + 1) <= MOST_STEPS) return part(text, from);
      throw badMapping('This [discover] pattern takes too long to match. List the columns instead, as in "a|b|c".');
    };
  }

  private accept(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.source);
    if (found) this.at = token.lastIndex;
    return found;
  }

  private unreadable(): SearchError {
    return badMapping(
      `[discover] takes a regular expression such as ".*", made of classes, groups, |, repeats and look-aheads. This one cannot be read at character ${this.at + 1}.`,
    );
  }
}

/** Whether a whole name matches. */
export function compileNamePattern(source: string): (name: string) => boolean {
  const pattern = new NamePattern(source);
  return (name) => pattern.matches(name);
}
