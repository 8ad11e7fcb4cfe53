import type { Span } from '../../cql/errors';
import type { ScriptItem } from '../../cql/script/split';
import type { QualifiedName, Statement } from '../../cql/syntax/ast';
import { parseStatement } from '../../cql/syntax/parser';
import { named } from '../schema/lookup';
import type { Table } from '../schema/model';
import { elasticIndexOf } from '../search/hooks';
import type { Catalog } from '../virtual/catalog';

type Keyspaces = Pick<Catalog, 'keyspace'>;

export interface Subject {
  readonly table?: Table;
  readonly relations: readonly Span[];
}

function tableNameIn(statement: Statement | undefined): QualifiedName | undefined {
  if (statement?.kind === 'batch') return tableNameIn(statement.statements[0]);
  if (statement?.kind === 'create-table' || statement?.kind === 'create-view' || statement?.kind === 'alter-table')
    return statement.name;
  return statement && 'table' in statement ? statement.table : undefined;
}

/** Tools and commands each have a grammar of their own, but all name a table as `ks t`, `ks.t` or `t`. */
function tableInCommand(catalog: Keyspaces, text: string, current: string | undefined): Table | undefined {
  const words = text.match(/\w+/g) ?? [];
  for (let at = 1; at < words.length; at++) {
    const keyspace = catalog.keyspace(words[at - 1]) ?? catalog.keyspace(current ?? '');
    const table = named(keyspace?.tables ?? [], words[at]);
    if (table) return table;
  }
  return undefined;
}

/** The first index that a request names, in its URL or its body, is as a rule a keyspace with one indexed table. */
function tableInRequest(catalog: Keyspaces, text: string): Table | undefined {
  const index = /(?:\/|"_index"\s*:\s*"|^\w+\s+)([a-z\d][\w.-]*)/g;
  for (const [, name] of text.slice(0, 1000).matchAll(index)) {
    const table = catalog.keyspace(name.replace(/[.-]/g, '_'))?.tables.find(elasticIndexOf);
    if (table) return table;
  }
  return undefined;
}

function parsed(text: string): Statement | undefined {
  try {
    return parseStatement(text).statement;
  } catch {
    // Its outcome holds the error already.
    return undefined;
  }
}

/** Which table a statement is about, and where its WHERE clause's relations are. */
export function subjectOf(catalog: Keyspaces, item: ScriptItem, current: string | undefined): Subject {
  if (item.kind === 'search') return { table: tableInRequest(catalog, item.text), relations: [] };
  if (item.kind !== 'cql') return { table: tableInCommand(catalog, item.text, current), relations: [] };
  const statement = parsed(item.text);
  const name = tableNameIn(statement);
  const keyspace = catalog.keyspace(name?.keyspace?.name ?? current ?? '');
  return {
    table: name && named(keyspace?.tables ?? [], name.name.name),
    relations: statement && 'where' in statement ? statement.where.map((relation) => relation.span) : [],
  };
}
