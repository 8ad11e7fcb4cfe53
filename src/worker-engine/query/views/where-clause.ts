/** A view keeps its WHERE clause as text, as Cassandra does. */
import type { Name, Relation } from '../../../cql/syntax/ast';
import { parseRelations } from '../../../cql/syntax/parser';
import { printRelation } from '../../../cql/syntax/print';
import { TERM_SPELLING } from '../functions/spelling';

export const printWhereClause = (relations: readonly Relation[]): string =>
  relations.map((relation) => printRelation(relation, TERM_SPELLING)).join(' AND ');

export const parseWhereClause = (text: string): Relation[] => (text === '' ? [] : parseRelations(text));

export const columnsIn = (relation: Relation): readonly Name[] =>
  relation.kind === 'column' ? [relation.column] : relation.kind === 'custom' ? [] : relation.columns;

export function renameInWhereClause(text: string, from: string, to: Name): string {
  const rename = (name: Name): Name => (name.name === from ? to : name);
  return printWhereClause(
    parseWhereClause(text).map((relation) => {
      if (relation.kind === 'column') return { ...relation, column: rename(relation.column) };
      return relation.kind === 'custom' ? relation : { ...relation, columns: relation.columns.map(rename) };
    }),
  );
}

export const isNotNull = (relation: Relation): boolean => relation.kind === 'column' && relation.operator === 'IS NOT';
