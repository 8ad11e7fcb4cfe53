/** The values that GENERATE draws from, for each native type. */
import {
  type Bytes,
  fromDouble,
  fromFloat,
  fromInt8,
  fromInt16,
  fromInt32,
  fromInt64,
  fromText,
} from '../../../cql/bytes';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { fromDate, LocalDate } from '../../../cql/types/date';
import { Decimal, fromDecimal } from '../../../cql/types/decimal';
import { Duration, fromDuration } from '../../../cql/types/duration';
import type { NativeKind } from '../../../cql/types/type';
import { TICKS_PER_MILLI, timeuuidPrefix } from '../../../cql/types/uuid';
import { fromVarint } from '../../../cql/types/varint';
import { Random } from '../../host/random';
import { combinationsOf, textAt, vocabularyFor } from './words';

/** Numbered values. A key counts through them, so keys never collide; any other column picks one by chance. */
export interface Domain {
  /** Different for each n below `size`. */
  at(n: number): Bytes;
  readonly size: number;
  /** How many of the first are plausible. */
  readonly typical: number;
  /** About how long one is. */
  readonly bytes: number;
  /** For a value that is made of several choices. */
  readonly pick?: (random: Random) => Bytes;
}

export interface Setting {
  readonly seed: number;
  /** Dates and times lie shortly before this. */
  readonly millis: number;
}

type Range = readonly [name: RegExp, lowest: number, count: number];

// prettier-ignore
const WHOLE_NUMBERS: readonly Range[] = [
  [/(^|_)age$/, 18, 62], [/year/, 2000, 26], [/month/, 1, 12], [/week/, 1, 52], [/(^|_)day$/, 1, 28], [/hour/, 0, 24],
  [/minute|second/, 0, 60], [/rating|stars|priority/, 1, 5], [/quantity|qty|bucket|shard|version/, 1, 10],
  [/score|percent/, 0, 101], [/salary/, 30_000, 90_000], [/(^|_)id$/, 1, 100_000], [/(?:)/, 1, 1000],
];

// In hundredths.
// prettier-ignore
const FRACTIONS: readonly Range[] = [
  [/temp/, -1000, 4500], [/^lat|_lat/, -9000, 18_000], [/^(lon|lng)|_lon/, -18_000, 36_000], [/rating|stars/, 100, 401],
  [/price|amount|cost|total|balance/, 99, 50_000], [/pressure/, 95_000, 10_000], [/vec|embed/, -100, 201], [/(?:)/, 0, 10_000],
];

const MILLIS_PER_MINUTE = 60_000;
const MINUTES_PER_MONTH = 43_200;
const SECONDS_PER_DAY = 86_400;
/** Beyond this, a float cannot tell hundredths apart. */
const FLOAT_STEPS = 10_000_000;

function numbers(
  ranges: readonly Range[],
  name: string,
  size: number,
  bytes: number,
  encode: (n: number) => Bytes,
): Domain {
  const [, lowest, count] = ranges.find(([pattern]) => pattern.test(name)) ?? ranges[0];
  return { at: (n) => encode(lowest + n), size, typical: Math.min(count, size), bytes };
}

/** A small type cannot hold every plausible number, and then counts from 1. */
function smallIntegers(name: string, bits: number, encode: (n: number) => Bytes): Domain {
  const highest = 2 ** (bits - 1) - 1;
  const fitting = WHOLE_NUMBERS.filter(([, lowest, count]) => lowest + count <= highest);
  return numbers([...fitting, [/(?:)/, 1, highest]], name, 2 ** bits, bits / 8, encode);
}

function texts(name: string): Domain {
  const vocabulary = vocabularyFor(name);
  if (vocabulary) {
    return { at: (n) => textAt(vocabulary, n), size: Infinity, typical: combinationsOf(vocabulary), bytes: 24 };
  }
  const stem = name.replace(/_?(id|name)$/, '').replace(/[^a-z\d_]/g, '') || 'id';
  return { at: (n) => fromText(`${stem}-${n + 1}`), size: Infinity, typical: 1000, bytes: stem.length + 6 };
}

/** The last four bytes are `n`, scrambled one to one. */
function uuids(seed: number): Domain {
  const at = (n: number): Bytes => {
    const random = new Random(seed, n);
    const marked = fromInt16(0x4000 | random.below(0x1000)) + fromInt16(0x8000 | random.below(0x4000));
    return random.bytes(6) + marked + random.bytes(2) + fromInt32(Math.imul(n + 1, 0x9e3779b1) ^ seed);
  };
  return { at, size: 2 ** 32, typical: 2 ** 32, bytes: 16 };
}

/** `name` is in lower case, with `_` between its words. */
export function scalarDomain(kind: NativeKind, name: string, { seed, millis }: Setting): Domain {
  const minuteAt = (n: number): number => (Math.floor(millis / MILLIS_PER_MINUTE) - n) * MILLIS_PER_MINUTE;
  const domain = (size: number, typical: number, bytes: number, at: Domain['at']): Domain => ({
    at,
    size,
    typical,
    bytes,
  });
  switch (kind) {
    case 'ascii':
    case 'text':
      return texts(name);
    case 'tinyint':
      return smallIntegers(name, 8, fromInt8);
    case 'smallint':
      return smallIntegers(name, 16, fromInt16);
    case 'int':
      return smallIntegers(name, 32, fromInt32);
    case 'bigint':
    case 'counter':
      return numbers(WHOLE_NUMBERS, name, Infinity, 8, fromInt64);
    case 'varint':
      return numbers(WHOLE_NUMBERS, name, Infinity, 3, (n) => fromVarint(BigInt(n)));
    case 'float':
      return numbers(FRACTIONS, name, FLOAT_STEPS, 4, (n) => fromFloat(n / 100));
    case 'double':
      return numbers(FRACTIONS, name, Infinity, 8, (n) => fromDouble(n / 100));
    case 'decimal':
      return numbers(FRACTIONS, name, Infinity, 7, (n) => fromDecimal(new Decimal(BigInt(n), 2)));
    case 'boolean':
      return domain(2, 2, 1, fromInt8);
    case 'blob':
      return domain(2 ** 32, 2 ** 32, 4, (n) => fromInt32(Math.imul(n + 1, 0x9e3779b1)));
    case 'inet':
      return domain(2 ** 24, 2 ** 16, 4, (n) => fromInt32(0x0a000001 + n));
    case 'uuid':
      return uuids(seed);
    case 'timeuuid': {
      const node = fromInt8(0x80) + new Random(seed).bytes(7);
      return domain(
        Infinity,
        MINUTES_PER_MONTH,
        16,
        (n) => timeuuidPrefix(BigInt(minuteAt(n)) * TICKS_PER_MILLI) + node,
      );
    }
    case 'timestamp':
      return domain(Infinity, MINUTES_PER_MONTH, 8, (n) => fromInt64(minuteAt(n)));
    case 'date': {
      const latest = Math.floor(millis / MILLIS_PER_DAY) - (/birth|born|dob/.test(name) ? 25 * 365 : 0);
      return domain(Infinity, 365, 4, (n) => fromDate(new LocalDate(latest - n)));
    }
    case 'time':
      // Whole seconds first; a second lap of the day is a microsecond later.
      return domain(Infinity, SECONDS_PER_DAY, 8, (n) =>
        fromInt64((n % SECONDS_PER_DAY) * 1e9 + Math.floor(n / SECONDS_PER_DAY) * 1000),
      );
    case 'duration':
      return domain(Infinity, 180, 8, (n) => fromDuration(new Duration(0, 0, BigInt(n + 1) * 60_000_000_000n)));
  }
}
