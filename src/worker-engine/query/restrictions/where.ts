/**
 * A WHERE clause is sorted by what storage can do with each part. The partition key, or its token, says where on the
 * ring to look. A prefix of the clustering key says where to look in a partition's sorted rows. Whatever is left
 * cannot be looked up: an index serves it, or every row is read and tested.
 */
import { invalid } from '../../../cql/errors';
import type { Relation } from '../../../cql/syntax/ast';
import type { Column, Table } from '../../schema/model';
import type { TermScope } from '../terms/term';
import { isInequality } from './operands';
import {
  looksInside,
  prepareColumnRelation,
  prepareTokenRelation,
  prepareTupleRelation,
  type Restriction,
} from './restriction';
import { nameOf } from './wording';

export interface Where {
  readonly token: readonly Restriction[];
  /** These two are in the order of their keys. */
  readonly partition: readonly Restriction[];
  readonly clustering: readonly Restriction[];
  /** On static and regular columns. */
  readonly others: readonly Restriction[];
}

/** Only the two ends of a range, and tests of a collection's contents, can share a column. */
function canShareColumn(a: Restriction, b: Restriction): boolean {
  if (looksInside(a) && looksInside(b)) return true;
  const areRangeEnds = isInequality(a.operator) && isInequality(b.operator) && a.operator[0] !== b.operator[0];
  return areRangeEnds && a.columns[0] === b.columns[0];
}

function addTo(list: Restriction[], added: Restriction): void {
  // Any number of CONTAINS may share a column, and comparing each pair of them would take quadratic time.
  const last = list.at(-1);
  const likeLast = last && last.columns[0] === added.columns[0] && looksInside(last) && looksInside(added);
  for (const earlier of likeLast ? [] : list) {
    const shared = earlier.columns.find((column) => added.columns.includes(column));
    if (!shared || canShareColumn(earlier, added)) continue;
    throw invalid(`${nameOf(shared)} is restricted twice, in ways that cannot be combined.`, {
      span: added.span,
      hint: 'A column takes one =, one IN, or one lower and one upper bound, since each becomes one place or one range in storage. Two bounds on tuples must start with the same column.',
    });
  }
  list.push(added);
}

const byPosition = (a: Restriction, b: Restriction): number => a.columns[0].position - b.columns[0].position;

/** `expr(...)` relations are left to the caller. */
export function prepareWhere(relations: readonly Relation[], table: Table, scope: TermScope): Where {
  const token: Restriction[] = [];
  const partition: Restriction[] = [];
  const clustering: Restriction[] = [];
  const others: Restriction[] = [];
  for (const relation of relations) {
    if (relation.kind === 'token') addTo(token, prepareTokenRelation(relation, table, scope));
    else if (relation.kind === 'columns') addTo(clustering, prepareTupleRelation(relation, table, scope));
    else if (relation.kind === 'column') {
      const restriction = prepareColumnRelation(relation, table, scope);
      const { kind } = restriction.columns[0];
      addTo(kind === 'partition' ? partition : kind === 'clustering' ? clustering : others, restriction);
    }
  }
  return { token, partition: partition.sort(byPosition), clustering: clustering.sort(byPosition), others };
}

export const namesValues = ({ operator }: Restriction): boolean => operator === '=' || operator === 'IN';

export const findIn = (restrictions: readonly Restriction[]): Restriction | undefined =>
  restrictions.find(({ operator }) => operator === 'IN');

export const unrestricted = (key: readonly Column[], restrictions: readonly Restriction[]): Column[] =>
  key.filter((column) => !restrictions.some(({ columns }) => columns.includes(column)));

/** Whether every column of a key is given by = or IN. */
export const namesWholeKey = (key: readonly Column[], restrictions: readonly Restriction[]): boolean =>
  restrictions.every(namesValues) && unrestricted(key, restrictions).length === 0;

/** Whether the column has one value in all rows of the result. */
export const isFixed = (where: Where, column: Column): boolean =>
  (column.kind === 'partition' ? where.partition : where.clustering).some(
    ({ operator, columns }) => operator === '=' && columns.includes(column),
  );
