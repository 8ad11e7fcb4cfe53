/** A database's clock is the real one, plus what CLOCK ADVANCE has added. */
import type { Storage } from '../storage/contracts';

const ADVANCED = 'clock';

/** In milliseconds. */
export const clockOffset = (storage: Storage): number => storage.documents.get<number>(ADVANCED) ?? 0;

export function advanceClock(storage: Storage, millis: number): void {
  storage.documents.set(ADVANCED, clockOffset(storage) + millis);
  storage.timePassed(millis);
}
