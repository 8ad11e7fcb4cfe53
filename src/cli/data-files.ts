/** The files that COPY and EXPORT read and write. */
import { existsSync, readdirSync } from 'node:fs';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { compileWildcard } from '../worker-engine/search/glob';
import type { DataFile, FileWriter } from '../worker-engine/shell/outcome';
import { expandHome, LOCAL_FILES } from './local-files';
import { refuseFile } from './system-errors';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** `*` and `?` may stand in the last part of the path, unless a file has that very name. */
export function filesMatching(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!/[*?]/.test(path)) return [];
  const folder = dirname(path);
  const names = namesIn(folder).filter(compileWildcard(basename(path)).matches);
  return names.sort().map((name) => join(folder, name));
}

export function openDataFiles(path: string): Promise<DataFile[]> {
  const matches = filesMatching(path);
  const names = matches.length > 0 ? matches : [path];
  return Promise.all(
    names.map(async (name) => ({
      name,
      size: (await stat(name).catch(refuseFile(name, 'read'))).size,
      bytes: () => LOCAL_FILES.read(name),
    })),
  );
}

/** It writes beside the file and then renames, so that a failure leaves the old one whole. */
export async function createFile(given: string): Promise<FileWriter> {
  const refuse = refuseFile(given, 'written');
  const path = await realpath(expandHome(given)).catch(() => expandHome(given));
  const old = await stat(path).catch(() => undefined);
  // A device or a pipe, such as /dev/null, must not be replaced.
  const draft = old && !old.isFile() ? path : `${path}.${process.pid}.part`;
  const handle = await open(draft, 'w', old?.mode).catch(refuse);
  return {
    write: (text) => handle.writeFile(text).catch(refuse),
    async finish() {
      await handle.close().catch(refuse);
      if (draft !== path) await rename(draft, path).catch(refuse);
      return undefined;
    },
    async abandon() {
      await handle.close().catch(() => undefined);
      if (draft !== path) await rm(draft, { force: true });
    },
  };
}
