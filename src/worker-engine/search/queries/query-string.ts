/**
 * The query string: `level:warn AND msg:"disk full" -zone:(north OR south) status:[500 TO *]`. As in Lucene, AND and
 * OR have no precedence. Each only marks its neighbours as required or optional.
 */
import { SearchError, unsupported } from '../errors';
import { type JsonObject, numberOf, shown } from '../json';
import type { Leaf } from '../mapping/model';
import { anyTerm, existsQuery, matchQuery, MAX_QUERY_TEXT, onFields, termRange, wildcardQuery } from './field-queries';
import { ALL, bestOf, boolOf, boosted, NO_WORDS, type Query, type QueryScope } from './model';

const MAX_DEPTH = 30;
const MAX_CLAUSES = 1024;

const WORD = String.raw`(?:\\.|[^\s\\():^~"[\]{}/!+-])(?:\\.|[^\s\\():^~"[\]{}/!])*`;
const END = String.raw`(?=[\s("]|$)`;
const PATTERNS = {
  conjunction: new RegExp(String.raw`(?:AND|OR)${END}|&&|\|\|`, 'y'),
  modifier: new RegExp(String.raw`[+!-](?!\s)|NOT${END}`, 'y'),
  field: new RegExp(`(${WORD}):`, 'y'),
  // With a space after it, a sign is a word like any other.
  word: new RegExp(String.raw`${WORD}|[+!-](?=\s)`, 'y'),
  phrase: /"((?:\\.|[^"\\])*)"/y,
  range: /([[{])\s*("[^"]*"|\S+)\s+TO\s+("[^"]*"|[^\s\]}]+)\s*([\]}])/y,
  comparison: /([<>])(=?)("[^"]*"|[^\s()^]+)/y,
  boost: /\^([\d.]+)/y,
  open: /\(/y,
  close: /\)/y,
};

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');
const boundOf = (text: string): string | null => (text === '*' ? null : unescaped(text.replace(/^"(.*)"$/s, '$1')));

export interface Defaults {
  readonly fields: readonly string[];
  readonly operator: 'or' | 'and';
}

class QueryStringParser {
  private readonly text: string;
  private readonly operator: Defaults['operator'];
  private readonly scope: QueryScope;
  private at = 0;
  private clauses = 0;

  constructor(text: string, operator: Defaults['operator'], scope: QueryScope) {
    this.text = text;
    this.operator = operator;
    this.scope = scope;
  }

  /** Up to the end, or within brackets up to the closing one. */
  group(fields: readonly string[], depth: number): Query {
    if (depth > MAX_DEPTH) throw this.refusal(`brackets nest at most ${MAX_DEPTH} deep`);
    const clauses: { query: Query; role: 'must' | 'should' | 'mustNot' }[] = [];
    for (let isFirst = true; depth > 0 ? !this.accept('close') : !this.isAtEnd(); isFirst = false) {
      const conjunction = isFirst ? undefined : this.accept('conjunction')?.[0];
      const isAnd = conjunction ? conjunction === 'AND' || conjunction === '&&' : this.operator === 'and';
      const previous = clauses.at(-1);
      if (conjunction && previous && previous.role !== 'mustNot' && (isAnd || this.operator === 'and')) {
        previous.role = isAnd ? 'must' : 'should';
      }
      const modifier = this.accept('modifier')?.[0];
      const role = modifier && modifier !== '+' ? 'mustNot' : modifier || isAnd ? 'must' : 'should';
      const query = this.clause(fields, depth);
      if (query !== NO_WORDS) clauses.push({ query, role });
    }
    const [must, should, mustNot] = ['must', 'should', 'mustNot'].map((wanted) =>
      clauses.filter(({ role }) => role === wanted).map(({ query }) => query),
    );
    if (clauses.length <= 1 && mustNot.length === 0) return clauses[0]?.query ?? NO_WORDS;
    return boolOf({ must, should, mustNot, minimum: must.length === 0 && should.length > 0 ? 1 : 0 });
  }

  private clause(inherited: readonly string[], depth: number): Query {
    if (++this.clauses > MAX_CLAUSES) throw this.refusal(`it may have at most ${MAX_CLAUSES} clauses`);
    if (this.accept('conjunction')) throw this.refusal('AND and OR stand between two clauses');
    const field = this.accept('field');
    const fields = field ? [unescaped(field[1])] : inherited;
    const query = this.accept('open') ? this.group(fields, depth + 1) : this.value(fields);
    if (this.text[this.at] === '~') throw unsupported('A fuzzy or proximity search (~)');
    const boost = this.accept('boost');
    return boost ? boosted(query, numberOf(boost[1], 'boost')) : query;
  }

  private value(fields: readonly string[]): Query {
    const { scope, operator } = this;
    const on = (build: (leaf: Leaf) => Query): Query => bestOf(onFields(fields, scope, build));
    const bounds = this.bounds();
    if (bounds) return on((leaf) => anyTerm(leaf, [termRange(leaf, bounds, scope)]));
    const phrase = this.accept('phrase')?.[1];
    if (phrase !== undefined) return on((leaf) => matchQuery(leaf, unescaped(phrase), { operator: 'phrase' }, scope));
    if (this.text[this.at] === '/')
      throw unsupported('A regular expression', 'To look for a slash, put the text in quotes.');
    const word = this.accept('word')?.[0];
    if (word === undefined) throw this.refusal(`a word, a phrase or a range was expected at character ${this.at + 1}`);
    if (fields[0] === '_exists_') return existsQuery(unescaped(word), scope);
    if (word === '*') return fields[0] === '*' ? ALL : bestOf(fields.map((name) => existsQuery(name, scope)));
    if (!/[*?]/.test(word.replace(/\\./gs, '')))
      return on((leaf) => matchQuery(leaf, unescaped(word), { operator }, scope));
    return on((leaf) => wildcardQuery(leaf, leaf.analyzer.filters.length > 0 ? word.toLowerCase() : word));
  }

  private bounds(): JsonObject | undefined {
    const range = this.accept('range');
    if (range) {
      const [, open, from, to, close] = range;
      return new Map([
        [open === '[' ? 'gte' : 'gt', boundOf(from)],
        [close === ']' ? 'lte' : 'lt', boundOf(to)],
      ]);
    }
    const [, sign, equal, value] = this.accept('comparison') ?? [];
    return sign ? new Map([[(sign === '>' ? 'gt' : 'lt') + (equal && 'e'), boundOf(value)]]) : undefined;
  }

  private isAtEnd(): boolean {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    return this.at === this.text.length;
  }

  private accept(name: keyof typeof PATTERNS): RegExpExecArray | null {
    if (this.isAtEnd()) return null;
    const pattern = PATTERNS[name];
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private refusal(problem: string): SearchError {
    return new SearchError(400, 'query_shard_exception', `The query ${shown(this.text)} cannot be read: ${problem}.`);
  }
}

export function parseQueryString(text: string, { fields, operator }: Defaults, scope: QueryScope): Query {
  if (text.length > MAX_QUERY_TEXT) throw unsupported(`A query string of over ${MAX_QUERY_TEXT} characters`);
  return new QueryStringParser(text, operator, scope).group(fields, 0);
}
