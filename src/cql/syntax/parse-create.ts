import type { Span } from '../errors';
// prettier-ignore
import type {
  ColumnDefinition, CreateIndex, CreateTable, CreateView, FieldDefinition, IndexTarget, Mask, Ordering, PrimaryKey,
  Property, Statement,
} from './ast';
import { columnName, declaredColumn, ifNotExists, name, qualifiedName, unqualified, userTypeName } from './parse-names';
import { addProperty, withProperties } from './parse-properties';
import { relations } from './parse-relations';
import { selectors } from './parse-selectors';
import { call, constantOf, term } from './parse-terms';
import { type } from './parse-types';
import { createUnsupported } from './parse-unsupported';
import type { Tokens } from './tokens';

const PRIMARY_KEY = ['primary', 'key'];

/** COLUMNFAMILY is the old word for TABLE. It is accepted, and never suggested. */
export const acceptTable = (tokens: Tokens): boolean =>
  tokens.accept(tokens.key === 'columnfamily' ? tokens.key : 'table');

/** After the word CREATE. */
export function create(tokens: Tokens, start: number): Statement {
  if (acceptTable(tokens)) return createTable(tokens, start);
  if (tokens.accept('keyspace')) {
    return {
      kind: 'create-keyspace',
      ifNotExists: ifNotExists(tokens),
      name: unqualified(name(tokens)),
      properties: withProperties(tokens),
      span: tokens.since(start),
    };
  }
  if (tokens.accept('type')) {
    const head = { ifNotExists: ifNotExists(tokens), name: userTypeName(tokens, 'name') };
    const fields: FieldDefinition[] = [];
    definitions(tokens, () => fields.push(fieldDefinition(tokens)));
    return { kind: 'create-type', ...head, fields, span: tokens.since(start) };
  }
  if (tokens.accept('index')) return createIndex(tokens, start, false);
  if (tokens.acceptPhrase(['custom', 'index'])) return createIndex(tokens, start, true);
  if (tokens.acceptPhrase(['materialized', 'view'])) return createView(tokens, start);
  return createUnsupported(tokens, start);
}

/** A list in parentheses, in which spare commas are allowed after the first item. */
function definitions(tokens: Tokens, definition: () => void): void {
  tokens.expect('(');
  definition();
  while (tokens.accept(',')) if (tokens.key !== ',' && tokens.key !== ')') definition();
  tokens.expect(')');
}

export function fieldDefinition(tokens: Tokens): FieldDefinition {
  const { start } = tokens;
  return { name: name(tokens), type: type(tokens), span: tokens.since(start) };
}

export function acceptMask(tokens: Tokens): Mask | undefined {
  const { start } = tokens;
  if (!tokens.acceptPhrase(['masked', 'with'])) return undefined;
  if (tokens.at('default') && !['(', '.'].includes(tokens.ahead().key)) {
    const byDefault = unqualified({ name: 'mask_default', quoted: false, span: tokens.span });
    tokens.advance();
    return { function: byDefault, args: [], span: tokens.since(start) };
  }
  const { name: called, args } = call(tokens, term);
  return { function: called, args, span: tokens.since(start) };
}

export function columnDefinition(tokens: Tokens): ColumnDefinition {
  const field = fieldDefinition(tokens);
  return {
    ...field,
    isStatic: tokens.accept('static'),
    mask: acceptMask(tokens),
    span: tokens.since(field.span.start),
  };
}

function primaryKey(tokens: Tokens): PrimaryKey {
  const { start } = tokens;
  tokens.expectPhrase(PRIMARY_KEY);
  tokens.expect('(');
  const partition = tokens.at('(') ? tokens.parenthesized(declaredColumn) : [declaredColumn(tokens)];
  const clustering = tokens.accept(',') ? tokens.separated(',', declaredColumn) : [];
  tokens.expect(')');
  return { partition, clustering, span: tokens.since(start) };
}

function clusteringOrder(tokens: Tokens): Ordering {
  const column = declaredColumn(tokens);
  const direction = tokens.acceptOneOf(['asc', 'desc']) ?? tokens.fail();
  return { column, descending: direction === 'desc', span: tokens.since(column.span.start) };
}

function tableOptions(tokens: Tokens): Pick<CreateTable, 'clusteringOrder' | 'compactStorage' | 'properties'> {
  const properties = new Map<string, Property>();
  let order: Ordering[] = [];
  let compactStorage: Span | undefined;
  const option = (): void => {
    const { start } = tokens;
    if (tokens.ahead().key === '=') addProperty(tokens, properties);
    else if (tokens.acceptPhrase(['clustering', 'order', 'by']))
      order = order.concat(tokens.parenthesized(clusteringOrder));
    else if (tokens.key === 'compact' && tokens.acceptPhrase(['compact', 'storage']))
      compactStorage = tokens.since(start);
    else addProperty(tokens, properties);
  };
  if (tokens.accept('with')) tokens.separated('and', option);
  return { clusteringOrder: order, compactStorage, properties: [...properties.values()] };
}

function createTable(tokens: Tokens, start: number): CreateTable {
  const head = { ifNotExists: ifNotExists(tokens), name: qualifiedName(tokens, 'name') };
  const columns: ColumnDefinition[] = [];
  const primaryKeys: PrimaryKey[] = [];
  definitions(tokens, () => {
    if (tokens.key === 'primary') return void primaryKeys.push(primaryKey(tokens));
    tokens.at('primary key');
    const column = columnDefinition(tokens);
    columns.push(column);
    const keyStart = tokens.start;
    if (tokens.acceptPhrase(PRIMARY_KEY)) {
      primaryKeys.push({ partition: [column.name], clustering: [], span: tokens.since(keyStart) });
    }
  });
  return { kind: 'create-table', ...head, columns, primaryKeys, ...tableOptions(tokens), span: tokens.since(start) };
}

function createView(tokens: Tokens, start: number): CreateView {
  const head = { ifNotExists: ifNotExists(tokens), name: qualifiedName(tokens, 'name') };
  tokens.expectPhrase(['as', 'select']);
  const selected = selectors(tokens);
  tokens.expect('from');
  return {
    kind: 'create-view',
    ...head,
    selectors: selected,
    base: qualifiedName(tokens),
    where: tokens.accept('where') ? relations(tokens) : [],
    primaryKeys: [primaryKey(tokens)],
    ...tableOptions(tokens),
    span: tokens.since(start),
  };
}

function indexTarget(tokens: Tokens): IndexTarget {
  const { start } = tokens;
  const isColumn = (tokens.key === 'keys' || tokens.key === 'values') && tokens.ahead().key !== '(';
  const part = isColumn ? undefined : tokens.acceptOneOf(['keys', 'values', 'entries', 'full']);
  if (part) tokens.expect('(');
  const column = columnName(tokens);
  if (part) tokens.expect(')');
  return { column, part: part ?? 'simple', span: tokens.since(start) };
}

function createIndex(tokens: Tokens, start: number, custom: boolean): CreateIndex {
  const head = { ifNotExists: ifNotExists(tokens), name: tokens.at('on') ? undefined : unqualified(name(tokens)) };
  tokens.expect('on');
  const table = qualifiedName(tokens);
  tokens.expect('(');
  return {
    kind: 'create-index',
    ...head,
    custom,
    table,
    targets: tokens.closedBy(')', indexTarget),
    using: tokens.accept('using') ? constantOf(tokens, 'string').text : undefined,
    properties: tokens.at('with') ? withProperties(tokens) : [],
    span: tokens.since(start),
  };
}
