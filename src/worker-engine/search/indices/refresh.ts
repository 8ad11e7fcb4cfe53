/** A search sees a new document only after a refresh. No timer runs: the last one follows from the clock. */
import type { ExecutionContext } from '../../query/statement';
import { lengthOfTime } from '../dates/math';
import { settingOf } from './settings';
import { isOn, type SavedIndex, saveState, stateOf } from './state';

/** In microseconds, as `now` is. */
export function lastRefresh(index: SavedIndex, now: number): number {
  const millis = lengthOfTime(settingOf(index.settings, 'refresh_interval') ?? '');
  if (millis === 0 || isOn(index, 'synchronous_refresh')) return now;
  if (millis === undefined) return index.refreshedAt;
  return Math.max(index.refreshedAt, now - ((now - index.createdAt) % (millis * 1000)));
}

export function refresh({ database: { storage }, moment }: ExecutionContext, names: readonly string[]): void {
  const state = stateOf(storage);
  const refreshedAt = moment.lastMicros;
  const indices = state.indices.map((index) => (names.includes(index.name) ? { ...index, refreshedAt } : index));
  saveState(storage, { ...state, indices });
}
