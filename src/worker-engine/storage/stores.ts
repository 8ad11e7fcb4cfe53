/** All the stores of one database. It only wires: saving is in saving/, and upkeep in maintenance.ts. */
import { invalid } from '../../cql/errors';
import { type Task, wait } from '../host/task';
import type { Schema } from '../schema/model';
import type { AppendLog, LogUsage, Storage, Work } from './contracts';
import { Node } from './node-store';
import { Notes } from './notes';
import type { RowCache } from './row-cache';
import type { Saver } from './saving/saver';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { Shared } from './shared';
import type { ReadCaches } from './sstable/caches';
import type { Store } from './table-store';

export class Stores implements Storage {
  readonly shared = new Shared();
  readonly documents = new Notes();
  readonly problems: string[] = [];
  schema: Schema = { keyspaces: [] };
  nodes: readonly Node[] = [];
  /** Only the settings that were changed, so that the others follow the defaults of whichever version opens it. */
  configured: Partial<Settings> = {};
  saver: Saver | null = null;
  private skippedMillis = 0;

  get all(): Store[] {
    return this.nodes.flatMap((node) => node.tables);
  }

  get settings(): Settings {
    return this.shared.settings;
  }

  get caches(): ReadCaches {
    return this.shared.caches;
  }

  get rowCache(): RowCache {
    return this.shared.rowCache;
  }

  get logUsage(): LogUsage | null {
    return this.saver?.log.usage ?? null;
  }

  configure(settings: Partial<Settings>): void {
    this.configured = { ...this.configured, ...settings };
    this.shared.settings = { ...DEFAULT_SETTINGS, ...this.configured };
    this.rowCache.resize(this.settings.rowCacheCapacity);
    this.shared.manifestVersion++;
  }

  setSchema(schema: Schema): void {
    this.schema = schema;
    for (const node of this.nodes) node.setSchema(schema);
    this.shared.manifestVersion++;
  }

  addNode(id: number): Node {
    if (this.nodes.some((node) => node.id === id)) throw invalid(`There is already a node ${id}.`);
    const node = new Node(id, this.shared);
    node.setSchema(this.schema);
    this.nodes = [...this.nodes, node];
    this.shared.manifestVersion++;
    return node;
  }

  removeNode(id: number): void {
    this.nodes.find((node) => node.id === id)?.setSchema({ keyspaces: [] });
    this.nodes = this.nodes.filter((node) => node.id !== id);
    this.shared.manifestVersion++;
  }

  log(name: string): AppendLog {
    return this.documents.log(name);
  }

  timePassed(millis: number): void {
    this.skippedMillis += millis;
    this.shared.needsReview = true;
  }

  needsMaintenance(): boolean {
    return this.shared.needsReview || this.shared.memtableBytes > this.shared.settings.memtableSpace;
  }

  *maintain(work: Work): Task<void> {
    const { skippedMillis } = this;
    this.skippedMillis = 0;
    const { maintain } = yield* wait(import('./maintenance'));
    try {
      yield* maintain(this, skippedMillis, work);
    } finally {
      this.shared.needsReview = false;
    }
  }

  stage(): void {
    this.saver?.stage();
  }

  commit(): Promise<void> | undefined {
    return this.saver?.commit();
  }

  async close(): Promise<void> {
    await this.saver?.close();
  }
}
