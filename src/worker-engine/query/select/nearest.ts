/** `ORDER BY v ANN OF [...]`. Cassandra walks a graph and may miss a neighbour; we score every candidate. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { Select } from '../../../cql/syntax/ast';
import { typeName } from '../../../cql/types/names';
import type { ReadQuery } from '../../read/query';
import { requireColumn } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import { type Restriction, restrictionOn } from '../restrictions/restriction';
import type { Where } from '../restrictions/where';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import { specOf, type TermScope } from '../terms/term';
import type { Access } from './access';
import type { CompareRows } from './ordering';

const MAX_NEIGHBOURS = 1000;
/** The sort looks at a few thousand rows at a time. */
const SCORES_KEPT = 4096;

/** The ordering as a restriction, since it needs an index as one does. */
export function prepareNearest(select: Select, table: Table, scope: TermScope): Restriction | undefined {
  const ordering = select.orderBy.find(({ nearest }) => nearest);
  if (!ordering?.nearest) return undefined;
  const { span } = ordering;
  const column = requireColumn(table, ordering.column);
  const { type } = column;
  if (select.orderBy.length > 1) throw invalid('ANN OF must be the only ordering.', { span });
  if (ordering.descending) throw invalid('ANN OF gives the nearest first, and cannot be DESC.', { span });
  if (type.kind !== 'vector' || type.element.kind !== 'float') {
    throw invalid(`ANN OF needs a vector of floats, but ${nameOf(column)} is of type ${typeName(type)}.`, { span });
  }
  if (scope.database.indexes.servingIndexes(table, column, 'ANN').length === 0) {
    throw invalid(`ANN OF needs an index on ${nameOf(column)}.`, {
      span,
      hint: `The index chooses the measure of nearness: CREATE INDEX ON ${nameOf(table)} (${nameOf(column)}) USING 'sai';`,
    });
  }
  return restrictionOn([column], 'ANN', [prepareTerm(ordering.nearest, specOf(table, column), scope)], span);
}

export function refuseVectorFilters(table: Table, { others }: Where, scope: TermScope): void {
  for (const {
    columns: [column],
    span,
  } of others) {
    if (column.type.kind !== 'vector' || scope.database.indexes.servingIndexes(table, column, 'ANN').length === 0)
      continue;
    throw invalid(`${nameOf(column)} has a vector index, so WHERE cannot restrict it.`, {
      span,
      hint: `The index finds neighbours, not equal values: ORDER BY ${nameOf(column)} ANN OF [...] LIMIT 1.`,
    });
  }
}

export function checkNearest(
  select: Select,
  table: Table,
  access: Access,
  scope: TermScope,
  aggregates: boolean,
): void {
  const { span } = select.orderBy[0];
  const indexed = scope.database.indexes.indexesOf(table).map(({ column }) => column?.name);
  const unindexed = access.filter.find(({ columns }) => columns.some(({ name }) => !indexed.includes(name)));
  if (unindexed) {
    throw invalid(`With ANN OF every restricted column needs an index, and ${nameOf(unindexed.columns[0])} has none.`, {
      span: unindexed.span,
      hint: 'The neighbours are chosen among the rows that indexes find. Filtering them afterwards could leave too few.',
    });
  }
  const onKey = access.filter.find(({ columns }) => columns[0].kind === 'partition');
  if (onKey) throw invalid('With ANN OF, give the whole partition key with =, or none of it.', { span: onKey.span });
  if (aggregates) throw invalid('ANN OF cannot be combined with aggregates or GROUP BY.', { span });
  if (select.perPartitionLimit) throw invalid('ANN OF cannot be combined with PER PARTITION LIMIT.', { span });
}

/** Compares rows that carry their vector at the end. */
export function nearestFirst(select: Select, query: ReadQuery, limit: number, context: ExecutionContext): CompareRows {
  if (limit > MAX_NEIGHBOURS) {
    throw invalid(`ANN OF needs a LIMIT of at most ${MAX_NEIGHBOURS}.`, {
      span: (select.limit ?? select.orderBy[0]).span,
      hint: 'It finds the nearest few, and must hold them all before it can return the first.',
    });
  }
  const [{ column, values }] = query.predicates.filter(({ operator }) => operator === 'ANN');
  const similarity = context.database.indexes.similarityTo(query.table, column, values[0]);
  const scores = new Map<Bytes, number>();
  function scoreOf(row: readonly (Bytes | null)[]): number {
    const vector = row[row.length - 1] ?? '';
    if (scores.size > SCORES_KEPT) scores.clear();
    let score = scores.get(vector);
    if (score === undefined) scores.set(vector, (score = similarity(vector)));
    return score;
  }
  return (a, b) => scoreOf(b) - scoreOf(a);
}
