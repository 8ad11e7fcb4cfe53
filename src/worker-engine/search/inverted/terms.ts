/**
 * One sorted list holds the terms of all fields, each behind its field's name: `level:warn`, `msg:disk`. Numbers,
 * dates and addresses are written so that their bytes sort as they do, which makes a range one stretch of the list.
 * They begin with a byte that UTF-8 never uses, so that a term can be shown without its mapping.
 */
import { type Bytes, fromDouble, fromInt32, fromText, toDouble, toInt32, toText } from '../../../cql/bytes';
import { formatInet, parseInet } from '../../../cql/types/inet';
import { formatTimestamp } from '../../../cql/types/timestamp';
import { NATIVE } from '../../../cql/types/type';
import { tokenFromBigint, tokenToBigint } from '../../data/keys';
import { termsOf as analyzed } from '../../indexes/analyzer';
import type { TermBound, TermQuery } from '../../indexes/contract';
import { showTerm } from '../../indexes/term-storage';
import { isTextType, type Leaf, type Value } from '../mapping/model';

const WHOLE = '\xf8';
const FLOATING = '\xf9';
const DATE = '\xfa';
const ADDRESS = '\xfb';
/** Not a word of a field, but how many words it has. */
const LENGTH = '\xfc';
const PAST_ANY_TERM = '\xff';
const IPV4_IN_IPV6 = `${'\0'.repeat(10)}\xff\xff`;

/** A negative double sorts backwards as bytes, so all its bits are flipped; of any other, only the sign. */
const flipped = (bytes: Bytes, isNegative: boolean): Bytes =>
  Array.from(bytes, (byte, n) => String.fromCharCode(byte.charCodeAt(0) ^ (isNegative ? 0xff : n ? 0 : 0x80))).join('');

/** For a value as a whole, with no analysis. */
export function termOf({ type }: Pick<Leaf, 'type'>, value: Value): Bytes {
  if (typeof value === 'bigint') return WHOLE + tokenFromBigint(value);
  if (type === 'date') return DATE + tokenFromBigint(BigInt(value));
  if (typeof value === 'number') return FLOATING + flipped(fromDouble(value), value < 0 || Object.is(value, -0));
  if (type !== 'ip') return fromText(String(value));
  const address = parseInet(String(value));
  return ADDRESS + (address.length === 4 ? IPV4_IN_IPV6 : '') + address;
}

export const termsOfValue = (leaf: Leaf, value: Value): Bytes[] =>
  leaf.type === 'text' ? analyzed(leaf.analyzer, fromText(String(value))) : [termOf(leaf, value)];

export const fieldPrefix = ({ path }: Leaf): Bytes => `${fromText(path)}:`;

/** BM25 weighs these. A number or a date only matches or does not. */
export const isScored = ({ type }: Leaf): boolean => isTextType(type) || type === 'boolean';

export const lengthPrefix = (leaf: Leaf): Bytes => LENGTH + fieldPrefix(leaf);
export const lengthTerm = (leaf: Leaf, words: number): Bytes => lengthPrefix(leaf) + fromInt32(words);
export const lengthIn = (term: Bytes): number => toInt32(term, term.length - 4);

/** The one term that a range holds, if that is all it is. */
export const singleTerm = (query: TermQuery): Bytes | undefined =>
  query.kind === 'range' && query.from?.inclusive && query.to?.inclusive && query.from.term === query.to.term
    ? query.from.term
    : undefined;

/** From a question about a field's terms to one about the list of all terms. */
export function qualify(leaf: Leaf, query: TermQuery): TermQuery {
  const prefix = fieldPrefix(leaf);
  if (query.kind !== 'range') return { kind: 'prefix', term: prefix + query.term };
  const bound = (given: TermBound | undefined, otherwise: Bytes): TermBound => ({
    term: prefix + (given?.term ?? otherwise),
    inclusive: given?.inclusive ?? true,
  });
  return { kind: 'range', from: bound(query.from, ''), to: bound(query.to, PAST_ANY_TERM) };
}

export function showSearchTerm(term: Bytes): string {
  if (term[0] === LENGTH) return `length of ${toText(term.slice(1, -4))}${lengthIn(term)}`;
  const at = term.search(/[\xf8-\xfb]/);
  if (at < 0) return showTerm(NATIVE.text, term);
  const [field, bytes] = [toText(term.slice(0, at)), term.slice(at + 1)];
  switch (term[at]) {
    case WHOLE:
      return field + tokenToBigint(bytes);
    case DATE:
      return `${field}${formatTimestamp(tokenToBigint(bytes), 'T')}Z`;
    case FLOATING:
      return field + toDouble(flipped(bytes, bytes < '\x80'));
    default:
      return field + formatInet(bytes.startsWith(IPV4_IN_IPV6) ? bytes.slice(IPV4_IN_IPV6.length) : bytes);
  }
}
