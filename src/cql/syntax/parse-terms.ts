/** Terms: the values that are written into a statement. They cannot mention a column. */
import type { ArithmeticOperator, Constant, ConstantForm, Expression, Marker, Name } from './ast';
import type { Lexer } from './lexer';
import { fieldName, functionName, isCall, isName, name } from './parse-names';
import { nativeType, pastTypeHint, type } from './parse-types';
import type { Tokens } from './tokens';

export type ExpressionRule = (tokens: Tokens) => Expression;

const CONSTANT_FORMS = new Set<string>(['string', 'integer', 'float', 'boolean', 'duration', 'uuid', 'hex']);
const VALUE_OPENERS = new Set(['null', '?', ':', '(', '[', '{']);

const isConstant = (kind: string): kind is ConstantForm => CONSTANT_FORMS.has(kind);

/** Whether a literal, a marker or a bracket is next. */
export const opensValue = (token: Lexer): boolean => isConstant(token.kind) || VALUE_OPENERS.has(token.key);

function constantText(tokens: Tokens): string {
  if (tokens.kind === 'string') return tokens.unquoted;
  const { source } = tokens;
  return tokens.kind === 'float' && source[source.length - 1] > '9'
    ? source.replace(/nan/i, 'NaN').replace(/infinity/i, 'Infinity')
    : source;
}

export function acceptConstant(tokens: Tokens): Constant | undefined {
  const form = tokens.kind;
  if (!isConstant(form)) return undefined;
  const constant: Constant = { kind: 'constant', form, text: constantText(tokens), span: tokens.span };
  tokens.advance();
  return constant;
}

export function constantOf(tokens: Tokens, form: 'string' | 'integer' | 'boolean'): Constant {
  return (tokens.kind === form && acceptConstant(tokens)) || tokens.fail(form);
}

export function acceptMarker(tokens: Tokens): Marker | undefined {
  const { start, key } = tokens;
  if (key !== '?' && key !== ':') return undefined;
  tokens.advance();
  const given = key === ':' ? name(tokens) : undefined;
  return tokens.addMarker(tokens.since(start), given);
}

export const integerOrMarker = (tokens: Tokens): Expression => acceptMarker(tokens) ?? constantOf(tokens, 'integer');

/** A constant, a marker or null. */
export function acceptAtom(tokens: Tokens): Expression | undefined {
  if (tokens.key !== 'null') return acceptConstant(tokens) ?? acceptMarker(tokens);
  const { span } = tokens;
  tokens.advance();
  return { kind: 'null', span };
}

const binding = (key: string): number =>
  key === '+' || key === '-' ? 1 : key === '*' || key === '/' || key === '%' ? 2 : 0;

/** Operands joined by operators that bind more tightly than `weakest`, up to an operator that `stops`. */
export function arithmetic(
  tokens: Tokens,
  operand: ExpressionRule,
  stops?: (tokens: Tokens) => boolean,
  weakest = 0,
): Expression {
  const { start } = tokens;
  const level = tokens.enter();
  let left = operand(tokens);
  while (binding(tokens.key) > weakest && !stops?.(tokens)) {
    const operator = tokens.key as ArithmeticOperator;
    tokens.enter();
    tokens.advance();
    const right = arithmetic(tokens, operand, stops, binding(operator));
    left = { kind: 'arithmetic', operator, left, right, span: tokens.since(start) };
  }
  tokens.leave(level);
  return left;
}

export const term = (tokens: Tokens): Expression => arithmetic(tokens, signedTerm);

/** Whether a name is next that is not the start of a call or a cast. */
export const isColumn = (token: Lexer): boolean =>
  (isName(token) || token.kind === 'quoted') && !isCall(token) && !isCast(token);

/** In `list = [1] + list`, the term ends before the `+`. */
export const termBeforeColumn = (tokens: Tokens): Expression =>
  arithmetic(tokens, signedTerm, () => tokens.key === '+' && isColumn(tokens.ahead()));

function signedTerm(tokens: Tokens): Expression {
  if (tokens.key !== '-') return simpleTerm(tokens);
  const { start } = tokens;
  tokens.advance();
  return { kind: 'negation', operand: simpleTerm(tokens), span: tokens.since(start) };
}

function simpleTerm(tokens: Tokens): Expression {
  const atom = acceptAtom(tokens);
  if (atom) return atom;
  if (tokens.key === '(') {
    const after = pastTypeHint(tokens);
    if (after && (opensValue(after) || isCall(after) || isCast(after))) return typeHint(tokens, simpleTerm);
  }
  if (tokens.key === '{' && isColumn(tokens.ahead())) return userTypeLiteral(tokens);
  if (isCast(tokens)) return cast(tokens, simpleTerm);
  if (isCall(tokens)) return call(tokens, term);
  return bracketed(tokens, term) ?? tokens.fail('value');
}

export function typeHint(tokens: Tokens, operandRule: ExpressionRule): Expression {
  const { start } = tokens;
  const level = tokens.enter();
  tokens.expect('(');
  const hinted = type(tokens);
  tokens.expect(')');
  const operand = operandRule(tokens);
  tokens.leave(level);
  return { kind: 'hint', type: hinted, operand, span: tokens.since(start) };
}

export const isCast = (token: Lexer): boolean => token.key === 'cast' && token.ahead().key === '(';

export function cast(tokens: Tokens, operandRule: ExpressionRule): Expression {
  const { start } = tokens;
  const level = tokens.enter();
  tokens.expect('cast');
  tokens.expect('(');
  const operand = operandRule(tokens);
  tokens.expect('as');
  const target = nativeType(tokens);
  tokens.expect(')');
  tokens.leave(level);
  return { kind: 'cast', type: target, operand, span: tokens.since(start) };
}

export function call(tokens: Tokens, argument: ExpressionRule): Extract<Expression, { kind: 'call' }> {
  const called = functionName(tokens);
  tokens.expect('(');
  return { kind: 'call', name: called, args: tokens.closedBy(')', argument), span: tokens.since(called.span.start) };
}

export function tuple(tokens: Tokens, element: ExpressionRule = term): Expression {
  const { start } = tokens;
  return { kind: 'tuple', elements: tokens.parenthesized(element), span: tokens.since(start) };
}

/** A tuple, list, set or map. */
export function bracketed(tokens: Tokens, element: ExpressionRule): Expression | undefined {
  const { start, key } = tokens;
  if (key === '(') return tuple(tokens, element);
  if (key !== '[' && key !== '{') return undefined;
  tokens.advance();
  if (key === '[') return { kind: 'list', elements: tokens.closedBy(']', element), span: tokens.since(start) };
  if (tokens.accept('}')) return { kind: 'set', elements: [], span: tokens.since(start) };
  const first = element(tokens);
  if (tokens.accept(':')) {
    const entries: (readonly [Expression, Expression])[] = [[first, element(tokens)]];
    while (tokens.accept(',')) entries.push(entry(tokens, element, element));
    tokens.expect('}');
    return { kind: 'map', entries, span: tokens.since(start) };
  }
  const elements = [first];
  while (tokens.accept(',')) elements.push(element(tokens));
  tokens.expect('}');
  return { kind: 'set', elements, span: tokens.since(start) };
}

export function entry<K, V>(tokens: Tokens, key: (tokens: Tokens) => K, value: (tokens: Tokens) => V): [K, V] {
  const first = key(tokens);
  tokens.expect(':');
  return [first, value(tokens)];
}

function userTypeLiteral(tokens: Tokens): Expression {
  const { start } = tokens;
  tokens.expect('{');
  const fields = tokens.closedBy('}', (): [Name, Expression] => entry(tokens, fieldName, term));
  return { kind: 'udt', fields, span: tokens.since(start) };
}
