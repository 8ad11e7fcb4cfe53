import { expect, KEYSPACE, test } from './support';

test('values are exact, null is not empty, and a cell opens with its parts, write time and TTL', async ({
  app,
  page,
  context,
}) => {
  await app.open(`${KEYSPACE}
    CREATE TYPE place (town text, zip int);
    CREATE TABLE t (k bigint, c double, s text STATIC, a text, b text, m map<text, frozen<place>>, PRIMARY KEY (k, c));
    INSERT INTO t (k, c, s, a, m) VALUES (9223372036854775807, 0.1234567891, 'null', '', {'home': {town: 'Bath'}})
      USING TIMESTAMP 1700000000000001 AND TTL 864000;
    SELECT * FROM t;`);
  expect(await app.rows()).toEqual([
    ['9223372036854775807', '0.1234567891', 'null', 'empty', 'null', `{'home': {town: 'Bath', zip: null}}`],
  ]);
  await expect(app.grid.locator('i')).toHaveText(['empty', 'null']);
  for (const role of ['partition key', 'clustering column, ascending', 'static column']) {
    await expect(app.grid.getByRole('img', { name: role })).toBeVisible();
  }

  await app.grid.focus();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  const cell = page.getByRole('group', { name: 'Cell' });
  await expect(cell.getByRole('term')).toHaveText([`'home'`, 'town', 'zip', 'written', 'TTL']);
  await expect(cell).toContainText(/2023-11-14.22:13:20.*\(1700000000000001\)/);
  await expect(cell).toContainText(/(10 d|9 d 23 h) left/);
  await app.expectAccessible('.results');

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.button('Copy rows').click();
  await app.button('JSON').click();
  await expect(page.getByText('Copied 1 row')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
    '{"k": 9223372036854775807, "c": 0.1234567891,',
  );
});

test('the grid holds only the rows in view, and reaches the last of 60,000', async ({ app, page }) => {
  await app.open(
    `${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY);\nGENERATE 60000 ROWS INTO t;\nPAGING OFF\nSELECT * FROM t;`,
  );
  await expect(app.grid).toHaveAttribute('aria-rowcount', '60001');
  expect((await app.rows()).length).toBeLessThan(40);
  await app.grid.focus();
  await page.keyboard.press('ControlOrMeta+End');
  await expect(app.grid.getByRole('rowheader', { name: '60000' })).toBeInViewport();
});

test('EXPAND, TRACING, DESCRIBE and CLEAR act as in cqlsh', async ({ app, page }) => {
  await app.open(`${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v text);\nINSERT INTO t (k, v) VALUES (1, 'a');
    EXPAND ON\nTRACING ON\nSELECT * FROM t WHERE k = 1;`);
  expect(await app.rows()).toEqual([
    ['Kk', '1'],
    ['v', 'a'],
  ]);
  await expect(page.getByRole('group', { name: 'Trace' })).toContainText(/memtable/i);
  await app.run('CLEAR\nDESCRIBE t');
  await expect(page.getByRole('group', { name: 'Output' })).toContainText('CREATE TABLE ks.t (');
  await expect(app.results.getByRole('option')).toHaveCount(1);
});

test('names and values that look like markup stay text, and the policy allows no inline script or eval', async ({
  app,
  page,
}) => {
  const markup = '<img src=x onerror=alert(1)>';
  await app.open(`${KEYSPACE}CREATE TABLE t ("${markup}" text PRIMARY KEY, "__proto__" text);
    INSERT INTO t ("${markup}", "__proto__") VALUES ('${markup}', '<b>x</b>');
    nodetool flush ks t
    SELECT * FROM t WHERE "${markup}" = '${markup}';`);
  expect(await app.rows()).toEqual([[markup, '<b>x</b>']]);
  await app.grid.getByRole('gridcell').last().click();
  await expect(page.getByRole('group', { name: 'Cell' })).toContainText('written');
  for (const tab of await page.getByRole('tablist', { name: 'Panels' }).getByRole('tab').allTextContents()) {
    await app.pickPanel(tab);
    await expect(page.locator('img, b:text-is("x")')).toHaveCount(0);
  }
  const policy = await page.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'self';/);
  expect(policy).not.toMatch(/script-src|eval|\*|http/);
});

test('a badge and a write time belong to the column that was selected, whatever its alias', async ({ app, page }) => {
  await app.open(`${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v int);
    INSERT INTO t (k, v) VALUES (1, 2) USING TIMESTAMP 77;
    SELECT v AS k, k AS id, k + 1 AS k FROM t;`);
  await expect(app.grid.getByRole('columnheader').filter({ hasText: 'int' })).toHaveText(['k int', 'Kid int', 'k int']);
  await app.grid.getByRole('gridcell').first().click();
  await expect(page.getByRole('group', { name: 'Cell' })).toContainText('(77)');
});
