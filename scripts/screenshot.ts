/**
 * Takes pictures of the page: `npx tsx scripts/screenshot.ts OUT.png [--script FILE] [--panel ID] [--size 1440x900]
 * [--theme dark] [--click NAME] [--plain]`. Without a script it shows the demo. `--size` and `--theme` may be
 * repeated, and then add to the file's name; each `--click` presses a button or tab; `--plain` skips Monaco.
 */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { servePage } from '../src/cli/serve-page';
import { findOrGetChromium, QUIET_FLAGS } from './chromium';
import { buildIfStale, DIST } from './fresh-build';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    script: { type: 'string' },
    panel: { type: 'string' },
    size: { type: 'string', multiple: true, default: ['1440x900'] },
    theme: { type: 'string', multiple: true, default: ['light'] },
    click: { type: 'string', multiple: true, default: [] },
    plain: { type: 'boolean' },
  },
});
const [out = 'screenshot.png'] = positionals;
const script = values.script && readFileSync(values.script, 'utf8');

buildIfStale();
const server = await servePage(DIST, 0);
const browser = await chromium.launch({ executablePath: findOrGetChromium(), args: QUIET_FLAGS });
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.on('pageerror', (error) => console.error(error));
  if (values.plain) await page.route('**/monaco-editor-*', (route) => route.abort());
  await page.goto(`http://127.0.0.1:${server.port}/${script ? `#cql=${encodeURIComponent(script)}` : ''}`);
  const idle = page.locator('[aria-label=Results][aria-busy=false]');
  await idle.waitFor({ timeout: 120_000 });
  if (values.panel) await page.locator(`[role=tab][data-id=${values.panel}]`).click();
  if (!values.plain) await page.locator('.monaco-editor .view-line').first().waitFor();
  for (const name of values.click) {
    await page.getByRole('button', { name }).or(page.getByRole('tab', { name })).first().click();
    await idle.waitFor();
  }
  for (const size of values.size) {
    const [width, height] = size.split('x').map(Number);
    await page.setViewportSize({ width, height });
    for (const theme of values.theme) {
      await page.emulateMedia({ colorScheme: theme === 'dark' ? 'dark' : 'light' });
      await page.waitForTimeout(800);
      const isOne = values.size.length * values.theme.length === 1;
      const path = isOne ? out : out.replace(/\.png$|$/, `-${size}-${theme}.png`);
      await page.screenshot({ path, fullPage: true });
      console.log(path);
    }
  }
} finally {
  await browser.close();
  await server.close();
}
