import { existsSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeScript } from '../cql/script/decode';
import type { FileAccess, ScriptFile } from '../worker-engine/shell/outcome';
import { createFile, filesMatching, openDataFiles } from './data-files';
import { expandHome, LOCAL_FILES } from './local-files';
import { refuseFile } from './system-errors';

async function readScriptFile(path: string, encoding: string | undefined): Promise<ScriptFile> {
  return { name: path, text: decodeScript(await LOCAL_FILES.read(path), path, encoding) };
}

/** `-` is standard input. */
export async function readArgument(path: string, encoding: string | undefined): Promise<ScriptFile> {
  if (path !== '-') return readScriptFile(path, encoding);
  return { name: '<stdin>', text: decodeScript(await buffer(process.stdin), 'standard input', encoding) };
}

export const appendCaptured = (path: string, text: string): Promise<void> =>
  appendFile(expandHome(path), text).catch(refuseFile(path, 'written'));

/** As in cqlsh, a path counts from the current folder. One that is not there is tried beside the file that names it. */
export function filesFor(script: ScriptFile, encoding: string | undefined): FileAccess {
  const locate = (given: string, isThere: (path: string) => boolean, from = script.name): string => {
    const path = normalize(expandHome(given));
    const beside = join(dirname(from), path);
    return isAbsolute(path) || isThere(path) || !isThere(beside) ? path : beside;
  };
  return {
    readScript: (given, from) => readScriptFile(locate(given, existsSync, from), encoding),
    startCapture: (path) => appendCaptured(path, ''),
    open: (given, from) => openDataFiles(locate(given, (path) => filesMatching(path).length > 0, from)),
    create: createFile,
    encoding,
  };
}
