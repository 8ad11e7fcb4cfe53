/** Selectors: what stands between SELECT and FROM. They are terms that may also mention columns. */
import type { Expression, Selector } from './ast';
import type { Lexer } from './lexer';
import { declaredColumn, fieldName, isCall, isName, name } from './parse-names';
import { acceptAtom, arithmetic, bracketed, call, cast, isCast, opensValue, term, typeHint } from './parse-terms';
import { pastTypeHint } from './parse-types';
import type { Tokens } from './tokens';

export const opensSelector = (token: Lexer): boolean => opensValue(token) || isName(token) || token.key === 'token';

export const selectorExpression = (tokens: Tokens): Expression => arithmetic(tokens, signedSelector);

/** Empty for `*`. */
export function selectors(tokens: Tokens): Selector[] {
  if (tokens.accept('*')) return [];
  return tokens.separated(',', () => {
    const { start } = tokens;
    const expression = selectorExpression(tokens);
    const alias = tokens.accept('as') ? name(tokens) : undefined;
    return { expression, alias, span: tokens.since(start) };
  });
}

function signedSelector(tokens: Tokens): Expression {
  if (tokens.key !== '-') return withParts(tokens, simpleSelector(tokens));
  const { start } = tokens;
  const level = tokens.enter();
  tokens.advance();
  const operand = signedSelector(tokens);
  tokens.leave(level);
  return { kind: 'negation', operand, span: tokens.since(start) };
}

/** Any number of `.field`, `[key]` and `[from..to]`. */
function withParts(tokens: Tokens, whole: Expression): Expression {
  const { start } = whole.span;
  let operand = whole;
  while (tokens.key === '.' || tokens.key === '[') {
    const isField = tokens.key === '.';
    tokens.enter();
    tokens.advance();
    operand = isField
      ? { kind: 'field', operand, field: fieldName(tokens), span: tokens.since(start) }
      : elementOrSlice(tokens, operand);
  }
  return operand;
}

function elementOrSlice(tokens: Tokens, operand: Expression): Expression {
  const { start } = operand.span;
  const from = tokens.at('..') ? undefined : term(tokens);
  if (from && tokens.accept(']')) return { kind: 'element', operand, key: from, span: tokens.since(start) };
  tokens.expect('..');
  const to = from && tokens.at(']') ? undefined : term(tokens);
  tokens.expect(']');
  return { kind: 'element-slice', operand, from, to, span: tokens.since(start) };
}

function column(tokens: Tokens): Expression {
  const named = declaredColumn(tokens);
  return { kind: 'column', name: named, span: named.span };
}

function simpleSelector(tokens: Tokens): Expression {
  const atom = acceptAtom(tokens) ?? specialForm(tokens);
  if (atom) return atom;
  if (tokens.key === '(') {
    const after = pastTypeHint(tokens);
    if (after && opensSelector(after) && after.key !== 'as') return typeHint(tokens, simpleSelector);
  }
  if (isCast(tokens)) return cast(tokens, selectorExpression);
  if (isCall(tokens)) return call(tokens, selectorExpression);
  tokens.wants('function');
  return bracketed(tokens, selectorExpression) ?? column(tokens);
}

/** `count(*)`, `ttl(c)`, `writetime(c)` and `maxwritetime(c)`. */
function specialForm(tokens: Tokens): Expression | undefined {
  const { start, key } = tokens;
  if (key !== 'count' && key !== 'ttl' && key !== 'writetime' && key !== 'maxwritetime') return undefined;
  const next = tokens.ahead();
  if (next.key !== '(' || (key === 'count' && next.scan().key !== '*')) return undefined;
  tokens.advance();
  tokens.expect('(');
  if (key === 'count') {
    tokens.expect('*');
    tokens.expect(')');
    return { kind: 'count-rows', span: tokens.since(start) };
  }
  const operand = withParts(tokens, column(tokens));
  tokens.expect(')');
  return { kind: 'cell-metadata', what: key, operand, span: tokens.since(start) };
}
