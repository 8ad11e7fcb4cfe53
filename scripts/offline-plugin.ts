import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Plugin, transformWithOxc } from 'vite';

const SOURCE = fileURLToPath(new URL('../src/ui/offline/service-worker.ts', import.meta.url));
const NAME = 'service-worker.js';
/** Leaves out the TypeScript compiler. Programs run in a sandboxed frame, which no service worker can serve. */
const LARGEST_BYTES = 5e6;

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name),
  );

/** Writes the service worker, with the list of this build's files. Any change to them changes its bytes too. */
export const offline = (): Plugin => ({
  name: 'offline',
  apply: 'build',
  async writeBundle({ dir = 'dist' }, bundle): Promise<void> {
    const paths = filesIn(dir).filter((path) => !path.endsWith(NAME) && statSync(path).size <= LARGEST_BYTES);
    const hash = createHash('sha256');
    for (const path of paths.sort()) hash.update(readFileSync(path));
    const build = {
      version: hash.digest('hex').slice(0, 16),
      entry: Object.values(bundle).find((file) => file.type === 'chunk' && file.isEntry)?.fileName,
      files: paths.map((path) =>
        relative(dir, path)
          .replaceAll('\\', '/')
          .replace(/^index\.html$/, ''),
      ),
    };
    const { code } = await transformWithOxc(readFileSync(SOURCE, 'utf8'), SOURCE);
    writeFileSync(join(dir, NAME), `const BUILD = ${JSON.stringify(build)};\n${code.replace(/^export \{\};$/m, '')}`);
  },
});
