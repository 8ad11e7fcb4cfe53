/** What follows WHERE, and what follows the IF of a conditional write. */
import type { Comparison, Condition, Expression, Operand, Operator, Relation, Target } from './ast';
import { columnName, fieldName, qualifiedName } from './parse-names';
import { acceptMarker, type ExpressionRule, term, tuple } from './parse-terms';
import type { Tokens } from './tokens';

const COMPARISONS: readonly Comparison[] = ['=', '<', '<=', '>', '>=', '!='];

const comparison = (tokens: Tokens): Comparison => tokens.acceptOneOf(COMPARISONS) ?? tokens.fail();

export const relations = (tokens: Tokens): Relation[] => tokens.separated('and', relationOrCustom);

function relationOrCustom(tokens: Tokens): Relation {
  const { start } = tokens;
  // Cassandra knows this form only in lower case, and with no space before the parenthesis.
  if (tokens.key !== 'expr' || !tokens.text.startsWith('expr(', start)) return relation(tokens);
  tokens.advance();
  tokens.expect('(');
  const index = qualifiedName(tokens, 'index');
  tokens.expect(',');
  const value = term(tokens);
  tokens.expect(')');
  return { kind: 'custom', index, value, span: tokens.since(start) };
}

function relation(tokens: Tokens): Relation {
  const { start } = tokens;
  if (tokens.accept('token')) {
    const columns = tokens.parenthesized(columnName);
    return { kind: 'token', columns, operator: comparison(tokens), value: term(tokens), span: tokens.since(start) };
  }
  if (tokens.key === '(') {
    const third = tokens.ahead().scan().key;
    return third === ',' || third === ')' ? multiColumnRelation(tokens) : relationInParentheses(tokens);
  }
  const column = columnName(tokens);
  const key = tokens.key === '[' ? subscript(tokens) : undefined;
  const operator = key ? comparison(tokens) : columnOperator(tokens);
  return { kind: 'column', column, key, operator, value: operand(tokens, operator), span: tokens.since(start) };
}

function relationInParentheses(tokens: Tokens): Relation {
  const level = tokens.enter();
  tokens.expect('(');
  const inner = relation(tokens);
  tokens.expect(')');
  tokens.leave(level);
  return inner;
}

function multiColumnRelation(tokens: Tokens): Relation {
  const { start } = tokens;
  const columns = tokens.parenthesized(columnName);
  if (!tokens.accept('in')) {
    const operator = comparison(tokens);
    const value = acceptMarker(tokens) ?? tuple(tokens);
    return { kind: 'columns', columns, operator, value, span: tokens.since(start) };
  }
  // The list holds tuples or markers, never a mix.
  const ofTuples = tokens.ahead().key === '(';
  const value = inValues(tokens, () => (ofTuples ? tuple(tokens) : (acceptMarker(tokens) ?? failForTuple(tokens))));
  return { kind: 'columns', columns, operator: 'IN', value, span: tokens.since(start) };
}

function failForTuple(tokens: Tokens): never {
  tokens.at(tokens.text[tokens.previousStart] === '(' ? '(' : '?');
  return tokens.fail();
}

function inValues(tokens: Tokens, value: ExpressionRule): Operand {
  const { start } = tokens;
  const marker = acceptMarker(tokens);
  if (marker) return marker;
  tokens.expect('(');
  return { kind: 'in-list', values: tokens.closedBy(')', value), span: tokens.since(start) };
}

function subscript(tokens: Tokens): Expression {
  tokens.expect('[');
  const key = term(tokens);
  tokens.expect(']');
  return key;
}

function acceptContains(tokens: Tokens): Operator | undefined {
  if (!tokens.accept('contains')) return undefined;
  return tokens.accept('key') ? 'CONTAINS KEY' : 'CONTAINS';
}

const comparisonOrIn = (tokens: Tokens): Operator => (tokens.accept('in') ? 'IN' : comparison(tokens));

function columnOperator(tokens: Tokens): Operator {
  if (tokens.accept('like')) return 'LIKE';
  if (tokens.acceptPhrase(['is', 'not'])) return 'IS NOT';
  return acceptContains(tokens) ?? comparisonOrIn(tokens);
}

function operand(tokens: Tokens, operator: Operator): Operand {
  if (operator === 'IN') return inValues(tokens, term);
  if (operator !== 'IS NOT') return term(tokens);
  const { span } = tokens;
  tokens.expect('null');
  return { kind: 'null', span };
}

export function target(tokens: Tokens): Target {
  const column = columnName(tokens);
  const { start } = column.span;
  if (tokens.key === '[') return { column, key: subscript(tokens), span: tokens.since(start) };
  if (tokens.key !== '.') return { column, span: column.span };
  tokens.advance();
  return { column, field: fieldName(tokens), span: tokens.since(start) };
}

export function condition(tokens: Tokens): Condition {
  const tested = target(tokens);
  const whole = !tested.key && !tested.field;
  const operator = (whole && acceptContains(tokens)) || comparisonOrIn(tokens);
  return { target: tested, operator, value: operand(tokens, operator), span: tokens.since(tested.span.start) };
}
