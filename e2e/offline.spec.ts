import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { DIST } from '../scripts/fresh-build';
import { servePage } from '../src/cli/serve-page';
import { Playground } from './support';

// Narrow enough to do without Monaco.
test.use({ viewport: { width: 700, height: 900 } });

/** Stands in for a later release: one lazy chunk has another name and other words, and the old one is gone. */
function release(folder: string) {
  const old = readdirSync(join(folder, 'assets')).find((name) => /^lesson-menu-.*\.js$/.test(name))!;
  const scripts = readdirSync(join(folder, 'assets')).filter((name) => name.endsWith('.js'));
  const renamed = (text: string) => scripts.reduce((it, name) => it.replaceAll(name, `2-${name}`), text);
  for (const file of ['index.html', 'service-worker.js', ...scripts.map((name) => `assets/${name}`)]) {
    const text = renamed(readFileSync(join(folder, file), 'utf8')).replace('{"version":"', '$&2-');
    rmSync(join(folder, file));
    writeFileSync(join(folder, renamed(file)), file.endsWith(old) ? text.replace('Five minutes', 'Six minutes') : text);
  }
}

test('after one visit it works offline under a sub-path, and a new version leaves an open tab its own', async ({
  page,
  context,
}, info) => {
  const folder = info.outputPath('site', 'some', 'where');
  cpSync(DIST, folder, { recursive: true });
  const server = await servePage(info.outputPath('site'), 0);
  const address = `http://127.0.0.1:${server.port}/some/where/`;
  const [app, later] = [new Playground(page), new Playground(await context.newPage())];
  try {
    await app.visit(address);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await page.evaluate(() => (navigator.serviceWorker.oncontrollerchange = () => (document.title = 'taken over')));
    release(folder);
    await later.visit(`${address}#lesson=keys`);
    await expect(page).toHaveTitle('taken over');
  } finally {
    await server.close();
  }
  await app.button('Lessons').click();
  await expect(page.getByText('Five minutes each')).toBeVisible();
  await page.close();

  await later.visit(`${address}index.html?from=mail#lesson=sasi`);
  await later.button('Run and see').click();
  await expect(later.page.getByText('so case matters')).toBeVisible();
  await later.button('Lessons').click();
  await expect(later.page.getByText('Six minutes each')).toBeVisible();
  await expect.poll(() => later.page.evaluate(() => caches.keys())).toEqual([expect.stringContaining(' 2-')]);
});
