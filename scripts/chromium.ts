import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Left alone, Chromium calls its maker for updates, suggestions and the time. The tests need loopback only. */
export const QUIET_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const onPath = (name: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/** The one that CHROMIUM_PATH names, one on the PATH, or Playwright's own. */
export function findChromium(): string | undefined {
  const named = process.env.CHROMIUM_PATH;
  if (named && !existsSync(named)) throw new Error(`CHROMIUM_PATH is ${named}, and there is no such file.`);
  return named || [...NAMES.map(onPath), chromium.executablePath()].find((path) => path && existsSync(path));
}

function attempt(command: string): void {
  console.log(`No Chromium was found. Trying: ${command}`);
  spawnSync(command, { shell: true, stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}

export function findOrGetChromium(): string {
  if (!findChromium() && process.getuid?.() === 0 && onPath('apt-get')) {
    attempt('apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium');
  }
  if (!findChromium()) attempt('npx playwright install --no-shell chromium');
  const path = findChromium();
  if (path) return path;
  throw new Error(
    'The browser tests need Chromium, and none could be found or fetched. Install it with your package manager, ' +
      'or set CHROMIUM_PATH to a Chromium or Chrome program. `npm run test:unit` needs no browser.',
  );
}
