/** A table's SSTables as one zip, in the folders that Cassandra would keep them in. */
import { zipSync } from 'fflate';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { pathOf } from '../storage/saving/manifest';
import { type StoreAddress, storeAt } from './support/store-at';

export default function* storageDownload({ storage }: Database, address: StoreAddress): Task<Uint8Array<ArrayBuffer>> {
  const { table, sstables } = storeAt(storage, address);
  const files = sstables.flatMap(({ descriptor, components }) =>
    [...components].map(([name, bytes]) => [pathOf(1, table, descriptor, name), bytes] as const),
  );
  return zipSync(Object.fromEntries(files), { level: 0 }) as Uint8Array<ArrayBuffer>;
}

declare module './inspectors' {
  interface Inspectors {
    'storage-download': typeof storageDownload;
  }
}
