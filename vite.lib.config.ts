/** Builds the library, its types and the command into lib/. Library and command share the engine's chunks. */
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defineConfig } from 'vite';

const TYPES = 'lib/types';
const dependencies = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);

/** The source imports without extensions, which a project set to `nodenext` cannot resolve. */
function addExtensions(file: string): void {
  const complete = (path: string): string =>
    existsSync(join(dirname(file), `${path}.d.ts`)) ? `${path}.js` : `${path}/index.js`;
  const text = readFileSync(file, 'utf8');
  writeFileSync(file, text.replace(/(?<=(?:from |import\(?\s?)['"])\.[^'"]*(?=['"])/g, complete));
}

function writeTypes(): void {
  execSync('tsc -p tsconfig.lib.json --noEmit false --emitDeclarationOnly', { stdio: 'inherit' });
  for (const name of readdirSync(TYPES, { recursive: true, encoding: 'utf8' })) {
    if (name.endsWith('.d.ts')) addExtensions(join(TYPES, name));
  }
}

export default defineConfig({
  publicDir: false,
  plugins: [{ name: 'types', writeBundle: writeTypes }],
  build: {
    outDir: 'lib',
    target: 'es2023',
    minify: false,
    reportCompressedSize: false,
    lib: {
      entry: { index: 'src/driver/index.ts', node: 'src/cli/library.ts', cassette: 'src/cli/main.ts' },
      formats: ['es'],
    },
    rolldownOptions: {
      external: (id) => id.startsWith('node:') || dependencies.some((name) => id === name || id.startsWith(`${name}/`)),
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
