/** The files that COPY and EXPORT read and write. */
import { existsSync } from 'node:fs';
import { open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { invalid } from '../cql/errors';
import { compileWildcard } from '../worker-engine/search/glob';
import type { DataFile, FileWriter } from '../worker-engine/shell/outcome';
import { expandHome, LOCAL_FILES } from './local-files';
import { reasonFor } from './system-errors';

const refusal =
  (path: string, verb: 'read' | 'written') =>
  (error: unknown): never => {
    throw invalid(`${path} cannot be ${verb}: ${reasonFor(error)}.`);
  };

/** `*` and `?` may stand in the last part of the path. */
export async function openDataFiles(path: string): Promise<DataFile[]> {
  const siblings = /[*?]/.test(path) && !existsSync(path) ? await readdir(dirname(path)).catch(() => []) : [];
  const matches = siblings.filter(compileWildcard(basename(path)).matches).sort();
  const names = matches.length > 0 ? matches.map((name) => join(dirname(path), name)) : [path];
  return Promise.all(
    names.map(async (name) => ({
      name,
      size: (await stat(name).catch(refusal(name, 'read'))).size,
      bytes: () => LOCAL_FILES.read(name),
    })),
  );
}

/** It writes beside the file and then renames, so that a failure leaves the old one whole. */
export async function createFile(given: string): Promise<FileWriter> {
  const refuse = refusal(given, 'written');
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
