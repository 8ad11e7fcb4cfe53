/**
 * A dropped column's cells stay in the SSTables until compaction. They are never returned, but a reader has to step
 * over them, using the type of whichever column has that name now. So a name can come back only with a type that
 * takes all the old values and lays them out alike.
 */
import { fieldTypes } from '../../../cql/types/composite';
import { type CqlType, type NativeKind, isMultiCell } from '../../../cql/types/type';
import { fixedLength } from '../../../cql/types/layout';

/** For a type, the others whose every value is a value of it too. A blob takes all. */
const ALSO_READS: Partial<Record<CqlType['kind'], readonly NativeKind[]>> = {
  text: ['ascii'],
  bigint: ['timestamp'],
  timestamp: ['bigint'],
  varint: ['int', 'bigint'],
  uuid: ['timeuuid'],
  date: ['int'],
  time: ['bigint'],
};

/** `sorted` asks also that old values keep their order, as set elements and map keys must. */
function reads(next: CqlType, old: CqlType, sorted: boolean): boolean {
  if (isMultiCell(next) !== isMultiCell(old)) return false;
  if (next.kind === 'blob') return !sorted || ['blob', 'text', 'ascii'].includes(old.kind);
  if (next.kind === 'list' && old.kind === 'list') return reads(next.element, old.element, sorted);
  if (next.kind === 'set' && old.kind === 'set') return reads(next.element, old.element, true);
  if (next.kind === 'map' && old.kind === 'map') {
    return reads(next.key, old.key, true) && reads(next.value, old.value, sorted);
  }
  if (next.kind === 'vector' && old.kind === 'vector') {
    return next.dimension === old.dimension && reads(next.element, old.element, true);
  }
  if (next.kind === 'custom' && old.kind === 'custom') return next.className === old.className;
  if ((next.kind === 'tuple' || next.kind === 'udt') && old.kind === 'tuple') {
    const [nextFields, oldFields] = [fieldTypes(next), old.elements];
    return oldFields.every((field, at) => at < nextFields.length && reads(nextFields[at], field, sorted));
  }
  if (next.kind === old.kind) return true;
  return (!sorted || next.kind === 'text') && (ALSO_READS[next.kind]?.some((kind) => kind === old.kind) ?? false);
}

export const canReplaceDropped = (next: CqlType, old: CqlType): boolean =>
  fixedLength(next) === fixedLength(old) && reads(next, old, false);
