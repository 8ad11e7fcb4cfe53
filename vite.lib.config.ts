/** Builds the library and the command. They share the engine's chunks; only the command's own import from Node. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'vite';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: Record<string, string> };

export default defineConfig({
  publicDir: false,
  build: {
    outDir: 'lib',
    target: 'es2023',
    minify: false,
    lib: { entry: { index: 'src/driver/index.ts', cassette: 'src/cli/main.ts' }, formats: ['es'] },
    rollupOptions: {
      external: [/^node:/],
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
