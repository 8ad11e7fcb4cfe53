import type { Disk } from '../host/disk';
import { lockDatabase, type Release } from './locks';
import type { Opened, OpenRequest } from './messages';

export interface Place {
  readonly opened: Opened;
  readonly disk?: Disk;
  readonly release?: Release;
}

/** Why this browser cannot keep a database, if it cannot. Without locks, two tabs could wreck one. */
export function whyNothingIsKept(): string | undefined {
  if (typeof indexedDB === 'undefined') return 'This browser gives the page no IndexedDB.';
  if (!navigator.locks) return 'Saving needs Web Locks, which a browser offers only over https or on localhost.';
  return undefined;
}

/** Only the first step may fall back to memory. A database that is there but cannot be read is an error. */
async function openStored(name: string, takeOver: boolean, onWanted: () => void): Promise<Place> {
  const reason = whyNothingIsKept();
  if (reason) return { opened: { kind: 'memory', isNew: true, reason } };
  const { openIndexedDbDisk } = await import('../host/indexeddb-disk');
  let release: Release | null | undefined, disk: Disk;
  try {
    release = await lockDatabase(name, takeOver, onWanted);
    if (!release) return { opened: { kind: 'locked' } };
    disk = await openIndexedDbDisk(name);
  } catch (error) {
    release?.();
    const refusal = `This browser refused the page its storage (${(error as Error).message}).`;
    return { opened: { kind: 'memory', isNew: true, reason: refusal } };
  }
  return { opened: { kind: 'stored', isNew: (await disk.list()).length === 0 }, disk, release };
}

/** `onWanted` is called when another tab takes a stored database over. */
export async function findPlace(request: OpenRequest, onWanted: () => void): Promise<Place> {
  if (request.kind === 'stored') return openStored(request.name, request.takeOver ?? false, onWanted);
  if (request.kind === 'scratch') return { opened: { kind: 'scratch', isNew: true } };
  const { copyToMemory } = await import('./shelf');
  return { opened: { kind: 'scratch', isNew: false }, disk: await copyToMemory(request.name) };
}
