/** Walking and rewriting types that hold other types. */
import { MAX_NESTING } from '../../cql/syntax/limits';
import type { CqlType } from '../../cql/types/type';

export function innerTypes(type: CqlType): readonly CqlType[] {
  if (type.kind === 'map') return [type.key, type.value];
  if (type.kind === 'udt') return type.fields.map((field) => field.type);
  if (type.kind === 'tuple') return type.elements;
  return 'element' in type ? [type.element] : [];
}

export function mapInnerTypes(type: CqlType, change: (inner: CqlType) => CqlType): CqlType {
  if (type.kind === 'map') return { ...type, key: change(type.key), value: change(type.value) };
  if (type.kind === 'udt') return { ...type, fields: type.fields.map((f) => ({ ...f, type: change(f.type) })) };
  if (type.kind === 'tuple') return { ...type, elements: type.elements.map((element) => change(element)) };
  return 'element' in type ? { ...type, element: change(type.element) } : type;
}

export const usesUserType = (type: CqlType, name: string): boolean =>
  (type.kind === 'udt' && type.name === name) || innerTypes(type).some((inner) => usesUserType(inner, name));

/** Such a type has no order. Cassandra does not look inside a vector. */
export const hasDuration = (type: CqlType): boolean =>
  type.kind === 'duration' || (type.kind !== 'vector' && innerTypes(type).some(hasDuration));

export function freeze(type: CqlType): CqlType {
  const frozenInside = mapInnerTypes(type, freeze);
  return 'frozen' in frozenInside ? { ...frozenInside, frozen: true } : frozenInside;
}

/** A dropped column outlives the user types it used, so it keeps them as tuples, whose bytes are the same. */
export function withoutUserTypes(type: CqlType): CqlType {
  const plain = mapInnerTypes(type, withoutUserTypes);
  return plain.kind === 'udt' ? { kind: 'tuple', elements: innerTypes(plain) } : plain;
}

const MAX_TYPE_PARTS = 10_000;

/** A column holds its user types written out in full, and a few lines of types that nest in pairs make billions. */
export function isTooLarge(type: CqlType): boolean {
  let parts = 0;
  const exceeds = (inner: CqlType, depth: number): boolean =>
    ++parts > MAX_TYPE_PARTS || depth > MAX_NESTING || innerTypes(inner).some((part) => exceeds(part, depth + 1));
  return exceeds(type, 0);
}
