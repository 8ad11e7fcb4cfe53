import { syntaxError } from '../errors';
import type { Name, QualifiedName } from './ast';
import { NATIVE_TYPE_WORDS, RESERVED_TYPE_NAMES, RESERVED_WORDS, SPECIAL_FORMS } from './keywords';
import type { Lexer } from './lexer';
import type { Role, Tokens } from './tokens';

export function isName(token: Lexer): boolean {
  return token.kind === 'word'
    ? !RESERVED_WORDS.has(token.key)
    : token.kind === 'quoted' && token.end - token.start > 2;
}

function takeName(tokens: Tokens): Name {
  const quoted = tokens.kind === 'quoted';
  const taken = { name: quoted ? tokens.unquoted : tokens.key, quoted, span: tokens.span };
  tokens.advance();
  return taken;
}

export function name(tokens: Tokens, role: Role = 'name'): Name {
  return isName(tokens) ? takeName(tokens) : tokens.fail(role);
}

/** Tables from before CQL can have a column named `""`, so it may be referred to, though never declared. */
export function columnName(tokens: Tokens): Name {
  return tokens.kind === 'quoted' ? takeName(tokens) : name(tokens, 'column');
}

export const declaredColumn = (tokens: Tokens): Name => name(tokens, 'column');
export const fieldName = (tokens: Tokens): Name => name(tokens, 'field');

export const unqualified = (only: Name): QualifiedName => ({ name: only, span: only.span });

function qualified(tokens: Tokens, role: Role, last: (tokens: Tokens, role: Role) => Name): QualifiedName {
  if (!isName(tokens) || tokens.ahead().key !== '.') return unqualified(last(tokens, role));
  const keyspace = takeName(tokens);
  tokens.advance();
  return { keyspace, name: last(tokens, role), span: tokens.since(keyspace.span.start) };
}

export function qualifiedName(tokens: Tokens, role: Role = 'table'): QualifiedName {
  const first = name(tokens, role);
  if (tokens.key !== '.') return unqualified(first);
  tokens.advance();
  return { keyspace: first, name: name(tokens, role), span: tokens.since(first.span.start) };
}

function typeWord(tokens: Tokens, role: Role): Name {
  const { key } = tokens;
  if (NATIVE_TYPE_WORDS.has(key) || SPECIAL_FORMS.has(key) || RESERVED_TYPE_NAMES.has(key)) {
    throw syntaxError(`${key} is reserved, so it cannot name a user type.`, {
      span: tokens.span,
      hint: 'Choose another name, or put this one in double quotes wherever it is used.',
    });
  }
  return name(tokens, role);
}

export const userTypeName = (tokens: Tokens, role: Role = 'user type'): QualifiedName =>
  qualified(tokens, role, typeWord);

function isFunctionWord(token: Lexer): boolean {
  return token.key === 'token' || token.key === 'count' || (isName(token) && !SPECIAL_FORMS.has(token.key));
}

export const functionName = (tokens: Tokens): QualifiedName =>
  qualified(tokens, 'function', () => (isFunctionWord(tokens) ? takeName(tokens) : tokens.fail('function')));

/** Whether `f(` or `keyspace.f(` is next. */
export function isCall(token: Lexer): boolean {
  if (token.kind !== 'word' && token.kind !== 'quoted') return false;
  const next = token.ahead();
  if (next.key === '(') return isFunctionWord(token);
  return next.key === '.' && isName(token) && isFunctionWord(next.scan()) && next.scan().key === '(';
}

const IF_EXISTS = ['if', 'exists'];
const IF_NOT_EXISTS = ['if', 'not', 'exists'];

export const ifExists = (tokens: Tokens): boolean => tokens.acceptPhrase(IF_EXISTS);
export const ifNotExists = (tokens: Tokens): boolean => tokens.acceptPhrase(IF_NOT_EXISTS);
