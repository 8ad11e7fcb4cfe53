import { expect, KEYSPACE, type Playground, test } from './support';

async function choose(app: Playground, item: string) {
  await app.button(/^Database: /).click();
  await app.button(item).click();
}

async function name(app: Playground, text: string) {
  await app.page.getByRole('textbox', { name: 'Name' }).fill(text);
  await app.page.keyboard.press('Enter');
}

async function expectOpen(app: Playground, database: string) {
  await expect(app.button(`Database: ${database}`)).toBeVisible();
  await app.idle();
}

const stored = (app: Playground) =>
  app.page.evaluate(async () => (await indexedDB.databases()).map((it) => it.name?.replace('cassette:', '')).sort());

test('databases are created, copied, renamed, switched, exported, deleted and imported', async ({ app, page }) => {
  await app.visit();
  await choose(app, 'New…');
  await name(app, 'playground');
  await expect(page.getByRole('alert')).toContainText('already a database named playground');
  await app.expectAccessible('header');
  await name(app, 'one');
  await expectOpen(app, 'one');
  await app.run(`${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY);\nINSERT INTO t (k) VALUES (1);`);

  await choose(app, 'Copy…');
  await name(app, 'two');
  await expectOpen(app, 'two');
  await app.run('INSERT INTO t (k) VALUES (2);\nSELECT * FROM t;');
  await choose(app, 'Rename…');
  await name(app, 'três');
  await expectOpen(app, 'três');
  expect(await app.rows()).toEqual([['1'], ['2']]);
  await expect.poll(() => stored(app)).toEqual(['one', 'playground', 'três']);

  const download = page.waitForEvent('download');
  await choose(app, 'Export to a file');
  const file = await (await download).path();
  await choose(app, 'Delete…');
  await app.button('Delete').click();
  await expectOpen(app, 'one');
  await app.run('SELECT * FROM t;');
  expect(await app.rows()).toEqual([['1']]);

  await app.importDatabase({ name: 'notes.zip', mimeType: 'application/zip', buffer: Buffer.from('not a zip') }, 'bad');
  await expect(page.getByRole('alert')).toContainText('not a Cassette database');
  await page.keyboard.press('Escape');
  await app.importDatabase(file, 'back');
  await expectOpen(app, 'back');
  await app.run('SELECT * FROM ks.t;');
  expect(await app.rows()).toEqual([['1'], ['2']]);
  expect(await stored(app)).toEqual(['back', 'one', 'playground']);

  await choose(app, 'playground');
  await expect(app.grid).toContainText('headphones');
});

test('a file from the first release, which has no notes, opens', async ({ app, page }) => {
  await app.visit();
  await app.importDatabase('test/worker-engine/storage/fixtures/format-1.zip', 'old');
  await expectOpen(app, 'old');
  await expect(app.editor).toHaveValue('');
  await expect(page.getByRole('navigation', { name: 'Schema' })).toContainText(/\d files?/);
});
