/** Where the search API plugs into the engine. This is the only part of it that is loaded before it is used. */
import type { Select } from '../../cql/syntax/ast';
import { type Task, wait } from '../host/task';
import type { IndexKind } from '../indexes/contract';
import type { PreparedStatement } from '../query/statement';
import type { TermScope } from '../query/terms/term';
import type { IndexDefinition, Table } from '../schema/model';
import type { Storage } from '../storage/contracts';

export const ELASTIC_CLASS = 'org.elassandra.index.ExtendedElasticSecondaryIndex';
export const QUERY_COLUMN = 'es_query';

export const elasticIndexOf = (table: Table): IndexDefinition | undefined =>
  table.indexes.find(({ options }) => options.class_name === ELASTIC_CLASS);

export const elasticKind = (storage: Storage): IndexKind => ({
  className: ELASTIC_CLASS,
  *open(definition, table) {
    return (yield* wait(import('./inverted/inverted-index'))).openInvertedIndex(definition, table, storage);
  },
});

/** Takes over a SELECT that restricts `es_query`, on a table that has a search index. */
export function* searchSelect(select: Select, scope: TermScope): Task<PreparedStatement | undefined> {
  if (!select.where.some((relation) => relation.kind === 'column' && relation.column.name === QUERY_COLUMN)) return;
  const table = scope.database.catalog.requireTable(select.table, scope.keyspace);
  return elasticIndexOf(table) && (yield* wait(import('./select'))).prepareSearchSelect(select, table, scope);
}
