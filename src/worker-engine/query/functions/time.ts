/** Functions of time, and those that make uuids. The clock and chance come from the statement's Moment. */
import { type Bytes, fromInt64, toInt64 } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { toDate } from '../../../cql/types/date';
import { type Duration, toDuration } from '../../../cql/types/duration';
import { NANOS_PER_DAY } from '../../../cql/types/time';
import type { NativeKind } from '../../../cql/types/type';
import { TICKS_PER_MILLI, timeuuidMillis, timeuuidPrefix } from '../../../cql/types/uuid';
import type { Moment } from '../../host/moment';
import { type Family, fixed, scalar, type ScalarFunction, strict } from './function';
import { dateAt, floorMillis, millisOfDate, NANOS_PER_MILLI, requireForward, requirePrecision } from './time-math';

type Instant = 'timeuuid' | 'timestamp' | 'date';

const MILLIS_OF: Record<Instant, (bytes: Bytes) => bigint> = {
  timeuuid: timeuuidMillis,
  timestamp: (bytes) => toInt64(bytes),
  date: (bytes) => millisOfDate(toDate(bytes)),
};

const fromMillis = (kind: NativeKind, millis: bigint): Bytes => (kind === 'date' ? dateAt(millis) : fromInt64(millis));

export function timeConversions(sources: readonly Instant[], to: 'date' | 'timestamp' | 'bigint'): ScalarFunction[] {
  return sources.map((from) => ({
    ...strict([from], to, (it) => fromMillis(to, MILLIS_OF[from](it))),
    monotonic: true,
  }));
}

const current = (kind: NativeKind, fromMoment: (moment: Moment) => Bytes): Family =>
  fixed(() => [scalar([], kind, { fromMoment })]);

/** The lowest or highest timeuuid of a millisecond. The last eight bytes compare as signed. */
const edgeOfMilli = (tick: bigint, filler: string): Family =>
  fixed(() => [
    strict(['timestamp'], 'timeuuid', (at) => timeuuidPrefix(toInt64(at) * TICKS_PER_MILLI + tick) + filler.repeat(8)),
  ]);

function floorOfInstant(from: Instant, withStart: boolean): ScalarFunction {
  const to = from === 'date' ? 'date' : 'timestamp';
  const stepOf = (bytes: Bytes): Duration => requirePrecision(toDuration(bytes), to === 'date' ? 'day' : 'millisecond');
  const floor = (at: Bytes, step: Bytes, start?: Bytes): Bytes =>
    fromMillis(to, floorMillis(MILLIS_OF[from](at), stepOf(step), start ? MILLIS_OF[to](start) : 0n));
  return { ...strict(withStart ? [from, 'duration', to] : [from, 'duration'], to, floor), monotonic: true };
}

function floorOfTime(time: Bytes, step: Bytes): Bytes {
  const { months, days, nanoseconds } = requireForward(toDuration(step));
  if (months !== 0 || days !== 0 || nanoseconds > NANOS_PER_DAY) {
    throw invalid('A time of day can be rounded only by a duration within one day.');
  }
  return nanoseconds === 0n ? time : fromInt64(toInt64(time) - (toInt64(time) % nanoseconds));
}

export const TIME_FUNCTIONS: Record<string, Family> = {
  uuid: current('uuid', (moment) => moment.uuid()),
  now: current('timeuuid', (moment) => moment.timeuuid()),
  current_timeuuid: current('timeuuid', (moment) => moment.timeuuid()),
  current_timestamp: current('timestamp', ({ millis }) => fromInt64(millis)),
  current_date: current('date', ({ millis }) => dateAt(BigInt(millis))),
  current_time: current('time', ({ millis }) => fromInt64(BigInt(millis % MILLIS_PER_DAY) * NANOS_PER_MILLI)),
  min_timeuuid: edgeOfMilli(0n, '\x80'),
  max_timeuuid: edgeOfMilli(TICKS_PER_MILLI - 1n, '\x7f'),
  to_date: fixed(() => timeConversions(['timeuuid', 'timestamp'], 'date')),
  to_timestamp: fixed(() => timeConversions(['timeuuid', 'date'], 'timestamp')),
  to_unix_timestamp: fixed(() => timeConversions(['timeuuid', 'timestamp', 'date'], 'bigint')),
  floor: fixed(() => [
    ...(['timestamp', 'timeuuid', 'date'] as const).flatMap((from) =>
      [false, true].map((it) => floorOfInstant(from, it)),
    ),
    { ...strict(['time', 'duration'], 'time', floorOfTime), monotonic: true },
  ]),
};
