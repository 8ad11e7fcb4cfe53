/**
 * The parser's view of the tokens. Each rule asks "is this next?", and the questions answered with no at one token
 * are exactly what could have stood there. Recording them gives both the "expected ..." of a syntax error and the
 * editor's completions, from the one grammar. A first, fast parse records nothing.
 */
import { invalid, type Span, syntaxError } from '../errors';
import type { Marker, Name } from './ast';
import { Lexer } from './lexer';
import { MAX_MARKERS, MAX_NESTING } from './limits';

/** What a rule may want, other than one keyword or symbol. */
// prettier-ignore
export type Role =
  | 'column' | 'table' | 'keyspace' | 'type' | 'user type' | 'index' | 'view' | 'function' | 'field' | 'option' | 'name'
  | 'value' | 'string' | 'integer' | 'boolean' | 'end';

export interface Expected {
  readonly keys: Set<string>;
  readonly roles: Set<Role>;
}

/** Thrown where the grammar has no way on; the parser's entry points turn it into an error that explains. */
export class Mismatch extends Error {}

export class Tokens extends Lexer {
  readonly markers: Marker[] = [];
  readonly expected: Expected | undefined;
  /** Where the last token taken began and ended. */
  previousStart = 0;
  previousEnd = 0;
  private depth = 0;

  constructor(text: string, recording = false, from = 0) {
    super(text, from);
    this.expected = recording ? { keys: new Set(), roles: new Set() } : undefined;
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  /** From `start` to the end of the last token taken. */
  since(start: number): Span {
    return { start, end: this.previousEnd };
  }

  advance(): void {
    this.previousStart = this.start;
    this.previousEnd = this.end;
    this.expected?.keys.clear();
    this.expected?.roles.clear();
    this.scan();
  }

  /** `key` is a keyword in lower case, or a symbol. */
  at(key: string): boolean {
    if (this.key === key) return true;
    this.expected?.keys.add(key);
    return false;
  }

  accept(key: string): boolean {
    if (!this.at(key)) return false;
    this.advance();
    return true;
  }

  acceptOneOf<Key extends string>(keys: readonly Key[]): Key | undefined {
    for (const key of keys) if (this.accept(key)) return key;
    return undefined;
  }

  expect(key: string): void {
    if (!this.accept(key)) this.fail();
  }

  /** Keywords that stand together: once the first is there, the rest must follow. */
  acceptPhrase(words: readonly string[]): boolean {
    if (this.key !== words[0]) {
      this.expected?.keys.add(words.join(' '));
      return false;
    }
    for (const word of words) this.expect(word);
    return true;
  }

  expectPhrase(words: readonly string[]): void {
    if (!this.acceptPhrase(words)) this.fail();
  }

  wants(role: Role): void {
    this.expected?.roles.add(role);
  }

  fail(role?: Role): never {
    if (role) this.wants(role);
    throw new Mismatch();
  }

  /** One or more. */
  separated<T>(separator: string, item: (tokens: Tokens) => T): T[] {
    const items = [item(this)];
    while (this.accept(separator)) items.push(item(this));
    return items;
  }

  /** One or more, in parentheses. */
  parenthesized<T>(item: (tokens: Tokens) => T): T[] {
    this.expect('(');
    const items = this.separated(',', item);
    this.expect(')');
    return items;
  }

  /** None or more, up to and including `closer`. */
  closedBy<T>(closer: string, item: (tokens: Tokens) => T): T[] {
    if (this.accept(closer)) return [];
    const items = this.separated(',', item);
    this.expect(closer);
    return items;
  }

  /** Goes one level down the tree, and returns the level to `leave` for. */
  enter(): number {
    if (this.depth >= MAX_NESTING) {
      throw syntaxError(`The statement nests more than ${MAX_NESTING} levels deep.`, {
        span: this.span,
        hint: 'Each bracket, call, type parameter and operator in a row adds a level.',
      });
    }
    return this.depth++;
  }

  leave(level: number): void {
    this.depth = level;
  }

  addMarker(span: Span, name?: Name): Marker {
    if (this.markers.length === MAX_MARKERS) {
      throw invalid(`A statement can have at most ${MAX_MARKERS} bind markers.`, {
        span,
        hint: 'The protocol counts values in 16 bits. Bind a whole list to one marker, as in IN ?, or split the statement.',
      });
    }
    const marker: Marker = { kind: 'marker', index: this.markers.length, name, span };
    this.markers.push(marker);
    return marker;
  }
}
