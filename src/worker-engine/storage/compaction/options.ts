/** A table's `compaction` option: which sub-options each strategy takes, their defaults, and what they must be. */
import { configurationError } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { COMPACTION_PACKAGE } from '../../schema/defaults';
import type { StringMap } from '../../schema/model';
import { type Leniency, sortedMap, tolerate } from '../../schema/options/properties';
import { MIB, parseSize } from '../sizes';
import {
  anyCase,
  fraction,
  integer,
  long,
  looseFlag,
  MAX_LONG,
  oneOf,
  real,
  type Rule,
  scaling,
  size,
  threshold,
} from './values';

const idle = (rule: Rule, reason: string): Rule => ({ ...rule, idle: reason });

const COMMON = {
  enabled: anyCase('true', 'false'),
  log_all: idle(
    anyCase('false', 'true'),
    'Cassette keeps no compaction log; each compaction is in the trace of the statement that caused it',
  ),
  only_purge_repaired_tombstones: looseFlag(false),
  provide_overlapping_tombstones: idle(
    anyCase('NONE', 'ROW', 'CELL'),
    "in Cassette only nodetool garbagecollect looks at other files' tombstones",
  ),
  tombstone_compaction_interval: long(86_400),
  tombstone_threshold: real(0.2, 0),
  unchecked_tombstone_compaction: anyCase('false', 'true'),
};
const TIERS = {
  bucket_high: real(1.5),
  bucket_low: real(0.5),
  max_threshold: threshold(32),
  min_sstable_size: long(50 * MIB),
  min_threshold: threshold(4),
};
const NO_TIMER = 'Cassette looks for expired files after each flush and CLOCK ADVANCE, not on a timer';
const EXPIRY = {
  expired_sstable_check_frequency_seconds: idle(long(600), NO_TIMER),
  unsafe_aggressive_sstable_expiration: {
    ...anyCase('false'),
    expected: 'false, since true can bring deleted data back',
  },
};

const NO_TIERS = 'Cassette does not sort level 0 into size tiers';
const NO_LONE_REWRITES = 'the unified strategy never rewrites one file for its tombstones';

const RULES = {
  SizeTieredCompactionStrategy: { ...COMMON, ...TIERS },
  LeveledCompactionStrategy: {
    ...COMMON,
    ...TIERS,
    bucket_high: idle(TIERS.bucket_high, NO_TIERS),
    bucket_low: idle(TIERS.bucket_low, NO_TIERS),
    min_sstable_size: idle(TIERS.min_sstable_size, NO_TIERS),
    min_threshold: idle(TIERS.min_threshold, NO_TIERS),
    fanout_size: integer(10, 1),
    single_sstable_uplevel: looseFlag(true),
    sstable_size_in_mb: integer(160, 1),
  },
  TimeWindowCompactionStrategy: {
    ...COMMON,
    ...TIERS,
    ...EXPIRY,
    compaction_window_size: integer(1, 1),
    compaction_window_unit: oneOf('DAYS', 'HOURS', 'MINUTES'),
    timestamp_resolution: oneOf('MICROSECONDS', 'SECONDS', 'MILLISECONDS', 'NANOSECONDS'),
  },
  UnifiedCompactionStrategy: {
    ...COMMON,
    ...EXPIRY,
    tombstone_compaction_interval: idle(COMMON.tombstone_compaction_interval, NO_LONE_REWRITES),
    tombstone_threshold: idle(COMMON.tombstone_threshold, NO_LONE_REWRITES),
    unchecked_tombstone_compaction: idle(COMMON.unchecked_tombstone_compaction, NO_LONE_REWRITES),
    base_shard_count: integer(4, 1),
    expired_sstable_check_frequency_seconds: idle(long(600, 1), NO_TIMER),
    flush_size_override: size('0MiB', MIB),
    max_sstables_to_compact: integer(0, -0x80000000),
    min_sstable_size: size('100MiB', 0),
    overlap_inclusion_method: anyCase('TRANSITIVE', 'SINGLE', 'NONE'),
    scaling_parameters: scaling('T4'),
    sstable_growth: fraction(0.333),
    target_sstable_size: size('1GiB', MIB, 2 ** 63 - 1024),
  },
} satisfies Record<string, Record<string, Rule>>;

export type StrategyName = keyof typeof RULES;

export const strategyName = (options: StringMap): StrategyName =>
  options.class.slice(COMPACTION_PACKAGE.length) as StrategyName;

/** Validated options, with every default filled in and each value spelt plainly. */
export function withDefaults(options: StringMap): StringMap {
  const rules = Object.entries<Rule>(RULES[strategyName(options)]);
  const values = rules.map(([name, { initial, plain }]) => {
    const given = options[name];
    return [name, given === undefined ? initial : (plain?.(given) ?? given)];
  });
  return { ...options, ...Object.fromEntries(values) };
}

export const isTrue = (text: string | undefined): boolean => text?.toLowerCase() === 'true';

/** As in Cassandra, files count as 1 MiB here unless their size is given. */
function checkTopLevel(
  { fanout_size: fanout = '10', sstable_size_in_mb: mib = '1' }: StringMap,
  leniency: Leniency,
): void {
  if (BigInt(fanout) ** 8n * BigInt(mib) * BigInt(MIB) <= MAX_LONG) return;
  const refusal = configurationError('With this fanout_size and sstable_size_in_mb, level 8 would hold 8 EiB or more.');
  tolerate(leniency, refusal, 'They were kept.');
}

function checkTogether(options: StringMap): void {
  const all = withDefaults(options);
  if (Number(all.min_threshold) > Number(all.max_threshold)) {
    throw configurationError(`min_threshold (${all.min_threshold}) is above max_threshold (${all.max_threshold}).`, {
      hint: 'They are the fewest and the most files that one compaction merges.',
    });
  }
  if (Number(all.bucket_high) <= Number(all.bucket_low)) {
    throw configurationError(`bucket_high (${all.bucket_high}) must be above bucket_low (${all.bucket_low}).`, {
      hint: 'A file joins a tier when its size lies between these two multiples of the average there.',
    });
  }
  const { target_sstable_size: target, min_sstable_size: least } = options;
  if (target !== undefined || (least !== undefined && all.target_sstable_size !== undefined)) {
    if (
      (parseSize(least === undefined ? '0' : all.min_sstable_size) ?? 0) <
      Math.ceil((parseSize(all.target_sstable_size) ?? 0) * Math.SQRT1_2)
    )
      return;
    throw configurationError(`min_sstable_size must be under 70% of target_sstable_size (${all.target_sstable_size}).`);
  }
}

/** A default passes in silence, since DESCRIBE writes some of them into every table. */
function warnOfIdle(options: StringMap, rules: Record<string, Rule>, warn: (message: string) => void): void {
  for (const [name, { initial, idle: reason }] of Object.entries(rules)) {
    if (reason && (options[name] ?? initial).toLowerCase() !== initial.toLowerCase()) {
      warn(`The compaction option ${name} has no effect: ${reason}.`);
    }
  }
}

/** Returns the options as `system_schema.tables` shows them. */
export function validateCompaction(options: StringMap, strict: boolean, warn: (message: string) => void): StringMap {
  const strategies = `The strategies are ${Object.keys(RULES).join(', ')}.`;
  if (options.class === undefined) throw configurationError("compaction needs a 'class'.", { hint: strategies });
  const name = options.class.startsWith(COMPACTION_PACKAGE)
    ? options.class.slice(COMPACTION_PACKAGE.length)
    : options.class;
  if (name === 'DateTieredCompactionStrategy' && !strict) {
    warn(`Cassandra 5.0 no longer has ${name}. The table uses TimeWindowCompactionStrategy, with windows of one day.`);
    const kept = Object.entries(options).filter(([key]) => Object.hasOwn(RULES.TimeWindowCompactionStrategy, key));
    return validateCompaction({ ...Object.fromEntries(kept), class: 'TimeWindowCompactionStrategy' }, strict, warn);
  }
  if (!Object.hasOwn(RULES, name)) {
    throw configurationError(`There is no compaction strategy ${options.class}.`, { hint: strategies });
  }
  const rules: Record<string, Rule> = RULES[name as StrategyName];
  const result: Record<string, string> = { class: COMPACTION_PACKAGE + name };
  if (rules.min_threshold) Object.assign(result, { max_threshold: '32', min_threshold: '4' });
  for (const [key, value] of Object.entries(options)) {
    if (key === 'class') continue;
    if (key === 'cold_reads_to_omit' && !strict) {
      warn(`Cassandra 5.0 refuses the compaction option ${key}. It was left out.`);
    } else if (!Object.hasOwn(rules, key)) {
      const closest = closestName(key, Object.keys(rules));
      throw configurationError(`${name} has no option ${key}.`, {
        hint: closest ? `Did you mean ${closest}?` : `Its options are ${Object.keys(rules).sort().join(', ')}.`,
      });
    } else if (!rules[key].accepts(value)) {
      const refusal = configurationError(
        `The compaction option ${key} must be ${rules[key].expected}; it is '${value}'.`,
        {
          hint: /^m.._threshold$/.test(key) ? "To turn automatic compaction off, set 'enabled': 'false'." : undefined,
        },
      );
      if (!rules[key].tolerates?.(value)) throw refusal;
      tolerate({ strict, warn }, refusal, 'It was kept.');
      result[key] = value;
    } else result[key] = value;
  }
  checkTopLevel(result, { strict, warn });
  checkTogether(result);
  warnOfIdle(result, rules, warn);
  return sortedMap(result);
}
