/** `npm run test:browser [-- ARGUMENTS FOR PLAYWRIGHT]` */
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { findOrGetChromium } from './chromium';
import { ROOT } from './fresh-build';

try {
  const env = { ...process.env, CHROMIUM_PATH: findOrGetChromium() };
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const { status } = spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], {
    cwd: ROOT,
    env,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
