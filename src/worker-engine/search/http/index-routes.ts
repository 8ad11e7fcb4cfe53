/** Indices, their mappings and their settings. */
import type { Task } from '../../host/task';
import type { Database } from '../../query/statement';
import { localNodes, replicationOf } from '../cluster/shards';
import { illegal } from '../errors';
import { atomically, createIndex, deleteIndex, putMapping, updateSettings } from '../indices/change';
import { refresh } from '../indices/refresh';
import { nestedSettings } from '../indices/settings';
import { indicesNamed, mappingOf, type SavedIndex } from '../indices/state';
import type { JsonObject, Printable } from '../json';
import { unwrapped } from '../mapping/merge';
import {
  ACKNOWLEDGED,
  type Call,
  isSet,
  optionalBody,
  type Reply,
  requiredBody,
  type Route,
  shardCounts,
} from './route';

export const INDEX_OPTIONS = ['ignore_unavailable'];

export const indicesOf = (call: Call): SavedIndex[] =>
  indicesNamed(call.context.database.storage, call.given.index, isSet(call, 'ignore_unavailable'));

function settingsOf(database: Database, index: SavedIndex): JsonObject {
  const reported = {
    number_of_shards: String(localNodes(database).length),
    number_of_replicas: String(Math.max(replicationOf(database, index) - 1, 0)),
    provided_name: index.name,
    creation_date: String(Math.floor(index.createdAt / 1000)),
    uuid: index.uuid,
  };
  return nestedSettings({ ...index.settings, ...reported }, 'index.');
}

const describing = (paths: readonly string[], parts: readonly ('aliases' | 'mappings' | 'settings')[]): Route => ({
  methods: ['GET', 'HEAD'],
  paths,
  parameters: INDEX_OPTIONS,
  changes: false,
  *answer(call): Task<Reply> {
    const { type: wanted } = call.given;
    const indices = indicesOf(call).filter(({ type }) => wanted === undefined || type?.name === wanted);
    const describe = (index: SavedIndex): Printable => {
      const { type } = index;
      const mappings = new Map(type ? [[type.name, mappingOf(type).definition]] : []);
      const all = { aliases: {}, mappings, settings: settingsOf(call.context.database, index) };
      return new Map(parts.map((part) => [part, all[part]]));
    };
    const status = wanted !== undefined && indices.length === 0 ? 404 : 200;
    return { status, json: new Map(indices.map((index) => [index.name, describe(index)])) };
  },
});

function* forEachIndex(call: Call, change: (index: SavedIndex) => Task<unknown>): Task<Reply> {
  function* changeAll(): Task<Reply> {
    for (const index of indicesOf(call)) yield* change(index);
    return ACKNOWLEDGED;
  }
  return yield* atomically(call.context, changeAll());
}

export const INDEX_ROUTES: readonly Route[] = [
  {
    methods: ['PUT'],
    paths: ['/{index}'],
    changes: true,
    *answer(call) {
      const { context, given } = call;
      const { name } = yield* atomically(context, createIndex(context, given.index!, optionalBody(call)));
      return { json: { acknowledged: true, shards_acknowledged: true, index: name } };
    },
  },
  {
    methods: ['DELETE'],
    paths: ['/{index}'],
    parameters: INDEX_OPTIONS,
    changes: true,
    answer: (call) => forEachIndex(call, (index) => deleteIndex(call.context, index)),
  },
  describing(['/{index}'], ['aliases', 'mappings', 'settings']),
  describing(['/_mapping', '/{index}/_mapping', '/{index}/_mapping/{type}', '/{index}/{type}/_mapping'], ['mappings']),
  describing(['/_settings', '/{index}/_settings'], ['settings']),
  {
    methods: ['PUT', 'POST'],
    paths: ['/{index}/_mapping/{type}', '/{index}/{type}/_mapping', '/{index}/_mapping'],
    changes: true,
    answer(call) {
      const { type } = call.given;
      if (type === undefined)
        throw illegal('In Elasticsearch 6 a mapping is named by its type: PUT /index/_mapping/_doc.');
      return forEachIndex(call, (index) => putMapping(call.context, index, type, unwrapped(requiredBody(call), type)));
    },
  },
  {
    methods: ['PUT'],
    paths: ['/_settings', '/{index}/_settings'],
    changes: true,
    answer: (call) => forEachIndex(call, (index) => updateSettings(call.context, index, requiredBody(call))),
  },
  {
    methods: ['POST', 'GET'],
    paths: ['/_refresh', '/{index}/_refresh'],
    parameters: INDEX_OPTIONS,
    changes: true,
    *answer(call) {
      const names = indicesOf(call).map(({ name }) => name);
      refresh(call.context, names);
      const nodes = localNodes(call.context.database);
      const up = nodes.filter((node) => node.up).length;
      return { json: { _shards: shardCounts(up * names.length, (nodes.length - up) * names.length) } };
    },
  },
];
