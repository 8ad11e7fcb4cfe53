/** A template gives settings and a mapping to each index that is created with a matching name. */
import { illegal, unsupported } from '../errors';
import { matchesGlob } from '../glob';
import { type JsonObject, listOf, numberOf, objectOf, objectWith, readJson, textsOf } from '../json';
import { mergeDefinitions, normalize, unwrapped } from '../mapping/merge';
import { parseMapping } from '../mapping/parse';
import { nestedSettings, readSettings, type SettingChanges, withChanges } from './settings';
import type { SearchState } from './state';

const INDEX_KEYS = ['settings', 'mappings', 'aliases'];
/** The type whose mapping goes under any other. */
const DEFAULTS = '_default_';

export interface IndexRequest {
  readonly settings: SettingChanges;
  /** By type. */
  readonly mappings: Map<string, JsonObject>;
  readonly defaults: JsonObject;
}

function mappingsIn(body: JsonObject): [string, JsonObject][] {
  if (objectOf(body.get('aliases'), 'aliases').size > 0)
    throw unsupported('An alias', 'Search several indices with *.');
  const mappings = objectOf(body.get('mappings'), 'mappings');
  if (mappings.has('properties')) {
    throw illegal('In Elasticsearch 6 a mapping is named by its type: {"mappings": {"_doc": {"properties": ...}}}.');
  }
  return [...mappings].map(([type, mapping]) => [type, unwrapped(objectOf(mapping, type), type)]);
}

/** Checks a template, and gives it the form in which it is kept and shown. */
export function readTemplate(body: JsonObject): JsonObject {
  objectOf(body, 'template', ['index_patterns', 'template', 'order', 'version', ...INDEX_KEYS]);
  const patterns = textsOf(body.get('index_patterns') ?? body.get('template'), 'index_patterns');
  if (patterns.length === 0) throw illegal('A template needs [index_patterns], such as ["logs-*"].');
  const mappings = mappingsIn(body);
  for (const [, mapping] of mappings) parseMapping(normalize(mapping));
  const version = body.get('version');
  return objectWith({
    order: BigInt(Math.trunc(numberOf(body.get('order') ?? 0, 'order'))),
    ...(version === undefined ? {} : { version }),
    index_patterns: patterns,
    settings: nestedSettings(withChanges({}, readSettings(body.get('settings'), 'creating')), 'index.'),
    mappings: new Map(mappings),
    aliases: new Map(),
  });
}

/** Templates merge from the lowest `order` to the highest, and the request's own body wins over them all. */
export function withTemplates(state: SearchState, index: string, body: JsonObject): IndexRequest {
  const templates = state.templates
    .map(({ json }) => objectOf(readJson(json), 'template'))
    .filter((template) => listOf(template.get('index_patterns')).some((pattern) => matchesGlob(String(pattern), index)))
    .sort((a, b) => Number(a.get('order')) - Number(b.get('order')));
  const layers = [...templates, objectOf(body, 'index', INDEX_KEYS)];
  const mappings = new Map<string, JsonObject>();
  for (const [type, mapping] of layers.flatMap(mappingsIn)) {
    mappings.set(type, mergeDefinitions(mappings.get(type) ?? new Map(), mapping));
  }
  const defaults = mappings.get(DEFAULTS) ?? new Map();
  mappings.delete(DEFAULTS);
  const settings = new Map(layers.flatMap((layer) => [...readSettings(layer.get('settings'), 'creating')]));
  return { settings, mappings, defaults };
}
