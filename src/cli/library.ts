/** The library as Node gets it: the same names as src/driver/index.ts, with `data` kept in a folder. */
import { type OpenOptions, openWith } from '../driver/open';
import type { Session } from '../driver/session';
import { openFolderDisk } from './folder-disk';

export * from '../driver';

export const open = (options: OpenOptions = {}): Promise<Session> => openWith(options, openFolderDisk);
