import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Test files share their modules: the engine keeps no state in them, and loading it once halves the run.
  test: { include: ['test/**/*.test.ts'], isolate: false, testTimeout: 60_000 },
});
