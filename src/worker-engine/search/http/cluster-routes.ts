/** The cluster as a whole: its version, its health, its settings and the list of its indices. */
import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import type { StringMap } from '../../schema/model';
import { CLUSTER_NAME } from '../../virtual/system/identity';
import { type Health, healthOf, localNodes, replicationOf } from '../cluster/shards';
import { choices, unsupported } from '../errors';
import { requireQuorum } from '../indices/change';
import { flatten, nestedSettings, withChanges } from '../indices/settings';
import { type MappedIndex, mapped, type SavedIndex, saveState, stateOf } from '../indices/state';
import { choiceOf, flagOf, type Json, objectOf } from '../json';
import { find, invertedIndexOf } from '../queries/find';
import { indicesOf } from './index-routes';
import { type Call, isSet, type Reply, requiredBody, type Route } from './route';

/** The version of Elasticsearch whose API this follows. */
const VERSION = '6.8.4';
const CLUSTER_SETTINGS = ['cluster.drop_on_delete_index'];
const BEST_FIRST: readonly [Health, ...Health[]] = ['green', 'yellow', 'red'];

function* health(call: Call): Task<Reply> {
  const { database } = call.context;
  const indices = indicesOf(call);
  const nodes = localNodes(database);
  const up = nodes.filter((node) => node.up).length;
  const worst = indices.reduce((most, index) => Math.max(most, BEST_FIRST.indexOf(healthOf(database, index))), 0);
  // Nothing changes while a request runs, so waiting would not help.
  const timed_out =
    worst > BEST_FIRST.indexOf(choiceOf(call.given.wait_for_status ?? 'red', 'wait_for_status', BEST_FIRST));
  const active = BigInt(up * indices.length);
  return {
    status: timed_out ? 408 : 200,
    json: {
      cluster_name: CLUSTER_NAME,
      status: BEST_FIRST[worst],
      timed_out,
      number_of_nodes: BigInt(up),
      number_of_data_nodes: BigInt(up),
      active_primary_shards: active,
      active_shards: active,
      relocating_shards: 0n,
      initializing_shards: 0n,
      unassigned_shards: BigInt((nodes.length - up) * indices.length),
      delayed_unassigned_shards: 0n,
      number_of_pending_tasks: 0n,
      number_of_in_flight_fetch: 0n,
      task_max_waiting_in_queue_millis: 0n,
      active_shards_percent_as_number: indices.length === 0 ? 100 : (100 * up) / nodes.length,
    },
  };
}

function settingsIn(json: Json | undefined, old: StringMap): StringMap {
  const changes = new Map(flatten(objectOf(json, 'settings')));
  for (const [key, text] of changes) {
    if (!CLUSTER_SETTINGS.includes(key)) throw unsupported(`The setting [${key}]`, choices(key, CLUSTER_SETTINGS));
    flagOf(text ?? false, key);
  }
  return withChanges(old, changes);
}

function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 3);
  return `${Math.floor((bytes / 1024 ** power) * 10) / 10}${['b', 'kb', 'mb', 'gb'][power]}`;
}

/** The bytes of the inverted index's files, on the nodes that are up. */
function* indexBytes(context: ExecutionContext, { table }: MappedIndex): Task<number> {
  const { indexes, storage, cluster } = context.database;
  const inverted = invertedIndexOf(context.database, table);
  let total = 0;
  for (const node of storage.nodes.filter(({ id }) => cluster.nodes.some((info) => info.id === id && info.up))) {
    for (const { bytes } of yield* indexes.partsOf(node, table, inverted, context)) total += bytes;
  }
  return total;
}

function* catRow(outer: ExecutionContext, saved: SavedIndex): Task<Record<string, string>> {
  const context = { ...outer, trace: null, warn: (): void => {} };
  const { database } = context;
  const index = mapped(database.storage, saved);
  const found = index && (yield* find(context, index, undefined));
  const size = formatSize(index ? yield* indexBytes(context, index) : 0);
  return {
    health: healthOf(database, saved),
    status: 'open',
    index: saved.name,
    uuid: saved.uuid,
    pri: String(localNodes(database).length),
    rep: String(Math.max(replicationOf(database, saved) - 1, 0)),
    'docs.count': String(found?.hits.length ?? 0),
    'docs.deleted': String(found?.dead ?? 0),
    'store.size': size,
    'pri.store.size': size,
  };
}

// prettier-ignore
const CAT_COLUMNS = [
  'health', 'status', 'index', 'uuid', 'pri', 'rep', 'docs.count', 'docs.deleted', 'store.size', 'pri.store.size',
] as const;
const FIRST_NUMBER = CAT_COLUMNS.indexOf('pri');

function* catIndices(call: Call): Task<Reply> {
  const columns = call.given.h?.split(',').map((name) => choiceOf(name, 'h', CAT_COLUMNS)) ?? CAT_COLUMNS;
  const rows: string[][] = [];
  for (const index of indicesOf(call)) {
    const row = yield* catRow(call.context, index);
    rows.push(columns.map((name) => row[name]));
  }
  if (choiceOf(call.given.format, 'format', ['text', 'json']) === 'json') {
    return { json: rows.map((row) => new Map(row.map((cell, n) => [columns[n], cell]))) };
  }
  const lines = isSet(call, 'v') ? [[...columns], ...rows] : rows;
  const widths = columns.map((_, n) => lines.reduce((most, line) => Math.max(most, line[n].length), 0));
  const align = (cell: string, n: number): string =>
    CAT_COLUMNS.indexOf(columns[n]) >= FIRST_NUMBER ? cell.padStart(widths[n]) : cell.padEnd(widths[n]);
  return { text: lines.map((line) => `${line.map(align).join(' ')}\n`).join('') };
}

export const CLUSTER_ROUTES: readonly Route[] = [
  {
    methods: ['GET', 'HEAD'],
    paths: ['/'],
    changes: false,
    *answer({ context }) {
      const [{ address, hostId }] = context.database.cluster.nodes;
      const version = { number: VERSION, build_flavor: 'cassette' };
      return { json: { name: address, cluster_name: CLUSTER_NAME, cluster_uuid: hostId, version } };
    },
  },
  {
    methods: ['GET'],
    paths: ['/_cluster/health', '/_cluster/health/{index}'],
    parameters: ['wait_for_status'],
    changes: false,
    answer: health,
  },
  {
    methods: ['GET'],
    paths: ['/_cluster/settings'],
    changes: false,
    *answer({ context }) {
      const { persistent, transient } = stateOf(context.database.storage);
      return { json: { persistent: nestedSettings(persistent), transient: nestedSettings(transient) } };
    },
  },
  {
    methods: ['PUT'],
    paths: ['/_cluster/settings'],
    changes: true,
    *answer(call) {
      const { storage } = call.context.database;
      const body = objectOf(requiredBody(call), 'settings', ['persistent', 'transient']);
      const state = stateOf(storage);
      const [persistent, transient] = (['persistent', 'transient'] as const).map((key) =>
        settingsIn(body.get(key), state[key]),
      );
      requireQuorum(call.context);
      saveState(storage, { ...state, persistent, transient });
      return {
        json: { acknowledged: true, persistent: nestedSettings(persistent), transient: nestedSettings(transient) },
      };
    },
  },
  {
    methods: ['GET'],
    paths: ['/_cat/indices', '/_cat/indices/{index}'],
    parameters: ['v', 'h', 'format'],
    changes: false,
    answer: catIndices,
  },
];
