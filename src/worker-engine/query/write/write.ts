/** INSERT, UPDATE and DELETE differ in their syntax. Prepared, they are one thing: operations on named rows. */
import type { Modification } from '../../../cql/syntax/ast';
import type { PartitionKey } from '../../data/keys';
import type { Clustering } from '../../data/rows';
import type { Slice } from '../../data/slices';
import type { Column, Table } from '../../schema/model';
import type { Restriction } from '../restrictions/restriction';
import type { ExecutionContext } from '../statement';
import type { Guard } from './conditions';
import type { Operation } from './operation';
import type { TimestampSource, TtlSource } from './using';

/** What a write does to each of its partitions. */
export interface BoundWrite {
  readonly keys: readonly PartitionKey[];
  /** None when only static cells are written, or when slices are deleted. */
  readonly clusterings: readonly Clustering[];
  /** What a DELETE covers when it names no columns, and its WHERE gives a range or a whole partition. */
  readonly slices: readonly Slice[];
  readonly operations: readonly Operation[];
}

/** The part that depends on the kind of statement. */
export interface WriteBody {
  /** For each partition key column, the index of its bind marker, or -1. */
  readonly keyMarkers: readonly number[];
  /** The INs that make it a write to several partitions, or to several rows. */
  readonly keyList?: Restriction;
  readonly rowList?: Restriction;
  readonly reads: boolean;
  bind(context: ExecutionContext): BoundWrite;
}

export interface Write {
  readonly statement: Modification;
  readonly table: Table;
  readonly body: WriteBody;
  readonly guard: Guard | undefined;
  readonly timestamp: TimestampSource | undefined;
  readonly ttl: TtlSource | undefined;
}

export const NONE: readonly never[] = [];

export const isStatic = ({ column }: { readonly column: Column }): boolean => column.kind === 'static';
