import { expect, Playground, test, withoutMonaco } from './support';

const SCHEMA = `
CREATE KEYSPACE radio WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
USE radio;
CREATE TYPE credit (role text, person text);
CREATE TABLE plays (
  station text, slot int, id uuid, title text, credits list<frozen<credit>>, PRIMARY KEY (station, slot)
) WITH CLUSTERING ORDER BY (slot DESC) AND dclocal_read_repair_chance = 0.1;
CREATE CUSTOM INDEX ON plays (title) USING 'org.apache.cassandra.index.sasi.SASIIndex' WITH OPTIONS = {'mode': 'CONTAINS'};`;

const play = (slot: number, title: string) =>
  `INSERT INTO plays (station, slot, id, title) VALUES ('north', ${slot}, uuid(), '${title}');\n`;

test('a first visit opens on a demo that has run, and gives every panel something to say', async ({ app, page }) => {
  await app.visit();
  expect(await app.rows()).toEqual([
    ['ada', '2024-05-03', 'London', 'headphones', '49.00'],
    ['ada', '2024-06-09', 'London', 'metal tape', '18.40'],
    ['ada', '2024-06-24', 'London', 'carry case', '24.00'],
    ['ada', '2024-07-08', 'London', 'patch cable', '6.50'],
  ]);
  await app.expectNoFailure();
  await expect(page.getByRole('navigation', { name: 'Schema' })).toContainText('orders 3 files');
  await expect(page.getByTestId('status')).toContainText('Saved');
  for (const tab of await page.getByRole('tablist', { name: 'Panels' }).getByRole('tab').allTextContents())
    await app.pickPanel(tab);
  await page.getByRole('tablist', { name: 'Panels' }).getByRole('tab').first().click();
  await app.expectAccessible('body');
});

test('paste a schema, write, flush, query, reload, and share with another browser profile', async ({
  app,
  page,
  browser,
}) => {
  await app.visit();
  await app.run(SCHEMA);
  await page.getByRole('option', { name: /CREATE TABLE plays/ }).click();
  await expect(app.result.getByTestId('warning')).toContainText('dclocal_read_repair_chance');

  await app.run(`${play(1, 'Blue Train')}${play(2, 'So What')}nodetool flush radio plays\n${play(3, 'Blue in Green')}`);
  await app.run(`SELECT slot FROM plays WHERE title LIKE '%Blue%';`);
  expect(await app.rows()).toEqual([['3'], ['1']]);
  await app.pickPanel('Postings');
  await expect(app.panel).toContainText('Blue');

  const query = `PAGING 1\nSELECT slot, title, id FROM plays WHERE station = 'north' AND slot >= 2;`;
  await app.run(query);
  await app.button('Next page').click();
  await expect.poll(() => app.rows()).toHaveLength(2);
  const rows = await app.rows();
  expect(rows.map((row) => row.slice(0, 2))).toEqual([
    ['3', 'Blue in Green'],
    ['2', 'So What'],
  ]);
  await app.pickPanel('Index summary');

  await app.button('Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();

  await page.reload();
  await app.idle();
  await expect(app.editor).toHaveValue(query);
  expect(await app.rows()).toEqual(rows.slice(0, 1));
  await expect(page.getByRole('navigation', { name: 'Schema' })).toContainText('plays 1 file');

  const profile = await browser.newContext();
  await withoutMonaco(profile);
  const reader = new Playground(await profile.newPage());
  await reader.visit(link);
  expect(await reader.rows()).toEqual(rows);
  await expect(reader.editor).toHaveValue(query);
  await expect(reader.page.getByRole('tablist', { name: 'Panels' }).getByRole('tab', { selected: true })).toHaveText(
    'Index summary',
  );
  expect(await reader.page.evaluate(() => indexedDB.databases())).toEqual([]);
  await profile.close();
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, monaco: true });

  test('the page fits the screen, and keeps its text area', async ({ app, page }) => {
    await app.visit();
    await app.run("SELECT item FROM orders WHERE customer = 'alan';");
    expect(await app.rows()).toEqual([['endless tape']]);
    await app.button('Show the schema').click();
    await app.button('Rows of orders').click();
    await expect(app.button('Next page')).toBeVisible();
    await expect(page.locator('textarea.editor')).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    const cut = await page
      .locator('.masthead .one-line, .console > .bar')
      .evaluateAll((all) => all.map((it) => it.scrollWidth - it.clientWidth));
    expect(cut).toEqual([0, 0]);
  });
});
