/** The library, as a page or a worker gets it. Node gets src/cli/library.ts, which keeps `data` in a folder. */
import { type OpenOptions, openWith } from './open';
import type { Session } from './session';

/** Opens a database: in memory, unless `data` names a place to keep it. */
export function open(options: OpenOptions = {}): Promise<Session> {
  return openWith(options, async (name) => (await import('./browser-disk')).openBrowserDisk(name));
}

export * from './client';

export type { IndexClass } from '../worker-engine/indexes/custom';
export type {
  KeyStretch,
  ListedTable,
  ListRequest,
  RowRequest,
  SeekableTable,
  VirtualTable,
} from '../worker-engine/virtual/contract';
export type { OpenOptions } from './open';
