/** Dynamic mapping: a field that the mapping does not have gets its type from its first value. */
import { dateFormat } from '../dates/formats';
import { badMapping, SearchError } from '../errors';
import { matchesGlob } from '../glob';
import { deepMerge, isObject, type Json, type JsonObject, objectAt, objectWith, shown } from '../json';
import { type DynamicTemplate, isObjectField, type Mapping, type Parent, pathOf } from './model';
import { parseField } from './parse';

const ISO = dateFormat('strict_date_optional_time');
const SLASHED = dateFormat('yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis');

/** A field that is named twice, as in `{"a": {"b": 1}, "a.b": 2}`, has both values. */
function addTo(object: JsonObject, name: string, value: Json): void {
  const old = object.get(name);
  if (isObject(old) && isObject(value)) for (const [key, inner] of value) addTo(old, key, inner);
  else object.set(name, old === undefined ? value : [old, value]);
}

/** `{"a.b": 1}` means `{"a": {"b": 1}}`, but not inside an object that is kept as it came. */
export function expandDots(object: JsonObject, mapping: Mapping | undefined, path = ''): JsonObject {
  function expand(json: Json, key: string): Json {
    if (Array.isArray(json)) return json.map((item) => expand(item, key));
    if (!isObject(json)) return json;
    const inner = pathOf({ path }, key);
    return mapping?.fields.get(inner)?.enabled === false ? json : expandDots(json, mapping, inner);
  }
  const expanded: JsonObject = new Map();
  for (const [key, value] of object) {
    const [[name, inner]] = objectAt(key, expand(value, key));
    addTo(expanded, name, inner);
  }
  return expanded;
}

/** The values of a field, however they are nested in arrays, without nulls. */
export const valuesIn = (json: Json): Json[] =>
  Array.isArray(json) ? json.flatMap(valuesIn) : json === null ? [] : [json];

interface Guess {
  /** As `match_mapping_type` calls it. */
  readonly kind: string;
  readonly definition: Readonly<Record<string, Json>>;
}

function guess(value: Json, detectsDates: boolean): Guess {
  if (isObject(value)) return { kind: 'object', definition: { type: 'object' } };
  if (typeof value === 'boolean') return { kind: 'boolean', definition: { type: 'boolean' } };
  if (typeof value === 'bigint') return { kind: 'long', definition: { type: 'long' } };
  if (typeof value !== 'string') return { kind: 'double', definition: { type: 'float' } };
  if (detectsDates && /^\d{4}[-/]/.test(value)) {
    if (ISO.parse(value) !== undefined) return { kind: 'date', definition: { type: 'date' } };
    if (SLASHED.parse(value) !== undefined) return { kind: 'date', definition: { type: 'date', format: SLASHED.text } };
  }
  const keyword = objectWith({ type: 'keyword', ignore_above: 256n });
  return { kind: 'string', definition: { type: 'text', fields: objectWith({ keyword }) } };
}

function applies({ conditions }: DynamicTemplate, kind: string, name: string, path: string): boolean {
  return [...conditions].every(([condition, pattern]) => {
    const subject = condition === 'match_mapping_type' ? kind : condition.startsWith('path_') ? path : name;
    return matchesGlob(pattern, subject) !== condition.endsWith('unmatch');
  });
}

function definitionFor(mapping: Mapping, parent: Parent, name: string, value: Json): JsonObject {
  const { kind, definition } = guess(value, mapping.detectsDates);
  const template = mapping.templates.find((candidate) => applies(candidate, kind, name, pathOf(parent, name)));
  if (!template) return objectWith(definition);
  const chosen = deepMerge(objectWith({ type: definition.type }), template.mapping);
  if (chosen.get('type') === '{dynamic_type}') chosen.set('type', definition.type);
  if (chosen.get('type') === 'date' && definition.format && !chosen.has('format'))
    chosen.set('format', definition.format);
  return chosen;
}

export function objectFor({ path }: Parent, json: Json): JsonObject {
  if (isObject(json)) return json;
  throw badMapping(`Field [${path}] is an object, and cannot hold ${shown(json)}.`);
}

/** The `properties` that these objects add to their parent. In an array, the first value to name a field decides. */
function fieldsAdded(mapping: Mapping, parent: Parent, objects: readonly JsonObject[], onNew: () => void): JsonObject {
  const added: JsonObject = new Map();
  for (const name of objects.length === 1 ? objects[0].keys() : new Set(objects.flatMap((one) => [...one.keys()]))) {
    const known = parent.properties.get(name);
    if ((known && !isObjectField(known)) || (!known && parent.dynamic === 'false')) continue;
    if (!known && parent.dynamic === 'strict') {
      const reason = `The mapping is strict, and has no field [${pathOf(parent, name)}]. Add it with PUT _mapping.`;
      throw new SearchError(400, 'strict_dynamic_mapping_exception', reason);
    }
    const values = objects.flatMap((object) => valuesIn(object.get(name) ?? null));
    if (values.length === 0) continue;
    if (!known) onNew();
    const definition = known ? new Map() : definitionFor(mapping, parent, name, values[0]);
    const field = known ?? parseField(name, definition, parent);
    const inner =
      isObjectField(field) && field.enabled
        ? fieldsAdded(
            mapping,
            field,
            values.map((value) => objectFor(field, value)),
            onNew,
          )
        : undefined;
    if (inner?.size) definition.set('properties', inner);
    if (definition.size > 0) added.set(name, definition);
  }
  return added;
}

/** `checkCount` hears how many fields there are so far, so that a document with far too many is refused early. */
export function newFields(mapping: Mapping, source: JsonObject, checkCount: (fields: number) => void): JsonObject {
  let count = mapping.fields.size;
  return fieldsAdded(mapping, mapping, [source], () => checkCount(++count));
}
