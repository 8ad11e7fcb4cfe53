/** Small things that the browser keeps between visits. A private window or a sandboxed frame may refuse them all. */
import { Store } from './store';

const PREFIX = 'cassette:1:';

/** What is stored may have been written by another version, so a value of another type gives way to the fallback. */
export function recall<T>(key: string, fallback: T): T {
  try {
    const value: unknown = JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null');
    return value !== null && typeof value === typeof fallback ? (value as T) : fallback;
  } catch {
    return fallback;
  }
}

/** `undefined` forgets it. Returns whether the browser agreed. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function rememberedStore<T>(key: string, fallback: T): Store<T> {
  const store = new Store(recall(key, fallback));
  store.subscribe(() => remember(key, store.get()));
  return store;
}
