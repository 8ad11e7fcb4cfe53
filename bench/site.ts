import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { build } from 'vite';
import { findOrGetChromium, QUIET_FLAGS } from '../scripts/chromium';
import { servePage } from '../src/cli/serve-page';

export interface Site {
  /** Opens the page in a new profile on disk: a private window would keep the durable stores in memory. */
  visit<T>(work: (page: Page) => Promise<T>): Promise<T>;
}

/** A browser is busy with its own start for a while. */
const SETTLING_MILLIS = 2000;

/** Builds and serves the benchmarks' page. */
export async function withSite(work: (site: Site) => Promise<void>): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'cassette-bench-'));
  const outDir = join(scratch, 'site');
  await build({
    configFile: false,
    root: import.meta.dirname,
    logLevel: 'error',
    worker: { format: 'es' },
    build: { outDir, target: 'es2023' },
  });
  const server = await servePage(outDir, 0);

  async function visit<T>(inPage: (page: Page) => Promise<T>): Promise<T> {
    const browser = await chromium.launchPersistentContext(mkdtempSync(join(scratch, 'profile-')), {
      executablePath: findOrGetChromium(),
      args: QUIET_FLAGS,
    });
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.port}/`);
      await page.waitForTimeout(SETTLING_MILLIS);
      return await inPage(page);
    } finally {
      await browser.close();
    }
  }

  try {
    await work({ visit });
  } finally {
    await server.close();
    rmSync(scratch, { recursive: true });
  }
}
