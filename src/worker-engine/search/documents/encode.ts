/** From a field of a document to the value of its column. The column's type says what is to be made of it. */
import { type Bytes, fromDouble, fromFloat, fromInt64, fromText } from '../../../cql/bytes';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { packSorted } from '../../../cql/types/compare';
import { packFields } from '../../../cql/types/composite';
import { fromDate, LocalDate } from '../../../cql/types/date';
import { parseText } from '../../../cql/types/text';
import type { CqlType } from '../../../cql/types/type';
import { isUuidText, TICKS_PER_MILLI, timeuuidPrefix } from '../../../cql/types/uuid';
import type { Random } from '../../host/random';
import { named } from '../../schema/lookup';
import { badMapping, failingAs, illegal } from '../errors';
import { type Json, printJson } from '../json';
import { objectFor, valuesIn } from '../mapping/dynamic';
import { type Field, isObjectField } from '../mapping/model';
import { valueOf } from '../mapping/values';
import { fromBase64 } from './stored';

const FIRST_TIMEUUID = Date.UTC(1583, 0);
const END_OF_TIMEUUIDS = Date.UTC(5236, 0);

/** Random below the millisecond and in its second half, so that equal times give different ids. */
export function timeuuidAt(millis: number, random: Random): Bytes {
  if (millis < FIRST_TIMEUUID || millis >= END_OF_TIMEUUIDS)
    throw illegal('A timeuuid holds a time from the years 1583 to 5235.');
  const ticks = BigInt(millis) * TICKS_PER_MILLI + BigInt(random.below(Number(TICKS_PER_MILLI)));
  return timeuuidPrefix(ticks) + String.fromCharCode(0x80 | random.below(0x40)) + random.bytes(7);
}

const holdsValues = (field: Field): boolean =>
  !isObjectField(field) || !field.enabled || [...field.properties.values()].some(holdsValues);

/** For a field with nowhere to be stored. That is as it should be for an empty object, or for what is not mapped. */
export function checkNeedsNoPlace(field: Field | undefined): void {
  if (!field || !holdsValues(field)) return;
  throw badMapping(
    `The column of field [${field.path}] was dropped or renamed. PUT the mapping again to bring it back.`,
  );
}

function encodeScalar(json: Json, field: Field, type: CqlType, random: Random): Bytes {
  const value = valueOf(json, field);
  for (const variant of field.variants) valueOf(json, variant);
  if (field.type === 'date') {
    if (type.kind === 'date') return fromDate(new LocalDate(Math.floor(Number(value) / MILLIS_PER_DAY)));
    if (type.kind !== 'timeuuid') return fromInt64(Number(value));
    return typeof json === 'string' && isUuidText(json) ? parseText(type, json) : timeuuidAt(Number(value), random);
  }
  if (type.kind === 'float' || type.kind === 'double') {
    return (type.kind === 'float' ? fromFloat : fromDouble)(Number(value));
  }
  return type.kind === 'blob' ? fromBase64(String(value)) : parseText(type, String(value));
}

function encodeOne(json: Json, field: Field, type: CqlType, random: Random): Bytes {
  if (!isObjectField(field)) {
    const place = `Field [${field.path}] cannot hold this value. `;
    return failingAs('mapper_parsing_exception', place, () => encodeScalar(json, field, type, random));
  }
  if (!field.enabled) return fromText(printJson(json));
  const object = objectFor(field, json);
  const member = (name: string, inner: CqlType): Bytes | null => {
    const known = field.properties.get(name);
    return known ? encodeField(object.get(name) ?? null, known, inner, random) : null;
  };
  if (type.kind === 'udt') {
    for (const name of object.keys()) if (!named(type.fields, name)) checkNeedsNoPlace(field.properties.get(name));
    return packFields(type.fields.map((inner) => member(inner.name, inner.type)));
  }
  if (type.kind !== 'map') throw badMapping(`The column of the object [${field.path}] has been replaced.`);
  const entries = [...object.keys()].map((name) => [fromText(name), member(name, type.value)]);
  return packSorted(type, entries.filter(([, value]) => value !== null).flat());
}

/** Null for null and for an empty array, which Cassandra cannot tell apart. */
export function encodeField(json: Json, field: Field, type: CqlType, random: Random): Bytes | null {
  const values = valuesIn(json);
  if (values.length === 0) return null;
  if (type.kind === 'list' || type.kind === 'set') {
    return packSorted(
      type,
      values.map((value) => encodeOne(value, field, type.element, random)),
    );
  }
  if (values.length === 1) return encodeOne(values[0], field, type, random);
  throw badMapping(`Field [${field.path}] is a singleton, so its column holds one value, and not ${values.length}.`);
}
