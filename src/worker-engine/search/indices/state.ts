/** All that the search API knows beyond the schema, kept as one document of the database. Rows are only in tables. */
import { named, tableById } from '../../schema/lookup';
import type { Keyspace, Schema, StringMap, Table } from '../../schema/model';
import type { Storage } from '../../storage/contracts';
import { illegal, SearchError } from '../errors';
import { matchesGlob } from '../glob';
import { elasticIndexOf } from '../hooks';
import { flagOf, objectOf, printJson, readJson } from '../json';
import type { Mapping } from '../mapping/model';
import { parseMapping } from '../mapping/parse';
import { type SettingName, settingOf } from './settings';

/** JSON is kept as its text, since a saved document holds no 64-bit number. */
export interface MappedType {
  readonly name: string;
  readonly tableId: string;
  readonly mapping: string;
}

export interface SavedIndex {
  readonly name: string;
  readonly uuid: string;
  readonly keyspace: string;
  readonly keyspaceCreatedAt?: number;
  readonly settings: StringMap;
  /** Absent until the index gets a mapping or a document. */
  readonly type?: MappedType;
  /** Both in microseconds. The second counts only refreshes that were asked for. */
  readonly createdAt: number;
  readonly refreshedAt: number;
}

export interface NamedJson {
  readonly name: string;
  readonly json: string;
}

export interface SearchState {
  readonly version: 1;
  readonly indices: readonly SavedIndex[];
  readonly templates: readonly NamedJson[];
  readonly pipelines: readonly NamedJson[];
  readonly persistent: StringMap;
  readonly transient: StringMap;
}

/** An index that has a type, and so a table. */
export interface MappedIndex extends SavedIndex {
  readonly type: MappedType;
  readonly table: Table;
  readonly mapping: Mapping;
}

const DOCUMENT = 'search';
const EMPTY: SearchState = { version: 1, indices: [], templates: [], pipelines: [], persistent: {}, transient: {} };
const mappings = new WeakMap<MappedType, Mapping>();

export function savedState({ documents }: Storage): SearchState {
  const state = documents.get<SearchState>(DOCUMENT) ?? EMPTY;
  if (state.version !== EMPTY.version) throw illegal('The search indices here were saved by a later version.');
  return state;
}

export const saveState = ({ documents }: Storage, state: SearchState): void => documents.set(DOCUMENT, state);

/** CQL can drop the keyspace, the table or its index, and the search index goes with it. */
function survives({ keyspace: name, keyspaceCreatedAt, type }: SavedIndex, schema: Schema): boolean {
  const keyspace = named(schema.keyspaces, name);
  if (!keyspace || keyspace.createdAt !== keyspaceCreatedAt) return false;
  if (!type) return true;
  const table = tableById(schema, type.tableId);
  return table !== undefined && elasticIndexOf(table) !== undefined;
}

export function stateOf(storage: Storage): SearchState {
  const state = savedState(storage);
  return { ...state, indices: state.indices.filter((index) => survives(index, storage.schema)) };
}

export function mappingOf(type: MappedType): Mapping {
  const mapping = mappings.get(type) ?? parseMapping(objectOf(readJson(type.mapping), 'mapping'));
  mappings.set(type, mapping);
  return mapping;
}

export function typeWith(name: string, tableId: string, mapping: Mapping): MappedType {
  const type = { name, tableId, mapping: printJson(mapping.definition) };
  mappings.set(type, mapping);
  return type;
}

export function mapped({ schema }: Storage, index: SavedIndex): MappedIndex | undefined {
  const { type } = index;
  const table = type && tableById(schema, type.tableId);
  return type && table && { ...index, type, table, mapping: mappingOf(type) };
}

export const keyspaceOf = ({ schema }: Storage, index: SavedIndex): Keyspace =>
  named(schema.keyspaces, index.keyspace)!;

/** The mapping's `_meta` wins over the index's settings. */
export function isOn(index: SavedIndex, name: SettingName, mapping = index.type && mappingOf(index.type)): boolean {
  return flagOf(mapping?.meta.get(name) ?? settingOf(index.settings, name), name);
}

const noSuchIndex = (name: string): SearchError =>
  new SearchError(404, 'index_not_found_exception', `There is no index [${name}].`);

export function requireIndex(storage: Storage, name: string): SavedIndex {
  const index = named(stateOf(storage).indices, name);
  if (!index) throw noSuchIndex(name);
  return index;
}

/** `a,b`, `logs-*`, `logs-*,-logs-old` or `_all`. A name with no `*` must exist. */
export function indicesNamed(storage: Storage, expression = '_all', mayBeMissing = false): SavedIndex[] {
  const { indices } = stateOf(storage);
  const chosen = new Set<SavedIndex>();
  for (const part of expression.split(',')) {
    const pattern = part === '_all' ? '*' : part.replace(/^-/, '');
    const found = indices.filter(({ name }) => matchesGlob(pattern, name));
    if (found.length === 0 && !pattern.includes('*') && !mayBeMissing) throw noSuchIndex(pattern);
    for (const index of found) {
      if (part.startsWith('-')) chosen.delete(index);
      else chosen.add(index);
    }
  }
  return [...chosen].sort((a, b) => (a.name < b.name ? -1 : 1));
}
