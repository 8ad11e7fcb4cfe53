/** From the text of a field to a value. An error says how the type is written; the caller adds where. */
import { type Bytes, fromText } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { unguarded } from '../../../cql/results/formulas';
import { packSorted } from '../../../cql/types/compare';
import { fieldTypes, itemType, packFields, packVector } from '../../../cql/types/composite';
import { bareTypeName } from '../../../cql/types/names';
import { isScalar, parseText } from '../../../cql/types/text';
import type { CqlType } from '../../../cql/types/type';
import { type Conventions, isFractional, isNumeric } from './conventions';
import { dateReader } from './date-format';
import { type Instant, readClock, readDate } from './dates';
import { type Nested, parseNested } from './nested';
import { readNumber } from './numbers';
import { type CopyOptions, decimalMarkOf, withPlainNumbers } from './options';

export const NULL_WORDS = /^(?:null|none|#?n\/?a|\\N|)$/i;
const TRUE_WORDS = /^(?:true|t|yes|y|1)$/i;
const FALSE_WORDS = /^(?:false|f|no|n|0)$/i;

type Reader = (text: string) => Bytes;

export interface Reading extends Conventions {
  readonly options: CopyOptions;
  readonly isJson: boolean;
  note(remark: string): void;
}

function numberReader(type: CqlType, { options, mark }: Reading): Reader {
  const given = decimalMarkOf(options);
  const { thousandssep } = options;
  const plainly = (text: string): string | undefined => {
    if (given === undefined) return readNumber(text, mark ?? '.') ?? readNumber(text, mark === ',' ? '.' : ',');
    const ungrouped = thousandssep ? text.replaceAll(thousandssep, '') : text;
    return given === ',' ? readNumber(ungrouped, ',') : readNumber(ungrouped.replace(given, '.'), '.');
  };
  return (text) => {
    if (/^-?\d+$/.test(text)) return parseText(type, text);
    const special = isFractional(type) && /^([+-]?)(?:(nan)|inf(?:inity)?)$/i.exec(text);
    if (special) return parseText(type, special[2] ? 'NaN' : `${special[1]}Infinity`);
    const plain = plainly(text);
    if (plain !== undefined) return parseText(type, isFractional(type) ? plain : plain.replace(/\.0*$/, ''));
    throw invalid(
      `It is not a number such as ${isFractional(type) ? `-12${given ?? mark ?? '.'}5` : '-12'}, with no unit or currency.`,
    );
  };
}

function booleanReader({ options: { boolstyle } }: Reading): Reader {
  const [yes, no] = boolstyle ?? ['true', 'false'];
  return (text) => {
    const styled = [no, yes].findIndex((word) => word.toLowerCase() === text.toLowerCase());
    if (styled >= 0) return String.fromCharCode(styled);
    if (TRUE_WORDS.test(text) || FALSE_WORDS.test(text)) return TRUE_WORDS.test(text) ? '\x01' : '\0';
    throw invalid(`A boolean is ${yes} or ${no}; BOOLSTYLE names other words.`);
  };
}

function instantOf(text: string, { order }: Reading): Instant | undefined {
  const { instants, isSelfEvident, hasShortYear } = readDate(text) ?? {};
  if (!instants) return undefined;
  const all = [...instants.values()];
  if (order && !isSelfEvident) return instants.get(order);
  if (!hasShortYear && all.every(({ day }) => day === all[0].day)) return all[0];
  throw invalid('It can be read in more than one way; DATEORDER says which.');
}

function dateTimeReader(type: CqlType, reading: Reading): Reader {
  const { datetimeformat } = reading.options;
  const formatted = datetimeformat === undefined ? undefined : dateReader(datetimeformat);
  const isDate = type.kind === 'date';
  return (text) => {
    const instant = formatted?.(text) ?? instantOf(text, reading);
    if (instant) {
      const { day, clock, zone } = instant;
      if (!isDate && /\.\d{3}0*[1-9]/.test(clock))
        reading.note('A timestamp holds milliseconds, so the digits after them are left out.');
      if (!isDate) return parseText(type, `${day} ${clock || '00:00'}${zone && ` ${zone}`}`);
      if (/[1-9]/.test(clock)) throw invalid('A date has no time of day; a timestamp has.');
      return parseText(type, day);
    }
    if (!isDate && /^-?\d+$/.test(text)) {
      if (text.length < 12)
        reading.note('Whole numbers in timestamps count milliseconds since 1970, not seconds or days.');
      return parseText(type, text);
    }
    if (/^\d{5}(?:[.,]\d+)?$/.test(text))
      throw invalid(
        "It looks like a spreadsheet's count of days. Format the column as dates there, and save it again.",
      );
    if (/^[+-]\d{4,}-/.test(text)) return parseText(type, text);
    throw invalid(
      `It is not a day of the calendar, written like 2024-01-31${isDate ? '' : ' 08:30:00'}; DATETIMEFORMAT names another form.`,
    );
  };
}

function scalarReader(type: CqlType, reading: Reading): Reader {
  if (isNumeric(type)) return numberReader(type, reading);
  switch (type.kind) {
    case 'text':
      return fromText;
    case 'boolean':
      return booleanReader(reading);
    case 'date':
    case 'timestamp':
      return dateTimeReader(type, reading);
    case 'time':
      return (text) => {
        const time = readClock(text);
        return parseText(type, time?.zone === '' ? time.clock : text);
      };
    case 'uuid':
    case 'timeuuid':
      return (text) =>
        parseText(
          type,
          text.replace(/^\{(.*)\}$/, '$1').replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5'),
        );
    default:
      return (text) => parseText(type, text);
  }
}

function nestedReader(type: CqlType, reading: Reading): (value: Nested) => Bytes | null {
  if (isScalar(type)) {
    const read = scalarReader(type, reading);
    return ({ text }) => (text === null ? null : read(text));
  }
  const isRecord = type.kind === 'tuple' || type.kind === 'udt';
  const readers = (isRecord ? fieldTypes(type) : [itemType(type, 0), itemType(type, 1)]).map((it) =>
    nestedReader(it, reading),
  );
  const hasKeys = type.kind === 'map' || type.kind === 'udt';
  const size = type.kind === 'tuple' ? readers.length : type.kind === 'vector' ? type.dimension : undefined;
  const example = hasKeys ? '{key: value, ...}' : type.kind === 'set' ? '{a, b}' : isRecord ? '(a, b)' : '[a, b]';
  const element = (item: Nested, at: number): Bytes => {
    const bytes = readers[at](item);
    if (bytes === null) throw invalid(`A ${type.kind} cannot hold null.`);
    return bytes;
  };
  return (given) => {
    if (given.text === null) return null;
    // JSON can give a key only as a string.
    const { bracket, keys, items } = given.bracket ? given : parseNested(given.text);
    if (!bracket || keys.length !== (hasKeys ? items.length : 0))
      throw invalid(`A value of type ${bareTypeName(type)} is written in brackets, as ${example}.`);
    if (items.length !== (size ?? items.length))
      throw invalid(`A value of type ${bareTypeName(type)} has ${size} elements, not ${items.length}.`);
    if (type.kind === 'tuple') return packFields(items.map((item, at) => readers[at](item)));
    if (type.kind === 'vector')
      return packVector(
        type,
        items.map((item) => element(item, 0)),
      );
    if (type.kind !== 'udt')
      return packSorted(
        type,
        items.flatMap((item, at) => (hasKeys ? [element(keys[at], 0), element(item, 1)] : [element(item, 0)])),
      );
    const values = new Array<Bytes | null>(readers.length).fill(null);
    for (const [at, key] of keys.entries()) {
      const wanted = (key.text ?? '').replace(/^"(.*)"$/s, '$1');
      const names = type.fields.map(({ name }) => name);
      const field = names.indexOf(names.includes(wanted) ? wanted : wanted.toLowerCase());
      if (field < 0) throw invalid(`The type ${type.name} has no field ${wanted}.`);
      values[field] = readers[field](items[at]);
    }
    return packFields(values);
  };
}

export function fieldReader(type: CqlType, reading: Reading): (text: string) => Bytes | null {
  const { options, isJson, note } = reading;
  const nullText = options.null ?? (isJson ? undefined : '');
  if (type.kind === 'text' || type.kind === 'ascii') {
    const read = scalarReader(type, reading);
    return (text) => {
      if (text === nullText) return null;
      if (isJson || text[0] !== "'" || unguarded(text) === text) return read(text);
      if (options.spreadsheet)
        note("The apostrophe before text such as '=1+1 is a guard against formulas, and was removed.");
      else if (options.spreadsheet === undefined)
        note("Text such as '=1+1 keeps its apostrophe; SPREADSHEET = true removes it.");
      return read(options.spreadsheet ? unguarded(text) : text);
    };
  }
  // Inside brackets a comma parts the elements, so numbers there have no separators of their own.
  const nested = isScalar(type) ? undefined : nestedReader(type, { ...reading, options: withPlainNumbers(options) });
  const read = nested ? (text: string): Bytes | null => nested(parseNested(text)) : scalarReader(type, reading);
  return (given) => {
    const text = (options.spreadsheet ? unguarded(given) : given).trim();
    if (given === nullText || text === '') return null;
    if (text.length > 4 || !NULL_WORDS.test(text) || options.boolstyle?.includes(text)) return read(text);
    note(`'${text}' is null, except in columns of text.`);
    return null;
  };
}
