import { readdir, readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, sep } from 'node:path';
import type { Files } from '../worker-engine/host/files';
import { refuseFile } from './system-errors';

export const expandHome = (path: string): string => (path.startsWith('~/') ? join(homedir(), path.slice(2)) : path);

/** Not as a Buffer, whose `slice` shares memory where that of a plain array copies. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const { buffer, byteOffset, length } = await readFile(path);
  return new Uint8Array(buffer, byteOffset, length);
}

export async function filesUnder(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const entries = await readdir(path, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

const reading = <T>(path: string, read: (path: string) => Promise<T>): Promise<T> =>
  read(expandHome(path)).catch(refuseFile(path, 'read'));

export const LOCAL_FILES: Files = {
  list: async (path) => (await reading(path, filesUnder)).map((found) => found.replaceAll(sep, '/')),
  read: (path) => reading(path, readBytes),
};
