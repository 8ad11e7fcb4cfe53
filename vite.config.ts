import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { offline } from './scripts/offline-plugin.ts';
import { typescriptTab } from './scripts/typescript-tab.ts';

// Monaco writes style elements, so inline styles are allowed. Inline script, eval and other origins are not.
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  // In a sandboxed frame, the engine's worker starts from a blob.
  "worker-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Only in a build: the development server needs an inline script. */
const contentSecurityPolicy = (): Plugin => ({
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(/<meta charset.*>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
});

/** A panel's chunk is named after its folder, whatever its file is called. */
function chunkFileNames({ facadeModuleId }: { facadeModuleId?: string | null }): string {
  const panel = facadeModuleId?.match(/\/ui\/panels\/([\w-]+)\//)?.[1];
  return `assets/${panel ? `panel-${panel}` : '[name]'}-[hash].js`;
}

/** Safari runs a worker's entry a second time when a lazy chunk imports from it, so what they share lies elsewhere. The TypeScript compiler has no lazy chunks. */
const WORKER_CORE = {
  name: 'core',
  tags: ['$initial' as const],
  test: (id: string) => !/[/.]worker\.[jt]s$|\/typescript\/|library-types/.test(id),
};

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy(), offline(), typescriptTab()],
  worker: {
    format: 'es',
    plugins: () => [typescriptTab()],
    rolldownOptions: { checks: { bundlerTimings: false }, output: { codeSplitting: { groups: [WORKER_CORE] } } },
  },
  build: {
    target: 'es2023',
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    // Monaco is one large chunk, loaded late. scripts/check-budget.ts weighs what is loaded early.
    chunkSizeWarningLimit: 5000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { bundlerTimings: false }, output: { chunkFileNames } },
  },
});
