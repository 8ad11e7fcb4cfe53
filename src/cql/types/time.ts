import { type Bytes, fromInt64, toInt64 } from '../bytes';
import { invalid } from '../errors';
import { padded } from './calendar';
import { asBigint, fitsInteger } from './integers';

export const NANOS_PER_DAY = 86_400_000_000_000n;
const NANOS_PER_SECOND = 1_000_000_000n;
const SPELLING = /^\+?(\d{1,9}):\+?(\d{1,9}):\+?(\d{1,9})(?:\.(\d{1,9}))?$/;

/** A time of day, to the nanosecond, with no zone: CQL's `time`. */
export class LocalTime {
  /** Since midnight. */
  readonly nanoseconds: bigint;

  constructor(nanoseconds: bigint) {
    this.nanoseconds = asBigint(nanoseconds, "A time's nanoseconds");
    // Not held to one day, since Cassandra stores whatever eight bytes a client binds.
    if (!fitsInteger('bigint', this.nanoseconds)) throw invalid("A time's nanoseconds must fit in 64 bits.");
    Object.freeze(this);
  }

  /** A bare number counts nanoseconds. */
  static parse(text: string): LocalTime {
    if (/^-?\d+$/.test(text)) {
      if (Number(text) >= 0 && Number(text) < NANOS_PER_DAY) return new LocalTime(BigInt(Number(text)));
      throw invalid(`As a number, a time counts nanoseconds since midnight, from 0 to ${NANOS_PER_DAY - 1n}.`);
    }
    const match = SPELLING.exec(text.trim());
    const [hours, minutes, seconds] = match?.slice(1).map(Number) ?? [];
    if (!match || hours > 23 || minutes > 59 || seconds > 59) {
      throw invalid("A time is written like '08:30:00' or '23:59:59.123456789', always with its seconds.");
    }
    const fraction = BigInt((match[4] ?? '').padEnd(9, '0'));
    return new LocalTime(BigInt(hours * 3600 + minutes * 60 + seconds) * NANOS_PER_SECOND + fraction);
  }

  toString(): string {
    const fraction = padded(this.nanoseconds % NANOS_PER_SECOND, 9);
    return `${formatClock(Number(this.nanoseconds / NANOS_PER_SECOND))}.${fraction}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

export function formatClock(seconds: number): string {
  const parts = [Math.trunc(seconds / 3600), Math.trunc(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => padded(part, 2)).join(':');
}

export const fromTime = (time: LocalTime): Bytes => fromInt64(time.nanoseconds);
export const toTime = (bytes: Bytes): LocalTime => new LocalTime(toInt64(bytes));
