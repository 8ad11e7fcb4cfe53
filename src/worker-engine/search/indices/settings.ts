/** Settings are kept flat and as text, without their `index.` prefix, however they were written. */
import { parseStatement } from '../../../cql/syntax/parser';
import type { StringMap } from '../../schema/model';
import { lengthOfTime } from '../dates/math';
import { choices, failingAs, illegal, unsupported } from '../errors';
import {
  countOf,
  deepMerge,
  flagOf,
  isObject,
  type Json,
  type JsonObject,
  listOf,
  objectAt,
  objectOf,
  textOf,
} from '../json';

const STRATEGIES = ['PrimaryFirstSearchStrategy', 'RandomSearchStrategy'] as const;

interface Rule {
  readonly otherwise?: string;
  /** It shapes the keyspace or the table, so it is given when the index is made. */
  readonly fixed?: boolean;
  check?(text: string, key: string): unknown;
}

function checkInterval(text: string, key: string): void {
  if (text === '-1' || lengthOfTime(text) !== undefined) return;
  throw illegal(`[${key}] is a length of time such as 500ms or 15s, or -1 for never; not [${text}].`);
}

/** A class may be given with its Java package. */
export const strategyOf = (text: string): string => text.slice(text.lastIndexOf('.') + 1);

function checkStrategy(text: string): void {
  if (STRATEGIES.some((strategy) => strategy === strategyOf(text))) return;
  throw unsupported(`The search strategy [${text}]`, choices(strategyOf(text), STRATEGIES));
}

/** `DC1:2,DC2:1` */
export function replicasByDatacenter(text: string): [string, string][] {
  return text.split(',').map((part) => {
    const [, datacenter, count] = /^\s*([^:\s][^:]*):\s*(\d+)\s*$/.exec(part) ?? [];
    if (!count) throw illegal(`[index.replication] is written like "datacenter1:2", not [${text}].`);
    return [datacenter.trim(), count];
  });
}

/** The table may be made much later, by a document that could do nothing about a mistake here. */
function checkTableOptions(text: string, key: string): void {
  failingAs(
    'illegal_argument_exception',
    `[${key}] is CQL as after WITH, such as "default_time_to_live = 60". `,
    () => text === '' || parseStatement(`CREATE TABLE t (k int PRIMARY KEY) WITH ${text}`),
  );
}

const flag = (otherwise: boolean): Rule => ({ otherwise: String(otherwise), check: flagOf });
const count = (otherwise: number): Rule => ({
  otherwise: String(otherwise),
  check: (text, key) => countOf(text, key, 0),
});

const RULES = {
  keyspace: { fixed: true },
  replication: { fixed: true, check: replicasByDatacenter },
  table_options: { fixed: true, check: checkTableOptions },
  number_of_shards: { ...count(1), fixed: true },
  number_of_replicas: { ...count(0), fixed: true },
  version_less_engine: { ...flag(true), fixed: true },
  drop_on_delete_index: flag(false),
  index_insert_only: flag(false),
  index_static_columns: flag(false),
  synchronous_refresh: flag(false),
  refresh_interval: { otherwise: '1s', check: checkInterval },
  search_strategy_class: { otherwise: STRATEGIES[0], check: checkStrategy },
  'mapping.total_fields.limit': count(1000),
  max_result_window: count(10_000),
  default_pipeline: {},
} satisfies Record<string, Rule>;

export type SettingName = keyof typeof RULES;

/** These can be set in a mapping's `_meta` too. */
export const FLAGS: readonly SettingName[] = [
  'version_less_engine',
  'index_insert_only',
  'index_static_columns',
  'synchronous_refresh',
];

/** Null asks for the default again. */
export type SettingChanges = ReadonlyMap<string, string | null>;

export function flatten(object: JsonObject, prefix = ''): [string, string | null][] {
  return [...object].flatMap(([key, value]): [string, string | null][] => {
    if (isObject(value)) return flatten(value, `${prefix}${key}.`);
    const items = listOf(value).map((item) => (item === null ? '' : textOf(item, key)));
    return [[prefix + key, value === null ? null : items.join(',')]];
  });
}

export function readSettings(json: Json | undefined, when: 'creating' | 'updating'): SettingChanges {
  const changes = new Map(
    flatten(objectOf(json, 'settings')).map(([key, text]) => [key.replace(/^index\./, ''), text]),
  );
  for (const [key, text] of changes) {
    if (!Object.hasOwn(RULES, key)) throw unsupported(`The setting [index.${key}]`, choices(key, Object.keys(RULES)));
    const rule: Rule = RULES[key as SettingName];
    if (rule.fixed && when === 'updating') {
      const instead = /repl/.test(key) ? 'ALTER KEYSPACE' : key === 'table_options' ? 'ALTER TABLE' : 'a new index';
      throw illegal(`[index.${key}] is given when an index is created. To change it, use ${instead}.`);
    }
    if (text !== null) rule.check?.(text, `index.${key}`);
  }
  return changes;
}

export const withChanges = (settings: StringMap, changes: SettingChanges): StringMap =>
  Object.fromEntries(
    [...new Map([...Object.entries(settings), ...changes])].filter(
      (entry): entry is [string, string] => entry[1] !== null,
    ),
  );

export const settingOf = (settings: StringMap, name: SettingName): string | undefined =>
  settings[name] ?? (RULES[name] as Rule).otherwise;

/** As they are shown: `{"index": {"refresh_interval": "1s"}}`. */
export const nestedSettings = (settings: StringMap, prefix = ''): JsonObject =>
  Object.entries(settings).reduce((all, [key, text]) => deepMerge(all, objectAt(prefix + key, text)), new Map());
