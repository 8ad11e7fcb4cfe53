/** All that can be decided about a SELECT before its values are bound. */
import { invalid } from '../../../cql/errors';
import type { Select } from '../../../cql/syntax/ast';
import type { ReadQuery } from '../../read/query';
import { type Column, isKeyColumn, type Table } from '../../schema/model';
import { clusteringSpans } from '../restrictions/clustering';
import { prepareWhere, type Where } from '../restrictions/where';
import { prepareSelection, type Selection } from '../selection/selection';
import type { TermScope } from '../terms/term';
import { type Access, planAccess } from './access';
import { type CustomExpression, prepareCustomExpression } from './custom-expression';
import { filteringError } from './filtering-error';
import { type GroupBy, prepareGroupBy } from './grouping';
import { type Limit, prepareLimit } from './limits';
import { checkNearest, prepareNearest, refuseVectorFilters } from './nearest';
import { type Order, prepareOrder } from './ordering';
import { checkDistinct, checkStaticSelection } from './selected-columns';

export interface SelectPlan {
  readonly select: Select;
  readonly table: Table;
  readonly where: Where;
  readonly access: Access;
  readonly custom: CustomExpression | undefined;
  readonly selection: Selection;
  readonly order: Order;
  /** Ordered by ANN OF. */
  readonly ranks: boolean;
  readonly groupBy: GroupBy | undefined;
  readonly limit: Limit;
  readonly perPartitionLimit: Limit;
  readonly columns: readonly Column[];
  readonly returnsStaticOnly: boolean;
  readonly clusteringSpans: ReadQuery['clusteringSpans'];
}

function checkGrouping(select: Select, groupBy: GroupBy | undefined, aggregates: boolean): void {
  if (select.distinct && groupBy && groupBy.clusteringColumns > 0) {
    throw invalid('DISTINCT reads no rows, so it cannot be grouped by a clustering column.', {
      span: select.groupBy[select.groupBy.length - 1].span,
    });
  }
  if (aggregates && !groupBy && select.perPartitionLimit) {
    throw invalid('An aggregate without GROUP BY takes no PER PARTITION LIMIT.', {
      span: select.perPartitionLimit.span,
      hint: 'Limits count the rows that are returned, not those that are aggregated, and this returns one.',
    });
  }
}

export function planSelect(select: Select, scope: TermScope): SelectPlan {
  const table = scope.database.catalog.requireTable(select.table, scope.keyspace);
  const indexes = scope.database.indexes.indexesOf(table);
  const relations = prepareWhere(select.where, table, scope);
  refuseVectorFilters(table, relations, scope);
  const nearest = prepareNearest(select, table, scope);
  const where = nearest ? { ...relations, others: [...relations.others, nearest] } : relations;
  const custom = prepareCustomExpression(select.where, table, scope);
  const access = planAccess(table, where, indexes, custom?.index);
  const order = nearest
    ? { reversed: false, sortedBy: nearest.columns }
    : prepareOrder(select.orderBy, table, where, access);

  const selection = prepareSelection(select, table, scope, order.sortedBy);
  if (select.distinct) checkDistinct(select, table, [...selection.selected, ...order.sortedBy], where, access.scans);
  checkStaticSelection(selection.selected, where);
  const groupBy = select.groupBy.length > 0 ? prepareGroupBy(select.groupBy, table, where, scope) : undefined;
  checkGrouping(select, groupBy, selection.aggregates);
  if (nearest) checkNearest(select, table, access, scope, selection.aggregates || groupBy !== undefined);

  // Virtual tables are small and in memory, so Cassandra filters them unasked.
  const mayFilter = select.allowFiltering || (table.generated && table.orderedByKey);
  if (access.needsFiltering && !mayFilter) throw filteringError(select, table, where, access, indexes);

  const tested = where.others.map(({ columns }) => columns[0]);
  return {
    select,
    table,
    where,
    access,
    custom,
    selection,
    order,
    ranks: nearest !== undefined,
    groupBy,
    limit: prepareLimit('LIMIT', select.limit, table, scope),
    perPartitionLimit: prepareLimit('PER PARTITION LIMIT', select.perPartitionLimit, table, scope),
    columns: [...new Set([...selection.reads, ...tested])].filter((column) => !isKeyColumn(column)),
    returnsStaticOnly: where.clustering.length === 0 && tested.every(({ kind }) => kind === 'static'),
    clusteringSpans: clusteringSpans(access.clustering),
  };
}
