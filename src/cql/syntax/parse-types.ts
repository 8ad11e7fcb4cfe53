import { syntaxError } from '../errors';
import type { TypeExpression } from './ast';
import { GENERIC_TYPES, NATIVE_TYPE_WORDS } from './keywords';
import type { Lexer } from './lexer';
import { isName, userTypeName } from './parse-names';
import type { Tokens } from './tokens';

export function nativeType(tokens: Tokens): TypeExpression {
  const { span, key } = tokens;
  const name = NATIVE_TYPE_WORDS.get(key) ?? tokens.fail('type');
  tokens.advance();
  return key === name ? { kind: 'native', name, span } : { kind: 'native', name, word: key, span };
}

export function type(tokens: Tokens): TypeExpression {
  const { start, key } = tokens;
  if (tokens.kind === 'string') {
    const className = tokens.unquoted;
    tokens.advance();
    return { kind: 'custom', className, span: tokens.since(start) };
  }
  const next = tokens.ahead().key;
  if (NATIVE_TYPE_WORDS.has(key) && next !== '.') return nativeType(tokens);
  if (key === 'set' || (next === '<' && GENERIC_TYPES.has(key))) {
    const level = tokens.enter();
    tokens.advance();
    tokens.expect('<');
    const generic = genericType(tokens, key, start);
    tokens.leave(level);
    return generic;
  }
  return { kind: 'udt', name: userTypeName(tokens, 'type'), span: tokens.since(start) };
}

function genericType(tokens: Tokens, word: string, start: number): TypeExpression {
  const close = (): TypeExpression['span'] => {
    tokens.expect('>');
    return tokens.since(start);
  };
  if (word === 'tuple') return { kind: 'tuple', elements: tokens.separated(',', type), span: close() };
  const first = type(tokens);
  if (word === 'list' || word === 'set') return { kind: word, element: first, span: close() };
  if (word === 'frozen') return frozen(tokens.text, first, close());
  tokens.expect(',');
  if (word === 'map') return { kind: 'map', key: first, value: type(tokens), span: close() };
  if (tokens.kind !== 'integer') tokens.fail('integer');
  const dimension = Number(tokens.source);
  if (Math.abs(dimension) >= 2 ** 31) {
    throw syntaxError("A vector's dimension must fit in a 32-bit integer.", { span: tokens.span });
  }
  tokens.advance();
  return { kind: 'vector', element: first, dimension, span: close() };
}

function frozen(text: string, inner: TypeExpression, span: TypeExpression['span']): TypeExpression {
  if (inner.kind !== 'native' && inner.kind !== 'custom') return { kind: 'frozen', inner, span };
  const written = text.slice(inner.span.start, inner.span.end);
  throw syntaxError(`${written} cannot be frozen.`, {
    span,
    hint: `Freezing packs a collection, tuple or user type into one cell; ${written} is one cell already.`,
    fix: { title: `Change to ${written}`, span, text: written },
  });
}

/** At `(`: if a type and `)` follow, a lexer at the token after them. */
export function pastTypeHint(open: Lexer): Lexer | undefined {
  const token = open.ahead();
  const isGeneric = GENERIC_TYPES.has(token.key);
  if (!isGeneric && !isName(token) && token.kind !== 'string') return undefined;
  token.scan();
  if (token.key === '.') token.scan().scan();
  else if (isGeneric && token.key === '<') {
    while (token.kind !== 'end' && !/[()]/.test(token.key)) token.scan();
  }
  return token.key === ')' ? token.scan() : undefined;
}
