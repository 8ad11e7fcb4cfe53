/**
 * A dropped column's cells stay in the SSTables until compaction. They are never returned, but a reader has to step
 * over them, using the type of whichever column has that name now. So a name can come back only with a type that
 * takes all the old values and lays them out alike.
 */
import { type CqlType, isCollection, isMultiCell } from '../../../cql/types/type';
import { fixedLength } from '../../../cql/types/layout';
import { ALSO_READS } from '../terms/type-fit';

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
  if (next.kind === 'tuple' && old.kind === 'tuple') {
    const [nextFields, oldFields] = [next.elements, old.elements];
    return oldFields.every((field, at) => at < nextFields.length && reads(nextFields[at], field, sorted));
  }
  if (next.kind === old.kind) return true;
  return (!sorted || next.kind === 'text') && (ALSO_READS[next.kind]?.includes(old.kind) ?? false);
}

/** A value of fixed length is written without its length, and that goes for the values in a collection too. */
function isLaidOutAlike(next: CqlType, old: CqlType): boolean {
  if (next.kind === 'list' && old.kind === 'list') return isLaidOutAlike(next.element, old.element);
  if (next.kind === 'map' && old.kind === 'map') return isLaidOutAlike(next.value, old.value);
  return isCollection(next) === isCollection(old) && fixedLength(next) === fixedLength(old);
}

/** A dropped column keeps a user type as a tuple of its fields, so no user type can replace it. */
export const canReplaceDropped = (next: CqlType, old: CqlType): boolean =>
  isLaidOutAlike(next, old) && reads(next, old, false);
