import type { AlterTable, AlterType, Drop, Name, QualifiedName, Statement } from './ast';
import { acceptMask, acceptTable, columnDefinition, fieldDefinition } from './parse-create';
// prettier-ignore
import {
  columnName, declaredColumn, fieldName, functionName, ifExists, ifNotExists, name, qualifiedName, unqualified, userTypeName,
} from './parse-names';
import { withProperties } from './parse-properties';
import { constantOf } from './parse-terms';
import { type } from './parse-types';
import { alterUnsupported, argumentTypes, dropUnsupported } from './parse-unsupported';
import type { Tokens } from './tokens';

const keyspaceName = (tokens: Tokens): QualifiedName => unqualified(name(tokens, 'keyspace'));
const acceptView = (tokens: Tokens): boolean => tokens.acceptPhrase(['materialized', 'view']);

/** After the word ALTER. */
export function alter(tokens: Tokens, start: number): Statement {
  if (acceptTable(tokens)) {
    const head = { ifExists: ifExists(tokens), name: qualifiedName(tokens) };
    return { kind: 'alter-table', ...head, change: tableChange(tokens), span: tokens.since(start) };
  }
  if (tokens.accept('type')) {
    const head = { ifExists: ifExists(tokens), name: userTypeName(tokens) };
    return { kind: 'alter-type', ...head, change: typeChange(tokens), span: tokens.since(start) };
  }
  const isKeyspace = tokens.accept('keyspace');
  if (!isKeyspace && !acceptView(tokens)) return alterUnsupported(tokens, start);
  return {
    kind: isKeyspace ? 'alter-keyspace' : 'alter-view',
    ifExists: ifExists(tokens),
    name: isKeyspace ? keyspaceName(tokens) : qualifiedName(tokens, 'view'),
    properties: withProperties(tokens),
    span: tokens.since(start),
  };
}

function renaming(tokens: Tokens, oldName: (tokens: Tokens) => Name): Extract<AlterType['change'], { kind: 'rename' }> {
  const pair = (): [Name, Name] => {
    const from = oldName(tokens);
    tokens.expect('to');
    return [from, name(tokens)];
  };
  return { kind: 'rename', ifExists: ifExists(tokens), names: tokens.separated('and', pair) };
}

function oneOrList<T>(tokens: Tokens, item: (tokens: Tokens) => T): T[] {
  return tokens.at('(') ? tokens.parenthesized(item) : [item(tokens)];
}

function tableChange(tokens: Tokens): AlterTable['change'] {
  if (tokens.accept('add')) {
    return { kind: 'add', ifNotExists: ifNotExists(tokens), columns: oneOrList(tokens, columnDefinition) };
  }
  if (tokens.accept('drop')) {
    if (tokens.ahead().key === 'storage' && tokens.acceptPhrase(['compact', 'storage'])) {
      return { kind: 'drop-compact-storage' };
    }
    return {
      kind: 'drop',
      ifExists: ifExists(tokens),
      columns: oneOrList(tokens, declaredColumn),
      timestamp: tokens.acceptPhrase(['using', 'timestamp']) ? constantOf(tokens, 'integer') : undefined,
    };
  }
  if (tokens.accept('rename')) return renaming(tokens, declaredColumn);
  if (!tokens.accept('alter')) return { kind: 'options', properties: withProperties(tokens) };
  const conditional = ifExists(tokens);
  const column = columnName(tokens);
  if (!conditional && tokens.accept('type')) return { kind: 'retype', name: column, type: type(tokens) };
  const mask = acceptMask(tokens);
  if (!mask) tokens.expectPhrase(['drop', 'masked']);
  return { kind: 'mask', ifExists: conditional, column, mask };
}

function typeChange(tokens: Tokens): AlterType['change'] {
  if (tokens.accept('add')) return { kind: 'add', ifNotExists: ifNotExists(tokens), field: fieldDefinition(tokens) };
  if (tokens.accept('rename')) return renaming(tokens, fieldName);
  tokens.expect('alter');
  const field = fieldName(tokens);
  tokens.expect('type');
  return { kind: 'retype', name: field, type: type(tokens) };
}

function droppedName(tokens: Tokens, what: Drop['what']): QualifiedName {
  if (what === 'keyspace') return keyspaceName(tokens);
  if (what === 'type') return userTypeName(tokens);
  if (what !== 'function' && what !== 'aggregate') return qualifiedName(tokens, what);
  const dropped = functionName(tokens);
  if (tokens.at('(')) argumentTypes(tokens);
  return dropped;
}

/** After the word DROP. */
export function drop(tokens: Tokens, start: number): Statement {
  const what = acceptTable(tokens)
    ? 'table'
    : acceptView(tokens)
      ? 'view'
      : tokens.acceptOneOf(['keyspace', 'type', 'index', 'function', 'aggregate']);
  if (!what) return dropUnsupported(tokens, start);
  return { kind: 'drop', what, ifExists: ifExists(tokens), name: droppedName(tokens, what), span: tokens.since(start) };
}
