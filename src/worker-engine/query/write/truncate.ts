import type { Truncate } from '../../../cql/syntax/ast';
import { bareStatement, type PrepareContext, type PreparedStatement, VOID } from '../statement';
import { requireWritable } from './prepare-modification';

/** It writes no tombstones: the memtables and SSTables of the table, and of its views, are thrown away. */
export function prepareTruncate(statement: Truncate, context: PrepareContext): PreparedStatement {
  const table = requireWritable(statement.table, context);
  const siblings = context.database.catalog.keyspace(table.keyspace)?.tables ?? [];
  const views = siblings.filter(({ view }) => view?.baseId === table.id);
  return bareStatement(true, function* (work) {
    for (const each of [table, ...views]) work.database.cluster.truncate(each, work);
    return VOID;
  });
}
