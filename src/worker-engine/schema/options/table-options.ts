/** Table options: each is checked, and brought to the one spelling that `system_schema.tables` shows. */
import { atSpan, configurationError, syntaxError } from '../../../cql/errors';
import type { Property } from '../../../cql/syntax/ast';
import { quoteString } from '../../../cql/syntax/quoting';
import { DEFAULT_TABLE_OPTIONS } from '../defaults';
import type { StringMap, TableOptions } from '../model';
import { readCaching } from './caching';
import { readCompression } from './compression';
import {
  type Leniency,
  booleanOf,
  integerOf,
  mapOf,
  numberOf,
  sortedMap,
  textOf,
  tolerate,
  unknownProperty,
} from './properties';
import { readRetryPolicy } from './retry-policy';

export interface TableOptionRules extends Leniency {
  /** The strategies belong to storage, so it is storage that checks their options. */
  compaction(options: StringMap): StringMap;
}

const TWENTY_YEARS = 630_720_000;
/** What 20 bits a key can give, the most that a bloom filter spends. */
const LOWEST_FP_CHANCE = 0.0000671;
const LEVELED_FP_CHANCE = 0.1;

const REMOVED_OPTIONS = new Set([
  'read_repair_chance',
  'dclocal_read_repair_chance',
  'replicate_on_write',
  'populate_io_cache_on_flush',
  'index_interval',
]);

type Readers = {
  readonly [Option in keyof TableOptions]: (property: Property, rules: TableOptionRules) => TableOptions[Option];
};

const READERS: Readers = {
  additional_write_policy: readRetryPolicy,
  allow_auto_snapshot: booleanOf,
  bloom_filter_fp_chance: (property) => {
    const chance = numberOf(property);
    if (chance > LOWEST_FP_CHANCE && chance <= 1) return chance;
    throw configurationError(`bloom_filter_fp_chance must be above ${LOWEST_FP_CHANCE} and at most 1, not ${chance}.`);
  },
  caching: readCaching,
  cdc: booleanOf,
  comment: textOf,
  compaction: (property, rules) => sortedMap(rules.compaction(mapOf(property))),
  compression: (property, rules) => sortedMap(readCompression(mapOf(property), rules)),
  crc_check_chance: (property) => within(property, numberOf(property), 0, 1),
  default_time_to_live: (property) => within(property, integerOf(property), 0, TWENTY_YEARS),
  // Cassandra takes any value here, and keeps none.
  extensions: () => ({}),
  gc_grace_seconds: (property) => within(property, integerOf(property), 0),
  incremental_backups: booleanOf,
  max_index_interval: integerOf,
  memtable: (property, rules) => {
    const name = textOf(property);
    if (name !== 'default') {
      const refusal = configurationError(`No memtable configuration is named ${quoteString(name)}.`);
      tolerate(rules, refusal, "The table uses 'default'.");
    }
    return 'default';
  },
  memtable_flush_period_in_ms: (property) => within(property, integerOf(property), 0),
  min_index_interval: (property) => within(property, integerOf(property), 1),
  read_repair: (property) => {
    const strategy = textOf(property).toUpperCase();
    if (strategy === 'BLOCKING' || strategy === 'NONE') return strategy;
    throw configurationError(`read_repair must be 'BLOCKING' or 'NONE', not ${quoteString(strategy)}.`);
  },
  speculative_retry: readRetryPolicy,
};

const isOption = (name: string): name is keyof TableOptions => Object.hasOwn(READERS, name);

function within({ name }: Property, value: number, min: number, max = Infinity): number {
  if (value >= min && value <= max) return value;
  const range = max === Infinity ? `at least ${min}` : `from ${min} to ${max}`;
  throw configurationError(`${name.name} must be ${range}, not ${value}.`);
}

/** `id` is no option of the table but its identity, which the caller reads. */
function givenOptions(properties: readonly Property[], rules: TableOptionRules): Partial<TableOptions> {
  for (const property of properties) {
    const { name } = property.name;
    if (REMOVED_OPTIONS.has(name)) {
      const refusal = syntaxError(`Option ${name} no longer exists.`, {
        span: property.span,
        hint: 'It was written for an older Cassandra. Leave it out.',
      });
      tolerate(rules, refusal, 'It was left out.');
    } else if (!isOption(name) && name !== 'id') throw unknownProperty(property, Object.keys(READERS));
  }
  return Object.fromEntries(
    properties.flatMap((property) => {
      const { name } = property.name;
      return isOption(name) ? [[name, atSpan(property.span, () => READERS[name](property, rules))]] : [];
    }),
  );
}

export function alterTableOptions(
  current: TableOptions,
  properties: readonly Property[],
  rules: TableOptionRules,
): TableOptions {
  const options = { ...current, ...givenOptions(properties, rules) };
  const { min_index_interval: min, max_index_interval: max } = options;
  if (max < min) {
    throw configurationError(`max_index_interval (${max}) must not be below min_index_interval (${min}).`, {
      span: properties.find(({ name }) => name.name.endsWith('_index_interval'))?.span,
      hint: 'The index summary samples one key in every N, and N moves between these two.',
    });
  }
  return options;
}

export function newTableOptions(properties: readonly Property[], rules: TableOptionRules): TableOptions {
  const options = alterTableOptions(DEFAULT_TABLE_OPTIONS, properties, rules);
  // Levels already keep a read to few files, so their filters may be smaller.
  const isLeveled = options.compaction.class.endsWith('.LeveledCompactionStrategy');
  const hasChance = properties.some(({ name }) => name.name === 'bloom_filter_fp_chance');
  return isLeveled && !hasChance ? { ...options, bloom_filter_fp_chance: LEVELED_FP_CHANCE } : options;
}
