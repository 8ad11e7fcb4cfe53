import { standIn } from './custom';
import type { CqlType, NativeKind } from './type';

// tinyint, smallint, date and time have one size too, but Cassandra's files give them a length all the same.
const FIXED_LENGTHS: Partial<Record<NativeKind, number>> = {
  bigint: 8,
  boolean: 1,
  double: 8,
  float: 4,
  int: 4,
  timestamp: 8,
  timeuuid: 16,
  uuid: 16,
};

/** The size of a value that is written with no length before it, in SSTables, clusterings and vectors. */
export function fixedLength(type: CqlType): number | undefined {
  if (type.kind === 'custom') return type.className.endsWith('.EmptyType') ? 0 : fixedLength(standIn(type));
  if (type.kind !== 'vector') return FIXED_LENGTHS[type.kind as NativeKind];
  const element = fixedLength(type.element);
  return element === undefined ? undefined : element * type.dimension;
}
