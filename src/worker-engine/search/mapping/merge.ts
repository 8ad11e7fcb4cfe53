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

/** A name with dots becomes objects. All the names under one object are gathered, so that it is copied once. */
function childrenIn(given: Json): [string, JsonObject][] {
  const plain: [string, JsonObject][] = [];
  const dotted = new Map<string, JsonObject>();
  for (const [path, definition] of objectOf(given, 'properties')) {
    const [name, ...rest] = stepsOf(path);
    if (rest.length === 0) plain.push([name, objectOf(definition, path)]);
    else dotted.set(name, (dotted.get(name) ?? new Map()).set(rest.join('.'), definition));
  }
  return [
    ...plain,
    ...[...dotted].map(([name, properties]): [string, JsonObject] => [name, objectWith({ properties })]),
  ];
}

function overlayChildren(normal: Json | undefined, given: Json): JsonObject {
  const children = new Map(objectOf(normal, 'properties'));
  for (const [name, definition] of childrenIn(given)) {
    const child = overlay(objectOf(children.get(name), name), definition);
    // As in Elasticsearch, an object names its type only while it has no fields to show what it is.
    if (!child.has('properties') && !child.has('type')) child.set('type', 'object');
    else if (child.has('properties') && child.get('type') === 'object') child.delete('type');
    children.set(name, child);
  }
  return sortedByKey(children);
}

/** What `given` does not name stays the same object, so that it need not be read or compared again. */
function overlay(normal: JsonObject, given: JsonObject): JsonObject {
  const merged = new Map(normal);
  for (const [key, value] of given) {
    const old = merged.get(key);
    if (CHILDREN.includes(key)) merged.set(key, overlayChildren(old, value));
    else if (key === 'index' && value === 'no') merged.set(key, false);
    else if (typeof value !== 'object' && DEFAULTS.get(key) === String(value)) merged.delete(key);
    else merged.set(key, isObject(old) && isObject(value) ? deepMerge(old, value) : value);
  }
  return merged;
}

/** The form in which a mapping is kept and shown. */
export const normalize = (definition: JsonObject): JsonObject => overlay(new Map(), definition);

/** `under` is in that form already. Dynamic templates are joined by name, the newer first; all else key by key. */
export function mergeDefinitions(under: JsonObject, over: JsonObject): JsonObject {
  const merged = overlay(under, over);
  const templates: JsonObject = new Map();
  for (const template of [over, under].flatMap((definition) => listOf(definition.get('dynamic_templates')))) {
    const [name] = onlyMember(template, 'dynamic_templates');
    if (!templates.has(name)) templates.set(name, template);
  }
  return templates.size === 0 ? merged : merged.set('dynamic_templates', [...templates.values()]);
}

/** A mapping may be wrapped in the name of its type. */
export function unwrapped(definition: JsonObject, type: string): JsonObject {
  const inner = definition.get(type);
  return definition.size === 1 && type !== 'properties' && isObject(inner) ? inner : definition;
}

export function checkUnchanged(before: Mapping, after: Mapping): void {
  for (const [path, { definition }] of before.fields) {
    const now = after.fields.get(path)?.definition ?? definition;
    if (now === definition) continue;
    for (const key of new Set([...definition.keys(), ...now.keys()])) {
      const [old, wanted] = [definition, now].map((attributes) => attributes.get(key) ?? DEFAULTS.get(key) ?? null);
      if (CHANGEABLE.includes(key) || printJson(old) === printJson(wanted)) continue;
      throw illegal(
        `The [${key}] of field [${path}] cannot change from ${shown(old)} to ${shown(wanted)}: a mapping only gains fields. Use another field or a new index.`,
      );
    }
  }
}
