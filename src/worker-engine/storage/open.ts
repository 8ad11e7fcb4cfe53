import type { Disk } from '../host/disk';
import type { Storage } from './contracts';
import { Stores } from './stores';

/** Opens the database on the disk, or starts one there. With no disk, nothing is logged or saved. */
export async function openStorage(disk: Disk | null): Promise<Storage> {
  if (disk) return (await import('./saving/load')).load(disk);
  const stores = new Stores();
  stores.addNode(1);
  return stores;
}
