/** Moving and rounding points in time, in UTC. */
import { type Bytes, fromInt32 } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { addMonths, civilFromDays, floorDivide, MILLIS_PER_DAY } from '../../../cql/types/calendar';
import type { LocalDate } from '../../../cql/types/date';
import type { Duration } from '../../../cql/types/duration';
import { splitTimestamp } from '../../../cql/types/timestamp';

const DAY = BigInt(MILLIS_PER_DAY);
export const NANOS_PER_MILLI = 1_000_000n;

export const millisOfDate = (date: LocalDate): bigint => BigInt(date.days) * DAY;

/** Before 1970 Cassandra rounds towards 1970, so that noon on 30 December 1969 is the 31st. */
export function dateAt(millis: bigint): Bytes {
  const days = floorDivide(millis, 1000n) / 86_400n;
  return fromInt32(Number(BigInt.asIntN(32, days)) ^ 0x80000000);
}

export function requirePrecision(duration: Duration, unit: 'millisecond' | 'day'): Duration {
  if (unit === 'day' ? duration.nanoseconds === 0n : duration.nanoseconds % NANOS_PER_MILLI === 0n) return duration;
  const [type, finest] = unit === 'day' ? ['date', 'd'] : ['timestamp', 'ms'];
  throw invalid(`A ${type} counts whole ${unit}s, so ${duration} is too fine for it: the smallest unit is ${finest}.`);
}

function shiftMonths(millis: bigint, months: number): bigint {
  const [days, rest] = splitTimestamp(millis);
  return BigInt(addMonths(days, months)) * DAY + BigInt(rest);
}

/** The days and the time of a duration, which have one length in UTC. */
const fixedMillis = ({ days, nanoseconds }: Duration): bigint => BigInt(days) * DAY + nanoseconds / NANOS_PER_MILLI;

export function addDuration(millis: bigint, duration: Duration, times: number): bigint {
  return shiftMonths(millis, times * duration.months) + BigInt(times) * fixedMillis(duration);
}

export function requireForward(duration: Duration): Duration {
  if (duration.months >= 0 && duration.days >= 0 && duration.nanoseconds >= 0n) return duration;
  throw invalid(`floor needs a duration that is not negative, and ${duration} is.`);
}

/** Rounds down to a whole number of steps from `start`. */
export function floorMillis(millis: bigint, step: Duration, start: bigint): bigint {
  if (start > millis) {
    throw invalid('floor cannot round a time that lies before its starting point.', {
      hint: 'The starting point is 1970-01-01, unless a third argument gives an earlier one.',
    });
  }
  const length = fixedMillis(requireForward(step));
  if (step.months === 0) return length === 0n ? millis : millis - ((millis - start) % length);
  const [from, to] = [start, millis].map((it) => civilFromDays(splitTimestamp(it)[0]));
  let steps = Math.floor(((to.year - from.year) * 12 + to.month - from.month) / step.months);
  // For whole months Cassandra looks no further, even where the start's day of the month is still to come.
  if (length === 0n) return addDuration(start, step, steps);
  for (let fewest = 0; fewest < steps;) {
    const middle = Math.ceil((fewest + steps) / 2);
    if (addDuration(start, step, middle) > millis) steps = middle - 1;
    else fewest = middle;
  }
  return addDuration(start, step, steps);
}
