/** A JSON reader that keeps whole numbers exact, which `JSON.parse` does not, and tells 1 from 1.0. */
import { type CqlError, invalid } from '../errors';
import { MAX_DIGITS } from './decimal';

/** A number with neither a point nor an exponent is a bigint. */
export type JsonValue = null | boolean | bigint | number | string | JsonValue[] | Map<string, JsonValue>;

const MAX_DEPTH = 200;
const WORD = /true|false|null|-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;

class JsonReader {
  private readonly text: string;
  private at = 0;

  constructor(text: string) {
    this.text = text;
  }

  value(depth: number): JsonValue {
    if (depth > MAX_DEPTH) throw invalid(`JSON may nest at most ${MAX_DEPTH} deep.`);
    if (this.accept('[')) return this.sequence(']', () => this.value(depth + 1));
    if (this.accept('{')) return new Map(this.sequence('}', () => this.member(depth + 1)));
    return this.text[this.at] === '"' ? this.string() : this.word();
  }

  end(): void {
    this.skipSpace();
    if (this.at < this.text.length) throw this.expected('the end');
  }

  private member(depth: number): [string, JsonValue] {
    this.skipSpace();
    if (this.text[this.at] !== '"') throw this.expected('a name in double quotes');
    const name = this.string();
    if (!this.accept(':')) throw this.expected('a colon');
    return [name, this.value(depth)];
  }

  private sequence<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    if (this.accept(close)) return items;
    do items.push(read());
    while (this.accept(','));
    if (!this.accept(close)) throw this.expected(`a comma or ${close}`);
    return items;
  }

  private string(): string {
    let end = this.at + 1;
    while (end < this.text.length && this.text[end] !== '"') end += this.text[end] === '\\' ? 2 : 1;
    try {
      const value: string = JSON.parse(this.text.slice(this.at, end + 1));
      this.at = end + 1;
      return value;
    } catch {
      throw this.expected('a closed string, with valid escapes and no line breaks,');
    }
  }

  private word(): JsonValue {
    WORD.lastIndex = this.at;
    const [word, fraction, exponent] = WORD.exec(this.text) ?? [];
    if (!word || /[\w.]/.test(this.text.charAt(this.at + word.length))) throw this.expected('a value');
    if (word.length > MAX_DIGITS) throw invalid(`A number may have at most ${MAX_DIGITS} digits.`);
    this.at += word.length;
    return fraction || exponent || /^[tfn]/.test(word) ? JSON.parse(word) : BigInt(word);
  }

  private skipSpace(): void {
    while (this.at < this.text.length && ' \t\r\n'.includes(this.text[this.at])) this.at++;
  }

  private accept(character: string): boolean {
    this.skipSpace();
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private expected(what: string): CqlError {
    return invalid(`This is not valid JSON: ${what} was expected at character ${this.at + 1}.`);
  }
}

/** Like Cassandra, it reads one value and ignores what follows. */
export const parseJson = (text: string): JsonValue => new JsonReader(text).value(0);

/** One value, with nothing after it. */
export function parseWholeJson(text: string): JsonValue {
  const reader = new JsonReader(text);
  const value = reader.value(0);
  reader.end();
  return value;
}
