import type { ReactElement } from 'react';
import type { Span } from '../../cql/errors';
import { Lexer } from '../../cql/syntax/lexer';
import type { Column, Table } from '../../worker-engine/schema/model';

/** In the order of `SELECT *`. */
export const columnsOf = (table: Table): Column[] =>
  [table.partitionKey, table.clustering, table.statics, table.regulars].flat();

export const columnNamed = (table: Table | undefined, name: string): Column | undefined =>
  table && columnsOf(table).find((column) => column.name === name);

/** The tone of the first column that a relation names. */
export function toneOfRelation(table: Table | undefined, statement: string, relation: Span): string {
  for (const token = new Lexer(statement, relation.start); token.start < relation.end; token.scan()) {
    const column = columnNamed(table, token.kind === 'quoted' ? token.unquoted : token.key);
    if (column) return column.kind === 'regular' ? 'tone-plain' : `tone-${column.kind}`;
  }
  return 'tone-plain';
}

export function describeRole({ kind, descending }: Column): string {
  if (kind === 'clustering') return `clustering column, ${descending ? 'descending' : 'ascending'}`;
  return kind === 'partition' ? 'partition key' : `${kind} column`;
}

/** K, C or S, so that a column's role is never told by colour alone. */
export function RoleBadge({ column }: { column: Column | undefined }): ReactElement | null {
  if (!column || column.kind === 'regular') return null;
  const letter = { partition: 'K', clustering: column.descending ? 'C↓' : 'C', static: 'S' }[column.kind];
  return (
    <span
      className={`badge tone-${column.kind}`}
      role="img"
      aria-label={describeRole(column)}
      title={describeRole(column)}
    >
      {letter}
    </span>
  );
}
