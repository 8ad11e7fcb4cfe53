import { invalid } from '../../cql/errors';
import { numberTerm, type Relation, relation } from './clauses';
import {
  clause,
  columnTerm,
  type Complete,
  complete,
  identifier,
  joined,
  type Qualified,
  qualified,
  type Term,
  valueTerm,
} from './terms';

export type Direction = 'ASC' | 'DESC';

export interface SelectStart {
  distinct(): SelectStart;
  json(): SelectStart;
  from(...table: Qualified): Select;
}

export interface Select extends Complete {
  where(...relation: Relation): Select;
  groupBy(...columns: readonly (string | Term)[]): Select;
  orderBy(column: string, direction?: Direction): Select;
  /** `ORDER BY column ANN OF vector` */
  nearestTo(column: string, vector: readonly number[] | Term): Select;
  perPartitionLimit(rows: number | Term): Select;
  limit(rows: number | Term): Select;
  allowFiltering(): Select;
}

interface Parts {
  readonly head: Term;
  readonly where: readonly Term[];
  readonly groupBy: readonly Term[];
  readonly orderBy: readonly Term[];
  readonly perPartitionLimit?: Term;
  readonly limit?: Term;
  readonly allowFiltering?: boolean;
}

export function checkedDirection(direction: Direction): Direction {
  if (direction !== 'ASC' && direction !== 'DESC') throw invalid(`An order is ASC or DESC, not ${direction}.`);
  return direction;
}

function selecting(parts: Parts): Select {
  const { head, where, groupBy, orderBy } = parts;
  const change = (changes: Partial<Parts>): Select => selecting({ ...parts, ...changes });
  const order = (...pieces: (string | Term)[]): Select => change({ orderBy: [...orderBy, joined(pieces)] });
  const pieces = [
    head,
    clause('WHERE', where, ' AND '),
    clause('GROUP BY', groupBy, ', '),
    clause('ORDER BY', orderBy, ', '),
    clause('PER PARTITION LIMIT', [parts.perPartitionLimit], ''),
    clause('LIMIT', [parts.limit], ''),
    parts.allowFiltering && 'ALLOW FILTERING',
  ];
  return {
    ...complete(pieces, true),
    where: (...more) => change({ where: [...where, relation(...more)] }),
    groupBy: (...columns) => change({ groupBy: [...groupBy, ...columns.map(columnTerm)] }),
    orderBy: (column, direction = 'ASC') => order(identifier(column), checkedDirection(direction)),
    nearestTo: (column, vector) => order(identifier(column), 'ANN OF', valueTerm(vector)),
    perPartitionLimit: (rows) => change({ perPartitionLimit: numberTerm(rows) }),
    limit: (rows) => change({ limit: numberTerm(rows) }),
    allowFiltering: () => change({ allowFiltering: true }),
  };
}

/** With no selectors, all columns. */
export function select(...selectors: readonly (string | Term)[]): SelectStart {
  const selection = selectors.length > 0 ? joined(selectors.map(columnTerm), ', ') : '*';
  const start = (isJson: boolean, isDistinct: boolean): SelectStart => ({
    json: () => start(true, isDistinct),
    distinct: () => start(isJson, true),
    from(...table) {
      const head = joined(['SELECT', isJson && 'JSON', isDistinct && 'DISTINCT', selection, 'FROM', qualified(table)]);
      return selecting({ head, where: [], groupBy: [], orderBy: [] });
    },
  });
  return start(false, false);
}
