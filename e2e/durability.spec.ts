import type { BrowserContext } from '@playwright/test';
import { expect, KEYSPACE, Playground, test } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c));\n`;
const insert = (c: number, v = '') => `INSERT INTO ks.t (k, c, v) VALUES (1, ${c}, '${v}');`;
const FILLER = 'CREATE TABLE filler (k uuid PRIMARY KEY, v uuid);\n';
const COUNT = 'SELECT count(*) FROM ks.t WHERE k = 1;';

async function anotherTab(context: BrowserContext) {
  const tab = new Playground(await context.newPage());
  await tab.visit();
  return tab;
}

async function count(app: Playground) {
  await app.run(COUNT);
  return Number((await app.rows())[0][0]);
}

test('a tab killed in mid-script keeps what was acknowledged, and whole statements after it', async ({
  app,
  page,
  context,
}) => {
  await app.visit();
  await app.run(TABLE + insert(0));
  const pairs = Array.from(
    { length: 3000 },
    (_, at) => `BEGIN BATCH ${insert(2 * at + 1)} ${insert(2 * at + 2)} APPLY BATCH;`,
  );
  await app.start(`${pairs.join(' ')}\n${FILLER}${COUNT}\nGENERATE 2000000 ROWS INTO filler;\nTRUNCATE t;`);
  // Results are listed as the script goes, and it commits at its pauses.
  await expect(app.results.getByRole('option', { name: COUNT })).toBeAttached();
  const crashed = page.waitForEvent('crash');
  (await context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
  await crashed;
  await page.close();

  const next = await anotherTab(context);
  await next.run('SELECT count(*), max(c) FROM ks.t WHERE k = 1;');
  const [rows, last] = (await next.rows())[0].map(Number);
  expect(rows).toBe(last + 1);
  expect(last % 2).toBe(0);
  expect(last).toBeGreaterThan(0);
  await expect(next.page.getByRole('alert')).toHaveCount(0);
});

test('a second tab may open a copy, or take over', async ({ app, page, context }) => {
  await app.visit();
  await app.run(TABLE + insert(1));

  const second = await anotherTab(context);
  await expect(second.page.getByRole('alert')).toContainText('is open in another tab');
  await second.button('Open a copy').click();
  await expect(second.button('Keep a copy')).toBeVisible();
  await second.run(insert(2));
  expect(await count(second)).toBe(2);
  expect(await count(app)).toBe(1);

  await second.visit();
  await second.button('Take over').click();
  await expect(page.getByRole('alert')).toContainText('was taken over by another tab');
  await app.attempt(insert(3));
  await expect(page.getByRole('alert').last()).toContainText('nothing was run');
  await expect(second.page.getByTestId('status')).toContainText('Saved');
  await second.run(insert(4) + insert(5));

  await app.button('Take over').click();
  await expect(page.getByTestId('status')).toContainText('Saved');
  expect(await count(app)).toBe(3);
});

test('with a full quota the page says that writes are not saved, and saves them once there is room', async ({
  app,
  page,
  context,
  baseURL,
}) => {
  const devtools = await context.newCDPSession(page);
  const origin = new URL(baseURL!).origin;
  await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 400_000 });
  await app.visit();
  await app.run(TABLE + insert(1));
  const tooMuch = 'INSERT INTO filler (k, v) VALUES (uuid(), uuid()); '.repeat(10_000);
  await app.attempt(`${insert(2)}\n${FILLER}GENERATE 30000 ROWS INTO filler;\n${tooMuch}${insert(9)}`);
  await expect(page.getByTestId('summary')).toContainText('Stopped after');
  await expect(page.getByTestId('status')).toContainText('Not saved');
  await expect(page.getByRole('alert').first()).toContainText('could not be saved: the browser has no more room');
  expect(await count(app)).toBe(2);
  await expect(page.getByTestId('status')).toContainText('Not saved');

  await devtools.send('Storage.overrideQuotaForOrigin', { origin });
  await app.run(insert(3));
  await expect(page.getByTestId('status')).toContainText('Saved');
  await app.visit();
  expect(await count(app)).toBe(3);
});

for (const [missing, removal, reason] of [
  ['IndexedDB', 'Object.defineProperty(self, "indexedDB", { value: undefined });', 'no IndexedDB'],
  ['Web Locks', 'Object.defineProperty(navigator, "locks", { value: undefined });', 'Web Locks'],
]) {
  test(`without ${missing} the playground runs in memory, and says so`, async ({ app, page, context }) => {
    await context.route('**/assets/worker-*', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: removal + (await response.text()) });
    });
    await app.visit();
    await expect(page.getByRole('alert')).toContainText(new RegExp(`Running in memory.*${reason}`));
    await expect(app.grid).toContainText('headphones');
  });
}

test('a lost connection is made again, and a database that the browser has deleted is reported', async ({
  app,
  page,
  context,
  baseURL,
}) => {
  await app.visit();
  await app.run(TABLE + insert(1));
  // The next commit goes through, and its connection is then closed without a word, as Safari does.
  await page.workers()[0].evaluate(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      IDBDatabase.prototype.transaction = transaction;
      queueMicrotask(() => this.close());
      return transaction.apply(this, args);
    };
  });
  await app.run(insert(2));
  await app.attempt(insert(3));
  await app.run(insert(4));
  await expect(page.getByTestId('status')).toContainText('Saved');
  await app.visit();
  expect(await count(app)).toBe(4);

  const devtools = await context.newCDPSession(page);
  await devtools.send('Storage.clearDataForOrigin', { origin: new URL(baseURL!).origin, storageTypes: 'indexeddb' });
  await app.attempt(insert(5));
  await expect(page.getByRole('alert').first()).toContainText('The browser has deleted the database');
  expect(await count(app)).toBe(5);
});
