/** A mapping only grows: the rows that are already stored were written by what it said before. */
import { illegal } from '../errors';
import {
  deepMerge,
  isObject,
  type Json,
  type JsonObject,
  listOf,
  objectOf,
  objectWith,
  onlyMember,
  printJson,
  shown,
  sortedByKey,
  stepsOf,
} from '../json';
import type { Mapping } from './model';

/** An attribute that says this is left out, so that two ways of saying one thing compare equal. */
const DEFAULTS: ReadonlyMap<string, string> = new Map([
  ['type', 'object'],
  ['cql_collection', 'list'],
  ['cql_struct', 'udt'],
  ['cql_primary_key_order', '-1'],
  ['cql_partition_key', 'false'],
  ['cql_clustering_key_desc', 'false'],
  ['cql_static_column', 'false'],
  ['index', 'true'],
  ['enabled', 'true'],
]);
const CHILDREN = ['properties', 'fields'];
const CHANGEABLE = [...CHILDREN, 'dynamic', 'ignore_above'];

/** A name with dots becomes objects. */
function normalizeChildren(json: Json): JsonObject {
  let children: JsonObject = new Map();
  for (const [path, definition] of objectOf(json, 'properties')) {
    const [name, ...rest] = stepsOf(path);
    const inner = normalize(
      rest.length === 0
        ? objectOf(definition, path)
        : objectWith({ properties: new Map([[rest.join('.'), definition]]) }),
    );
    if (children.has(name)) children = deepMerge(children, new Map([[name, inner]]));
    else children.set(name, inner);
  }
  return sortedByKey(children);
}

/** The form in which a mapping is kept and shown. */
export function normalize(definition: JsonObject): JsonObject {
  const normal: JsonObject = new Map();
  for (const [key, value] of definition) {
    if (CHILDREN.includes(key)) normal.set(key, normalizeChildren(value));
    else if (key === 'index' && value === 'no') normal.set(key, false);
    else if (typeof value === 'object' || DEFAULTS.get(key) !== String(value)) normal.set(key, value);
  }
  return normal;
}

/** Dynamic templates are joined by name, the newer first; all else key by key. */
export function mergeDefinitions(under: JsonObject, over: JsonObject): JsonObject {
  const merged = normalize(deepMerge(normalize(under), normalize(over)));
  const templates = [over, under].flatMap((definition) => listOf(definition.get('dynamic_templates')));
  const names = templates.map((template) => onlyMember(template, 'dynamic_templates')[0]);
  if (templates.length === 0) return merged;
  return merged.set(
    'dynamic_templates',
    templates.filter((_, n) => names.indexOf(names[n]) === n),
  );
}

/** A mapping may be wrapped in the name of its type. */
export function unwrapped(definition: JsonObject, type: string): JsonObject {
  const inner = definition.get(type);
  return definition.size === 1 && type !== 'properties' && isObject(inner) ? inner : definition;
}

export function checkUnchanged(before: Mapping, after: Mapping): void {
  for (const [path, { definition }] of before.fields) {
    const now = after.fields.get(path)?.definition ?? definition;
    for (const key of new Set([...definition.keys(), ...now.keys()])) {
      const [old, wanted] = [definition, now].map((attributes) => attributes.get(key) ?? DEFAULTS.get(key) ?? null);
      if (CHANGEABLE.includes(key) || printJson(old) === printJson(wanted)) continue;
      throw illegal(
        `The [${key}] of field [${path}] cannot change from ${shown(old)} to ${shown(wanted)}: a mapping only gains fields. Use another field or a new index.`,
      );
    }
  }
}
