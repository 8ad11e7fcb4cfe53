import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { expect, KEYSPACE, type Playground, scriptLink, test } from './support';

/** Links as released versions made them. They must open for ever, so add to this file and never change it. */
const RELEASED = JSON.parse(readFileSync(new URL('fixtures/links.json', import.meta.url), 'utf8'));

const TABLE = `${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v text);\n`;
const linkTo = (json: string) => `./#v1=${deflateSync(json).toString('base64url')}`;

async function share(app: Playground) {
  await app.button('Share').click();
  return app.page.getByRole('textbox', { name: 'Link' }).inputValue();
}

for (const { name, fragment, panel, rows } of RELEASED) {
  test(`a released link opens: ${name}`, async ({ app, page }) => {
    await app.visit(`./${fragment}`);
    expect(await app.rows()).toEqual(rows);
    await expect(page.getByRole('tablist', { name: 'Panels' }).getByRole('tab', { selected: true })).toHaveText(panel);
  });
}

test("the demo's link fits 2,000 characters, and opens under a sub-path", async ({ app, context, baseURL }) => {
  await app.visit();
  const rows = await app.rows();
  const link = await share(app);
  expect(link.length).toBeLessThan(2000);
  await context.route(`${baseURL}**`, async (route) => {
    const url = route.request().url();
    if (!url.includes('/some/where/') || url.includes('monaco-editor')) return route.abort();
    await route.fulfill({ response: await route.fetch({ url: url.replace('/some/where/', '/') }) });
  });
  await app.visit(link.replace('/#', '/some/where/#'));
  expect(await app.rows()).toEqual(rows);
});

test('a link shows an earlier result as it was, and can be kept', async ({ app, page }) => {
  await app.open(`${TABLE}INSERT INTO t (k, v) VALUES (1, 'old') USING TTL 3600;\nSELECT v FROM t;
    CLOCK ADVANCE 2h;\nINSERT INTO t (k, v) VALUES (2, 'new');`);
  await page.getByRole('option', { name: /SELECT v/ }).click();
  await app.visit(await share(app));
  expect(await app.rows()).toEqual([['old']]);
  await app.run('SELECT v FROM t;');
  expect(await app.rows()).toEqual([['new']]);

  await app.button('Keep a copy').click();
  await app.button('Keep').click();
  await expect(page.getByTestId('status')).toContainText('Saved');
  await app.visit();
  await expect(app.button('Database: from a link')).toBeVisible();
  expect(await app.rows()).toEqual([['new']]);
});

test('a link to a conditional write shows its answer, and applies it once', async ({ app }) => {
  await app.open(`${TABLE}INSERT INTO t (k, v) VALUES (1, 'a') IF NOT EXISTS;`);
  await app.visit(await share(app));
  expect(await app.rows()).toEqual([['true']]);
});

test('a bad link says what is wrong with it', async ({ app, page }) => {
  const cases = [
    [`./${RELEASED.at(-1).fragment.slice(0, -9)}`, 'cut off'],
    [linkTo(' '.repeat(9 * 2 ** 20)), 'more than the limit of 8 MiB'],
    [linkTo('{"text": ""}'), 'does not hold a Cassette recording'],
    ['./#v99=abc', 'a later version'],
  ];
  for (const [link, message] of cases) {
    await app.visit(link);
    await expect(page.getByRole('alert')).toContainText(message);
  }
  await app.button('Open my database').click();
  await expect(app.grid).toContainText('headphones');
});

test('a heavy link shows progress, and can be cancelled', async ({ app, page }) => {
  const statements = [...TABLE.trim().split('\n'), 'GENERATE 1000000 ROWS INTO t;'];
  const entries = statements.map((cql, at) => ({ cql, keyspace: at > 0 ? 'ks' : undefined, at: 1e15 + at }));
  await page.goto(linkTo(JSON.stringify({ text: '', journal: { seed: 1, entries, at: 2e15 } })));
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', /\d/);
  await app.button('Cancel').click();
  await expect(page.getByRole('alert')).toContainText('Opening the link was cancelled');
});

test('past 8,000 characters Share offers a file, which opens with the text and the result', async ({ app, page }) => {
  await app.open(
    `${TABLE}INSERT INTO t (k, v) VALUES (1, '${Array.from({ length: 3000 }, (_, at) => Math.sin(at)).join('')}');`,
  );
  const text = 'SELECT k FROM t; -- é';
  await app.run(text);
  await app.button('Share').click();
  const download = page.waitForEvent('download');
  await app.button('Download a file').click();
  expect((await download).suggestedFilename()).toBe('scratch.cassette.zip');

  await app.visit();
  await app.importDatabase(await (await download).path(), 'sent');
  await expect(app.editor).toHaveValue(text);
  await app.idle();
  expect(await app.rows()).toEqual([['1']]);
  await app.run('SELECT count(*) FROM t WHERE k = 1');
});

test("edits to a link's text survive a reload, and a new link in the same tab opens", async ({ app, page }) => {
  await app.open(TABLE);
  await app.type('SELECT 1');
  await page.waitForFunction(() => history.state?.text === 'SELECT 1');
  await page.reload();
  await expect(app.editor).toHaveValue('SELECT 1');
  await page.goto(scriptLink(KEYSPACE));
  await expect(app.editor).toHaveValue(KEYSPACE);
});
