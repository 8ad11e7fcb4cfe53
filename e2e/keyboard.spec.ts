import type { Locator } from '@playwright/test';
import { expect, KEYSPACE, type Playground, test } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k int, c int, v int, PRIMARY KEY (k, c)) WITH min_index_interval = 8;
  CREATE INDEX ON t (v) USING 'sai';
  GENERATE 120 ROWS INTO t PARTITIONS 40 SEED 1;
  nodetool flush
  UPDATE t SET v = 1 WHERE k = 1 AND c IN (1, 2, 3, 4, 5, 6, 7);
  DELETE FROM t WHERE k = 1 AND c = 2;
  PAGING 2\n`;
const READ = 'SELECT * FROM t WHERE k = 1 AND c > 0;';

/** What each panel is shown, and a control or a shape of it that the keyboard must reach. */
const PANELS = [
  ['read-path', READ, /^nb-1, Bloom filter/],
  ['summary', READ, /^Sampling level/],
  ['slices', READ, /^Row 1: returned/],
  ['paging', READ, /^Page 1 took/],
  ['postings', 'SELECT * FROM t WHERE v = 1;', /^Step through/],
  ['storage', READ, /^nb-1: 120 rows/],
  ['ring', `RING NODES 3; ${READ}`, /^Stop node 2/],
] as const;

const focused = (app: Playground) =>
  app.page.evaluate(() => {
    const element = document.activeElement!;
    const { width, height } = element.getBoundingClientRect();
    const label = element.getAttribute('aria-label') ?? element.closest('label')?.textContent ?? element.textContent;
    return {
      name: label.trim(),
      isInPanel: element.closest('[role=tabpanel]') !== null,
      isSeen: width > 0 && height > 0 && getComputedStyle(element).outlineStyle !== 'none',
    };
  });

async function tabTo(app: Playground, target: Locator) {
  await expect(target).toBeVisible();
  await app.panel.focus();
  for (let presses = 0; presses < 100; presses++) {
    await app.page.keyboard.press('Tab');
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error('Tab never got there.');
}

for (const [panel, statement, wanted] of PANELS) {
  test(`Tab goes through all of ${panel} and out, and each stop is named and outlined`, async ({ app, page }) => {
    await app.open(TABLE + statement, panel);
    await expect(app.panel.locator('.picture svg').first()).toBeVisible();
    await app.panel.focus();
    const stops = [];
    while (stops.length < 200) {
      await page.keyboard.press('Tab');
      const stop = await focused(app);
      if (!stop.isInPanel) break;
      stops.push(stop);
    }
    expect(stops.length).toBeLessThan(200);
    expect(stops.filter(({ name, isSeen }) => name === '' || !isSeen)).toEqual([]);
    expect(stops.map(({ name }) => name)).toContainEqual(expect.stringMatching(wanted));
  });
}

test('a button keeps the focus while its work runs, and when it has no more to do', async ({ app, page }) => {
  await app.open(TABLE + READ, 'paging');
  const next = app.panel.getByRole('button', { name: 'Next page' });
  await tabTo(app, next);
  for (const number of [2, 3]) {
    await page.keyboard.press('Enter');
    await expect(app.lead).toContainText(`Page ${number} holds`);
    await app.idle();
    await expect(next).toBeFocused();
  }

  await app.pickPanel('Storage');
  await tabTo(app, app.button('Flush'));
  await page.keyboard.press('Enter');
  await expect(app.button('Flush')).toBeDisabled();
  await expect(app.button('Flush')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(app.results.getByRole('option', { name: /nodetool flush ks t/ })).toHaveCount(1);
});

test('the focus stays in a pane that is drawn anew', async ({ app, page }) => {
  await app.open(TABLE + READ, 'paging');
  await tabTo(app, app.panel.getByLabel('Page size'));
  for (const rows of [3, 5]) {
    await page.keyboard.press('ArrowDown');
    await expect(app.lead).toContainText(`Page 1 holds ${rows} rows`);
    await expect(app.panel.getByLabel('Page size')).toBeFocused();
  }

  await app.pickPanel('Read path');
  await tabTo(app, app.panel.getByRole('button', { name: /^Merge:/ }));
  await page.keyboard.press('Enter');
  await expect(app.page.getByRole('tabpanel', { name: 'Slices' })).toBeFocused();

  await app.grid.press('Enter');
  await app.button('Close the cell').press('Enter');
  await expect(app.grid).toBeFocused();
});

test("a page's band gives its exact values to the keyboard too", async ({ app, page }) => {
  await app.open(TABLE + READ, 'paging');
  await tabTo(app, app.panel.getByRole('button', { name: /^Page 1 took/ }));
  await expect(page.getByRole('tooltip')).toContainText('token', { timeout: 5000 });
});
