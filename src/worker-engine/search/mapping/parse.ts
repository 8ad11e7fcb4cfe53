/** Reads the JSON of a mapping, and refuses what it could not honour. */
import type { NativeKind } from '../../../cql/types/type';
import { dateFormat } from '../dates/formats';
import { badMapping, choices, failingAs, unsupported } from '../errors';
import {
  choiceOf,
  countOf,
  flagOf,
  type Json,
  type JsonObject,
  listOf,
  numberOf,
  objectOf,
  onlyMember,
  optionalText,
  textOf,
} from '../json';
import { analyzerNamed } from './analyzers';
import {
  COLUMN_KINDS,
  type Dynamic,
  type DynamicTemplate,
  type Field,
  isObjectField,
  type Leaf,
  type Mapping,
  type Parent,
  pathOf,
} from './model';
import { valueOf } from './values';

const TYPES = [...Object.keys(COLUMN_KINDS), 'object', 'nested'];
// prettier-ignore
const COLUMN_KEYS = [
  'type', 'cql_collection', 'cql_primary_key_order', 'cql_partition_key', 'cql_clustering_key_desc', 'cql_static_column',
];
const OBJECT_KEYS = [...COLUMN_KEYS, 'properties', 'dynamic', 'enabled', 'cql_struct', 'cql_udt_name'];
const SCALAR_KEYS = [...COLUMN_KEYS, 'cql_type', 'index', 'fields'];
const OWN_KEYS: Partial<Record<string, string[]>> = {
  text: ['analyzer'],
  keyword: ['null_value', 'ignore_above'],
  date: ['null_value', 'format'],
};
const ROOT_KEYS = ['properties', 'dynamic', 'dynamic_templates', 'date_detection', 'discover', '_meta', '_all'];
const CONDITIONS = ['match_mapping_type', 'match', 'unmatch', 'path_match', 'path_unmatch'];
export const RESERVED = ['_id', '_index', '_type', '_source', '_routing', '_token', '_version', '_uid', '_all'];
const MAX_DEPTH = 20;
const MAX_NAME_LENGTH = 1024;
const ISO_OR_MILLIS = dateFormat();

const dynamicOf = (definition: JsonObject, inherited: Dynamic): Dynamic =>
  definition.has('dynamic') ? choiceOf(definition.get('dynamic'), 'dynamic', ['true', 'false', 'strict']) : inherited;

function typeOf(definition: JsonObject): Field['type'] {
  const type = optionalText(definition, 'type') ?? 'object';
  if (TYPES.includes(type)) return type as Field['type'];
  throw unsupported(`The type [${type}]`, type === 'string' ? 'Use [text] or [keyword].' : choices(type, TYPES));
}

/** "no" is how versions before 5 said false. */
const isIndexed = (json: Json | undefined): boolean => json !== 'no' && flagOf(json, 'index', true);

function attributesOf(
  definition: JsonObject,
  parent: Parent,
): Omit<Field, 'name' | 'path' | 'properties' | 'variants'> {
  const type = typeOf(definition);
  const isScalar = type !== 'object' && type !== 'nested';
  objectOf(definition, type, isScalar ? [...SCALAR_KEYS, ...(OWN_KEYS[type] ?? ['null_value'])] : OBJECT_KEYS);
  const flag = (key: string, otherwise = false): boolean => flagOf(definition.get(key), key, otherwise);
  const format = definition.has('format') ? dateFormat(optionalText(definition, 'format')) : ISO_OR_MILLIS;
  const nullValue = definition.get('null_value') ?? null;
  return {
    type,
    definition,
    format,
    dynamic: dynamicOf(definition, parent.dynamic),
    collection: choiceOf(definition.get('cql_collection'), 'cql_collection', ['list', 'set', 'singleton']),
    struct: choiceOf(definition.get('cql_struct'), 'cql_struct', ['udt', 'map']),
    udtName: optionalText(definition, 'cql_udt_name'),
    cqlType:
      isScalar && definition.has('cql_type')
        ? choiceOf<NativeKind>(definition.get('cql_type'), 'cql_type', COLUMN_KINDS[type])
        : undefined,
    keyOrder: numberOf(definition.get('cql_primary_key_order') ?? -1, 'cql_primary_key_order'),
    inPartitionKey: flag('cql_partition_key'),
    descending: flag('cql_clustering_key_desc'),
    isStatic: flag('cql_static_column'),
    enabled: flag('enabled', true),
    indexed: type !== 'binary' && isIndexed(definition.get('index')),
    nullValue: nullValue === null ? undefined : valueOf(nullValue, { type, format }),
    ignoreAbove: countOf(definition.get('ignore_above'), 'ignore_above', Infinity),
    analyzer: analyzerNamed(type === 'text' ? definition.get('analyzer') : 'keyword'),
  };
}

function checkPlace(field: Field, parent: Parent): void {
  const inKey = field.keyOrder >= 0;
  const refuse = (problem: string): never => {
    throw badMapping(`Field [${field.path}] ${problem}`);
  };
  if (parent.path === '' && RESERVED.includes(field.name)) refuse('is about the document, and cannot be part of it.');
  if (field.path.split('.').length > MAX_DEPTH) refuse(`lies more than ${MAX_DEPTH} objects deep.`);
  if (parent.path !== '' && (inKey || field.isStatic || field.struct === 'map')) {
    refuse('is inside another, so it is no column: it cannot be in the key, static or a map.');
  }
  if (field.inPartitionKey && !inKey) refuse('is in the partition key, so it needs a cql_primary_key_order.');
  if (inKey && field.isStatic) refuse('cannot be both static and part of the primary key.');
  if (inKey && (field.collection !== 'singleton' || isObjectField(field))) {
    refuse('is part of the primary key, so it holds one plain value: give it "cql_collection": "singleton".');
  }
}

export function parseField(name: string, json: Json, parent: Parent, before?: Field): Field {
  if (before?.definition === json) return before;
  if (name.length > MAX_NAME_LENGTH) throw badMapping(`A field's name has at most ${MAX_NAME_LENGTH} characters.`);
  const path = pathOf(parent, name);
  const attributes = failingAs('mapper_parsing_exception', `Field [${path}]: `, () =>
    attributesOf(objectOf(json, name), parent),
  );
  const self = { path, dynamic: attributes.dynamic, properties: new Map() };
  const field = {
    ...attributes,
    name,
    path,
    properties: fieldsIn(attributes.definition.get('properties'), self, before),
    variants: [...fieldsIn(attributes.definition.get('fields'), self).values()],
  };
  checkPlace(field, parent);
  if (field.variants.some(isObjectField)) throw badMapping(`Each of the [fields] of [${path}] needs a plain type.`);
  return field;
}

function fieldsIn(json: Json | undefined, parent: Parent, before?: Parent): Map<string, Field> {
  // Fields inherit `dynamic`.
  const known = before?.dynamic === parent.dynamic ? before.properties : undefined;
  const fields = new Map<string, Field>();
  for (const [name, inner] of objectOf(json, 'properties'))
    fields.set(name, parseField(name, inner, parent, known?.get(name)));
  return fields;
}

function parseTemplate(json: Json): DynamicTemplate {
  const [name, body] = onlyMember(json, 'dynamic_templates');
  const template = objectOf(body, name, [...CONDITIONS, 'mapping']);
  if (!template.has('mapping')) throw badMapping(`The dynamic template [${name}] has no [mapping].`);
  return {
    conditions: new Map(
      CONDITIONS.flatMap((key) => (template.has(key) ? [[key, textOf(template.get(key), key)]] : [])),
    ),
    mapping: objectOf(template.get('mapping'), 'mapping'),
  };
}

/** Fields that are as they were `before` are taken from there, so that adding one to many costs little. */
export function parseMapping(definition: JsonObject, before?: Mapping): Mapping {
  objectOf(definition, 'mapping', ROOT_KEYS);
  if (flagOf(objectOf(definition.get('_all'), '_all', ['enabled']).get('enabled'), '_all')) {
    throw unsupported('The [_all] field', 'A query with no field searches all of them.');
  }
  const root = { path: '', dynamic: dynamicOf(definition, 'true'), properties: new Map() };
  const properties = fieldsIn(definition.get('properties'), root, before);
  const fields = new Map<string, Field>();
  const leaves = new Map<string, Leaf>();
  function list(field: Field, steps: readonly string[], scope: string, isVariant = false): void {
    fields.set(field.path, field);
    const same = before?.fields.get(field.path) === field ? before.leaves.get(field.path) : undefined;
    if (!isObjectField(field)) leaves.set(field.path, same ?? ({ ...field, steps, scope, isVariant } as Leaf));
    for (const variant of field.variants) list(variant, steps, scope, true);
    for (const inner of field.enabled ? field.properties.values() : []) {
      list(inner, [...steps, inner.name], field.type === 'nested' ? field.path : scope);
    }
  }
  for (const field of properties.values()) list(field, [field.name], '');
  return {
    ...root,
    definition,
    properties,
    fields,
    leaves,
    meta: objectOf(definition.get('_meta'), '_meta'),
    templates: listOf(definition.get('dynamic_templates')).map(parseTemplate),
    detectsDates: flagOf(definition.get('date_detection'), 'date_detection', true),
  };
}
