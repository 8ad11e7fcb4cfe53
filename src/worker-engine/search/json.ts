/**
 * JSON in and out. In both directions a whole number is a bigint and a `number` is floating, so 64-bit values stay
 * exact and 1.0 stays 1.0. An object that holds a user's keys is a Map.
 */
import { formatJavaFloat } from '../../cql/types/floats';
import { type JsonValue, parseWholeJson } from '../../cql/types/json-parser';
import { choices, failingAs, malformed, unsupported } from './errors';

export type Json = JsonValue;
export type JsonObject = Map<string, Json>;

/** What can be printed. A member that is undefined is left out. */
export type Printable =
  Json | readonly Printable[] | ReadonlyMap<string, Printable> | { readonly [key: string]: Printable | undefined };

export const readJson = (text: string): Json => failingAs('parse_exception', '', () => parseWholeJson(text));

function print(value: Printable, indent: string | undefined): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return Number.isFinite(value) ? formatJavaFloat(value, 'double') : `"${value}"`;
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = indent === undefined ? undefined : `${indent}  `;
  const isList = Array.isArray(value);
  const items: string[] = [];
  if (isList) for (const item of value) items.push(print(item, inner));
  else {
    for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
      if (item !== undefined) items.push(`${JSON.stringify(key)}:${inner ? ' ' : ''}${print(item, inner)}`);
    }
  }
  const body = inner && items.length > 0 ? `\n${inner}${items.join(`,\n${inner}`)}\n${indent}` : items.join(',');
  return isList ? `[${body}]` : `{${body}}`;
}

export const printJson = (value: Printable, pretty = false): string => print(value, pretty ? '' : undefined);

export const objectWith = (members: Readonly<Record<string, Json>>): JsonObject => new Map(Object.entries(members));

export const isObject = (json: Json | undefined): json is JsonObject => json instanceof Map;

/** For a message: the value itself, cut short. */
export function shown(json: Json | undefined): string {
  const text = json === undefined ? 'nothing' : printJson(json);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

/** Absent is empty. With `keys`, any other key is refused, so nothing that was asked for is silently ignored. */
export function objectOf(json: Json | undefined, what: string, keys?: readonly string[]): JsonObject {
  if (json === undefined) return new Map();
  if (!isObject(json)) throw malformed(`[${what}] takes an object, not ${shown(json)}.`);
  const stray = keys && [...json.keys()].find((key) => !keys.includes(key));
  if (keys && stray !== undefined) throw unsupported(`[${stray}] in [${what}]`, choices(stray, keys));
  return json;
}

/** An object such as `{"match": ...}`, whose one key names what it is. */
export function onlyMember(json: Json | undefined, what: string): [string, Json] {
  const members = [...objectOf(json, what)];
  if (members.length !== 1) throw malformed(`[${what}] takes an object with exactly one key, not ${shown(json)}.`);
  return members[0];
}

/** One item stands for a list of one. */
export const listOf = (json: Json | undefined): Json[] =>
  json === undefined ? [] : Array.isArray(json) ? json : [json];

export function textOf(json: Json | undefined, what: string): string {
  if (json === undefined || typeof json === 'object') throw malformed(`[${what}] takes a string, not ${shown(json)}.`);
  return typeof json === 'string' ? json : printJson(json);
}

export const textsOf = (json: Json | undefined, what: string): string[] =>
  listOf(json).map((item) => textOf(item, what));

export const optionalText = (object: JsonObject, key: string): string | undefined =>
  object.has(key) ? textOf(object.get(key), key) : undefined;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function numberOf(json: Json | undefined, what: string): number {
  const isNumber = typeof json === 'string' ? NUMBER.test(json) : typeof json === 'number' || typeof json === 'bigint';
  if (isNumber && Number.isFinite(Number(json))) return Number(json);
  throw malformed(`[${what}] takes a number, not ${shown(json)}.`);
}

export function countOf(json: Json | undefined, what: string, otherwise: number): number {
  const count = json === undefined ? otherwise : numberOf(json, what);
  if (json === undefined || (Number.isSafeInteger(count) && count >= 0)) return count;
  throw malformed(`[${what}] takes a whole number that is not negative, not ${shown(json)}.`);
}

export function flagOf(json: Json | undefined, what: string, otherwise = false): boolean {
  if (json === undefined) return otherwise;
  if (json === true || json === 'true') return true;
  if (json === false || json === 'false') return false;
  throw malformed(`[${what}] is true or false, not ${shown(json)}.`);
}

export function choiceOf<T extends string>(json: Json | undefined, what: string, known: readonly [T, ...T[]]): T {
  if (json === undefined) return known[0];
  const text = textOf(json, what);
  const choice = known.find((candidate) => candidate === text.toLowerCase());
  if (choice === undefined) throw unsupported(`[${text}] as [${what}]`, choices(text, known));
  return choice;
}

/** Objects are joined key by key; anything else in `over` wins. Neither is changed. */
export function deepMerge(under: JsonObject, over: JsonObject): JsonObject {
  const merged = new Map(under);
  for (const [key, value] of over) {
    const old = merged.get(key);
    merged.set(key, isObject(old) && isObject(value) ? deepMerge(old, value) : value);
  }
  return merged;
}

const MAX_STEPS = 20;

export function stepsOf(path: string): string[] {
  const steps = path.split('.');
  if (steps.length <= MAX_STEPS && steps.every((step) => step.trim() !== '')) return steps;
  throw malformed(`The name ${shown(path)} must be 1 to ${MAX_STEPS} parts joined by dots, none of them blank.`);
}

/** `a.b` and 1 give `{"a": {"b": 1}}`. */
export const objectAt = (path: string, value: Json): JsonObject =>
  stepsOf(path).reduceRight<Json>((inner, step) => new Map([[step, inner]]), value) as JsonObject;

export const sortedByKey = <T>(map: ReadonlyMap<string, T>): Map<string, T> =>
  new Map([...map].sort(([a], [b]) => (a < b ? -1 : 1)));
