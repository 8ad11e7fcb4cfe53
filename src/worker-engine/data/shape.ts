import type { Bytes } from '../../cql/bytes';
import { toLong } from '../../cql/long';
import { comparatorFor } from '../../cql/types/compare';
import { cellPathType, isMultiCell } from '../../cql/types/type';
import type { Column, Table } from '../schema/model';
import type { Clustering, Position, Timestamp } from './rows';

type Comparator = (a: Bytes, b: Bytes) => number;

/** One place in `Row.cells`. */
export interface Slot {
  readonly column: Column;
  /** Null unless the column is multi-cell. */
  readonly comparePaths: Comparator | null;
  /** Cells written at or before this are gone; -Infinity if the column was never dropped. */
  readonly droppedAt: Timestamp;
}

/** All that ordering and merging need to know of a table, worked out once. */
export interface TableShape {
  readonly table: Table;
  readonly slots: readonly Slot[];
  compare(a: Position, b: Position): number;
  /** Compares as many values as the shorter has. */
  compareClusterings(a: Clustering, b: Clustering): number;
}

const shapes = new WeakMap<Table, TableShape>();

export function shapeOf(table: Table): TableShape {
  let shape = shapes.get(table);
  if (!shape) shapes.set(table, (shape = buildShape(table)));
  return shape;
}

function buildShape(table: Table): TableShape {
  const comparators = table.clustering.map((column) => comparatorFor(column.type));
  const directions = table.clustering.map((column) => (column.descending ? -1 : 1));

  function compareClusterings(a: Clustering, b: Clustering): number {
    const shared = Math.min(a.length, b.length);
    for (let n = 0; n < shared; n++) {
      const order = comparators[n](a[n], b[n]);
      if (order !== 0) return order * directions[n];
    }
    return 0;
  }

  function compare(a: Position, b: Position): number {
    const order = compareClusterings(a.clustering, b.clustering);
    if (order !== 0) return order;
    if (a.clustering.length === b.clustering.length) return a.side - b.side;
    // The shorter one is a bound around the longer one.
    return a.clustering.length < b.clustering.length ? a.side : -b.side;
  }

  return { table, slots: slotsOf(table), compare, compareClusterings };
}

function slotsOf(table: Table): Slot[] {
  const slots: Slot[] = [];
  const fill = (column: Column, droppedAt: Timestamp): void => {
    const comparePaths = isMultiCell(column.type) ? comparatorFor(cellPathType(column.type)) : null;
    slots[column.position] = { column, comparePaths, droppedAt };
  };
  for (const column of table.dropped) fill(column, toLong(BigInt(column.droppedAt)));
  for (const column of [...table.statics, ...table.regulars]) {
    fill(column, slots[column.position]?.droppedAt ?? -Infinity);
  }
  return slots;
}
