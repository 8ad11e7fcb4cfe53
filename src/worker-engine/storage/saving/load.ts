/** Opens a saved database: the manifest, the files that it names, then a replay of the log. It writes nothing. */
import { CqlError, ErrorCode, toErrorData } from '../../../cql/errors';
import type { Disk } from '../../host/disk';
import type { Components } from '../contracts';
import { Node } from '../node-store';
import { checksumOf } from '../sstable/checksums';
import { Component } from '../sstable/descriptor';
import { openSSTable } from '../sstable/sstable';
import { Stores } from '../stores';
import type { Store } from '../table-store';
import { unseal } from './envelope';
import { type FileEntry, MANIFEST, type Manifest, pathOf } from './manifest';
import { Saver } from './saver';
import { readSegment, type Segment, segmentName, segmentNumber } from './segment';

const ESSENTIAL: readonly string[] = Object.values(Component);

async function readManifest(disk: Disk, names: readonly string[]): Promise<Manifest | null> {
  const isOurs = (name: string): boolean => name === MANIFEST || name.endsWith(Component.data) || !!segmentNumber(name);
  if (!names.some(isOurs)) return null;
  const payload = unseal(MANIFEST, await disk.read(MANIFEST));
  if (payload) return JSON.parse(new TextDecoder().decode(payload)) as Manifest;
  const state = names.includes(MANIFEST) ? 'damaged' : 'missing';
  throw new CqlError(ErrorCode.server, `The database cannot be opened: ${MANIFEST} is ${state}. Nothing was changed.`, {
    hint: 'Its SSTables are still there, and nodetool import can bring them into a new database.',
  });
}

class Loader {
  readonly stores = new Stores();
  readonly saver: Saver;
  private readonly disk: Disk;

  constructor(disk: Disk) {
    this.disk = disk;
    this.saver = this.stores.saver = new Saver(this.stores, disk);
    this.stores.shared.hasDisk = true;
  }

  async openTables(manifest: Manifest): Promise<void> {
    const { stores } = this;
    stores.schema = manifest.schema;
    stores.shared.nextMemtableId = manifest.nextMemtableId;
    stores.configure(manifest.settings);
    for (const { id, tables } of manifest.nodes) {
      const node = new Node(id, stores.shared);
      node.setSchema(manifest.schema, (tableId) => tables.find((entry) => entry.id === tableId));
      stores.nodes = [...stores.nodes, node];
      for (const entry of tables) {
        const store = node.table(entry.id);
        for (const file of entry.files.toSorted((a, b) => a.generation - b.generation))
          await this.openFile(id, store, file);
        // Compaction looked at these files before they were saved.
        store.needsReview = stores.shared.needsReview = false;
      }
    }
    this.saver.manifestVersion = stores.shared.manifestVersion;
  }

  private async openFile(nodeId: number, store: Store, entry: FileEntry): Promise<void> {
    const { version, generation } = entry;
    const path = (component: string): string => pathOf(nodeId, store.table, entry, component);
    const contents = await Promise.all(entry.components.map(([name]) => this.disk.read(path(name))));
    const components: Components = new Map();
    const damaged: string[] = [];
    entry.components.forEach(([name, checksum], at) => {
      const bytes = contents[at];
      if (bytes instanceof Uint8Array && checksumOf(bytes) === checksum) components.set(name, bytes);
      else damaged.push(name);
    });
    const report = (name: string): string => `${path(name)} is missing or damaged.`;
    try {
      const essential = damaged.find((name) => ESSENTIAL.includes(name));
      if (essential) throw new Error(report(essential));
      store.replace([], [openSSTable({ version, generation }, components, this.stores.caches)], entry.createdAt);
    } catch (error) {
      store.setAside = [...store.setAside, entry];
      this.saver.unread.push(...entry.components.map(([name]) => path(name)));
      this.stores.problems.push(
        `${toErrorData(error).message} The SSTable was left in place, and its rows are not read.`,
      );
      return;
    }
    for (const name of damaged)
      this.stores.problems.push(`${report(name)} It belongs to an index, which is built again.`);
    this.saver.unread.push(...damaged.map(path));
    for (const [name, bytes] of components) this.saver.files.set(path(name), bytes);
  }

  async replay(names: readonly string[]): Promise<void> {
    const { stores } = this;
    const { log } = this.saver;
    const byMemtable = new Map(stores.all.map((store) => [store.memtable.id, store]));
    const numbers = names.flatMap((name) => segmentNumber(name) ?? []).sort((a, b) => a - b);
    const files = await Promise.all(numbers.map((number) => this.disk.read(segmentName(number))));
    numbers.forEach((number, at) => {
      const name = segmentName(number);
      const payload = unseal(name, files[at]);
      const segment = payload && tryReading(() => readSegment(name, payload, (id) => byMemtable.get(id)?.table));
      if (segment && !segment.notes.whole && number !== log.nextNumber) {
        stores.problems.push(`${segmentName(number - 1)} is missing, and with it the writes of that commit.`);
      }
      log.nextNumber = number + 1;
      if (!segment)
        return void stores.problems.push(`${name} is damaged. It was left in place, and its writes are not read.`);
      stores.documents.replay(segment.notes);
      for (const { memtableId, writes } of segment.sections) {
        for (const mutation of writes) byMemtable.get(memtableId)?.apply(mutation, null);
      }
      log.record(number, files[at]?.length ?? 0, segment.sections, segment.obsolete);
    });
  }
}

function tryReading(read: () => Segment): Segment | null {
  try {
    return read();
  } catch {
    return null;
  }
}

export async function load(disk: Disk): Promise<Stores> {
  const names = await disk.list();
  const manifest = await readManifest(disk, names);
  const loader = new Loader(disk);
  if (manifest) {
    await loader.openTables(manifest);
    await loader.replay(names);
  } else loader.stores.addNode(1);
  return loader.stores;
}
