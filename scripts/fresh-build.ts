import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const DIST = join(ROOT, 'dist');

const SOURCES = ['src', 'lessons', 'public', 'scripts', 'index.html', 'vite.config.ts', 'package-lock.json'];

/** A folder's own time counts too, since that is all that a removed file changes. */
function lastChange(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside);
}

/** Builds the page, unless the build is newer than all that it is made from. */
export function buildIfStale(): void {
  const built = lastChange(join(DIST, 'index.html'));
  if (SOURCES.every((source) => lastChange(join(ROOT, source)) < built)) return;
  console.log('Building the page...');
  execSync('npx vite build --logLevel warn', { cwd: ROOT, stdio: 'inherit' });
}
