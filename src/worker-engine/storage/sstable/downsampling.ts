/**
 * A full summary holds every `min_index_interval`-th key, and is said to be at sampling level 128. To save memory,
 * each level below that drops one more entry from every run of 128, in an order that keeps the gaps even:
 *
 *     127, 63, 95, 31, 111, 47, 79, 15, ...      all odd places go first, so level 64 keeps 0, 2, 4, ...
 *
 * The order is fixed, so a level is all it takes to know which keys remain and how far apart they are. Place 0
 * goes last, which is never: a summary always starts with the file's first key.
 */

export const BASE_SAMPLING_LEVEL = 128;

/** The order in which the places of a run are dropped. `length` is a power of two. */
export function samplingPattern(length: number): number[] {
  // Counting down with the bits mirrored halves the widest gap at each step.
  const mirrored = (value: number): number => {
    let result = 0;
    for (let bit = 1; bit < length; bit *= 2) result = result * 2 + (value & bit ? 1 : 0);
    return result;
  };
  return Array.from({ length }, (_, round) => mirrored(length - 1 - round));
}

const PATTERN: readonly number[] = samplingPattern(BASE_SAMPLING_LEVEL);

/** The places in a run of 128 that are left at this level, in order. */
export const originalIndexes = (level: number): number[] =>
  PATTERN.slice(BASE_SAMPLING_LEVEL - level).sort((a, b) => a - b);

/** Going from one level down to another, the entries to drop from each run of `from` entries. */
export function startPoints(from: number, to: number): number[] {
  const remaining = originalIndexes(from);
  return PATTERN.slice(BASE_SAMPLING_LEVEL - from, BASE_SAMPLING_LEVEL - to).map((place) => remaining.indexOf(place));
}

/** Which partitions of a file its summary holds. */
export class Sampling {
  readonly level: number;
  readonly minInterval: number;
  private readonly places: readonly number[];

  constructor(level: number, minInterval: number) {
    this.level = level;
    this.minInterval = minInterval;
    this.places = originalIndexes(level);
  }

  /** Which partition a summary entry is, counting both from 0. */
  ordinalOf(entry: number): number {
    const run = Math.floor(entry / this.level);
    return (run * BASE_SAMPLING_LEVEL + this.places[entry % this.level]) * this.minInterval;
  }

  /** How many index entries there are from this summary entry to the next. */
  intervalAfter(entry: number): number {
    return this.ordinalOf(entry + 1) - this.ordinalOf(entry);
  }

  /** How many of the first `partitions` are sampled. */
  entriesAmong(partitions: number): number {
    const full = Math.ceil(partitions / this.minInterval);
    const rest = full % BASE_SAMPLING_LEVEL;
    return Math.floor(full / BASE_SAMPLING_LEVEL) * this.level + this.places.filter((place) => place < rest).length;
  }
}

/** The lowest level at which the average interval stays within `max_index_interval`. */
export const lowestSamplingLevel = (minInterval: number, maxInterval: number): number =>
  Math.min(BASE_SAMPLING_LEVEL, Math.max(1, Math.ceil((BASE_SAMPLING_LEVEL * minInterval) / maxInterval)));
