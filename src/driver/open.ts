import { invalid } from '../cql/errors';
import { openEngine } from '../worker-engine';
import type { Disk } from '../worker-engine/host/disk';
import type { IndexClass } from '../worker-engine/indexes/custom';
import type { VirtualTable } from '../worker-engine/virtual/contract';
import { checkDefaults, type SessionDefaults } from './options';
import { Session } from './session';

export interface OpenOptions {
  /** Where to keep the database: a folder in Node, and the name of an IndexedDB database in a browser. */
  readonly data?: string;
  /** Refuse all that Cassandra 5.0 refuses. Otherwise what older versions allowed passes with a warning. */
  readonly strict?: boolean;
  readonly virtualTables?: readonly VirtualTable[];
  /** Classes for `CREATE CUSTOM INDEX ... USING`, beside the built-in ones. */
  readonly indexClasses?: readonly IndexClass[];
  /** For statements that do not say otherwise. */
  readonly defaults?: SessionDefaults;
}

const OPTIONS = ['data', 'strict', 'virtualTables', 'indexClasses', 'defaults'];

/** A misspelt `data` would otherwise open a database in memory, and lose all that is written to it. */
function checkOpenOptions(options: OpenOptions): void {
  if (typeof options !== 'object' || options === null)
    throw invalid("open takes an object, as in open({ data: 'db' }).");
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined) throw invalid(`open has no option ${unknown}. It has ${OPTIONS.join(', ')}.`);
  if (options.data !== undefined && (typeof options.data !== 'string' || options.data === '')) {
    throw invalid('The option data must name a folder, or in a browser a database.');
  }
  if (options.defaults) checkDefaults(options.defaults);
}

export async function openWith(options: OpenOptions, openDisk: (data: string) => Promise<Disk>): Promise<Session> {
  checkOpenOptions(options);
  const { data, strict, virtualTables = [], indexClasses } = options;
  const indexKinds = indexClasses?.map((await import('../worker-engine/indexes/custom')).indexKindOf);
  const disk = data === undefined ? null : await openDisk(data);
  try {
    const engine = await openEngine({ disk, strict, indexKinds, isPrivate: true });
    for (const table of virtualTables) engine.database.catalog.register(table);
    const session = new Session(engine, engine.database.storage.problems);
    if (options.defaults) session.configure(options.defaults);
    return session;
  } catch (error) {
    await disk?.close();
    throw error;
  }
}
