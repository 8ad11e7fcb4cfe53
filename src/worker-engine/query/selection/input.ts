import type { Bytes } from '../../../cql/bytes';
import type { BoundValue } from '../../../cql/requests';
import { type PartitionKey, splitKey } from '../../data/keys';
import type { Cell, ColumnData, Row } from '../../data/rows';
import { columnValue } from '../../data/values';
import type { Column, Table } from '../../schema/model';
import { isMultiCell } from '../../../cql/types/type';
import type { ExecutionContext } from '../statement';
import type { Term } from '../terms/term';

/** What selectors look at. One of these serves a whole execution, and is moved from row to row. */
export class RowInput {
  readonly context: ExecutionContext;
  /** The values of the terms inside the selectors, worked out once. */
  readonly parameters: readonly BoundValue[];
  /** The results of the aggregates, once a group is complete. */
  totals: readonly (Bytes | null)[] = [];
  key: PartitionKey | null = null;
  staticRow: Row | null = null;
  row: Row | null = null;
  private readonly table: Table;
  private partsOf: PartitionKey | null = null;
  private parts: readonly Bytes[] = [];

  constructor(table: Table, parameters: readonly Term[], context: ExecutionContext) {
    this.table = table;
    this.context = context;
    this.parameters = parameters.map((term) => term.evaluate(context));
  }

  moveTo(key: PartitionKey | null, staticRow: Row | null, row: Row | null): void {
    this.key = key;
    this.staticRow = staticRow;
    this.row = row;
  }

  keyPart(position: number): Bytes | null {
    if (this.key === null) return null;
    if (this.key !== this.partsOf) {
      this.partsOf = this.key;
      this.parts = splitKey(this.table, this.key);
    }
    return this.parts[position];
  }

  dataOf(column: Column): ColumnData | undefined {
    return (column.kind === 'static' ? this.staticRow : this.row)?.cells[column.position];
  }
}

export type Reader = (input: RowInput) => Bytes | null;

export function columnReader(column: Column): Reader {
  const { kind, position, type } = column;
  if (kind === 'partition') return (input) => input.keyPart(position);
  if (kind === 'clustering') return (input) => input.row?.clustering[position] ?? null;
  if (kind === 'static' || type.kind === 'counter' || isMultiCell(type)) {
    return (input) => columnValue(column, input.dataOf(column));
  }
  return (input) => (input.row?.cells[position] as Cell | undefined)?.value ?? null;
}
