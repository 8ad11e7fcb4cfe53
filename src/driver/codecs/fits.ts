import type { CqlType } from '../../cql/types/type';
import { named } from '../../worker-engine/schema/lookup';
import { innerTypes } from '../../worker-engine/schema/nested-types';

/**
 * Whether a codec for `own` serves a column of the type `actual`. A user type may have gained fields, and a tuple
 * may be shorter. A codec's user type with no keyspace stands for the type of that name in any.
 */
export function fits(own: CqlType, actual: CqlType): boolean {
  if (own.kind === 'udt') {
    if (actual.kind !== 'udt' || own.name !== actual.name) return false;
    if (own.keyspace && actual.keyspace && own.keyspace !== actual.keyspace) return false;
    return own.fields.every(({ name, type }) => {
      const field = named(actual.fields, name);
      return field !== undefined && fits(type, field.type);
    });
  }
  if (own.kind === 'custom') return actual.kind === 'custom' && own.className === actual.className;
  if (own.kind === 'vector' && actual.kind === 'vector' && own.dimension !== actual.dimension) return false;
  const inner = innerTypes(own);
  return own.kind === actual.kind && innerTypes(actual).every((type, n) => n < inner.length && fits(inner[n], type));
}
