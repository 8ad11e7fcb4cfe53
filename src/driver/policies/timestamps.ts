/** Microseconds. Undefined leaves it to the database's clock. */
export type TimestampGenerator = () => number | bigint | undefined;

/** Each is later than the one before, even when the clock stands still or steps back. */
export function monotonicTimestamps(now: () => number = Date.now): TimestampGenerator {
  let last = 0;
  return () => (last = Math.max(Math.floor(now() * 1000), last + 1));
}
