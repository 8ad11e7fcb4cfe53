/**
 * An update merges its changes into `_source`, and `_source` does not show all that is stored: not the time of a date
 * whose format has none, the random half of a timeuuid, or a member that is not mapped. So whatever the update does
 * not name is taken from the old bytes.
 */
import { type Bytes, toText } from '../../../cql/bytes';
import { packSorted } from '../../../cql/types/compare';
import { packCollection, packFields, pairsOf, unpackCollection, unpackFields } from '../../../cql/types/composite';
import type { CqlType } from '../../../cql/types/type';
import { isObject, type Json } from '../json';

/** `merged` is the old value with `changes` merged into it, by way of JSON. */
export function keepUnchanged(
  type: CqlType,
  old: Bytes | null,
  merged: Bytes | null,
  changes: Json | undefined,
): Bytes | null {
  if (changes === undefined) return old;
  if (old === null || merged === null || !isObject(changes)) return merged;
  if (type.kind === 'list' || type.kind === 'set') {
    // Only a list of one object is merged into. A longer one is replaced.
    const [before, after] = [old, merged].map((bytes) => unpackCollection(type, bytes));
    if (before.length !== 1) return merged;
    return packCollection(type, [keepUnchanged(type.element, before[0], after[0], changes)]);
  }
  if (type.kind === 'udt') {
    const [before, after] = [old, merged].map(unpackFields);
    return packFields(
      type.fields.map((field, n) => keepUnchanged(field.type, before[n] ?? null, after[n], changes.get(field.name))),
    );
  }
  if (type.kind !== 'map') return merged;
  const entries = (bytes: Bytes, isChanged: boolean): Bytes[][] =>
    pairsOf(unpackCollection(type, bytes)).filter(([key]) => changes.has(toText(key)) === isChanged);
  return packSorted(type, [...entries(old, false), ...entries(merged, true)].flat());
}
