/**
 * How a SELECT gets at its rows, and whether that takes ALLOW FILTERING. The rule behind it: without those words, the
 * work must be in proportion to the result. Keys and slices are, a plain scan is (it returns all that it reads), and
 * so is a query that one index, or one group of them, answers entirely. Reading rows only to drop them is not.
 */
import { invalid } from '../../../cql/errors';
import type { IndexInfo } from '../../indexes/contract';
import type { Table } from '../../schema/model';
import { type ClusteringPlan, planClustering } from '../restrictions/clustering';
import { likeNeedsIndex } from '../restrictions/predicates';
import { looksInside, type Restriction } from '../restrictions/restriction';
import { findIn, namesWholeKey, type Where } from '../restrictions/where';

export interface Access {
  readonly clustering: ClusteringPlan;
  /** The partitions are not named, so a range of the ring is read. */
  readonly scans: boolean;
  readonly usesIndex: boolean;
  /** The IN on the partition key, if there is one. */
  readonly keyList: Restriction | undefined;
  /** What an index would have to serve, for no row to be read in vain. */
  readonly filter: readonly Restriction[];
  /** Those of them that become predicates; slices do the rest. */
  readonly tested: readonly Restriction[];
  readonly needsFiltering: boolean;
}

export const serves = (index: IndexInfo, { columns, operator }: Restriction): boolean =>
  columns.some((column) => index.serves(column, operator));

function groupServes(group: readonly IndexInfo[], restriction: Restriction, filter: readonly Restriction[]): boolean {
  const { columns, operator } = restriction;
  if (!looksInside(restriction))
    return columns.every((column) => group.some((index) => index.serves(column, operator)));
  const siblings = filter.filter((other) => other.columns[0] === columns[0]);
  return group.some(
    (index) => (siblings.length === 1 || index.servesManyContains) && siblings.some((other) => serves(index, other)),
  );
}

function oneGroupServes(indexes: readonly IndexInfo[], filter: readonly Restriction[], custom?: IndexInfo): boolean {
  return (custom ? [custom] : indexes).some(({ group }) => {
    const members = indexes.filter((index) => index.group === group);
    return filter.every((restriction) => groupServes(members, restriction, filter));
  });
}

/** `custom` is the index that `expr(...)` names. */
export function planAccess(table: Table, where: Where, indexes: readonly IndexInfo[], custom?: IndexInfo): Access {
  const isServed = (restriction: Restriction): boolean => indexes.some((index) => serves(index, restriction));
  const all = [...where.partition, ...where.clustering, ...where.others];
  const like = all.find((restriction) => restriction.operator === 'LIKE' && !isServed(restriction));
  if (like) throw likeNeedsIndex(table, like.columns[0], like.span);

  const clustering = planClustering(table, where.clustering);
  const scans = !namesWholeKey(table.partitionKey, where.partition);
  const hasIndex = custom !== undefined || all.some(isServed);
  const scansByTokenAlone = where.partition.length === 0 && where.token.length > 0;
  const filtersClustering =
    clustering.scattered.length > 0 || (scans && (scansByTokenAlone ? where.clustering.some(isServed) : hasIndex));
  const filter = [...(scans ? where.partition : []), ...(filtersClustering ? where.clustering : []), ...where.others];
  const usesIndex = hasIndex && (filter.length > 0 || custom !== undefined);

  const keyList = scans && where.token.length > 0 ? undefined : findIn(where.partition);
  if (usesIndex && keyList) {
    throw invalid('A query that uses an index cannot have IN on the partition key.', {
      span: keyList.span,
      hint: 'An index is searched in one partition or over a range of the ring, never in a list of partitions. Send one query for each key.',
    });
  }
  // From the first clustering column that an index serves, Cassandra tests them all, sliced or not.
  const slices = [...clustering.prefix, ...clustering.range];
  const firstServed = slices.findIndex(isServed);
  const untested = firstServed < 0 ? slices : slices.slice(0, firstServed);
  return {
    clustering,
    scans,
    usesIndex,
    keyList,
    filter,
    tested: filter.filter((restriction) => !untested.includes(restriction)),
    needsFiltering:
      filter.length > 0 ? !oneGroupServes(indexes, filter, custom) : !custom && scans && where.clustering.length > 0,
  };
}
