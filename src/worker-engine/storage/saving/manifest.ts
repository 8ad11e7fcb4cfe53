/** The manifest is the root of a saved database: its schema, and each table's current memtable and files. */
import type { Schema, Table } from '../../schema/model';
import type { Settings } from '../settings';
import { checksumOf } from '../sstable/checksums';
import { type Descriptor, fileName } from '../sstable/descriptor';
import type { Stores } from '../stores';
import type { StoreState } from '../table-store';
import { seal } from './envelope';

export const MANIFEST = 'manifest.db';

export interface FileEntry extends Descriptor {
  readonly createdAt: number;
  /** Each one's name and CRC-32. */
  readonly components: readonly (readonly [string, number])[];
}

interface TableEntry extends StoreState {
  readonly id: string;
  readonly files: readonly FileEntry[];
}

export interface Manifest {
  readonly schema: Schema;
  readonly settings: Partial<Settings>;
  readonly nextMemtableId: number;
  readonly nodes: readonly { readonly id: number; readonly tables: readonly TableEntry[] }[];
}

/** As in Cassandra's data directory. No keyspace has a dash in its name, so the other nodes' folders are safe. */
export function pathOf(nodeId: number, table: Table, descriptor: Descriptor, component: string): string {
  const folder = `${table.keyspace}/${table.name}-${table.id.replaceAll('-', '')}`;
  return `${nodeId === 1 ? '' : `node-${nodeId}/`}${folder}/${fileName(descriptor, component)}`;
}

/** The files of the SSTables that could not be opened. The manifest names them, but memory does not hold them. */
export const setAsidePaths = (stores: Stores): string[] =>
  stores.all.flatMap(({ nodeId, table, setAside }) =>
    setAside.flatMap((entry) => entry.components.map(([name]) => pathOf(nodeId, table, entry, name))),
  );

/** The manifest and the files of every live SSTable. Those that were set aside stay listed, to be tried again. */
export function filesOf(stores: Stores, withSetAside = true): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const nodes = stores.nodes.map((node) => ({
    id: node.id,
    tables: node.tables.map((store) => {
      const live = store.sstables.map((sstable): FileEntry => {
        const components = [...sstable.components].map(([name, bytes]) => {
          files.set(pathOf(node.id, store.table, sstable.descriptor, name), bytes);
          return [name, checksumOf(bytes)] as const;
        });
        return { ...sstable.descriptor, createdAt: store.createdAt.get(sstable) ?? 0, components };
      });
      return { id: store.table.id, ...store.state, files: withSetAside ? [...store.setAside, ...live] : live };
    }),
  }));
  const { schema, configured: settings, shared } = stores;
  const manifest: Manifest = { schema, settings, nextMemtableId: shared.nextMemtableId, nodes };
  return files.set(MANIFEST, seal(new TextEncoder().encode(JSON.stringify(manifest))));
}
