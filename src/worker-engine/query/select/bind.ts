/** From a plan and bound values to a ReadQuery. */
import type { ClusteringFilter, Grouping, Partitions, Predicate, ReadQuery } from '../../read/query';
import { bindNames, bindSlices } from '../restrictions/clustering';
import { checkCombinations } from '../restrictions/key-values';
import { bindKeys, bindTokenRange, checkKey } from '../restrictions/partitions';
import { bindPredicates } from '../restrictions/predicates';
import type { ExecutionContext } from '../statement';
import type { SelectPlan } from './plan';

const NO_PARTITIONS: Partitions = { kind: 'keys', keys: [] };
const NO_ROWS: ClusteringFilter = { kind: 'slices', slices: [], reversed: false };
const NO_PREDICATES: readonly Predicate[] = [];
const ONE_GROUP: Grouping = { kind: 'everything' };

function bindPartitions({ table, where, access }: SelectPlan, context: ExecutionContext): Partitions {
  if (access.scans) {
    const range = bindTokenRange(where.token, context);
    return range ? { kind: 'range', range } : NO_PARTITIONS;
  }
  return { kind: 'keys', keys: bindKeys(table, where, context) };
}

function bindFilter({ select, table, access, order }: SelectPlan, context: ExecutionContext): ClusteringFilter {
  const { clustering } = access;
  const reversed = order.reversed && !select.distinct;
  if (clustering.namesRows && !select.distinct)
    return { kind: 'names', names: bindNames(clustering, context), reversed };
  return { kind: 'slices', slices: bindSlices(table, clustering, context, true), reversed };
}

export const readsNothing = ({ partitions }: Pick<ReadQuery, 'partitions'>): boolean =>
  partitions.kind === 'keys' && partitions.keys.length === 0;

export function bindQuery(plan: SelectPlan, limit: number, context: ExecutionContext): ReadQuery {
  const { table, access, custom, groupBy } = plan;
  let partitions = bindPartitions(plan, context);
  const filter = !access.scans && readsNothing({ partitions }) ? NO_ROWS : bindFilter(plan, context);
  const { length } = filter.kind === 'names' ? filter.names : filter.slices;
  if (access.keyList && partitions.kind === 'keys') checkCombinations(partitions.keys.length * length, access.keyList);
  // With no names, Cassandra still visits the partitions for their static cells.
  if (length === 0 && (filter.kind === 'slices' || !plan.columns.some(({ kind }) => kind === 'static'))) {
    partitions = NO_PARTITIONS;
  }
  if (partitions.kind === 'keys') for (const key of partitions.keys) checkKey(table, key, plan.where.partition[0].span);
  const query: ReadQuery = {
    table,
    partitions,
    filter,
    columns: plan.columns,
    predicates: access.tested.length > 0 ? bindPredicates(table, access.tested, context) : NO_PREDICATES,
    custom: custom?.bind(context),
    nowSeconds: context.moment.seconds,
    limit,
    perPartitionLimit: plan.perPartitionLimit(context),
    distinct: plan.select.distinct,
    grouping: groupBy ? groupBy.bind(context) : plan.selection.aggregates ? ONE_GROUP : undefined,
    returnsStaticOnly: plan.returnsStaticOnly,
    clusteringSpans: plan.clusteringSpans,
  };
  return access.usesIndex && !readsNothing(query) ? context.database.indexes.plan(query, context) : query;
}
