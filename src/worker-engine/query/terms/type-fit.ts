/** Whether a value may stand where a type is wanted. Nothing is converted: the bytes must already be right. */
import { fieldTypes } from '../../../cql/types/composite';
import { LEGACY_TIMEUUID } from '../../../cql/types/custom';
import { bareTypeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';

export const MISFIT = 0;
export const LOOSE = 1;
export const EXACT = 2;
export type Fit = typeof MISFIT | typeof LOOSE | typeof EXACT;

export const worstFit = (fits: readonly Fit[]): Fit => fits.reduce((a, b) => (a < b ? a : b), EXACT);

/** For each type, the others whose bytes are all valid in it. A blob takes all. */
export const ALSO_READS: Partial<Record<CqlType['kind'], readonly CqlType['kind'][]>> = {
  text: ['ascii'],
  uuid: ['timeuuid'],
  bigint: ['timestamp'],
  timestamp: ['bigint'],
  varint: ['int', 'bigint', 'timestamp'],
  date: ['int'],
  time: ['bigint'],
};

const isTimeuuid = (type: CqlType): boolean => type.kind === 'timeuuid' || type === LEGACY_TIMEUUID;

/** But for being frozen. */
export const sameType = (a: CqlType, b: CqlType): boolean =>
  a === b || (a.kind === b.kind ? bareTypeName(a) === bareTypeName(b) : isTimeuuid(a) && isTimeuuid(b));

/** Set elements and map keys must also keep their order. */
const sortsAlike = (wanted: CqlType, given: CqlType): boolean =>
  sameType(wanted, given) ||
  (given.kind === 'ascii' && wanted.kind === 'text') ||
  ((given.kind === 'ascii' || given.kind === 'text') && wanted.kind === 'blob');

function reads(wanted: CqlType, given: CqlType): boolean {
  if (wanted.kind === 'blob' || sameType(wanted, given)) return true;
  if (wanted.kind === 'list' && given.kind === 'list') return reads(wanted.element, given.element);
  if (wanted.kind === 'set' && given.kind === 'set') return sortsAlike(wanted.element, given.element);
  if (wanted.kind === 'map' && given.kind === 'map') {
    return sortsAlike(wanted.key, given.key) && reads(wanted.value, given.value);
  }
  if (wanted.kind === 'tuple' && (given.kind === 'tuple' || given.kind === 'udt')) {
    return fieldTypes(given).every((field, n) => n < wanted.elements.length && reads(wanted.elements[n], field));
  }
  return ALSO_READS[wanted.kind]?.includes(isTimeuuid(given) ? 'timeuuid' : given.kind) ?? false;
}

export function typeFit(given: CqlType, wanted: CqlType): Fit {
  return sameType(given, wanted) ? EXACT : reads(wanted, given) ? LOOSE : MISFIT;
}
