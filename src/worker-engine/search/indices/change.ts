/** Creating, mapping and deleting indices. Each changes the schema and the search state together, or not at all. */
import { toArray } from '../../../cql/bytes';
import { quoteName, quoteString } from '../../../cql/syntax/quoting';
import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { fullName, including, named, tableById, without, withTable } from '../../schema/lookup';
import { isCounterTable, type StringMap } from '../../schema/model';
import { crc32 } from '../../storage/sstable/crc32';
import { isSystemKeyspace } from '../../virtual/system-names';
import { randomId } from '../documents/id';
import { badMapping, illegal, SearchError, unsupported } from '../errors';
import { ELASTIC_CLASS, elasticIndexOf } from '../hooks';
import { indexedLeaves, signatureOf } from '../inverted/leaves';
import { type JsonObject, objectWith, optionalText } from '../json';
import { discover } from '../mapping/discover';
import { checkUnchanged, mergeDefinitions, normalize } from '../mapping/merge';
import type { Mapping } from '../mapping/model';
import { parseMapping } from '../mapping/parse';
import { tableStatements } from '../mapping/tables';
import { runCql } from '../statements';
import { checkIndexName, keyspaceNameFor, tableNameFor } from './names';
import { lastRefresh } from './refresh';
import { FLAGS, readSettings, replicasByDatacenter, settingOf, withChanges } from './settings';
import { isOn, keyspaceOf, mappingOf, type SavedIndex, savedState, saveState, stateOf, typeWith } from './state';
import { withTemplates } from './templates';

/** Elassandra agrees on such a change by Paxos, among all the nodes. */
export function requireQuorum({ database }: ExecutionContext): void {
  const { nodes } = database.cluster;
  const [alive, required] = [nodes.filter(({ up }) => up).length, Math.floor(nodes.length / 2) + 1];
  if (alive >= required) return;
  const reason = `A change of mapping or settings needs a quorum: ${required} of the ${nodes.length} nodes, with ${alive} up. Start a node.`;
  throw new SearchError(503, 'cluster_block_exception', reason);
}

export function* atomically<T>(context: ExecutionContext, change: Task<T>): Task<T> {
  requireQuorum(context);
  const { storage, indexes } = context.database;
  const [schema, state] = [storage.schema, savedState(storage)];
  try {
    return yield* change;
  } catch (error) {
    saveState(storage, state);
    if (storage.schema !== schema) {
      storage.setSchema(schema);
      yield* indexes.sync(context);
    }
    throw error;
  }
}

/** The table's index names a checksum of the fields that it holds, so it is built again when they change. */
function* syncTableIndex(context: ExecutionContext, tableId: string): Task<void> {
  const { storage, indexes } = context.database;
  const table = tableById(storage.schema, tableId);
  if (!table) return;
  const old = elasticIndexOf(table);
  const name = old?.name ?? `elastic_${table.name}_idx`;
  const fields = crc32(toArray(signatureOf(indexedLeaves(storage, table)))) >>> 0;
  const options = { class_name: ELASTIC_CLASS, fields: fields.toString(16), target: '' };
  const isUsed = savedState(storage).indices.some(({ type }) => type?.tableId === tableId);
  if (isUsed && old?.options.fields === options.fields) return;
  const all = isUsed ? including(table.indexes, { name, kind: 'CUSTOM', options }) : without(table.indexes, name);
  yield* indexes.sync(context, withTable(storage.schema, { ...table, indexes: all }));
}

function* saveIndex(context: ExecutionContext, index: SavedIndex): Task<SavedIndex> {
  const { storage } = context.database;
  const state = stateOf(storage);
  saveState(storage, { ...state, indices: including(state.indices, index) });
  if (index.type) yield* syncTableIndex(context, index.type.tableId);
  return index;
}

function* ensureKeyspace(context: ExecutionContext, name: string, settings: StringMap): Task<void> {
  const { storage, cluster } = context.database;
  if (isSystemKeyspace(name)) throw illegal(`Keyspace ${name} is the database's own. Choose another name.`);
  const existing = named(storage.schema.keyspaces, name);
  if (existing?.replication.class.endsWith('NetworkTopologyStrategy')) return;
  if (existing) {
    const statement = `ALTER KEYSPACE ${quoteName(name)} WITH replication = {'class': 'NetworkTopologyStrategy', 'replication_factor': 1}`;
    throw illegal(`A search index serves one datacenter, so its keyspace needs NetworkTopologyStrategy: ${statement}`);
  }
  const local = `${cluster.nodes[0].datacenter}:${Number(settingOf(settings, 'number_of_replicas')) + 1}`;
  const counts = replicasByDatacenter(settings.replication ?? local).map(([place, n]) => `${quoteString(place)}: ${n}`);
  const replication = `{'class': 'NetworkTopologyStrategy', ${counts.join(', ')}}`;
  yield* runCql(context, `CREATE KEYSPACE ${quoteName(name)} WITH replication = ${replication}`);
}

export function checkType({ name, type }: SavedIndex, wanted: string): void {
  if (!type || type.name === wanted) return;
  throw illegal(
    `Index [${name}] has the type [${type.name}], and an index has only one. Use another index for [${wanted}].`,
  );
}

export function checkFieldCount({ name, settings }: SavedIndex, count: number): void {
  const limit = Number(settingOf(settings, 'mapping.total_fields.limit'));
  if (count <= limit) return;
  throw illegal(
    `Index [${name}] would have too many fields: its index.mapping.total_fields.limit is ${limit}. Raise it, or set "dynamic": false.`,
  );
}

function checkMapping(index: SavedIndex, mapping: Mapping): void {
  if (index.type) checkUnchanged(mappingOf(index.type), mapping);
  for (const name of FLAGS) isOn(index, name, mapping);
  checkFieldCount(index, mapping.fields.size);
}

/** Adds to the index's mapping, and to its table. */
export function* putMapping(
  context: ExecutionContext,
  index: SavedIndex,
  typeName: string,
  given: JsonObject,
): Task<SavedIndex> {
  const { storage } = context.database;
  checkType(index, typeName);
  const name = tableNameFor(typeName);
  const keyspace = keyspaceOf(storage, index);
  const table = named(keyspace.tables, name);
  if (table && (table.view || isCounterTable(table))) {
    throw unsupported(`An index on ${fullName(table)}, which ${table.view ? 'is a view' : 'holds counters'},`);
  }
  const pattern = optionalText(given, 'discover');
  if (pattern !== undefined && !table) throw badMapping(`There is no table ${keyspace.name}.${name} to discover.`);
  const added =
    table && pattern ? mergeDefinitions(normalize(given), objectWith({ properties: discover(table, pattern) })) : given;
  const before = index.type && mappingOf(index.type);
  const definition = mergeDefinitions(before?.definition ?? new Map(), added);
  definition.delete('discover');
  const mapping = parseMapping(definition, before);
  checkMapping(index, mapping);

  const keepsVersions = !isOn(index, 'version_less_engine', mapping);
  const plan = { keyspace, name, mapping, options: index.settings.table_options, keepsVersions };
  for (const statement of tableStatements(plan)) yield* runCql(context, statement);
  const tableId = named(keyspaceOf(storage, index).tables, name)!.id;
  return yield* saveIndex(context, { ...index, type: typeWith(typeName, tableId, mapping) });
}

/** `firstType` is that of the document for which the index is made. */
export function* createIndex(
  context: ExecutionContext,
  name: string,
  body: JsonObject,
  firstType?: string,
): Task<SavedIndex> {
  const { database, moment } = context;
  const state = stateOf(database.storage);
  checkIndexName(name);
  if (named(state.indices, name)) {
    throw new SearchError(400, 'resource_already_exists_exception', `Index [${name}] already exists.`);
  }
  const { settings: changes, mappings, defaults } = withTemplates(state, name, body);
  const settings = withChanges({}, changes);
  const keyspace = keyspaceNameFor(name, settings.keyspace);
  yield* ensureKeyspace(context, keyspace, settings);
  const createdAt = moment.nextMicros();
  let index = yield* saveIndex(context, {
    name,
    uuid: randomId(moment),
    keyspace,
    keyspaceCreatedAt: named(database.storage.schema.keyspaces, keyspace)?.createdAt,
    settings,
    createdAt,
    refreshedAt: createdAt,
  });
  if (firstType !== undefined && mappings.size === 0) mappings.set(firstType, new Map());
  for (const [type, mapping] of mappings) {
    index = yield* putMapping(context, index, type, mergeDefinitions(defaults, mapping));
  }
  return index;
}

export function* updateSettings(context: ExecutionContext, index: SavedIndex, body: JsonObject): Task<void> {
  const changes = readSettings(body.size === 1 && body.has('settings') ? body.get('settings') : body, 'updating');
  // What the old interval has made visible stays so.
  const refreshedAt = lastRefresh(index, context.moment.micros);
  yield* saveIndex(context, { ...index, refreshedAt, settings: withChanges(index.settings, changes) });
}

/** The rows stay unless `drop_on_delete_index` is on; and then they stay while another index needs them. */
export function* deleteIndex(context: ExecutionContext, index: SavedIndex): Task<void> {
  const { storage } = context.database;
  const state = stateOf(storage);
  const others = without(state.indices, index.name);
  saveState(storage, { ...state, indices: others });
  const { 'cluster.drop_on_delete_index': everywhere } = { ...state.persistent, ...state.transient };
  const drops = (index.settings.drop_on_delete_index ?? everywhere) === 'true';
  const table = index.type && tableById(storage.schema, index.type.tableId);
  if (drops && !others.some(({ keyspace }) => keyspace === index.keyspace)) {
    yield* runCql(context, `DROP KEYSPACE ${quoteName(index.keyspace)}`);
  } else if (drops && table && !others.some(({ type }) => type?.tableId === table.id)) {
    yield* runCql(context, `DROP TABLE ${fullName(table)}`);
  } else if (table) yield* syncTableIndex(context, table.id);
}
