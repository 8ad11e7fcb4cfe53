/** A term is a value in a statement, checked against the type that receives it and ready to evaluate. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { BoundValue, ColumnSpec } from '../../../cql/requests';
import type { Marker } from '../../../cql/syntax/ast';
import type { Column, Table } from '../../schema/model';
import type { ExecutionContext, PrepareContext } from '../statement';

export interface Term {
  /** Bound bytes are validated here. A set or map comes out sorted, with no repeats. */
  evaluate(context: ExecutionContext): BoundValue;
  /** Present when the value is known before execution. */
  readonly constant?: Bytes | null;
  /** Present when the term is just a bind marker: its index. */
  readonly marker?: number;
}

export const constantTerm = (value: Bytes | null): { constant: Bytes | null; evaluate(): Bytes | null } => ({
  constant: value,
  evaluate: () => value,
});

/** Collects the name and type that each bind marker takes from its place in the statement. */
export class Variables {
  private readonly markers: readonly Marker[];
  private readonly declared: ColumnSpec[] = [];
  /** How often `declare` has been called. */
  declarations = 0;

  constructor(markers: readonly Marker[]) {
    this.markers = markers;
  }

  declare(marker: Marker, receiver: ColumnSpec): void {
    this.declarations++;
    this.declared[marker.index] = marker.name ? { ...receiver, name: marker.name.name } : receiver;
  }

  specs(): ColumnSpec[] {
    return this.markers.map(({ index, span }) => {
      if (!this.declared[index]) throw invalid('A bind marker cannot be used here.', { span });
      return this.declared[index];
    });
  }
}

export interface TermScope extends PrepareContext {
  readonly variables: Variables;
}

export const specOf = (table: Table, column: Column): ColumnSpec => ({
  keyspace: table.keyspace,
  table: table.name,
  name: column.name,
  type: column.type,
});
