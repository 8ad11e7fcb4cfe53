/**
 * A program sends the same two statements over and over: put this row, and get the row with this key. With a marker
 * for each value and no clause beside, they leave nothing to decide, and on a single node nothing to wait for. So they
 * go straight to the table's store, with no mutation, command or pager made on the way.
 *
 * Whatever is unusual or wrong, a plain statement declines before it has done anything. The request then takes the
 * road of all others, which alone has the rules and the errors.
 */
import { type Bytes, isAscii } from '../../../cql/bytes';
import { CqlError } from '../../../cql/errors';
import type { BoundValue } from '../../../cql/requests';
import type { CqlType } from '../../../cql/types/type';
import { acceptValue, uncheckedLength } from '../../../cql/types/validate';
import { joinKey, MAX_KEY_BYTES } from '../../data/keys';
import type { CellValues } from '../../data/row-slab';
import type { Clustering } from '../../data/rows';
import type { Column, Table } from '../../schema/model';

interface Target {
  readonly column: Column;
  readonly isText: boolean;
  /** Any value of this length is valid; -1 if there is no such length. */
  readonly validLength: number;
}

export interface BoundRow {
  /** With no token yet. */
  readonly key: Bytes;
  readonly keyParts: readonly Bytes[];
  readonly clustering: Clustering;
  readonly cells: CellValues;
}

function isAcceptedAsItIs(type: CqlType, value: Bytes): boolean {
  try {
    return acceptValue(type, value) === value;
  } catch (error) {
    if (error instanceof CqlError) return false;
    throw error;
  }
}

/** Markers that each stand for a column: the whole primary key, and perhaps some regular ones. */
export class RowMarkers {
  private readonly table: Table;
  private readonly targets: readonly Target[];
  private readonly slots: number;

  /** `columns` are in the markers' order. */
  constructor(table: Table, columns: readonly Column[], slots: number) {
    this.table = table;
    this.slots = slots;
    this.targets = columns.map((column) => ({
      column,
      isText: column.type.kind === 'text',
      validLength: uncheckedLength(column.type) ?? -1,
    }));
  }

  /** Undefined unless each value is valid as it is, and none is null. */
  bind(values: readonly BoundValue[]): BoundRow | undefined {
    const { table, targets } = this;
    if (values.length !== targets.length) return undefined;
    const keyParts = new Array<Bytes>(table.partitionKey.length);
    const clustering = new Array<Bytes>(table.clustering.length);
    const cells = new Array<Bytes | undefined>(this.slots);
    let clusteringBytes = 0;
    for (let n = 0; n < targets.length; n++) {
      const { column, isText, validLength } = targets[n];
      const value = values[n];
      if (value === undefined && column.kind === 'regular') continue;
      if (typeof value !== 'string') return undefined;
      const isValid =
        value.length === validLength || (isText && isAscii(value)) || isAcceptedAsItIs(column.type, value);
      if (!isValid) return undefined;
      if (column.kind === 'regular') cells[column.position] = value;
      else if (column.kind === 'partition') keyParts[column.position] = value;
      else clusteringBytes += (clustering[column.position] = value).length;
    }
    const key = joinKey(keyParts);
    const fits = key.length > 0 && key.length <= MAX_KEY_BYTES && clusteringBytes <= MAX_KEY_BYTES;
    return fits ? { key, keyParts, clustering, cells } : undefined;
  }
}
