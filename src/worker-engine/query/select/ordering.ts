/**
 * Cassandra does not sort. ORDER BY only chooses the direction in which a partition's stored order is read. The one
 * exception is a list of partitions, whose rows are gathered and sorted afterwards, and so cannot be paged.
 */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { Ordering } from '../../../cql/syntax/ast';
import { comparatorFor } from '../../../cql/types/compare';
import { commaList, requireColumn } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import { isFixed, type Where } from '../restrictions/where';
import { equalities, nameOf } from '../restrictions/wording';
import type { Access } from './access';

export type CompareRows = (a: readonly (Bytes | null)[], b: readonly (Bytes | null)[]) => number;

export interface Order {
  readonly reversed: boolean;
  /** The columns that the rows must carry at their end, for `compare`. */
  readonly sortedBy: readonly Column[];
  readonly compare?: CompareRows;
}

const STORED_ORDER: Order = { reversed: false, sortedBy: [] };

const spell = (columns: readonly Column[], reversed: boolean): string =>
  columns.map((column) => `${nameOf(column)} ${column.descending === reversed ? 'ASC' : 'DESC'}`).join(', ');

function storedOrders({ clustering }: Table): string {
  if (clustering.length === 0) return 'This table has no clustering columns, and so one row in each partition.';
  return `A partition is read as it is stored (${spell(clustering, false)}) or backwards (${spell(clustering, true)}).`;
}

function checkAccess(first: Ordering, table: Table, access: Access): void {
  const { span } = first;
  if (access.usesIndex) {
    throw invalid('A query that uses an index cannot have ORDER BY, other than ANN OF.', {
      span,
      hint: 'An index gives its matches in token order, and nothing sorts them afterwards. Sort them in the client.',
    });
  }
  if (access.scans) {
    throw invalid(`ORDER BY needs the partition key (${commaList(table.partitionKey)}) to be given with = or IN.`, {
      span,
      hint: `Rows are sorted only within a partition, and partitions lie in the order of their hashes, so sorting across them would mean reading the whole table first. Add WHERE ${equalities(table.partitionKey)}, or sort in the client.`,
    });
  }
}

function compareTrailing(columns: readonly Column[], reversed: boolean): CompareRows {
  const comparators = columns.map(({ type }) => comparatorFor(type));
  return (a, b) => {
    for (let at = 0, cell = a.length - columns.length; at < columns.length; at++, cell++) {
      const [ours, theirs] = reversed ? [b[cell], a[cell]] : [a[cell], b[cell]];
      if (ours === theirs) continue;
      // A partition with only static cells has no clustering.
      if (ours === null || theirs === null) return ours === null ? -1 : 1;
      const order = comparators[at](ours, theirs);
      if (order !== 0) return columns[at].descending ? -order : order;
    }
    return 0;
  };
}

export function prepareOrder(orderBy: readonly Ordering[], table: Table, where: Where, access: Access): Order {
  if (orderBy.length === 0) return STORED_ORDER;
  // Of a column that is named twice, the last direction counts.
  const orderings = new Map(orderBy.map((ordering) => [requireColumn(table, ordering.column), ordering]));
  checkAccess(orderBy[0], table, access);
  const columns = [...orderings.keys()];
  const reversed = orderings.get(columns[0])?.descending !== columns[0].descending;
  let next = 0;
  for (const [column, { descending, span }] of orderings) {
    const name = nameOf(column);
    if (column.kind !== 'clustering') {
      throw invalid(`ORDER BY works only on clustering columns, and ${name} is none.`, {
        span,
        hint: `Nothing is sorted at query time. ${storedOrders(table)} Keep the data in a table that is clustered by ${name}, or sort in the client.`,
      });
    }
    const skipped = table.clustering.slice(next, column.position).filter((earlier) => !isFixed(where, earlier));
    if (column.position < next || skipped.length > 0) {
      throw invalid(`ORDER BY must follow the order of the clustering columns (${commaList(table.clustering)}).`, {
        span,
        hint: `${storedOrders(table)} A column can be left out only where = fixes it.`,
      });
    }
    if ((descending !== column.descending) !== reversed) {
      const text = spell([column], reversed);
      throw invalid('ORDER BY must keep the stored direction of every column, or reverse them all.', {
        span,
        hint: `${storedOrders(table)} Any other order needs a table with that CLUSTERING ORDER.`,
        fix: { title: `Order by ${text}`, span, text },
      });
    }
    next = column.position + 1;
  }
  if (!access.keyList) return { reversed, sortedBy: [] };
  return { reversed, sortedBy: columns, compare: compareTrailing(columns, reversed) };
}
