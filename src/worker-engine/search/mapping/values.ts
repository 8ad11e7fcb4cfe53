/** From JSON to a field's value. As in Elasticsearch, "5" will do for a number and 5 for a string. */
import { formatInet, parseInet } from '../../../cql/types/inet';
import { fitsInteger, type IntegerKind } from '../../../cql/types/integers';
import { isUuidText, parseUuid, timeuuidMillis, uuidVersion } from '../../../cql/types/uuid';
import { illegal } from '../errors';
import { flagOf, type Json, numberOf, shown, textOf } from '../json';
import { COLUMN_KINDS, type Field, isWholeType, type ScalarType, type Value } from './model';

type Typed = Pick<Field, 'type' | 'format'>;

/** A fraction is cut off. */
function wholeOf(json: Json, type: ScalarType): bigint {
  const isExact = typeof json === 'bigint' || (typeof json === 'string' && /^[+-]?\d{1,40}$/.test(json));
  const whole = isExact ? BigInt(json) : BigInt(Math.trunc(numberOf(json, type)));
  if (fitsInteger(COLUMN_KINDS[type][0] as IntegerKind, whole)) return whole;
  throw illegal(`${shown(json)} is out of range for [${type}].`);
}

export const dateText = (json: Json): string => (typeof json === 'number' ? json.toFixed(3) : textOf(json, 'date'));

function dateOf(json: Json, { format }: Typed): number {
  const text = dateText(json);
  if (isUuidText(text) && uuidVersion(parseUuid(text)) === 1) return Number(timeuuidMillis(parseUuid(text)));
  const millis = format.parse(text);
  if (millis === undefined) throw illegal(`${shown(json)} is not a date in the format [${format.text}].`);
  return millis;
}

export function valueOf(json: Json, field: Typed): Value {
  const { type } = field;
  if (isWholeType(type)) return wholeOf(json, type as ScalarType);
  switch (type) {
    case 'float':
      if (Number.isFinite(Math.fround(numberOf(json, type)))) return Math.fround(Number(json));
      throw illegal(`${shown(json)} is out of range for [float].`);
    case 'double':
      return numberOf(json, type);
    case 'date':
      return dateOf(json, field);
    case 'boolean':
      return json !== '' && flagOf(json, type);
    case 'ip':
      return formatInet(parseInet(textOf(json, type)));
    default:
      return textOf(json, type);
  }
}
