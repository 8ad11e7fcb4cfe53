/**
 * A builder puts no value into the text: each becomes a `?` and travels beside it. So nothing needs escaping, and the
 * column's type decides how a value is encoded. A term is a piece of CQL with the values of its markers.
 */
import { invalid } from '../../cql/errors';
import { quoteName, quoteString } from '../../cql/syntax/quoting';
import type { Codec } from '../codecs/codec';
import { CodecRegistry } from '../codecs/registry';
import type { ExecuteOptions } from '../options';
import { Statement } from '../statement';

interface Traits {
  readonly values?: readonly unknown[];
  /** It has a marker whose value is to be bound later. */
  readonly isOpen?: boolean;
  /** Run twice, it might not do the same. */
  readonly varies?: boolean;
}

export class Term {
  readonly cql: string;
  readonly values: readonly unknown[];
  readonly isOpen: boolean;
  readonly varies: boolean;

  constructor(cql: string, { values = [], isOpen = false, varies = false }: Traits = {}) {
    this.cql = cql;
    this.values = values;
    this.isOpen = isOpen;
    this.varies = varies;
  }
}

/** A string is CQL. What is undefined or false is left out. */
export type Piece = Term | string | undefined | false;

export function joined(pieces: readonly Piece[], separator = ' '): Term {
  const terms = pieces.flatMap((piece) => (typeof piece === 'string' ? new Term(piece) : piece || []));
  const present = terms.filter((term) => term.cql !== '');
  return new Term(present.map((term) => term.cql).join(separator), {
    values: terms.flatMap((term) => term.values),
    isOpen: terms.some((term) => term.isOpen),
    varies: terms.some((term) => term.varies),
  });
}

export const glued = (...pieces: readonly Piece[]): Term => joined(pieces, '');

export const clause = (keyword: string, pieces: readonly Piece[], separator: string): Piece =>
  pieces.some(Boolean) && joined([keyword, joined(pieces, separator)]);

export const varying = (term: Term): Term => new Term(term.cql, { ...term, varies: true });

/** The name that CQL would read: folded to lower case, unless it is in double quotes or could not go without them. */
function exactName(name: string): string {
  if (typeof name !== 'string' || name === '') throw invalid('A name must be a string that is not empty.');
  if (/^"([^"]|"")+"$/.test(name)) return name.slice(1, -1).replaceAll('""', '"');
  return /^[a-z]\w*$/i.test(name) ? name.toLowerCase() : name;
}

export const identifier = (name: string): string => quoteName(exactName(name));

export type Qualified = readonly [name: string] | readonly [keyspace: string, name: string];

export const qualified = (parts: Qualified): string => parts.map(identifier).join('.');

/** Where a column is expected, a string is its name. */
export const columnTerm = (column: string | Term): Term =>
  column instanceof Term ? column : new Term(identifier(column));

/** Whether it is a collection with a term in it, at any depth. A map yields its entries as arrays. */
export function holdsTerms(value: unknown): boolean {
  if (!(Array.isArray(value) || value instanceof Set || value instanceof Map)) return false;
  for (const item of value) if (item instanceof Term || holdsTerms(item)) return true;
  return false;
}

/** A collection that holds terms cannot be bound whole, so it is written as a list, set or map of its items. */
export function valueTerm(value: unknown): Term {
  if (value instanceof Term) return value;
  if (!holdsTerms(value)) return new Term('?', { values: [value] });
  const items =
    value instanceof Map
      ? Array.from(value, (entry) => joined(entry.map(valueTerm), ': '))
      : Array.from(value as Iterable<unknown>, valueTerm);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return glued(open, joined(items, ', '), close);
}

export const parenthesized = (terms: readonly Piece[]): Term => glued('(', joined(terms, ', '), ')');

/** A column, where a value is expected: as the argument of a function. */
export const column = (name: string): Term => columnTerm(name);

/** `?`, or `:name`, for a statement that is to be prepared. */
export const marker = (name?: string): Term =>
  new Term(name === undefined ? '?' : `:${identifier(name)}`, { isOpen: true });

/** A value written into the text. Without a codec, it is judged by its JavaScript type alone. */
export function literal<T>(value: T | null, codec?: Codec<T>): Term {
  return new Term(value === null ? 'NULL' : (codec ?? new CodecRegistry().forValue(value)).format(value));
}

/** `fn('now')`, or `fn('ttl', column('note'))`. */
export function fn(name: string, ...args: readonly unknown[]): Term {
  if (!/^[a-z]\w*$/i.test(name)) throw invalid(`${JSON.stringify(name)} is not the name of a function.`);
  return varying(glued(name, parenthesized(args.map(valueTerm))));
}

export const alias = (selector: string | Term, name: string): Term =>
  joined([columnTerm(selector), 'AS', identifier(name)]);

/** CQL that goes in as it is. Never make it from a user's text. */
export const raw = (cql: string): Term => new Term(cql, { varies: true });

export type OptionValue = string | number | boolean | { readonly [key: string]: string | number | boolean };

/** The value of a schema option. */
export function optionText(value: OptionValue): string {
  if (typeof value === 'string') return quoteString(value);
  if (typeof value !== 'object') return String(value);
  const entries = Object.entries(value).map(([key, item]) => `${quoteString(key)}:${optionText(item)}`);
  return `{${entries.join(',')}}`;
}

/** The last step of every builder. An incomplete one does not have these methods. */
export interface Complete {
  asCql(): string;
  build(options?: ExecuteOptions): Statement;
}

export function complete(pieces: readonly Piece[], idempotent?: boolean): Complete {
  const { cql, values, isOpen, varies } = joined(pieces);
  return {
    asCql: () => cql,
    build(options) {
      if (isOpen && values.length > 0) {
        throw invalid('This statement has both markers and values.', {
          hint: 'Make each value a marker too, or write it into the text with literal().',
        });
      }
      return new Statement(cql, values.length > 0 ? values : null, { idempotent: idempotent ?? !varies, ...options });
    },
  };
}
