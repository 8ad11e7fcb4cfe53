/**
 * A document is written by one INSERT. It replaces the old one without reading it, by writing null, a tombstone, to
 * each mapped column that it lacks. Only `create` is a lightweight transaction, and only `update` reads first.
 */
import { type Bytes, fromInt64 } from '../../../cql/bytes';
import { CqlError, ErrorCode } from '../../../cql/errors';
import type { BoundValue, Consistency, Result } from '../../../cql/requests';
import { quoteName } from '../../../cql/syntax/quoting';
import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { findColumn, fullName, named } from '../../schema/lookup';
import { type Column, isKeyColumn } from '../../schema/model';
import { badMapping, illegal, SearchError } from '../errors';
import { atomically, checkFieldCount, checkType, createIndex, putMapping } from '../indices/change';
import { isOn, type MappedIndex, mapped, requireIndex, stateOf } from '../indices/state';
import { deepMerge, type JsonObject, objectWith } from '../json';
import { expandDots, newFields } from '../mapping/dynamic';
import type { Mapping } from '../mapping/model';
import { VERSION_COLUMN } from '../mapping/tables';
import { runCql } from '../statements';
import { checkNeedsNoPlace, encodeField } from './encode';
import { describeKey, idOfKey, keyColumns, keyOfId, randomId, wholeKeyOfId } from './id';
import { keepUnchanged } from './partial';
import { keepsVersions, readRow, versionOf } from './read';
import { bytesOf, sourceOf, type StoredRow } from './stored';

export interface Target {
  readonly index: string;
  readonly type: string;
  readonly id: string | undefined;
  readonly consistency: Consistency;
  /** The version that the document must have now. */
  readonly version: bigint | undefined;
}

export interface Written {
  readonly index: MappedIndex;
  readonly id: string;
  readonly version: bigint;
  readonly result: 'created' | 'updated' | 'noop' | 'deleted';
}

export interface Update {
  readonly changes: JsonObject;
  /** What to index when there is no such document. */
  readonly upsert: JsonObject | undefined;
  readonly detectsNoop: boolean;
}

type Cells = Map<Column, BoundValue>;

const conflict = ({ type, id }: Target, problem: string): SearchError =>
  new SearchError(409, 'version_conflict_engine_exception', `[${type}][${id}]: ${problem}`);

/** Makes the index, its table and the columns that the document needs. How it is read depends on the mapping. */
function* indexFor(
  context: ExecutionContext,
  target: Target,
  readBy: (mapping: Mapping | undefined) => JsonObject,
): Task<{ index: MappedIndex; source: JsonObject }> {
  const { storage } = context.database;
  const found = named(stateOf(storage).indices, target.index);
  const known = found && mapped(storage, found);
  if (known) checkType(known, target.type);
  let source = readBy(known?.mapping);
  const fieldsNewTo = (index: MappedIndex): JsonObject =>
    newFields(index.mapping, source, (count) => checkFieldCount(index, count));
  if (known && fieldsNewTo(known).size === 0) return { index: known, source };
  function* widen(): Task<MappedIndex> {
    let saved = found ?? (yield* createIndex(context, target.index, new Map(), target.type));
    checkType(saved, target.type);
    if (!saved.type) saved = yield* putMapping(context, saved, target.type, new Map());
    const properties = fieldsNewTo(mapped(storage, saved)!);
    if (properties.size > 0) saved = yield* putMapping(context, saved, target.type, objectWith({ properties }));
    const index = mapped(storage, saved)!;
    source = readBy(index.mapping);
    // A document that is refused must not leave its guesses in the mapping.
    cellsOf(context, index, source);
    return index;
  }
  const index = yield* atomically(context, widen());
  return { index, source };
}

/** A column that the document does not name is undefined. */
function cellsOf({ moment }: ExecutionContext, { table, mapping }: MappedIndex, source: JsonObject): Cells {
  const cells: Cells = new Map();
  for (const field of mapping.properties.values()) {
    const [column, json] = [findColumn(table, field.name), source.get(field.name)];
    if (column) cells.set(column, json === undefined ? json : encodeField(json, field, column.type, moment.random));
    else if (json !== undefined) checkNeedsNoPlace(field);
  }
  return cells;
}

/** The `_id` wins over the body. With none, the body may hold the key; failing that, one is made up. */
function keyFor({ moment }: ExecutionContext, { table }: MappedIndex, id: string | undefined, cells: Cells): Bytes[] {
  const columns = keyColumns(table);
  const needsId = columns.length === 1 && columns[0].type.kind === 'text' && !cells.get(columns[0]);
  const given = id !== undefined || needsId ? keyOfId(table, id ?? randomId(moment)) : [];
  return columns.map((column, n) => {
    const value = given[n] ?? cells.get(column);
    if (typeof value === 'string') return value;
    throw badMapping(`Neither the _id nor the document has a value for [${column.name}], of ${describeKey(table)}.`);
  });
}

/** To a search client, too few replicas is a failed write. */
function* send(context: ExecutionContext, cql: string, values: readonly BoundValue[], target: Target): Task<Result> {
  try {
    return yield* runCql(context, cql, values, target.consistency);
  } catch (error) {
    if (!(error instanceof CqlError) || error.code !== ErrorCode.unavailable) throw error;
    throw new SearchError(500, 'write_failure_exception', `The row was not written. ${error.message}`);
  }
}

function* insert(
  context: ExecutionContext,
  target: Target,
  { table }: MappedIndex,
  row: { key: readonly Bytes[]; cells: Cells; version: bigint | undefined },
  ifNotExists: boolean,
): Task<void> {
  const others = [...row.cells].filter(([column]) => !isKeyColumn(column));
  const names = [...keyColumns(table), ...others.map(([column]) => column)].map(({ name }) => name);
  const values = [...row.key, ...others.map(([, value]) => value)];
  if (row.version !== undefined) {
    names.push(VERSION_COLUMN);
    values.push(fromInt64(row.version));
  }
  const cql = `INSERT INTO ${fullName(table)} (${names.map(quoteName).join(', ')}) VALUES (${names.map(() => '?').join(', ')})`;
  const result = yield* send(context, ifNotExists ? `${cql} IF NOT EXISTS` : cql, values, target);
  if (result.kind === 'rows' && result.rows[0][0] === '\0') {
    throw conflict(target, 'the document already exists, so INSERT ... IF NOT EXISTS was not applied.');
  }
}

/** The version to write, for an index that counts them. */
function nextVersion(index: MappedIndex, target: Target, stored: StoredRow | undefined): bigint | undefined {
  if (!keepsVersions(index)) {
    if (target.version === undefined) return undefined;
    throw illegal('_version is always 1 here, and guards nothing. Use _create, or index.version_less_engine: false.');
  }
  const current = stored ? versionOf(index, stored) : 0n;
  if (target.version === undefined || target.version === current) return current + 1n;
  throw conflict(
    target,
    `version ${target.version} was expected, and the document ${stored ? `has ${current}` : 'is missing'}.`,
  );
}

export function* indexDocument(
  context: ExecutionContext,
  target: Target,
  document: JsonObject,
  mustBeNew: boolean,
): Task<Written> {
  const { index, source } = yield* indexFor(context, target, (mapping) => expandDots(document, mapping));
  const cells = cellsOf(context, index, source);
  const key = keyFor(context, index, target.id, cells);
  const absent = isOn(index, 'index_insert_only') ? undefined : null;
  for (const [column, value] of cells) if (value === undefined) cells.set(column, absent);
  const old = keepsVersions(index) ? yield* readRow(context, index.table, key, target.consistency) : undefined;
  const version = nextVersion(index, target, old);
  yield* insert(context, target, index, { key, cells, version }, mustBeNew && target.id !== undefined);
  return { index, id: idOfKey(index.table, key), version: version ?? 1n, result: old ? 'updated' : 'created' };
}

/** Undefined if the index has no such type. */
export function indexOfType({ database }: ExecutionContext, name: string, type: string): MappedIndex | undefined {
  const index = mapped(database.storage, requireIndex(database.storage, name));
  return index?.type.name === type || type === '_all' ? index : undefined;
}

const missing = ({ type, id }: Target): SearchError =>
  new SearchError(404, 'document_missing_exception', `[${type}][${id}]: there is no such document.`);

/** Reads the row, merges the changes into it and writes it all back. Another write may come in between. */
export function* updateDocument(
  context: ExecutionContext,
  target: Target & { id: string },
  update: Update,
): Task<Written> {
  const exists = named(stateOf(context.database.storage).indices, target.index) !== undefined;
  const before = exists ? indexOfType(context, target.index, target.type) : undefined;
  const key = before && wholeKeyOfId(before.table, target.id);
  const stored = before && key && (yield* readRow(context, before.table, key, target.consistency));
  if (!stored) {
    if (!update.upsert) throw missing(target);
    return yield* indexDocument(context, target, update.upsert, false);
  }
  const changes = expandDots(update.changes, before.mapping);
  const merged = deepMerge(sourceOf(stored, before.mapping), changes);
  const touched = new Map([...merged].filter(([name]) => changes.has(name)));
  const version = nextVersion(before, target, stored);
  const { index } = yield* indexFor(context, target, () => touched);
  const cells = cellsOf(context, index, touched);
  let isNoop = update.detectsNoop;
  for (const [column, value] of cells) {
    const old = bytesOf(stored, column);
    const next = value === undefined ? old : keepUnchanged(column.type, old, value, changes.get(column.name));
    cells.set(column, value === undefined ? (next ?? undefined) : next);
    if (next !== old && !isKeyColumn(column)) isNoop = false;
  }
  if (isNoop) return { index, id: target.id, version: versionOf(index, stored), result: 'noop' };
  yield* insert(context, target, index, { key, cells, version }, false);
  return { index, id: target.id, version: version ?? 1n, result: 'updated' };
}

/** A tombstone is written without looking, so the answer is `deleted` whether or not there was a row. */
export function* deleteDocument(context: ExecutionContext, target: Target & { id: string }): Task<Written> {
  const index = indexOfType(context, target.index, target.type);
  if (!index)
    throw new SearchError(404, 'type_missing_exception', `Index [${target.index}] has no type [${target.type}].`);
  const { table } = index;
  const key = wholeKeyOfId(table, target.id);
  const old = keepsVersions(index) ? yield* readRow(context, table, key, target.consistency) : undefined;
  const version = nextVersion(index, target, old) ?? 1n;
  const where = keyColumns(table).map(({ name }) => `${quoteName(name)} = ?`);
  yield* send(context, `DELETE FROM ${fullName(table)} WHERE ${where.join(' AND ')}`, key, target);
  return { index, id: target.id, version, result: 'deleted' };
}
