import { type Engine, openEngine } from '../worker-engine/index';
import { openFolderDisk } from './folder-disk';
import { LOCAL_FILES } from './local-files';

export interface DatabaseOptions {
  /** The folder that keeps the database; without one, it is in memory. */
  readonly data?: string;
  readonly strict?: boolean;
}

export async function openDatabase({ data, strict }: DatabaseOptions): Promise<Engine> {
  const disk = data === undefined ? undefined : await openFolderDisk(data);
  try {
    const engine = await openEngine({ disk, files: LOCAL_FILES, strict });
    for (const problem of engine.database.storage.problems) console.error(`cassette: ${problem}`);
    return engine;
  } catch (error) {
    await disk?.close();
    throw error;
  }
}
