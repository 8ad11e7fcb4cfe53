import { invalid } from '../../../cql/errors';
import type { Result } from '../../../cql/requests';
import type { Select } from '../../../cql/syntax/ast';
import type { Task } from '../../host/task';
import { readPage } from '../../read/pager';
import { NO_LIMIT } from '../../read/query';
import { fetchFor } from '../fetch';
import { hasNoReplicas } from '../../ring/consistency';
import { asPlainLookup } from '../plain/lookup';
import { keyMarkers, routingIndexes } from '../restrictions/partitions';
import type { ExecutionContext, PreparedStatement } from '../statement';
import type { TermScope } from '../terms/term';
import { bindQuery, readsNothing } from './bind';
import { nearestFirst } from './nearest';
import { planSelect, type SelectPlan } from './plan';
import { firstInOrder } from './sorting';

const UNPAGED = { pageSize: 0, pagingState: undefined };

function warnOfWideAggregate({ where, access }: SelectPlan, context: ExecutionContext): void {
  if (where.partition.length === 0 && where.token.length === 0) {
    context.warn('This aggregate has no partition key, so one node reads the whole table to compute it.');
  } else if (access.keyList) {
    context.warn('This aggregate covers several partitions (IN), so one node reads them all to compute it.');
  }
}

/** Rows that are sorted after the read are all read at once, and LIMIT cuts the sorted list. */
function* readSorted(plan: SelectPlan, context: ExecutionContext): Task<Result> {
  const { select, selection } = plan;
  const limit = plan.limit(context);
  const query = bindQuery(plan, NO_LIMIT, context);
  if (context.pageSize > 0 && !plan.ranks && (query.grouping || !readsNothing(query))) {
    throw invalid('A query with both ORDER BY and IN on the partition key cannot be paged.', {
      span: select.orderBy[0].span,
      hint: 'Each partition is sorted only in itself, so all their rows must be read before the first is known. Turn paging off (PAGING OFF, or a page size of 0), or drop ORDER BY and sort in the client.',
    });
  }
  if (plan.ranks && context.pageSize > 0 && context.pageSize < limit) {
    context.warn(`ANN OF is not paged: up to ${limit} rows come in one page.`);
  }
  if (query.grouping) warnOfWideAggregate(plan, context);
  const compare = plan.ranks ? nearestFirst(select, query, limit, context) : plan.order.compare!;
  const sink = selection.start(context, query.grouping !== undefined);
  yield* readPage(query, fetchFor(context), UNPAGED, sink, context);
  const rows = yield* firstInOrder(sink.finish(), compare, limit, context.pacer);
  for (const row of rows) {
    // What it was sorted by rode along at its end.
    row.length = selection.columns.length;
    if (context.pacer.due()) yield;
  }
  return { kind: 'rows', columns: selection.columns, rows, pagingState: null };
}

function* readInStoredOrder(plan: SelectPlan, context: ExecutionContext): Task<Result> {
  const { selection } = plan;
  const limit = plan.limit(context);
  const query = bindQuery(plan, selection.aggregates && !plan.groupBy ? NO_LIMIT : limit, context);
  if (query.grouping) warnOfWideAggregate(plan, context);
  const sink = selection.start(context, query.grouping !== undefined);
  const pagingState = yield* readPage(query, fetchFor(context), context, sink, context);
  return { kind: 'rows', columns: selection.columns, rows: sink.finish(), pagingState };
}

export function prepareSelect(statement: Select, scope: TermScope): PreparedStatement {
  const plan = planSelect(statement, scope);
  const read = plan.order.sortedBy.length > 0 ? readSorted : readInStoredOrder;
  return {
    variables: scope.variables.specs(),
    partitionKeyIndexes: routingIndexes(keyMarkers(plan.table, plan.where.partition)),
    columns: plan.selection.columns,
    changes: false,
    execute: (context) => read(plan, context),
    plain: hasNoReplicas(scope.database.storage.schema, plan.table) ? undefined : asPlainLookup(plan),
  };
}
