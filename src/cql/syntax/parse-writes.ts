import { syntaxError } from '../errors';
import type { Assignment, Batch, Delete, Expression, Insert, Modification, Name, Target, Update, Using } from './ast';
import { columnName, ifNotExists, qualifiedName } from './parse-names';
import { condition, relations, target } from './parse-relations';
import { acceptMarker, constantOf, integerOrMarker, isColumn, term, termBeforeColumn } from './parse-terms';
import { quoteName } from './quoting';
import type { Tokens } from './tokens';

const NO_USING: Using = {};

export function acceptModification(tokens: Tokens): Modification | undefined {
  const { start } = tokens;
  if (tokens.accept('insert')) return insert(tokens, start);
  if (tokens.accept('update')) return update(tokens, start);
  return tokens.accept('delete') ? deletion(tokens, start) : undefined;
}

function using(tokens: Tokens): Using {
  if (!tokens.accept('using')) return NO_USING;
  const given: { timestamp?: Expression; ttl?: Expression } = {};
  do given[tokens.acceptOneOf(['ttl', 'timestamp']) ?? tokens.fail()] = integerOrMarker(tokens);
  while (tokens.accept('and'));
  return given;
}

function insertedRow(tokens: Tokens): Insert['row'] {
  if (tokens.accept('json')) {
    const json = acceptMarker(tokens) ?? constantOf(tokens, 'string');
    const omitted = tokens.accept('default') ? (tokens.acceptOneOf(['null', 'unset']) ?? tokens.fail()) : 'null';
    return { kind: 'json', json, defaultUnset: omitted === 'unset' };
  }
  const columns = tokens.parenthesized(columnName);
  tokens.expect('values');
  return { kind: 'values', columns, values: tokens.parenthesized(term) };
}

function insert(tokens: Tokens, start: number): Insert {
  tokens.expect('into');
  return {
    kind: 'insert',
    table: qualifiedName(tokens),
    row: insertedRow(tokens),
    ifNotExists: ifNotExists(tokens),
    using: using(tokens),
    span: tokens.since(start),
  };
}

function whereAndIf(tokens: Tokens): Pick<Update, 'where' | 'ifExists' | 'conditions'> {
  tokens.expect('where');
  const where = relations(tokens);
  if (!tokens.accept('if')) return { where, ifExists: false, conditions: [] };
  // EXISTS may also be the name of a column.
  const ifExists = tokens.at('exists') && !/^([=<>![.]|in$|contains$)/.test(tokens.ahead().key);
  if (ifExists) tokens.advance();
  return { where, ifExists, conditions: ifExists ? [] : tokens.separated('and', condition) };
}

function update(tokens: Tokens, start: number): Update {
  const table = qualifiedName(tokens);
  const given = using(tokens);
  tokens.expect('set');
  const assignments = tokens.separated(',', assignment);
  refuseConflicts(assignments);
  return { kind: 'update', table, using: given, assignments, ...whereAndIf(tokens), span: tokens.since(start) };
}

function assignment(tokens: Tokens): Assignment {
  const assigned = target(tokens);
  const [operation, value] = assignedValue(tokens, assigned);
  return { target: assigned, operation, value, span: tokens.since(assigned.span.start) };
}

function assignedValue(tokens: Tokens, { column, key, field }: Target): [Assignment['operation'], Expression] {
  const shorthand = key || field ? undefined : tokens.acceptOneOf(['+=', '-=']);
  if (shorthand) return [shorthand === '+=' ? 'add' : 'subtract', term(tokens)];
  tokens.expect('=');
  if (key || field) return ['set', term(tokens)];
  if (isColumn(tokens) && /^([+-]|-?\d+)$/.test(tokens.ahead().source)) {
    sameColumn(tokens, column);
    const sign = tokens.acceptOneOf(['+', '-']);
    // In `n = n -1` the lexer has given the sign to the number.
    return sign ? [sign === '+' ? 'add' : 'subtract', term(tokens)] : ['add', constantOf(tokens, 'integer')];
  }
  const value = termBeforeColumn(tokens);
  if (tokens.key !== '+') return ['set', value];
  tokens.advance();
  sameColumn(tokens, column);
  return ['prepend', value];
}

function sameColumn(tokens: Tokens, assigned: Name): void {
  const { name, span } = columnName(tokens);
  if (name === assigned.name) return;
  throw syntaxError(`${quoteName(assigned.name)} cannot be computed from another column, ${quoteName(name)}.`, {
    span,
    hint: 'A write does not read the row. Only a counter or a collection can be added to, as in c = c + 1.',
  });
}

/** Setting a whole column, or one field twice, cannot be combined with another change to it. */
function refuseConflicts(assignments: readonly Assignment[]): void {
  if (assignments.length === 1) return;
  const changed = new Map<string, { whole: boolean; fields: Set<string> }>();
  for (const { target: assigned, operation, span } of assignments) {
    const { column, key, field } = assigned;
    const whole = operation === 'set' && !key && !field;
    const earlier = changed.get(column.name);
    if (earlier && (whole || earlier.whole || (field && earlier.fields.has(field.name)))) {
      throw syntaxError(`Column ${quoteName(column.name)} is changed twice in ways that conflict.`, {
        span,
        hint: 'Both changes would carry the same timestamp, so the later one would not simply win. Keep one.',
      });
    }
    const seen = earlier ?? { whole, fields: new Set<string>() };
    if (field) seen.fields.add(field.name);
    changed.set(column.name, seen);
  }
}

function deletion(tokens: Tokens, start: number): Delete {
  const targets = tokens.at('from') ? [] : tokens.separated(',', target);
  tokens.expect('from');
  const table = qualifiedName(tokens);
  const given = tokens.acceptPhrase(['using', 'timestamp']) ? { timestamp: integerOrMarker(tokens) } : NO_USING;
  return { kind: 'delete', targets, table, using: given, ...whereAndIf(tokens), span: tokens.since(start) };
}

/** After the word BEGIN. */
export function batch(tokens: Tokens, start: number): Batch {
  const type = tokens.acceptOneOf(['unlogged', 'counter']) ?? 'logged';
  tokens.expect('batch');
  const given = using(tokens);
  const statements: Modification[] = [];
  while (!tokens.acceptPhrase(['apply', 'batch'])) {
    statements.push(acceptModification(tokens) ?? tokens.fail());
    tokens.accept(';');
  }
  return { kind: 'batch', type, using: given, statements, span: tokens.since(start) };
}
