/** Time zones in timestamp literals: offsets, names such as Europe/Paris, and the common abbreviations. */

const OFFSET = /^(?:(?:UTC|GMT|UT)(?=...:))?([+-])(\d\d)(?::?([0-5]\d))?$/;
const MAX_OFFSET = 18 * 3600;
const MAX_DATE_MILLIS = 8e15;

/** As in Java, an abbreviation names a place, not an offset: `PST` in July means summer time. */
const PLACES: readonly (readonly [RegExp, string])[] = [
  [/^(P[SD]?T|Pacific (Standard |Daylight )?Time)$/, 'America/Los_Angeles'],
  [/^(M[SD]?T|Mountain (Standard |Daylight )?Time)$/, 'America/Denver'],
  [/^(C[SD]?T|Central (Standard |Daylight )?Time)$/, 'America/Chicago'],
  [/^(E[SD]?T|Eastern (Standard |Daylight )?Time)$/, 'America/New_York'],
  [/^(CES?T|Central European (Standard |Summer )?Time)$/, 'Europe/Paris'],
  [/^EES?T$/, 'Europe/Bucharest'],
  [/^WES?T$/, 'Europe/Lisbon'],
  [/^AE[SD]T$/, 'Australia/Sydney'],
  [/^JST$/, 'Asia/Tokyo'],
];

function offsetAt(format: Intl.DateTimeFormat, millis: number): number {
  const name = format.format(Math.max(-MAX_DATE_MILLIS, Math.min(millis, MAX_DATE_MILLIS)));
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function formatFor(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

/** For any instant, how many seconds ahead of UTC the zone is; undefined if there is no such zone. */
export function zoneOffsets(zone: string): ((utcMillis: number) => number) | undefined {
  if (/^(Z|UTC?|GMT)$/.test(zone)) return () => 0;
  const [, sign, hours, minutes = 0] = OFFSET.exec(zone) ?? [];
  if (sign) {
    const seconds = Number(hours) * 3600 + Number(minutes) * 60;
    return seconds > MAX_OFFSET ? undefined : () => (sign === '-' ? -seconds : seconds);
  }
  const place = zone.includes('/') ? zone : PLACES.find(([names]) => names.test(zone))?.[1];
  const format = place && formatFor(place);
  return format ? (utcMillis) => offsetAt(format, utcMillis) : undefined;
}

/** How far ahead of UTC the zone is when its clocks read `localMillis`; undefined if there is no such zone. */
export function offsetSeconds(zone: string, localMillis: number): number | undefined {
  const offsets = zoneOffsets(zone);
  if (!offsets) return undefined;
  // Where the clocks change, a reading that is skipped or repeated goes by the earlier offset.
  const candidates = [-1, 1].map((day) => offsets(localMillis + day * 86_400_000));
  return candidates.find((offset) => offsets(localMillis - offset * 1000) === offset) ?? candidates[0];
}
