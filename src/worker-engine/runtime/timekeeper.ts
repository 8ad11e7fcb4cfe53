import { Moment } from '../host/moment';
import { clockOffset } from '../query/clock';
import type { Storage } from '../storage/contracts';

const SEED = 'seed';
/** Milliseconds by which a database that was built from a journal lags the real clock. */
const SHIFT = 'clock-shift';
/** The last microsecond that was used, so that a write after reopening is never older than one before. */
const LAST = 'clock-last';

/** Hands out moments, each later than the one before, even when the real clock stands still or steps back. */
export class Timekeeper {
  seed: number;
  private readonly storage: Storage;
  /** The last microsecond that was used, unless `moment` has gone on from it. */
  private last: number;
  private moment: Moment | null = null;

  /** `seed` is used only if the database has none yet. */
  constructor(storage: Storage, seed: number) {
    const { documents } = storage;
    this.storage = storage;
    this.seed = documents.get<number>(SEED) ?? seed;
    this.last = documents.get<number>(LAST) ?? 0;
    if (documents.get(SEED) === undefined) documents.set(SEED, seed);
  }

  private get lastMicros(): number {
    return this.moment?.lastMicros ?? this.last;
  }

  /** The database's time in microseconds, when the real clock reads `realMillis`. */
  micros(realMillis: number): number {
    const millis = realMillis + clockOffset(this.storage) + (this.storage.documents.get<number>(SHIFT) ?? 0);
    return Math.max(Math.floor(millis) * 1000, this.lastMicros + 1);
  }

  at(micros: number): Moment {
    return (this.moment = new Moment(this.seed, micros));
  }

  /** As `at`, for a statement that needs only its timestamp. */
  pass(micros: number): void {
    this.moment = null;
    this.last = micros;
  }

  /** To be called before a commit. */
  remember(): void {
    this.storage.documents.set(LAST, this.lastMicros);
  }

  reseed(seed: number): void {
    this.seed = seed;
    this.storage.documents.set(SEED, seed);
  }

  /** Sets the clock so that it reads `micros` now, and runs on from there. */
  continueFrom(micros: number, realMillis: number): void {
    this.storage.documents.set(SHIFT, Math.ceil(micros / 1000) - realMillis - clockOffset(this.storage));
  }
}
