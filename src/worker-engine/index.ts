/** The engine in-process: this opens a database and wires its parts. */
import { Engine } from './engine';
import type { Disk } from './host/disk';
import type { Files } from './host/files';
import type { IndexKind } from './indexes/contract';
import { IndexManager } from './indexes/manager';
import { Cluster } from './ring/cluster';
import { elasticKind } from './search/hooks';
import { openStorage } from './storage/open';
import { Catalog } from './virtual/catalog';

export type { Engine };

export interface EngineOptions {
  /** Without one, nothing is saved. */
  readonly disk?: Disk | null;
  /** No one will share or export it. If it has no disk either, nothing could read a journal, so none is kept. */
  readonly isPrivate?: boolean;
  readonly files?: Files;
  readonly strict?: boolean;
  /** For a new database: a safe integer from which all its randomness follows. */
  readonly seed?: number;
  /** The real clock, in milliseconds. */
  readonly now?: () => number;
  /** Index classes for `USING`, beside the built-in ones. */
  readonly indexKinds?: readonly IndexKind[];
}

function freshSeed(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 11) * 2 ** 32 + low;
}

export async function openEngine(options: EngineOptions = {}): Promise<Engine> {
  const { disk = null, files, strict = false, seed = freshSeed(), now = Date.now, indexKinds = [] } = options;
  const storage = await openStorage(disk);
  const indexes = new IndexManager(storage, strict);
  for (const kind of [elasticKind(storage), ...indexKinds]) indexes.register(kind);
  const cluster = new Cluster(storage, indexes, strict);
  const catalog = new Catalog(storage, () => cluster.nodes);
  const keepsJournal = disk !== null || !options.isPrivate;
  const engine = new Engine({ storage, catalog, indexes, cluster, files, strict }, seed, now, keepsJournal);
  await engine.inspect(() => cluster.sync(), undefined);
  await engine.inspect((_database, _args, work) => indexes.sync(work), undefined);
  return engine;
}
