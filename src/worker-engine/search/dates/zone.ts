import { zoneOffsets } from '../../../cql/types/time-zone';
import { MILLIS_PER_DAY } from '../../../cql/types/calendar';
import { illegal } from '../errors';

/** A local time is the milliseconds that a UTC clock would show if it read the same. */
export interface Zone {
  toLocal(instant: number): number;
  toInstant(local: number): number;
}

export const UTC: Zone = { toLocal: (instant) => instant, toInstant: (local) => local };

/** Clocks change on a quarter of an hour, and asking Intl is slow. */
const STEADY_MILLIS = 900_000;

export function zoneNamed(name: string | undefined): Zone {
  if (name === undefined) return UTC;
  const offsets = zoneOffsets(name);
  if (!offsets)
    throw illegal(`[${name}] is not a time zone. Use an offset such as +01:00, or a name like Europe/Paris.`);
  const known = new Map<number, number>();
  function offsetAt(instant: number): number {
    const slot = Math.floor(instant / STEADY_MILLIS);
    const offset = known.get(slot) ?? offsets!(slot * STEADY_MILLIS) * 1000;
    known.set(slot, offset);
    return offset;
  }
  return {
    toLocal: (instant) => instant + offsetAt(instant),
    toInstant(local) {
      const around = [offsetAt(local - MILLIS_PER_DAY), offsetAt(local + MILLIS_PER_DAY)];
      return local - (around.find((offset) => offsetAt(local - offset) === offset) ?? around[0]);
    },
  };
}
